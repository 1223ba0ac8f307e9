import { isPromise } from 'node:util/types';
import type { ResourceFinder } from '../environment/resources.js';
import { illegalState, notResolvableAs } from '../errors/registry.js';
import type { TypeKey } from '../model/basics.js';
import { type ResourceLoader, type ConfigurableBeanFactory, type ObjectProvider } from '../model/container.js';
import { defaultBeanName, isBuiltIn } from '../model/definition.js';
import type { BeanScope } from '../model/extensions.js';
import { ancestorsOf, isSubtype } from '../model/hierarchy.js';
import { isUnspecified } from '../model/likeness.js';
import { describeType } from '../model/type-text.js';
import type { Type } from '../model/types.js';
import { plainText } from '../model/values.js';
import { convertValue } from './assembly/conversion.js';
import { Creator, type CreatorOwner, type CreatorSettings } from './assembly/creator.js';
import type { Phase, Processor } from './assembly/processors.js';
import { toldProductType } from './assembly/singletons.js';
import { hasMethod, type LateLookups } from './assembly/workshop.js';
import { Definitions } from './definitions.js';
import { DependencyGraph } from './instances/dependency-graph.js';
import { SingletonStore, type StoreOwner } from './instances/singleton-store.js';
import type { FactoryInternals } from './internals.js';
import { Lookups } from './lookups.js';
import { interruptGeneratedCode } from './machine/thread.js';
import { messageSourceOf } from './messages.js';
import { providerAt } from './providers.js';
import { visibleNames } from './queries.js';
import type { Catalog } from './registry/catalog.js';
import { innerDefinitions } from './registry/definition-text.js';
import { productTypeOf } from './registry/recipe.js';
import { rolesOf } from './registry/roles.js';
import { BeanIndex } from './resolution/bean-index.js';
import type { BuiltIn } from './resolution/built-ins.js';
import { rankOf } from './resolution/order.js';
import type { Shortcuts } from './shortcuts.js';

/** What a factory needs of the context around it. Some of it is made only when it is first read. */
export interface FactorySettings extends CreatorSettings {
  /** The context, as beans and post-processors see it. */
  readonly facade: ConfigurableBeanFactory & ResourceLoader;
  readonly parent: Factory | undefined;
  readonly resources: ResourceFinder;
  /** False for a factory by itself. */
  readonly isContext: boolean;
  isOverridden(name: string): boolean;
  listenersChanged(): void;
}

/** Puts the parts of one context together. None of them knows this class. */
export class Factory implements CreatorOwner, StoreOwner {
  readonly dependencies = new DependencyGraph();
  readonly singletons = new SingletonStore(this.dependencies, this);
  readonly index: BeanIndex;
  readonly creator: Creator;
  readonly lookups: Lookups;
  readonly definitions: Definitions;
  #internals: FactoryInternals | undefined;
  #lateLookups: LateLookups | undefined;

  constructor(
    catalog: Catalog,
    private readonly settings: FactorySettings,
    private readonly shortcuts: Shortcuts,
  ) {
    this.index = new BeanIndex(catalog, this.singletons, settings, this);
    this.creator = new Creator(this.index, this.singletons, this.dependencies, settings, this);
    this.lookups = new Lookups(this.creator, shortcuts, settings);
    this.definitions = new Definitions(this.creator, settings);
  }

  get catalog(): Catalog {
    return this.index.catalog;
  }

  fill(text: string): string {
    return plainText(this.creator.placeholders.fill(text) ?? '');
  }

  get internals(): FactoryInternals {
    return (this.#internals ??= internalsOf(this, this.settings));
  }

  get lateLookups(): LateLookups {
    const { lookups } = this;
    return (this.#lateLookups ??= {
      getNow: (name, args) => lookups.getNow(name, args),
      getLater: (name, args) => lookups.getLater(name, args),
      nameForType: (type) => lookups.nameForType(type),
      providerAt: (point, holder) => providerAt(lookups, point, holder),
    });
  }

  builtIn(which: BuiltIn): unknown {
    switch (which) {
      case 'factory':
      case 'context':
        return this.settings.facade;
      case 'environment':
        return this.settings.environment;
      case 'variables':
        return process.env;
      case 'messages':
        return this.creator.once(messageSourceOf);
      case 'internals':
        return this.internals;
      default:
        return this.index.builtIns.resolvableAt(which);
    }
  }

  /** As in Spring, it can be injected as `key`, and as each of its own types that lies below that. */
  registerResolvableDependency(key: TypeKey, value: unknown): void {
    const { types, builtIns } = this.index;
    const declaration = types.ofKey(key);
    const real = types.typeOfValue(value);
    const own = real.kind === 'named' ? ancestorsOf(real.declaration).map((type) => type.declaration) : [];
    const below = own.filter((type) => isSubtype(type, declaration));
    const isProvider = value != null && below.length === 0 && hasMethod(value, 'getObject');
    if (!isProvider && (value == null || (declaration.kind === 'class' && !types.isInstance(value, declaration))))
      throw notResolvableAs(declaration.name, describeType(real));
    builtIns.addResolvable(
      [declaration, ...below],
      isProvider ? () => (value as ObjectProvider<unknown>).getObject() : () => value,
    );
    this.creator.registryChanged();
  }

  /** Waits for what is still starting, and destroys all that was made. `watch` is given a destruction that takes time. */
  async destroySingletons(watch: (destroyed: Promise<void>) => Promise<void>): Promise<void> {
    const { creator, singletons } = this;
    if (creator.isWaiting) await creator.whenIdle();
    creator.state = 'destroying';
    creator.changed();
    if (creator.isWaiting) await creator.whenIdle();
    const destroyed = singletons.destroyAll();
    if (isPromise(destroyed)) await watch(destroyed);
    this.index.forgetAll();
  }

  registerSingleton(name: string, instance: unknown): void {
    if (this.singletons.has(name))
      throw illegalState(
        `A singleton named '${name}' exists already.`,
        'Choose another name, or use the option `overrides`.',
      );
    this.giveSingleton(name, instance);
  }

  /** A definition of that name keeps its declared type, so a fake is injected wherever the real bean would have been. */
  giveSingleton(name: string, instance: unknown): void {
    const { singletons, creator } = this;
    const real = creator.types.typeOfValue(instance);
    interruptGeneratedCode();
    singletons.give(name, instance);
    if (rolesOf(real).has('FactoryBean')) {
      singletons.markFactoryBean(name);
      creator.learn(`&${name}`, real, 'given');
      creator.learn(name, toldProductType(creator.types, instance) ?? productTypeOf(real), 'given');
    } else if (!isUnspecified(real)) {
      creator.learn(name, real, 'given');
    }
    creator.registryChanged(`given ${name}`);
  }

  registerScope(name: string, scope: BeanScope): void {
    if (name === 'singleton' || name === 'prototype')
      throw illegalState(`The scope '${name}' cannot be replaced.`, 'Choose another name.');
    (this.creator.scopes ??= new Map()).set(name, scope);
    this.creator.registryChanged('scope');
  }

  addProcessor(processor: Processor, followsAnnotations = false): void {
    // This hook may edit the definition that it is shown, which therefore must be this context's own.
    if (processor.postProcessMergedBeanDefinition !== undefined && this.catalog.isBorrowed) {
      for (const name of this.catalog.registry.names()) this.definitions.edit(name);
    }
    this.creator.registryChanged(this.creator.processors.add(processor, followsAnnotations));
  }

  enterPhase(phase: Phase): void {
    if (this.creator.processors.phase === phase) return;
    this.creator.processors.phase = phase;
    this.creator.changed(phase);
  }

  /** Lets go of all that could hold a bean, since users may keep the closed context. */
  release(): void {
    this.creator.release();
  }

  changed(): void {
    this.shortcuts.clear();
    this.settings.listenersChanged();
  }

  singletonRemoved(name: string): void {
    if (this.creator.state === 'open') this.index.forget(name);
    this.creator.monitor.abandonProduct(name);
    this.creator.changed();
  }

  listenersChanged(): void {
    this.settings.listenersChanged();
  }
}

function internalsOf(factory: Factory, settings: FactorySettings): FactoryInternals {
  const { index, creator, definitions } = factory;
  const { types } = index;
  return {
    factory: settings.facade,
    sources: types.sources,
    environment: settings.environment,
    resources: settings.resources,
    logger: settings.logger,
    parent: settings.parent?.internals,
    allowsOverriding: index.catalog.registry.allowOverriding,
    namesOfType: (type) => namesIncludingAncestors(index, type),
    noteSkipped: (skipped) => void definitions.editable.skipped.push(skipped),
    noteScan(locations, base) {
      const catalog = definitions.editable;
      catalog.scans = [...catalog.scans, { locations, base }];
    },
    registerScanned: (components, start) => definitions.registerScanned(components, start),
    namesWith: (trait) => visibleNames(index, index.catalog.namesWith(trait)),
    namesWhere: (test) => index.catalog.recipes.filter(test).map(({ name }) => name),
    provide(name, typeId) {
      const { provides = [] } = index.catalog.recipe(name)!.definition;
      if (provides.includes(typeId)) return;
      definitions.edit(name).provides = [...provides, typeId];
      definitions.settleEdits();
    },
    traitOf(name, trait) {
      const entry = index.catalog.registry.entry(name);
      return entry && index.catalog.traitOf(entry, trait);
    },
    builtInDefinitions: () =>
      [...index.catalog.registry.entries()]
        .filter(({ written }) => written.origin === 'file')
        .flatMap(({ definition }) => [definition, ...innerDefinitions(definition)])
        .filter(isBuiltIn),
    givenClassIds: () =>
      [...index.catalog.registry.entries()]
        .filter(
          ({ name, written: { origin, beanClass } }) =>
            origin === 'class' || (typeof beanClass === 'function' && name === defaultBeanName(beanClass.name)),
        )
        .flatMap(({ recipe }) => (recipe.isConstructed && recipe.declaration?.id) || []),
    hasAliases: () => !index.catalog.registry.aliases.isEmpty,
    isNameInUse: (name) => index.isNameInUse(name),
    peekDefinition: (name) => index.catalog.registry.get(name),
    declarationOfBean(name) {
      const type = index.catalog.recipe(index.canonicalName(name))?.type;
      return type?.kind === 'named' ? type.declaration : undefined;
    },
    readClass: (type) => types.tryToRead(type),
    declarationOfKey: (key) => (typeof key === 'function' ? types.read(key) : types.ofKey(key)),
    noteOverridden: (name, location) => definitions.noteOverridden(name, location),
    atomically: (work) => definitions.atomically(work),
    declarationOfInstance: (instance) => types.ofInstance(instance),
    loadClass: (declaration) => types.load(declaration),
    orderOf: (name, instance) => rankOf(index, name, instance).order,
    convert: (value, type) => convertValue(creator, value, type, undefined),
    fillPlaceholders: (resolve) => definitions.fillPlaceholders(resolve),
  };
}

function namesIncludingAncestors(index: BeanIndex, type: Type): string[] {
  const names: string[] = [];
  for (let owner: BeanIndex | undefined = index; owner !== undefined; owner = owner.parent) {
    names.push(...owner.namesForType(type, index).filter((name) => index.ownerOf(name) === owner));
  }
  return names;
}
