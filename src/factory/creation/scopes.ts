import { isPromise } from 'node:util/types';
import { scopeNotRegistered } from '../../errors/lookup.js';
import type { BeanScope } from '../../model/extensions.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { Creation, Pending, type Work } from './creation.js';
import type { Dispose } from './disposal.js';
import { currentRequest, REQUEST_SCOPE } from './request-scope.js';
import { start } from './scheduler.js';

/** The creation behind each promise that a user's scope was given, so that waiting for it is seen as such. */
const promisedCreations = new WeakMap<Promise<unknown>, Creation>();

/** A bean of a scope other than singleton and prototype, or its creation. */
export function requestScoped(
  factory: Factory,
  recipe: Recipe,
  requester: Creation | undefined,
  create: () => Creation,
): unknown {
  const { name } = recipe;
  const custom = factory.findScope(recipe.definition.scope);
  if (custom !== undefined) return askScope(custom, factory, recipe, requester, create);
  if (recipe.definition.scope !== REQUEST_SCOPE)
    throw scopeNotRegistered(recipe.definition.scope, ['singleton', 'prototype', REQUEST_SCOPE]);

  const creations = currentRequest(factory, name).creationsOf(factory);
  let creation = creations.get(name);
  if (creation === undefined || creation.state === 'failed') creations.set(name, (creation = create()));
  return creation.state === 'done' ? creation.result : creation;
}

export function registerScopedDisposal({ factory, recipe, name }: Creation, dispose: Dispose): void {
  const custom = factory.findScope(recipe.definition.scope);
  if (custom !== undefined) custom.registerDestructionCallback(name, dispose);
  else currentRequest(factory, name).disposals.push({ factory, name, dispose });
}

function askScope(
  scope: BeanScope,
  factory: Factory,
  recipe: Recipe,
  requester: Creation | undefined,
  create: () => Creation,
): unknown {
  if (requester !== undefined) requester.activity = `The scope '${recipe.definition.scope}' of a dependency`;
  const stored = scope.get(recipe.name, () => {
    const started = start(create(), requester);
    if (!Pending.is(started)) return started;
    const promise = started.settled().then(() => started.take());
    // Its failure reaches those who wait for the creation itself.
    promise.catch(() => {});
    promisedCreations.set(promise, started.target);
    return promise;
  });
  if (!isPromise(stored)) return stored;
  const known = promisedCreations.get(stored);
  if (known !== undefined) return known;
  const wait = new Creation('prelude', factory, recipe, requester);
  wait.work = awaitStored(stored);
  return wait;
}

function* awaitStored(stored: Promise<unknown>): Work<unknown> {
  return yield stored;
}
