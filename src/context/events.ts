import { isPromise } from 'node:util/types';
import { beanNotOfType } from '../errors/lookup.js';
import { hasMethod, type Methods } from '../factory/assembly/workshop.js';
import type { Factory } from '../factory/factory.js';
import { Pending } from '../factory/machine/creation.js';
import { compareRanks } from '../factory/resolution/order.js';
import { NONE } from '../model/basics.js';
import { type ApplicationEventMulticaster, type ApplicationListener } from '../model/extensions.js';
import { describeType } from '../model/type-text.js';
import {
  findListenerMethods,
  hears,
  holdsOtherArguments,
  type Listener,
  listListeners,
  rankOfListener,
} from './listeners.js';

const DELIVERED = Promise.resolve();

export const MULTICASTER = 'applicationEventMulticaster';

interface EventSurroundings {
  readonly addedListeners: Iterable<ApplicationListener<object>> | undefined;
  publishToParent(event: object): Promise<void> | undefined;
}

/** A listener and, unless it is a method, its object or a `Pending`. */
interface Call {
  readonly listener: Listener;
  readonly instance: unknown;
}

/** Delivers the events of one context. */
export class Events {
  /** Events that were published before the listeners could be found. Undefined once they have been replayed. */
  #early: object[] | undefined = [];
  #methods: readonly Listener[] = NONE;
  #multicaster: ApplicationEventMulticaster | undefined;
  #all: readonly Listener[] | undefined;
  #byClass: Map<unknown, readonly Listener[]> | undefined;

  constructor(
    private readonly factory: Factory,
    private readonly context: EventSurroundings,
  ) {}

  /** All listeners are called before this returns, without waiting for each other. What one throws ends the delivery. */
  publish(event: object): Promise<void> {
    const pending: Promise<unknown>[] = [];
    try {
      if (this.#early === undefined) this.#deliver(event, pending);
      else this.#early.push(event);
      const above = this.context.publishToParent(event);
      if (above !== undefined && above !== DELIVERED) pending.push(above);
    } catch (error) {
      for (const promise of pending)
        promise.catch((err) => this.factory.creator.logger.warn({ err }, 'A listener failed'));
      throw error;
    }
    return whenAll(pending);
  }

  replayEarly(): Promise<void> {
    const pending: Promise<unknown>[] = [];
    const early = this.#early ?? NONE;
    this.#early = undefined;
    for (const event of early) this.#deliver(event, pending);
    return whenAll(pending);
  }

  /** As in Spring, `@EventListener` methods begin to hear once the eager singletons exist. */
  connectMethods(): void {
    this.#methods = findListenerMethods(this.factory.index);
    this.listenersChanged();
  }

  get isUnheard(): boolean {
    return this.#multicaster === undefined && this.#listeners().length === 0;
  }

  useMulticaster(bean: unknown): void {
    if (bean == null || !hasMethod(bean, 'multicastEvent'))
      throw beanNotOfType(
        MULTICASTER,
        'ApplicationEventMulticaster',
        describeType(this.factory.index.typeOf(MULTICASTER)),
      );
    this.#multicaster = bean as ApplicationEventMulticaster;
  }

  listenersChanged(): void {
    this.#all = this.#byClass = undefined;
  }

  #deliver(event: object, pending: Promise<unknown>[]): void {
    const { factory } = this;
    const listeners = this.#listenersFor(event);
    if (listeners.length === 0 && this.#multicaster === undefined) return;

    // A listener bean is made before any is called, because its order may come from the instance.
    const calls = listeners.map((listener) => {
      const instance = listener.method === undefined ? this.#fetch(listener) : undefined;
      const rank =
        listeners.length === 1
          ? undefined
          : rankOfListener(factory.index, listener, Pending.is(instance) ? undefined : instance);
      return { listener, instance, rank };
    });
    const inOrder = withoutRepeats(calls.sort((a, b) => compareRanks(a.rank!, b.rank!)));
    if (this.#multicaster === undefined) {
      for (const call of inOrder) {
        const heard = this.#tell(call, event);
        if (heard !== undefined && heard !== DELIVERED) pending.push(heard);
      }
      return;
    }
    const delivered = this.#multicaster.multicastEvent(
      event,
      inOrder.map((call) => this.#asListener(call)),
    );
    if (isPromise(delivered)) pending.push(delivered);
  }

  #tell({ listener, instance }: Call, event: object): Promise<unknown> | undefined {
    const target = listener.method === undefined ? instance : this.#fetch(listener);
    return Pending.is(target)
      ? target.settled().then(() => this.#call(listener, target.take(), event))
      : this.#call(listener, target, event);
  }

  /** A multicaster gets a listener bean itself, and an adapter for a method. */
  #asListener(call: Call): ApplicationListener<object> {
    const { instance } = call;
    if (instance != null && hasMethod(instance, 'onApplicationEvent')) return instance as ApplicationListener<object>;
    return { onApplicationEvent: (event) => this.#tell(call, event) as Promise<void> | undefined };
  }

  #fetch({ target }: Listener): unknown {
    return 'bean' in target ? this.factory.lookups.begin(target.bean) : target.instance;
  }

  #call({ name, method }: Listener, instance: unknown, event: object): Promise<unknown> | undefined {
    const methodName = method?.name ?? 'onApplicationEvent';
    if (!hasMethod(instance, methodName)) {
      // An override need not listen; what a processor put in a listener's place has to.
      if (this.factory.singletons.isGiven(name)) return undefined;
      throw beanNotOfType(name, 'ApplicationListener', describeType(this.factory.index.types.typeOfValue(instance)));
    }
    const result = (instance as Methods)[methodName]!(event);
    if (method === undefined) return isPromise(result) ? result : undefined;
    return isPromise(result) ? result.then((value) => this.#publishResult(value)) : this.#publishResult(result);
  }

  #publishResult(result: unknown): Promise<void> {
    const events = Array.isArray(result) || result instanceof Set ? [...result] : [result];
    const published = events
      .filter((event) => typeof event === 'object' && event !== null)
      .map((event) => this.publish(event));
    return whenAll(published.filter((promise) => promise !== DELIVERED));
  }

  #listeners(): readonly Listener[] {
    return (this.#all ??= listListeners(this.factory, this.context.addedListeners ?? NONE, this.#methods));
  }

  #listenersFor(event: object): readonly Listener[] {
    const all = this.#listeners();
    if (all.length === 0) return all;
    const key: unknown = Object.getPrototypeOf(event);
    let listeners = this.#byClass?.get(key);
    if (listeners === undefined) {
      listeners = all.filter((listener) => hears(this.factory.index.types, listener.hears, event));
      (this.#byClass ??= new Map()).set(key, listeners);
    }
    const isGeneric = ({ hears: type }: Listener): boolean => type.kind === 'named' && type.args.length > 0;
    if (!listeners.some(isGeneric)) return listeners;
    return listeners.filter((listener) => !holdsOtherArguments(this.factory.creator, listener.hears, event));
  }
}

/** One object may be several beans, and hears once. */
function withoutRepeats<T extends Call>(calls: T[]): T[] {
  if (calls.length < 2) return calls;
  const seen = new Set<unknown>();
  return calls.filter(({ instance }) => instance === undefined || seen.size < seen.add(instance).size);
}

/** Waits for all, so that none is still running when the first failure is reported. */
function whenAll(promises: readonly Promise<unknown>[]): Promise<void> {
  if (promises.length === 0) return DELIVERED;
  return Promise.allSettled(promises).then((results) => {
    const failure = results.find((result) => result.status === 'rejected');
    if (failure !== undefined) throw failure.reason;
  });
}
