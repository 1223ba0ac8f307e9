import { resourceAt, resourcesAt } from '../environment/located-resource.js';
import { decodeText } from '../environment/text-decoding.js';
import { OUTSIDER_IS_ASYNC, scopeNotRunnable } from '../errors/lookup.js';
import { invalidOption, wrongArgument } from '../errors/registry.js';
import { convertValue } from '../factory/assembly/conversion.js';
import { beginOutsider, beginStage } from '../factory/assembly/outsiders.js';
import { REQUEST_SCOPE, runInRequest } from '../factory/assembly/request-scope.js';
import { eagerNames } from '../factory/eager.js';
import type { Factory } from '../factory/factory.js';
import type { Dispose } from '../factory/instances/singleton-store.js';
import { awaitBean } from '../factory/lookups.js';
import { refuseToWait } from '../factory/machine/scheduler.js';
import { interruptGeneratedCode } from '../factory/machine/thread.js';
import { providerOf } from '../factory/providers.js';
import {
  getAliases,
  getBeanNamesForAnnotation,
  getBeanNamesForType,
  getBeansOfType,
  getMergedBeanDefinition,
  scopeOf,
  visibleNames,
} from '../factory/queries.js';
import { copyDefinition } from '../factory/registry/definition-text.js';
import { Shortcuts } from '../factory/shortcuts.js';
import type { BeanKey, Class, MaybeAsync, Token, TypeKey } from '../model/basics.js';
import {
  type AutowireCapableBeanFactory,
  type BeanFactory,
  type ConfigurableBeanFactory,
  type Environment,
  type ResourceLoader,
  type ObjectProvider,
} from '../model/container.js';
import type { Annotation } from '../model/declaration.js';
import type { Resource } from '../model/decorators.js';
import type { BeanDefinition } from '../model/definition.js';
import type { BeanPostProcessor, BeanScope } from '../model/extensions.js';
import { markOwn } from '../model/own-types.js';
import type { Logger, TypeIndex } from '../model/sources.js';
import type { Type } from '../model/types.js';
import { isUseOf } from '../readers/components/filters.js';
import {
  type BeanOptions,
  type ConstructorOptions,
  definitionFor,
  type FactoryOptions,
  freeNameFor,
} from './bean-options.js';
import { addStereotypeName, registerDefinition } from './classes-in-code.js';
import { prepareClasses } from './definitions.js';
import { FactoryParts, ownOrigin } from './factory-parts.js';
import { type BaseOptions, completeOptions } from './options.js';
import { destroySingletons, preInstantiate, tellSingletonsExist } from './singletons.js';

/** What a factory is made from. */
export interface BeanFactoryOptions extends Omit<BaseOptions, (typeof ONLY_FOR_CONTEXTS)[number] | 'parent'> {
  /** Another factory, or a context. */
  parent?: BeanFactory;
}

/** @internal The way to a factory's current parts. A context gets new ones when it is refreshed again. */
export let factoryPartsOf: (factory: unknown) => (() => FactoryParts) | undefined;
/** @internal */
export let renewParts: (factory: DefaultListableBeanFactory, make: MakeParts) => void;

type MakeParts = (facade: never, shortcuts: Shortcuts) => FactoryParts;

/** Definitions in, beans out. By itself it has no refresh, runs no factory post-processor, and answers `getBean` at once. */
export class DefaultListableBeanFactory implements ConfigurableBeanFactory, AutowireCapableBeanFactory, ResourceLoader {
  readonly #shortcuts = new Shortcuts();
  #parts: FactoryParts;

  constructor(options?: BeanFactoryOptions);
  /** @internal */
  constructor(options: undefined, makeParts: MakeParts);
  constructor(options: BeanFactoryOptions = {}, makeParts: MakeParts = partsOfItsOwn(options)) {
    this.#parts = makeParts(this as never, this.#shortcuts);
  }

  get environment(): Environment {
    return this.#parts.environment;
  }

  /** What the scanner knows of the application's classes and interfaces. */
  get types(): TypeIndex {
    return this.#factory.index.types.sources;
  }

  get logger(): Logger {
    return this.#parts.logger;
  }

  get #factory(): Factory {
    return this.#parts.factory;
  }

  // ---- Beans

  getBean<T>(key: Class<T> | Token<T>, ...args: unknown[]): T;
  getBean<T>(name: string, type: Class<T> | Token<T>): T;
  getBean<T = unknown>(name: string, ...args: unknown[]): T;
  getBean(key: BeanKey, ...args: unknown[]): unknown {
    const shortcut = args.length === 0 ? this.#shortcuts.byKey.get(key) : undefined;
    if (shortcut === undefined) return this.#getBeanGenerally(key, ...args);
    return shortcut.make === undefined ? shortcut.value : shortcut.make(undefined);
  }

  // Spreading the arguments on, instead of passing their array, spares the hot path its allocation.
  #getBeanGenerally(key: BeanKey, ...args: unknown[]): unknown {
    return this.#factory.lookups.getBean(key, args);
  }

  getBeanAsync<T = unknown>(key: BeanKey<T>, ...args: unknown[]): Promise<T> {
    return this.#factory.lookups.getBeanAsync(key, args) as Promise<T>;
  }

  getBeanProvider<T = unknown>(key: BeanKey<T>): ObjectProvider<T> {
    return providerOf(() => this.#factory.lookups, key) as ObjectProvider<T>;
  }

  getBeansOfType<T>(type: TypeKey<T>): Map<string, T> {
    return getBeansOfType(this.#factory.lookups, type) as Map<string, T>;
  }

  getBeanNamesForType(type: TypeKey): string[] {
    const { index, lookups } = this.#parts.unclosed();
    lookups.revealProducts();
    return getBeanNamesForType(index, type);
  }

  getType(name: string): Type {
    return this.#factory.index.typeOf(name);
  }

  getAliases(name: string): string[] {
    return getAliases(this.#factory.index, name);
  }

  containsBean(name: string): boolean {
    return this.#factory.index.canRefer(name);
  }

  containsLocalBean(name: string): boolean {
    const { index } = this.#factory;
    return (index.ownerOf(name) ?? index) === index && index.canRefer(name);
  }

  isSingleton(name: string): boolean {
    return scopeOf(this.#parts.unclosed().lookups, name) === 'singleton';
  }

  isPrototype(name: string): boolean {
    return scopeOf(this.#parts.unclosed().lookups, name) === 'prototype';
  }

  isTypeMatch(name: string, type: TypeKey): boolean {
    const { index, lookups } = this.#parts.unclosed();
    lookups.revealProducts();
    return index.isTypeMatch(name, type);
  }

  containsSingleton(name: string): boolean {
    interruptGeneratedCode();
    return this.#factory.singletons.has(name) || this.#factory.index.builtInNamed(name) !== undefined;
  }

  getDependentBeans(name: string): string[] {
    interruptGeneratedCode();
    return this.#factory.dependencies.dependantsOf(this.#factory.index.canonicalName(name));
  }

  getDependenciesForBean(name: string): string[] {
    interruptGeneratedCode();
    return this.#factory.dependencies.dependenciesOf(this.#factory.index.canonicalName(name));
  }

  getBeanNamesForAnnotation(decorator: Function | string): string[] {
    const { index } = this.#parts.unclosed();
    return getBeanNamesForAnnotation(index, decoratorTest(decorator, this.types));
  }

  /** Converts a value to a declared type as injection would, with the application's converters. */
  convert(value: unknown, type: Type): unknown {
    return convertValue(this.#factory.creator, value, type, undefined);
  }

  /** Runs `work` with its own instances of the beans of that scope ('request'), and destroys them after it. */
  runInScope<T>(scope: string, work: () => MaybeAsync<T>): Promise<T> {
    if (scope !== REQUEST_SCOPE) return Promise.reject(scopeNotRunnable(scope));
    return runInRequest(this.#factory.creator, work);
  }

  // ---- Objects that are no beans

  createBean<T>(type: Class<T>): T {
    return refuseToWait(beginOutsider(this.#factory.creator, type), OUTSIDER_IS_ASYNC) as T;
  }

  async createBeanAsync<T>(type: Class<T>): Promise<T> {
    return awaitBean(beginOutsider(this.#factory.creator, type), type.name) as Promise<T>;
  }

  autowireBean(existing: object): void {
    refuseToWait(beginStage(this.#factory.creator, 'populate', existing), OUTSIDER_IS_ASYNC);
  }

  initializeBean<T>(existing: T, name: string): T {
    return refuseToWait(
      beginStage(this.#factory.creator, 'initialize', existing as object, name),
      OUTSIDER_IS_ASYNC,
    ) as T;
  }

  async destroyBean(existing: object): Promise<void> {
    const dispose = refuseToWait(beginStage(this.#factory.creator, 'destroy', existing)) as Dispose | undefined;
    await dispose?.();
  }

  // ---- Definitions

  /** Registration in code, with no scan. `deps` is checked against the constructor. */
  registerBean<T>(key: BeanKey<T>, options: FactoryOptions<T>): this;
  registerBean<Parameters extends unknown[]>(
    type: abstract new (...args: Parameters) => unknown,
    options?: ConstructorOptions<NoInfer<Parameters>>,
  ): this;
  /** A list of unknown length cannot be checked. */
  registerBean<const Options extends BeanOptions>(
    type: Class,
    options: Options & (number extends NonNullable<Options['deps']>['length'] ? unknown : never),
  ): this;
  /** With a stated type argument, `deps` is not checked. */
  registerBean<T = never>(type: Class<NoInfer<T>>, options?: BeanOptions): this;
  registerBean(key: BeanKey, options: object = {}): this {
    const { name } = options as BeanOptions;
    const definition = definitionFor(key, options);
    const beanName = name ?? freeNameFor(key, this.#factory.catalog);
    this.registerBeanDefinition(beanName, definition);
    if (name === undefined && typeof key === 'function') addStereotypeName(this.#parts, beanName, key);
    if (name !== undefined && typeof key === 'string') this.registerAlias(name, key);
    return this;
  }

  registerBeanDefinition(name: string, definition: Partial<BeanDefinition>): void {
    registerDefinition(this.#parts, name, definition);
  }

  removeBeanDefinition(name: string): void {
    this.#parts.toChange().definitions.remove(name);
  }

  /** The definition itself. Once a context has run its factory post-processors, a copy, to change and register again. */
  getBeanDefinition(name: string): BeanDefinition {
    const { index, definitions } = this.#factory;
    if (this.#parts.isEditable) return definitions.edit(name);
    const definition = index.catalog.registry.get(name);
    if (definition === undefined) throw index.noSuchBean(name);
    return copyDefinition(definition);
  }

  getMergedBeanDefinition(name: string): Readonly<BeanDefinition> {
    return getMergedBeanDefinition(this.#factory.index, name);
  }

  containsBeanDefinition(name: string): boolean {
    return this.#factory.catalog.registry.has(name);
  }

  getBeanDefinitionNames(): string[] {
    return visibleNames(this.#factory.index, this.#factory.catalog.registry.names());
  }

  registerAlias(name: string, alias: string): void {
    this.#parts.toChange().definitions.addAlias(name, alias);
  }

  registerSingleton(name: string, instance: unknown): void {
    this.#parts.toChange().registerSingleton(name, instance);
  }

  // ---- Extensions

  registerScope(name: string, scope: BeanScope): void {
    this.#parts.extend((factory) => factory.registerScope(name, scope));
  }

  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.#parts.extend((factory) => factory.addProcessor(processor));
  }

  registerResolvableDependency(type: TypeKey, value: unknown): void {
    this.#parts.extend((factory) => factory.registerResolvableDependency(type, value));
  }

  // ---- Resources

  getResource(location: string): Resource {
    if (typeof location !== 'string') throw wrongArgument('getResource', 'a location as text');
    return resourceAt(this.#parts.resources, location);
  }

  getResources(pattern: string): Resource[] {
    if (typeof pattern !== 'string') throw wrongArgument('getResources', 'a pattern as text');
    return resourcesAt(this.#parts.resources, pattern);
  }

  /** The text of the first resource at a location such as 'classpath:schema.sql', if there is one. */
  readResource(location: string): string | undefined {
    const [resource] = this.#parts.resources.find(location);
    return resource && decodeText(resource.read(), resource.file);
  }

  // ---- All singletons at once

  /** Makes the singletons that are not lazy and do not exist yet. A context's refresh does that. */
  async preInstantiateSingletons(): Promise<void> {
    this.#factory.creator.assertOpen();
    this.#parts.validateRequiredProperties();
    await prepareClasses(this.#parts);
    const names = eagerNames(this.#factory.catalog).filter((name) => !this.containsSingleton(name));
    await preInstantiate(this.#parts, eagerNames);
    await tellSingletonsExist(this.#parts, (name) => !this.#parts.isContext || names.includes(name));
  }

  /** Destroys all singletons, dependants first. The definitions stay, so the beans can be made again. */
  async destroySingletons(): Promise<void> {
    const { creator } = this.#factory;
    if (creator.state !== 'open') return;
    await destroySingletons(this.#parts);
    creator.state = 'open';
    creator.changed();
  }

  static {
    factoryPartsOf = (factory) =>
      Object(factory) === factory && #parts in (factory as object)
        ? () => (factory as DefaultListableBeanFactory).#parts
        : undefined;
    renewParts = (factory, make) => void (factory.#parts = make(factory as never, factory.#shortcuts));
    markOwn(this, 'DefaultListableBeanFactory');
  }
}

const ONLY_FOR_CONTEXTS = ['scan', 'config', 'classes', 'lazy', 'overrides', 'initializers', 'trace'] as const;

function partsOfItsOwn({ parent, ...own }: BeanFactoryOptions): MakeParts {
  for (const name of ONLY_FOR_CONTEXTS) {
    if ((own as BaseOptions)[name] !== undefined)
      throw invalidOption(
        name,
        'Only a context takes it. Fill a factory with BeanDefinitionReader or BeanDefinitionScanner.',
      );
  }
  const parentParts = factoryPartsOf(parent);
  if (parent !== undefined && parentParts === undefined)
    throw invalidOption('parent', 'Give a DefaultListableBeanFactory or an ApplicationContext.');
  // What roastery.config.json names is for the application's context.
  const options = { ...completeOptions(own), scan: undefined, config: undefined, classes: undefined };
  return (facade, shortcuts) => {
    const parts = new FactoryParts(facade, options, ownOrigin(options, parentParts), parentParts, shortcuts);
    parts.factory.creator.state = 'open';
    parts.factory.enterPhase('complete');
    return parts;
  };
}

/** A string may also be a reference, such as './marks.ts#Audited'. */
function decoratorTest(decorator: Function | string, types: TypeIndex): (annotation: Annotation) => boolean {
  if (typeof decorator !== 'string' && typeof decorator !== 'function')
    throw wrongArgument('getBeanNamesForAnnotation', "a decorator's function or name");
  const declaration = typeof decorator === 'string' && decorator.includes('#') ? types.find(decorator) : undefined;
  const matches = isUseOf(declaration ?? decorator, types);
  return (annotation) => matches(annotation) || annotation.declaration?.name === decorator;
}
