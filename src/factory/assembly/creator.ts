import type { ConversionContext } from '../../environment/conversion.js';
import type { StandardEnvironment } from '../../environment/environment.js';
import { beanIsAbstract } from '../../errors/lookup.js';
import { illegalState } from '../../errors/registry.js';
import { createDefinition } from '../../model/definition.js';
import type { BeanScope } from '../../model/extensions.js';
import type { Logger } from '../../model/sources.js';
import type { TraceObserver } from '../../model/trace.js';
import { describeType } from '../../model/type-text.js';
import type { Type } from '../../model/types.js';
import type { DependencyGraph } from '../instances/dependency-graph.js';
import type { SingletonStore } from '../instances/singleton-store.js';
import { type Creation, Pending, type Route } from '../machine/creation.js';
import { SingletonMonitor } from '../machine/monitor.js';
import { ProgramCache } from '../machine/program-cache.js';
import { interruptGeneratedCode } from '../machine/thread.js';
import { Entry, NO_SLOT } from '../registry/entry.js';
import type { RuntimeTypes } from '../registry/runtime-types.js';
import type { BeanIndex } from '../resolution/bean-index.js';
import type { BuiltIn } from '../resolution/built-ins.js';
import type { Lesson } from '../resolution/learnt-types.js';
import { ConstructorArgumentLock } from './constructor-argument-lock.js';
import { conversionContextOf } from './conversion.js';
import { DefinitionMaker } from './maker.js';
import { Placeholders } from './placeholders.js';
import { Processors } from './processors.js';
import { routeAbove } from './targets.js';
import type { Arguments, LateLookups, Maker, Workshop } from './workshop.js';

/** What a creator needs of the context around it. Some of it is made only when it is first read. */
export interface CreatorSettings {
  readonly parent: { readonly creator: Creator } | undefined;
  readonly environment: StandardEnvironment;
  readonly logger: Logger;
  readonly allowCircularReferences: boolean;
}

export interface CreatorOwner {
  readonly lateLookups: LateLookups;
  builtIn(which: BuiltIn): unknown;
  /** Whatever was worked out for the context may no longer hold. */
  changed(): void;
}

/** Makes the beans of one context. It knows the state that the context is in, and so which programs hold. */
export class Creator implements Workshop {
  state: Workshop['state'] = 'new';
  trace: TraceObserver | undefined = undefined;
  waiting: Set<Creation> | undefined = undefined;
  scopes: Map<string, BeanScope> | undefined = undefined;
  readonly processors = new Processors();
  readonly monitor = new SingletonMonitor();

  #cache: ProgramCache;
  /** A parent keeps no list of its children, so it cannot tell them of a change: they have to ask. */
  #parentCache: ProgramCache | undefined;
  // A context may be one of thousands, so what only some need is allocated at its first use.
  #lock: ConstructorArgumentLock | undefined;
  #placeholders: Placeholders | undefined;
  #conversion: ConversionContext | undefined;
  #kept: WeakMap<object, unknown> | undefined;
  #warned: Set<string> | undefined;

  constructor(
    readonly index: BeanIndex,
    readonly singletons: SingletonStore,
    readonly dependencies: DependencyGraph,
    private readonly settings: CreatorSettings,
    private readonly owner: CreatorOwner,
  ) {
    const { catalog } = index;
    const own = catalog.shared ? catalog.derive(ProgramCache.forBlueprint) : new ProgramCache();
    this.#parentCache = this.parent?.cache;
    this.#cache = this.#parentCache === undefined ? own : own.under(this.#parentCache);
  }

  get cache(): ProgramCache {
    if (this.#parentCache !== undefined && this.#parentCache !== this.parent!.cache) {
      this.#parentCache = this.parent!.cache;
      this.registryChanged();
    }
    return this.#cache;
  }

  get parent(): Creator | undefined {
    return this.settings.parent?.creator;
  }

  get types(): RuntimeTypes {
    return this.index.types;
  }

  get environment(): StandardEnvironment {
    return this.settings.environment;
  }

  get logger(): Logger {
    return this.settings.logger;
  }

  get allowCircularReferences(): boolean {
    return this.settings.allowCircularReferences;
  }

  get lookups(): LateLookups {
    return this.owner.lateLookups;
  }

  get constructorArgumentLock(): ConstructorArgumentLock {
    return (this.#lock ??= new ConstructorArgumentLock());
  }

  get placeholders(): Placeholders {
    return (this.#placeholders ??= new Placeholders(this.settings));
  }

  get conversion(): ConversionContext {
    return (this.#conversion ??= conversionContextOf(this));
  }

  request(name: string, requester: Creation | undefined, args?: Arguments): unknown {
    const { index, singletons, parent } = this;
    const beanName = index.canonicalName(name);
    const wantsFactory = name.startsWith('&');
    const ready = singletons.get(beanName);
    const exists = ready !== undefined || singletons.has(beanName);
    if (exists && !wantsFactory && !singletons.isFactoryBean(beanName)) return ready;

    const entry = index.catalog.registry.entry(beanName) ?? (exists ? this.#entryOfObject(beanName) : undefined);
    if (entry?.written.abstract && !exists) throw beanIsAbstract(beanName, entry.location);
    if (entry !== undefined) return this.makerOf(entry).request(this, requester, args, wantsFactory);
    if (!parent?.index.containsBean(beanName)) return this.#builtInNamed(name);
    parent.assertOpen();
    return parent.request(wantsFactory ? `&${beanName}` : beanName, requester, args);
  }

  route(name: string, hasArguments: boolean): Route | undefined {
    const { index, singletons } = this;
    const beanName = index.canonicalName(name);
    const wantsFactory = name.startsWith('&');
    if (singletons.isGiven(beanName)) {
      const isPlain = !wantsFactory && !singletons.isFactoryBean(beanName);
      return isPlain ? { to: 'existing', read: readerOf(beanName) } : undefined;
    }
    const entry = index.catalog.registry.entry(beanName);
    if (entry !== undefined) return this.makerOf(entry).route(this, hasArguments, wantsFactory);
    return wantsFactory ? undefined : routeAbove(this.parent?.route(beanName, false));
  }

  makerOf(entry: Entry): Maker {
    const { cache } = this;
    const makers = cache.derive(newMakers, undefined);
    let maker = makers.get(entry);
    if (maker === undefined) {
      maker = new DefinitionMaker(this, entry);
      const { isSingleton, plan } = maker.subject;
      // The programs of a singleton that no other context shares would never run again.
      if (cache.isShared || !isSingleton || plan.factoryBean === 'declared' || this.singletons.has(entry.name))
        makers.set(entry, maker);
    }
    return maker;
  }

  builtIn(which: BuiltIn): unknown {
    return this.owner.builtIn(which);
  }

  noteDependency(bean: string, needs: string): void {
    const name = this.index.canonicalName(needs);
    this.dependencies.add(bean, name);
    this.trace?.dependency(bean, name);
  }

  noteDeferredDependency(bean: string, needs: string): void {
    // It must be weighed against all the links so far, and generated code reports its own only when it stops.
    interruptGeneratedCode();
    this.dependencies.addDeferred(bean, this.index.canonicalName(needs));
  }

  once<T>(make: (workshop: Workshop) => T, key: object = make): T {
    const kept = (this.#kept ??= new WeakMap());
    let value = kept.get(key) as T | undefined;
    if (value === undefined) kept.set(key, (value = make(this)));
    return value;
  }

  warnOnce(name: string, consequence: string): void {
    if (this.#warned?.has(name)) return;
    (this.#warned ??= new Set()).add(name);
    this.logger.warn(
      { bean: name },
      `The bean '${name}' was made early, as or for a post-processor, so ${consequence}`,
    );
  }

  learn(name: string, type: Type, lesson: Lesson): void {
    this.index.learn(name, type, lesson);
    this.changed(
      this.#cache.isShared
        ? `${lesson} ${type.kind === 'named' ? type.declaration.id : describeType(type)}\0${name}`
        : undefined,
    );
  }

  /** `change` tells what has changed, if another context of the blueprint could change in the same way. */
  changed(change?: string): void {
    interruptGeneratedCode();
    this.#cache = this.#cache.after(change);
    this.owner.changed();
  }

  /** A definition, processor or scope came or went, so another constructor might be chosen now. */
  registryChanged(change?: string): void {
    this.#lock?.clear();
    this.changed(change);
  }

  release(): void {
    this.#lock = this.#kept = this.scopes = undefined;
    this.processors.clear();
    this.changed();
  }

  get isWaiting(): boolean {
    return this.waiting !== undefined && this.waiting.size > 0;
  }

  /** A bean whose own code is being waited for. */
  get stillStarting(): string | undefined {
    return [...(this.waiting ?? [])].find((creation) => !creation.ties?.waits?.size)?.name;
  }

  /** Resolves when no bean is being made any more, however that went. */
  async whenIdle(): Promise<void> {
    for (const creation of this.waiting ?? []) await new Pending(undefined, creation).settled();
  }

  assertOpen(): void {
    if (this.state === 'new')
      throw illegalState('The context has not been refreshed.', 'Await `refresh()` first, or use `createContext`.');
    if (this.state === 'closed')
      throw illegalState('The context is closed.', 'Fetch beans before `close()`, or create a new context.');
  }

  #builtInNamed(name: string): unknown {
    const builtIn = this.index.builtInNamed(name);
    if (builtIn === undefined) throw this.index.noSuchBean(this.index.canonicalName(name));
    return this.builtIn(builtIn.which);
  }

  /** For an object that was handed in and has no definition. */
  #entryOfObject(name: string): Entry {
    const entries = this.cache.derive(newEntries, undefined);
    return (
      entries.get(name) ??
      entries.set(name, new Entry(name, NO_SLOT, createDefinition({}), this.index.catalog)).get(name)!
    );
  }
}

function newMakers(): Map<Entry, DefinitionMaker> {
  return new Map();
}

function newEntries(): Map<string, Entry> {
  return new Map();
}

function readerOf(name: string): (workshop: Workshop) => unknown {
  return ({ singletons }) => singletons.getByName(name);
}
