import { isPromise } from 'node:util/types';
import { circularDependency } from '../../errors/creation.js';
import { beanIsAsync } from '../../errors/lookup.js';
import type { Methods } from '../creation/initialize.js';
import type { Recipe } from '../registry/recipe.js';
import { blame } from './blame.js';
import type { Plan, Step } from './plan.js';

const IDLE = -1;

/** What a running plan calls when something goes wrong. */
interface Exits {
  failed(step: number, error: unknown): unknown;
  reentered(): unknown;
  refusePromise(result: unknown): void;
}

let canGenerateCode = true;
let plansGenerated = 0;

/** A function that carries out the plan: generated if Node allows that, else a loop over its steps. */
export function compilePlan(recipe: Recipe, plan: Plan): () => unknown {
  const exits = exitsOf(recipe, plan);
  if (canGenerateCode) {
    try {
      return generate(recipe, plan, exits);
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      canGenerateCode = false;
    }
  }
  return interpret(plan, exits);
}

/** The source holds only numbers: every class, value and name comes in as a constant. */
function generate(recipe: Recipe, { steps, result }: Plan, exits: Exits): () => unknown {
  const source = `
    let at = ${IDLE};
    return function plan() {
      if (at !== ${IDLE}) throw exits.reentered();
      try {
        ${steps.map(statementOf).join('\n')}
        at = ${IDLE};
        return v${result};
      } catch (error) {
        const step = at;
        at = ${IDLE};
        throw exits.failed(step, error);
      }
    };`;
  if (recipe.compiled?.source !== source) {
    // The number keeps V8 from sharing one function, and so its type feedback, among plans of the same shape.
    const bind = new Function(
      'exits',
      ...steps.map((_, index) => `c${index}`),
      `'use strict'; // ${++plansGenerated}${source}`,
    );
    recipe.compiled = { source, bind: bind as (...constants: unknown[]) => () => unknown };
  }
  return recipe.compiled.bind(exits, ...steps.map(constantOf));
}

function statementOf(step: Step, index: number): string {
  if (step.kind === 'constant') return `const v${index} = c${index};`;
  const inputs = step.inputs.map((register) => `v${register}`);
  const [bean, ...args] = inputs;
  const statements = {
    construct: `const v${index} = new c${index}(${inputs});`,
    compute: `const v${index} = c${index}(${inputs});`,
    assign: `${bean}[c${index}] = ${args};`,
    call: `${bean}[c${index}](${args});`,
    awaited: `exits.refusePromise(${bean}[c${index}](${args}));`,
  };
  return `at = ${index}; ${statements[step.kind]}`;
}

function constantOf(step: Step): unknown {
  switch (step.kind) {
    case 'constant':
      return step.value;
    case 'construct':
      return step.type;
    case 'compute':
      return step.compute;
    default:
      return step.key;
  }
}

function interpret({ steps, result }: Plan, exits: Exits): () => unknown {
  let at = IDLE;
  return () => {
    if (at !== IDLE) throw exits.reentered();
    const values: unknown[] = [];
    try {
      for (at = 0; at < steps.length; at++) values.push(perform(steps[at]!, values, exits));
      return values[result];
    } catch (error) {
      throw exits.failed(at, error);
    } finally {
      at = IDLE;
    }
  };
}

function perform(step: Step, values: readonly unknown[], exits: Exits): unknown {
  if (step.kind === 'constant') return step.value;
  const inputs = step.inputs.map((register) => values[register]);
  if (step.kind === 'construct') return Reflect.construct(step.type, inputs);
  if (step.kind === 'compute') return step.compute(...inputs);
  const [bean, ...args] = inputs;
  if (step.kind === 'assign') return void ((bean as Record<string, unknown>)[step.key] = args[0]);
  const returned = (bean as Methods)[step.key]!(...args);
  return step.kind === 'awaited' ? exits.refusePromise(returned) : undefined;
}

class TurnedAsync {}

function exitsOf({ name }: Recipe, { steps }: Plan): Exits {
  return {
    failed(index, error) {
      const { position, activity } = steps[index]!;
      return error instanceof TurnedAsync
        ? beanIsAsync(name, [position.recipe.name])
        : blame(position, activity, error);
    },
    reentered: () => circularDependency('prototype', [name], []),
    refusePromise(result) {
      if (!isPromise(result)) return;
      // The bean is abandoned, and nobody is left to hear of its failure.
      result.catch(() => {});
      throw new TurnedAsync();
    },
  };
}
