import type { ConversionContext } from '../environment/conversion.js';
import type { StandardEnvironment } from '../environment/environment.js';
import type { ResourceLoader } from '../environment/resources.js';
import { noBeanNamed } from '../errors/lookup.js';
import { illegalState } from '../errors/registry.js';
import type { Class } from '../model/basics.js';
import type { ConfigurableBeanFactory, ObjectProvider } from '../model/container.js';
import type { Declaration } from '../model/declaration.js';
import type { BeanDefinition } from '../model/definition.js';
import type { BeanScope } from '../model/extensions.js';
import type { Logger } from '../model/sources.js';
import type { TraceObserver } from '../model/trace.js';
import { type Type, UNKNOWN } from '../model/types.js';
import { conversionContextOf } from './conversion-context.js';
import { type Creation, Pending } from './creation/creation.js';
import { type Arguments, requestBean, requestRecipe } from './creation/request.js';
import { DependencyGraph } from './dependency-graph.js';
import type { PlainSingletons } from './fast/plain-singletons.js';
import { Shortcuts } from './fast/shortcuts.js';
import { internalsOf } from './factory-internals.js';
import { FactoryInternals } from './internals.js';
import { fetchLater, fetchNow, nameForType } from './lookup.js';
import { Placeholders } from './placeholders.js';
import { Processors } from './processors.js';
import { providerAt } from './providers.js';
import type { Catalog } from './registry/catalog.js';
import type { Recipe } from './registry/recipe.js';
import type { RuntimeTypes } from './registry/runtime-types.js';
import { type RealTypes, withoutPrefix } from './resolution/bean-types.js';
import type { InjectionPoint } from './resolution/injection-point.js';
import type { CallPlan } from './resolution/signatures.js';
import { SingletonStore } from './singleton-store.js';

/** What a factory needs of the context around it. Some of it is made only when it is first read. */
export interface FactorySettings {
  /** The context, as beans and post-processors see it. */
  readonly facade: ConfigurableBeanFactory;
  readonly parentFactory: Factory | undefined;
  readonly environment: StandardEnvironment;
  readonly resources: ResourceLoader;
  readonly logger: Logger;
  readonly allowCircularReferences: boolean;
  isOverridden(name: string): boolean;
  listenersChanged(): void;
}

const STANDS_FOR_FACADE = new Set(
  [
    'ApplicationContext',
    'BeanFactory',
    'ConfigurableBeanFactory',
    'BeanDefinitionRegistry',
    'ApplicationEventPublisher',
  ].map((name) => `roastery#${name}`),
);

/**
 * The parts that one context's beans are made with, and the one place through which they reach each other.
 * The rules themselves are in the folders beside it: registry, resolution, creation, fast and survey.
 */
export class Factory {
  state: 'new' | 'open' | 'destroying' | 'closed' = 'new';
  trace: TraceObserver | undefined;
  realTypes: RealTypes | undefined;
  /** Set once the post-processors are in place, and no other can turn up by itself. */
  plainSingletons: PlainSingletons | undefined;
  readonly dependencies = new DependencyGraph();
  readonly singletons = new SingletonStore(this.dependencies, this);
  readonly processors = new Processors();
  readonly placeholders = new Placeholders(this);
  // A context may be one of thousands, so what only some need is allocated at its first use.
  #callPlans: Map<Recipe, CallPlan | Creation> | undefined;
  #subclasses: WeakMap<Recipe, Class> | undefined;
  #scopes: Map<string, BeanScope> | undefined;
  #waiting: Set<Creation> | undefined;
  #conversion: ConversionContext | undefined;
  #internals: FactoryInternals | undefined;

  constructor(
    public catalog: Catalog,
    readonly settings: FactorySettings,
    readonly shortcuts = new Shortcuts(),
  ) {}

  get parent(): Factory | undefined {
    return this.settings.parentFactory;
  }

  get types(): RuntimeTypes {
    return this.catalog.types;
  }

  /** For each definition that is made more than once: its chosen signature, or the creation that is choosing. */
  get callPlans(): Map<Recipe, CallPlan | Creation> {
    return (this.#callPlans ??= new Map());
  }

  get subclasses(): WeakMap<Recipe, Class> {
    return (this.#subclasses ??= new WeakMap());
  }

  get conversion(): ConversionContext {
    return (this.#conversion ??= conversionContextOf(this));
  }

  get internals(): FactoryInternals {
    return (this.#internals ??= internalsOf(this));
  }

  // ---- Getting beans

  request(name: string, requester: Creation | undefined, args?: Arguments): unknown {
    return requestBean(this, name, requester, args);
  }

  requestInner(recipe: Recipe, requester: Creation): unknown {
    return requestRecipe(this, recipe, requester);
  }

  getNow(name: string, args?: Arguments): unknown {
    return fetchNow(this, name, args);
  }

  getLater(name: string, args?: Arguments): Promise<unknown> {
    return fetchLater(this, name, args);
  }

  nameForType(type: Type): string {
    return nameForType(this, type);
  }

  providerAt(point: InjectionPoint, holder: string): ObjectProvider<unknown> {
    return providerAt(this, point, holder);
  }

  /** What can be injected without being a bean. */
  builtIn(declaration: Declaration): unknown {
    if (declaration.kind !== 'interface') return undefined;
    if (STANDS_FOR_FACADE.has(declaration.id)) return this.settings.facade;
    if (declaration.id === 'roastery#Environment') return this.settings.environment;
    return declaration.name === FactoryInternals.description && declaration === this.types.ofKey(FactoryInternals)
      ? this.internals
      : undefined;
  }

  // ---- Names and types

  canonicalName(name: string): string {
    return this.catalog.registry.canonicalName(withoutPrefix(name));
  }

  /** The nearest factory, this one or an ancestor, that has a bean of this name. */
  ownerOf(name: string): Factory | undefined {
    const beanName = this.canonicalName(name);
    const isLocal = this.singletons.has(beanName) || this.catalog.registry.has(beanName);
    return isLocal ? this : this.parent?.ownerOf(beanName);
  }

  containsBean(name: string): boolean {
    const owner = this.ownerOf(name);
    return (
      owner !== undefined &&
      (!name.startsWith('&') || owner.hasFactoryBean(owner.canonicalName(this.canonicalName(name))))
    );
  }

  hasFactoryBean(beanName: string): boolean {
    return this.singletons.isFactoryBean(beanName) || this.catalog.recipe(beanName)?.productType !== undefined;
  }

  isNameInUse(name: string): boolean {
    return this.catalog.registry.isAlias(name) || this.ownerOf(name) === this;
  }

  declaredTypeOf(name: string): Type {
    const owner = this.ownerOf(name);
    const recipe = owner?.catalog.recipe(owner.canonicalName(this.canonicalName(name)));
    return (name.startsWith('&') ? recipe?.type : recipe?.exposedType) ?? UNKNOWN;
  }

  /** The real type of a singleton that exists, if its source is known; else the declared one. */
  typeOf(name: string): Type {
    const owner = this.ownerOf(name);
    if (owner === undefined) throw noBeanNamed(name, this.catalog.registry.names());
    const declared = this.declaredTypeOf(name);
    const real = owner.realTypes?.get((name.startsWith('&') ? '&' : '') + owner.canonicalName(name));
    const saysLess = real?.kind === 'named' && real.declaration.opaque && declared.kind === 'named';
    return real === undefined || saysLess ? declared : real;
  }

  declarationOf(type: Type, bean: unknown): Declaration {
    return type.kind === 'named' ? type.declaration : this.types.ofInstance(Object(bean));
  }

  isWithin(ancestor: Factory): boolean {
    return this === ancestor || this.parent?.isWithin(ancestor) === true;
  }

  // ---- Changes

  /** The catalog, made this context's own if it was shared. */
  editCatalog(): Catalog {
    if (this.catalog.shared) this.catalog = this.catalog.copy();
    return this.catalog;
  }

  editDefinition(name: string): BeanDefinition {
    const definition = this.editCatalog().registry.edit(name);
    if (definition === undefined) throw noBeanNamed(name, this.catalog.registry.names());
    this.definitionsChanged();
    return definition;
  }

  definitionsChanged(): void {
    this.catalog.forgetDerived();
    this.registryChanged();
  }

  /** A definition, processor or scope came or went, so another constructor might be chosen now. */
  registryChanged(): void {
    this.#callPlans?.clear();
    this.assumptionsChanged();
  }

  /** Something happened that a shortcut or compiled plan may have relied on. */
  assumptionsChanged(): void {
    this.shortcuts.clear();
    this.settings.listenersChanged();
  }

  singletonRemoved(name: string): void {
    if (this.state === 'open' && this.realTypes !== undefined) this.realTypes = this.realTypes.without(name);
    this.shortcuts.clear();
  }

  listenersChanged(): void {
    this.settings.listenersChanged();
  }

  findScope(name: string): BeanScope | undefined {
    return this.#scopes?.get(name);
  }

  addScope(name: string, scope: BeanScope): void {
    (this.#scopes ??= new Map()).set(name, scope);
    this.registryChanged();
  }

  // ---- Creations in flight

  noteDependency(bean: string, needs: string): void {
    const name = this.canonicalName(needs);
    this.dependencies.add(bean, name);
    this.trace?.dependency(bean, name);
  }

  noteWaiting(creation: Creation): void {
    (this.#waiting ??= new Set()).add(creation);
  }

  noteSettled(creation: Creation): void {
    this.#waiting?.delete(creation);
  }

  get isWaiting(): boolean {
    return this.#waiting !== undefined && this.#waiting.size > 0;
  }

  /** A bean whose own code is being waited for. */
  get stillStarting(): string | undefined {
    return [...(this.#waiting ?? [])].find((creation) => !creation.waits?.size)?.name;
  }

  /** Resolves when no bean is being made any more, however that went. */
  async whenIdle(): Promise<void> {
    for (const creation of this.#waiting ?? []) await new Pending(undefined, creation).settled();
  }

  /** Lets go of all that could hold a bean, since users may keep the closed context. */
  release(): void {
    this.realTypes = this.#callPlans = this.#scopes = undefined;
    this.processors.clear();
    this.assumptionsChanged();
  }

  assertOpen(): void {
    if (this.state === 'new')
      throw illegalState('The context has not been refreshed.', 'Await `refresh()` first, or use `createContext`.');
    if (this.state === 'closed')
      throw illegalState('The context is closed.', 'Fetch beans before `close()`, or create a new context.');
  }
}
