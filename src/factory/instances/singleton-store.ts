import { isPromise } from 'node:util/types';
import type { MaybeAsync } from '../../model/basics.js';
import type { ApplicationListener } from '../../model/extensions.js';
import { runTask, type Task } from '../../model/task.js';
import type { Type } from '../../model/types.js';
import type { Catalog } from '../registry/catalog.js';
import type { DependencyGraph } from './dependency-graph.js';

/** Destroys one bean. It never fails: faults are logged. */
export type Dispose = () => MaybeAsync<void>;

export interface ListenerBean {
  readonly listener: ApplicationListener<object>;
  readonly type: Type;
}

/** What only some singletons have. */
interface Extras {
  /** It was handed in, not made. */
  isGiven?: boolean;
  isFactoryBean?: boolean;
  product?: { readonly value: unknown };
}

export interface StoreOwner {
  readonly catalog: Catalog;
  singletonRemoved(name: string): void;
  listenersChanged(): void;
}

/** The finished singletons of one context, and their destruction. It knows nothing of how a bean is made. */
export class SingletonStore {
  /** The bean whose destruction is being waited for. */
  destroying: string | undefined;
  /** Whether any object was ever handed in. */
  hasGiven = false;
  /** By the slots of their definitions: those that were made here, and that their names stand for as they are. */
  readonly slots: unknown[] = [];

  #others: Map<string, unknown> | undefined;
  #extras: Map<string, Extras> | undefined;
  #disposals: Map<string, Dispose> | undefined;
  #listeners: Map<string, ListenerBean> | undefined;
  #destruction: Promise<void> | undefined;
  #outlived: Set<Promise<void>> | undefined;

  constructor(
    private readonly dependencies: DependencyGraph,
    private readonly observer: StoreOwner,
  ) {}

  get(name: string): unknown {
    return this.inSlot(name) ?? this.#others?.get(name);
  }

  /** As `get`, for one that was given or is a FactoryBean. */
  getByName(name: string): unknown {
    return this.#others?.get(name);
  }

  has(name: string): boolean {
    return this.inSlot(name) !== undefined || this.#others?.has(name) === true;
  }

  set(name: string, bean: unknown): void {
    const slot = this.observer.catalog.registry.entry(name)?.slot;
    if (slot === undefined || bean == null || this.isFactoryBean(name)) {
      (this.#others ??= new Map()).set(name, bean);
      return;
    }
    if (slot >= this.slots.length) this.reserveSlots();
    this.slots[slot] = bean;
  }

  /** Writing far past the end of an array would turn it into a hash table. */
  reserveSlots(): void {
    this.slots.length = this.observer.catalog.registry.slots;
  }

  /** Keeps a singleton by its name alone, since its definition is about to go. */
  leaveSlot(name: string): void {
    const bean = this.inSlot(name);
    if (bean === undefined) return;
    this.#emptySlot(name);
    (this.#others ??= new Map()).set(name, bean);
  }

  give(name: string, bean: unknown): void {
    this.#emptySlot(name);
    (this.#others ??= new Map()).set(name, bean);
    this.hasGiven = this.#extrasOf(name).isGiven = true;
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

  productOf(name: string): { readonly value: unknown } | undefined {
    return this.#extras?.get(name)?.product;
  }

  keepProduct(name: string, value: unknown): void {
    this.#extrasOf(name).product = { value };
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
      this.dependencies.forget(other);
      this.#remove(other);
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

  *#destroyAll(order: readonly string[]): Task {
    if (this.#outlived?.size) yield Promise.all(this.#outlived);
    yield* this.#destroyEach(order, (name) => {
      const dispose = this.#disposals?.get(name);
      this.#remove(name);
      return dispose;
    });
    this.slots.length = 0;
    this.dependencies.clear();
    this.#others = this.#extras = this.#disposals = this.#listeners = undefined;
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
    this.#emptySlot(name);
    this.#others?.delete(name);
    this.#extras?.delete(name);
    this.#disposals?.delete(name);
    if (this.#listeners?.delete(name) || this.#listeners?.delete(`&${name}`)) this.observer.listenersChanged();
    this.observer.singletonRemoved(name);
  }

  inSlot(name: string): unknown {
    const entry = this.observer.catalog.registry.entry(name);
    return entry && this.slots[entry.slot];
  }

  #emptySlot(name: string): void {
    if (this.inSlot(name) !== undefined) this.slots[this.observer.catalog.registry.entry(name)!.slot] = undefined;
  }

  #extrasOf(name: string): Extras {
    let extras = (this.#extras ??= new Map()).get(name);
    if (extras === undefined) this.#extras.set(name, (extras = {}));
    return extras;
  }
}
