import type { StandardEnvironment } from '../../environment/environment.js';
import { evaluateText, type ExpressionScope, hasExpression } from '../../environment/expressions/evaluate.js';
import { mentionsSecret } from '../../environment/secrets.js';
import { plainText, type Text } from '../../model/values.js';
import { Detour, Pending, type Work } from '../machine/creation.js';
import { start } from '../machine/scheduler.js';
import { currentCreation } from '../machine/thread.js';
import type { Entry } from '../registry/entry.js';
import { memberTable } from '../registry/members.js';
import { findExpressionType } from '../resolution/expression-types.js';
import type { Workshop } from './workshop.js';

/** What becomes of the value of an expression. */
export interface Finish {
  apply(workshop: Workshop, value: unknown): unknown;
}

/** Evaluates the `#{…}` in a text of a bean. If it meets a bean that has to be waited for, the result is a `Detour`. */
export function evaluate(workshop: Workshop, entry: Entry, text: Text, finish: Finish): unknown {
  if (!hasExpression(text)) return finish.apply(workshop, plainText(text));
  const evaluation = new Evaluation(workshop, entry, text);
  const outcome = evaluation.attempt();
  return Pending.is(outcome) ? new Detour(tryAgain(evaluation, outcome, finish)) : finish.apply(workshop, outcome);
}

/** The interpreter of expressions cannot wait. It is abandoned, and run again once the bean exists. */
function* tryAgain(evaluation: Evaluation, first: Pending, finish: Finish): Work<unknown> {
  let outcome: unknown = first;
  while (Pending.is(outcome)) {
    evaluation.supply(yield outcome);
    outcome = evaluation.attempt();
  }
  return finish.apply(evaluation.workshop, outcome);
}

class Evaluation implements ExpressionScope {
  #awaited: Map<string, unknown> | undefined;
  #waitingFor = '';
  #foundName = '';
  #found: unknown;

  constructor(
    readonly workshop: Workshop,
    private readonly entry: Entry,
    private readonly text: Text,
  ) {}

  /** The value, or a `Pending`. */
  attempt(): unknown {
    try {
      const value = evaluateText(this.text, this);
      if (typeof value === 'string' && mentionsSecret(plainText(this.text)))
        this.workshop.placeholders.noteSecret(value);
      return value;
    } catch (interruption) {
      if (Pending.is(interruption)) return interruption;
      throw interruption;
    }
  }

  supply(bean: unknown): void {
    (this.#awaited ??= new Map()).set(this.#waitingFor, bean);
  }

  get environment(): StandardEnvironment {
    return this.workshop.environment;
  }

  hasBean(name: string): boolean {
    return this.#exists(name) || this.workshop.index.containsBean(name);
  }

  getBean(name: string): unknown {
    if (this.#awaited?.has(name)) return this.#awaited.get(name);
    const bean = this.#exists(name) ? this.#found : this.#start(name);
    this.workshop.noteDependency(this.entry.name, name);
    if (!Pending.is(bean)) return bean;
    this.#waitingFor = name;
    throw bean;
  }

  findType(reference: string): unknown {
    const declaration = findExpressionType(this.workshop.index, this.entry.recipe, reference);
    return declaration && this.workshop.types.load(declaration);
  }

  declaresField(target: object, name: string): boolean {
    return memberTable(this.workshop.types.ofInstance(target).type).has(name);
  }

  /** A finished singleton needs no creation to ask for it. */
  #exists(name: string): boolean {
    if (this.#foundName !== name)
      this.#found = this.workshop.singletons.inSlot(this.workshop.index.catalog.registry.aliases.canonicalName(name));
    this.#foundName = this.#found === undefined ? '' : name;
    return this.#found !== undefined;
  }

  #start(name: string): unknown {
    const creation = currentCreation();
    const outcome = this.workshop.request(name, creation);
    return start(outcome, creation);
  }
}
