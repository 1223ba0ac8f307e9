import { isPromise } from 'node:util/types';
import type { MaybeAsync } from '../model/basics.js';
import type { ApplicationListener } from '../model/extensions.js';
import { runTask, type Task } from '../model/task.js';
import type { Type } from '../model/types.js';
import type { Creation } from './creation/creation.js';
import type { Dispose } from './creation/disposal.js';
import type { DependencyGraph } from './dependency-graph.js';

export interface ListenerBean {
  readonly listener: ApplicationListener<object>;
  readonly type: Type;
}

/** What only some singletons have. */
interface Extras {
  /** It was handed in, not made. */
  isGiven?: boolean;
  isFactoryBean?: boolean;
  /** Kept as its creation, so that all who ask meanwhile wait for the one product. */
  product?: Creation;
}

/** A bean's name with a number, which all the contexts of a blueprint agree on. */
export interface Slot {
  readonly name: string;
  readonly index: number;
}

export interface Slots {
  readonly size: number;
  find(name: string): Slot | undefined;
}

/** The singletons of one context, their monitors and their destruction. It knows nothing of how a bean is made. */
export class SingletonStore {
  /** The bean whose destruction is being waited for. */
  destroying: string | undefined;
  /** The plain singleton whose constructor is running. It has no monitor but this. */
  constructing: string | undefined;
  /** The names under which objects were ever handed in. */
  readonly given: string[] = [];
  /** The singletons that have a slot. Refresh puts plain ones only here: an array is far cheaper to fill than a map. */
  numbered: unknown[] = [];
  readonly #instances = new Map<string, unknown>();
  #slots: Slots | undefined;
  #creations: Map<string, Creation> | undefined;
  #extras: Map<string, Extras> | undefined;
  #disposals: Map<string, Dispose> | undefined;
  #listeners: Map<string, ListenerBean> | undefined;
  #destruction: Promise<void> | undefined;
  #outlived: Set<Promise<void>> | undefined;

  constructor(
    private readonly dependencies: DependencyGraph,
    private readonly observer: { singletonRemoved(name: string): void; listenersChanged(): void },
  ) {}

  get(name: string): unknown {
    const slot = this.#slots?.find(name);
    return slot === undefined ? this.#instances.get(name) : this.at(slot);
  }

  /** As `get`, without looking the name up. */
  at({ name, index }: Slot): unknown {
    return this.numbered[index] ?? this.#instances.get(name);
  }

  useSlots(slots: Slots): void {
    this.#slots = slots;
    this.numbered = Array(slots.size);
    for (const [name, bean] of this.#instances) this.#fillSlot(name, bean);
  }

  hasAt({ name, index }: Slot): boolean {
    return this.numbered[index] !== undefined || this.#instances.has(name);
  }

  has(name: string): boolean {
    const slot = this.#slots?.find(name);
    return slot === undefined ? this.#instances.has(name) : this.hasAt(slot);
  }

  set(name: string, bean: unknown): void {
    this.#fillSlot(name, bean);
    this.#instances.set(name, bean);
  }

  give(name: string, bean: unknown): void {
    this.set(name, bean);
    this.#extrasOf(name).isGiven = true;
    this.given.push(name);
  }

  isGiven(name: string): boolean {
    return this.#extras?.get(name)?.isGiven === true;
  }

  markFactoryBean(name: string): void {
    this.#extrasOf(name).isFactoryBean = true;
  }

  isFactoryBean(name: string): boolean {
    return this.#extras?.get(name)?.isFactoryBean === true;
  }

  creationOf(name: string): Creation | undefined {
    return this.#creations?.get(name);
  }

  /** The singleton monitor: from now on all who ask get `creation`. If it fails, nothing of it is left. */
  guard(creation: Creation): Creation {
    (this.#creations ??= new Map()).set(creation.name, creation);
    creation.onSettled = SingletonStore.#release;
    return creation;
  }

  productOf(name: string): Creation | undefined {
    const product = this.#extras?.get(name)?.product;
    return product?.state === 'failed' ? undefined : product;
  }

  guardProduct(creation: Creation): Creation {
    return (this.#extrasOf(creation.name).product = creation);
  }

  addDisposal(name: string, dispose: Dispose): void {
    (this.#disposals ??= new Map()).set(name, dispose);
  }

  get hasDisposals(): boolean {
    return this.#disposals !== undefined;
  }

  addListener(name: string, listener: ApplicationListener<object>, type: Type): void {
    (this.#listeners ??= new Map()).set(name, { listener, type });
    this.observer.listenersChanged();
  }

  /** The singletons that are listeners, inner beans too, in the order in which they were made. */
  get listeners(): ReadonlyMap<string, ListenerBean> | undefined {
    return this.#listeners;
  }

  /** Removes a singleton and all that depend on it, at once. Their destruction may go on afterwards. */
  discard(name: string): void {
    const order = this.dependencies.destructionOrder([name]).filter((other) => other === name || !this.isGiven(other));
    const disposals = new Map(order.map((other) => [other, this.#disposals?.get(other)]));
    for (const other of order) {
      this.#remove(other);
      this.dependencies.forget(other);
      this.observer.singletonRemoved(other);
    }
    this.#enqueue(this.#destroyEach(order, (other) => disposals.get(other)));
  }

  /** Keeps the singletons until shorter-lived beans, which may be using them, have been destroyed. */
  outlive(destruction: Promise<void>): Promise<void> {
    const outlived = (this.#outlived ??= new Set()).add(destruction);
    return destruction.finally(() => outlived.delete(destruction));
  }

  /** Destroys all, the last made first but dependants before that. Each can be fetched until its own turn. */
  destroyAll(): MaybeAsync<void> {
    const order = this.#disposals ? this.dependencies.destructionOrder([...this.#disposals.keys()].reverse()) : [];
    return this.#enqueue(this.#destroyAll(order));
  }

  static #release({ name, state, result, factory, isOutdated }: Creation): void {
    const store = factory.singletons;
    store.#creations!.delete(name);
    if (state === 'done') store.set(name, result);
    if (state !== 'done' || isOutdated) store.discard(name);
  }

  *#destroyAll(order: readonly string[]): Task {
    if (this.#outlived?.size) yield Promise.all(this.#outlived);
    yield* this.#destroyEach(order, (name) => {
      const dispose = this.#disposals?.get(name);
      this.#remove(name);
      this.observer.singletonRemoved(name);
      return dispose;
    });
    this.#instances.clear();
    this.numbered = [];
    this.dependencies.clear();
    this.#extras = this.#disposals = this.#listeners = undefined;
  }

  *#destroyEach(order: readonly string[], takeDisposal: (name: string) => Dispose | undefined): Task {
    for (const name of order) {
      this.destroying = name;
      yield takeDisposal(name)?.();
    }
    this.destroying = undefined;
  }

  /** One destruction at a time, so that no bean is closed while one of its users is still closing. */
  #enqueue(task: Task): MaybeAsync<void> {
    const result = this.#destruction ? this.#destruction.then(() => runTask(task)) : runTask(task);
    if (!isPromise(result)) return undefined;
    const destruction: Promise<void> = result.then(() => {
      if (this.#destruction === destruction) this.#destruction = undefined;
    });
    return (this.#destruction = destruction);
  }

  #remove(name: string): void {
    this.#instances.delete(name);
    this.#fillSlot(name, undefined);
    this.#extras?.delete(name);
    this.#disposals?.delete(name);
    if (this.#listeners?.delete(name) || this.#listeners?.delete(`&${name}`)) this.observer.listenersChanged();
  }

  #fillSlot(name: string, bean: unknown): void {
    const slot = this.#slots?.find(name);
    if (slot !== undefined) this.numbered[slot.index] = bean;
  }

  #extrasOf(name: string): Extras {
    let extras = (this.#extras ??= new Map()).get(name);
    if (extras === undefined) this.#extras.set(name, (extras = {}));
    return extras;
  }
}
