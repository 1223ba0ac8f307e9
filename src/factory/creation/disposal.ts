import { noSuchMethod } from '../../errors/creation.js';
import { type MaybeAsync, NONE } from '../../model/basics.js';
import { INFERRED_METHOD } from '../../model/definition.js';
import { sameType } from '../../model/hierarchy.js';
import { runTask, type Task } from '../../model/task.js';
import { BOOLEAN, describeType } from '../../model/types.js';
import type { Factory } from '../factory.js';
import type { Processor } from '../processors.js';
import { findMethod, memberNames } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import type { Identity } from './identity.js';
import { hasMethod, type Methods } from './initialize.js';

export type Dispose = () => MaybeAsync<void>;

/** How to destroy a bean, or undefined if there is nothing to do. What it returns never fails: faults are logged. */
export function disposalOf(
  factory: Factory,
  recipe: Recipe,
  bean: unknown,
  identity: Identity,
  processors: readonly Processor[],
): Dispose | undefined {
  const { destroyMethods } = factory.processors.activeProfile(recipe, identity.type, factory.settings);
  const isDisposable = identity.roles.has('DisposableBean') && hasMethod(bean, 'destroy');
  // A context that closed itself from within would wait for ever.
  const last = bean === factory.settings.facade ? undefined : lastDestroyMethod(recipe, identity, bean, isDisposable);
  const watchers =
    processors.length === 0 ? NONE : processors.filter((processor) => processor.postProcessBeforeDestruction);
  if (destroyMethods.length === 0 && !isDisposable && last === undefined && watchers.length === 0) return undefined;

  const methods = new Set([
    ...destroyMethods,
    ...(isDisposable ? ['destroy'] : NONE),
    ...(last === undefined ? NONE : [last]),
  ]);
  const steps = [
    ...watchers.map((processor) => () => processor.postProcessBeforeDestruction!(bean, recipe.name)),
    ...[...methods].map(
      (method) => () => (bean as Methods)[method]!(...(method === last && takesFlag(identity, method) ? [true] : [])),
    ),
  ];
  return () => runTask(runSteps(factory, recipe.name, steps));
}

/**
 * The definition's own method. Failing that, and for a bean that is no `DisposableBean`, a dispose symbol plays the part
 * that `AutoCloseable` has in Spring; and then, where the definition allows it, `close` or `shutdown`.
 */
function lastDestroyMethod(
  { definition }: Recipe,
  { type }: Identity,
  bean: unknown,
  isDisposable: boolean,
): string | symbol | undefined {
  const { destroyMethod, destroyMethodOptional } = definition;
  if (destroyMethod === '') return undefined;
  if (destroyMethod !== undefined && destroyMethod !== INFERRED_METHOD) {
    if (hasMethod(bean, destroyMethod)) return destroyMethod;
    if (!destroyMethodOptional)
      throw noSuchMethod('destroy method', destroyMethod, describeType(type), memberNames(type));
  }
  if (isDisposable) return undefined;
  if (offers(bean, Symbol.asyncDispose)) return Symbol.asyncDispose;
  if (offers(bean, Symbol.dispose)) return Symbol.dispose;
  return destroyMethod === INFERRED_METHOD ? ['close', 'shutdown'].find((method) => offers(bean, method)) : undefined;
}

/** For a method that nobody named. A proxy may answer to any name, or throw for one that it lacks, so `in` goes first. */
function offers(bean: unknown, method: string | symbol): boolean {
  return method in Object(bean) && hasMethod(bean, method);
}

/** Spring tells a destroy method such as `shut(force: boolean)` to go ahead. */
function takesFlag({ type }: Identity, method: string | symbol): boolean {
  const parameters = typeof method === 'string' ? findMethod(type, method)?.signatures[0]?.parameters : undefined;
  return parameters?.length === 1 && !parameters[0]!.optional && sameType(parameters[0]!.type, BOOLEAN);
}

function* runSteps(factory: Factory, name: string, steps: readonly (() => unknown)[]): Task {
  for (const step of steps) {
    try {
      yield step();
    } catch (error) {
      factory.settings.logger.warn({ bean: name, err: error }, `Destroying the bean '${name}' failed`);
    }
  }
}
