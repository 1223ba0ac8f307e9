import { NONE } from '../../model/basics.js';
import { disposalOf } from '../creation/disposal.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { blame } from './blame.js';
import type { Visit } from './routes.js';
import type { Entry } from './wirings.js';

/**
 * Makes the singletons that one context of a blueprint made, for another. False if that is not all done, because this
 * one lacks a bean that the first had by then, or because a constructor has changed the registry.
 */
export type Replay = (factory: Factory) => boolean;

/** `wanted` are the singletons that existed after `visits`. Undefined where Node forbids generated code. */
export function compileReplay(
  factory: Factory,
  visits: readonly Visit[],
  wanted: readonly Entry[],
): Replay | undefined {
  const made = new Set(visits.map(({ entry }) => entry));
  const assumed = [...new Set([...wanted, ...visits.flatMap(({ wiring }) => wiring.needs)])].filter(
    (entry) => !made.has(entry),
  );
  const constants = {
    types: visits.map(({ recipe }) => factory.types.load(recipe.declaration!)),
    links: visits.flatMap(({ entry, wiring }) => [entry.name, wiring.names]),
    ...exitsOf(visits),
  };
  try {
    return new Function(...Object.keys(constants), sourceOf(visits, assumed))(...Object.values(constants));
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

export function registerDisposal(factory: Factory, recipe: Recipe, bean: unknown): void {
  const dispose = disposalOf(factory, recipe, bean, recipe, NONE);
  if (dispose !== undefined) factory.singletons.addDisposal(recipe.name, dispose);
}

/** A function of its own, so that the closures hold no context. */
function exitsOf(visits: readonly Visit[]): object {
  return {
    disposable: (factory: Factory, step: number, bean: unknown) =>
      registerDisposal(factory, visits[step]!.recipe, bean),
    isUnderWay: ({ singletons }: Factory) =>
      visits.some(({ entry }) => singletons.creationOf(entry.name) !== undefined),
    failed: (step: number, error: unknown) => blame(visits[step]!, 'The constructor', error),
  };
}

/** The source holds only numbers: every class and name comes in as a constant. */
function sourceOf(visits: readonly Visit[], assumed: readonly Entry[]): string {
  return `'use strict';
    ${visits.map((_, step) => `const c${step} = types[${step}];`).join('\n')}
    const { asyncDispose, dispose } = Symbol;
    return function replay(factory) {
      const made = factory.singletons.numbered;
      ${assumed.map(({ index }) => `if (made[${index}] === undefined) return false;`).join('\n')}
      if (factory.isWaiting && isUnderWay(factory)) return false;
      const { shortcuts } = factory;
      const { version } = shortcuts;
      factory.dependencies.addLog(links);
      let at = 0;
      try {
        ${visits.map(statementOf).join('\n')}
      } catch (error) {
        throw failed(at, error);
      }
      return true;
    };`;
}

function statementOf({ entry, wiring, recipe }: Visit, step: number): string {
  const mayNeedDisposal = recipe.definition.destroyMethod ? 'true' : 'asyncDispose in bean || dispose in bean';
  return `if (made[${entry.index}] === undefined) {
    at = ${step};
    const bean = new c${step}(${wiring.needs.map(({ index }) => `made[${index}]`)});
    if (${mayNeedDisposal}) disposable(factory, ${step}, bean);
    made[${entry.index}] = bean;
    if (shortcuts.version !== version) return false;
  }`;
}
