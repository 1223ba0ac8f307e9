import { AsyncLocalStorage } from 'node:async_hooks';
import { isPromise } from 'node:util/types';
import { noRequestRunning } from '../../errors/lookup.js';
import type { MaybeAsync } from '../../model/basics.js';
import { runTask, type Task } from '../../model/task.js';
import type { Dispose } from '../instances/singleton-store.js';
import { type Creation, Pending } from '../machine/creation.js';
import type { Workshop } from './workshop.js';

export const REQUEST_SCOPE = 'request';

interface Disposal {
  readonly workshop: Workshop;
  readonly name: string;
  readonly dispose: Dispose;
}

/** The beans of one `runInScope`. */
class Request {
  readonly disposals: Disposal[] = [];
  readonly #creations = new Map<Workshop, Map<string, Creation>>();

  constructor(
    /** Undefined once it has ended. */
    public owner: Workshop | undefined,
    readonly outer: Request | undefined,
  ) {}

  creationsOf(workshop: Workshop): Map<string, Creation> {
    let creations = this.#creations.get(workshop);
    if (creations === undefined) this.#creations.set(workshop, (creations = new Map()));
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

/** Runs `work` in a request of its own. Its beans are destroyed after it. */
export async function runInRequest<T>(workshop: Workshop, work: () => MaybeAsync<T>): Promise<T> {
  const outer = requests.getStore();
  const request = new Request(workshop, outer?.owner ? outer : undefined);
  try {
    return await requests.run(request, work);
  } finally {
    for (let creation = request.unfinished(); creation; creation = request.unfinished()) {
      await new Pending(undefined, creation).settled();
    }
    const destroyed = request.disposals.length > 0 ? runTask(destroyBeansOf(request)) : undefined;
    if (isPromise(destroyed)) await workshop.singletons.outlive(destroyed);
    request.close();
  }
}

/** A request serves the context that began it, and that context's ancestors and descendants. */
export function currentRequest(workshop: Workshop, bean: string): Request {
  for (let request = requests.getStore(); request !== undefined; request = request.outer) {
    if (request.owner && (isWithin(request.owner, workshop) || isWithin(workshop, request.owner))) return request;
  }
  throw noRequestRunning(bean);
}

/** Destroying one may make another, so it goes on until none is left. */
function* destroyBeansOf(request: Request): Task {
  while (request.disposals.length > 0) {
    for (const { dispose } of dependantsFirst(request.disposals.splice(0).reverse()))
      yield requests.run(request, dispose);
  }
}

/** The last made comes first, unless an earlier one has reached it through a stand-in or provider. */
function dependantsFirst(lastFirst: Disposal[]): Disposal[] {
  const { workshop } = lastFirst[0]!;
  if (
    lastFirst.length === 1 ||
    !workshop.dependencies.hasDeferred ||
    lastFirst.some((other) => other.workshop !== workshop)
  )
    return lastFirst;
  const order = workshop.dependencies.destructionOrder(lastFirst.map(({ name }) => name));
  return lastFirst.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
}

function isWithin(workshop: Workshop | undefined, ancestor: Workshop): boolean {
  return workshop !== undefined && (workshop === ancestor || isWithin(workshop.parent, ancestor));
}
