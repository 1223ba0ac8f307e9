import { AsyncLocalStorage } from 'node:async_hooks';
import { isPromise } from 'node:util/types';
import { noRequestRunning, scopeNotRegistered } from '../../errors/lookup.js';
import type { MaybeAsync } from '../../model/basics.js';
import type { BeanScope } from '../../model/extensions.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { Creation, Pending, type Work } from './creation.js';
import { start } from './scheduler.js';

export const REQUEST_SCOPE = 'request';

export type Dispose = () => MaybeAsync<void>;

/** The beans of one `runInScope`. */
class Request {
  readonly disposals: Dispose[] = [];
  readonly #creations = new Map<Factory, Map<string, Creation>>();

  constructor(
    /** Undefined once it has ended. */
    public owner: Factory | undefined,
    readonly outer: Request | undefined,
  ) {}

  creationsOf(factory: Factory): Map<string, Creation> {
    let creations = this.#creations.get(factory);
    if (creations === undefined) this.#creations.set(factory, (creations = new Map()));
    return creations;
  }

  unfinished(): Creation | undefined {
    for (const creations of this.#creations.values()) {
      for (const creation of creations.values()) if (creation.state === 'running') return creation;
    }
    return undefined;
  }

  /** Timers and promises that began in the request keep this object alive, so it lets go of its beans. */
  close(): void {
    this.owner = undefined;
    this.#creations.clear();
  }
}

const requests = new AsyncLocalStorage<Request>();
/** The creation behind each promise that a user's scope was given, so that waiting for it is seen as such. */
const promisedCreations = new WeakMap<Promise<unknown>, Creation>();

/** Runs `work` in a request of its own. Its beans are destroyed after it, the last made first. */
export async function runInRequest<T>(factory: Factory, work: () => MaybeAsync<T>): Promise<T> {
  const outer = requests.getStore();
  const request = new Request(factory, outer?.owner ? outer : undefined);
  try {
    return await requests.run(request, work);
  } finally {
    for (let creation = request.unfinished(); creation; creation = request.unfinished()) {
      await new Pending(undefined, creation).settled();
    }
    for (let dispose = request.disposals.pop(); dispose; dispose = request.disposals.pop()) {
      const disposed = requests.run(request, dispose);
      if (isPromise(disposed)) await disposed;
    }
    request.close();
  }
}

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
  else currentRequest(factory, name).disposals.push(dispose);
}

/** A request serves the context that began it, and that context's ancestors and descendants. */
function currentRequest(factory: Factory, bean: string): Request {
  for (let request = requests.getStore(); request !== undefined; request = request.outer) {
    if (request.owner && (request.owner.isWithin(factory) || factory.isWithin(request.owner))) return request;
  }
  throw noRequestRunning(bean);
}

function askScope(
  scope: BeanScope,
  factory: Factory,
  recipe: Recipe,
  requester: Creation | undefined,
  create: () => Creation,
): unknown {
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
