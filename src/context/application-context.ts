import { decodeText } from '../environment/text-decoding.js';
import { scopeNotRunnable } from '../errors/lookup.js';
import { illegalState } from '../errors/registry.js';
import { convertValue } from '../factory/assembly/conversion.js';
import { REQUEST_SCOPE, runInRequest } from '../factory/assembly/request-scope.js';
import type { Factory } from '../factory/factory.js';
import { currentCreation } from '../factory/machine/thread.js';
import { providerOf } from '../factory/providers.js';
import { getAliases, getBeanNamesForType, getBeansOfType, scopeOf, visibleNames } from '../factory/queries.js';
import { copyDefinition } from '../factory/registry/definition-text.js';
import { Shortcuts } from '../factory/shortcuts.js';
import type { BeanKey, Class, MaybeAsync, Token, TypeKey, UserValue } from '../model/basics.js';
import type { ConfigurableBeanFactory, Environment, ObjectProvider } from '../model/container.js';
import type { BeanDefinition } from '../model/definition.js';
import type {
  ApplicationEventPublisher,
  ApplicationListener,
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
  BeanPostProcessor,
  BeanScope,
} from '../model/extensions.js';
import { markOwn, ownToken } from '../model/own-types.js';
import { BLANK, keepShape } from '../model/shapes.js';
import type { Logger, TypeIndex } from '../model/sources.js';
import type { Type } from '../model/types.js';
import {
  type BeanOptions,
  type ConstructorOptions,
  definitionFor,
  type FactoryOptions,
  freeNameFor,
} from './bean-options.js';
import { callOut, isCalledBy } from './calling-out.js';
import { getMessage } from './messages.js';
import { type BaseOptions, type CompleteOptions, completeOptions } from './options.js';
import { ContextParts, type Origin, ownOrigin } from './parts.js';
import { close, refresh, takeDown } from './refresh.js';
import { addShutdownHook, DEFAULT_SHUTDOWN_TIMEOUT_MS, removeShutdownHook } from './shutdown-hook.js';

/** What a context is made from. */
export interface ContextOptions extends BaseOptions {
  parent?: ApplicationContext;
}

/** @internal The way to a context's current parts, which change when it is refreshed again. */
export let partsOf: (context: ApplicationContext) => () => ContextParts;

/** A container of beans, with its environment, events and life cycle. */
export class ApplicationContext implements ConfigurableBeanFactory, ApplicationEventPublisher {
  readonly parent: ApplicationContext | undefined;
  readonly #shortcuts = new Shortcuts();
  #parts: ContextParts;
  /** The refresh, start, stop or close that is running or came last; each waits for the one before. */
  #turn: Promise<unknown> | undefined;
  /** It holds something that reading its files again would not bring back. */
  #isBuiltInCode = false;
  /** Scopes and processors that were added before the first refresh, to add again at the next. */
  #additions: ((factory: Factory) => void)[] | undefined;

  constructor(options?: ContextOptions);
  /** @internal */
  constructor(options: CompleteOptions<ContextOptions>, origin: Origin);
  constructor(options: ContextOptions = {}, origin?: Origin) {
    const complete = origin ? (options as CompleteOptions<ContextOptions>) : completeOptions(options);
    const parent = complete.parent && partsOf(complete.parent);
    this.parent = complete.parent;
    this.#parts = new ContextParts(this, complete, origin ?? ownOrigin(complete, parent), parent, this.#shortcuts);
    this.#isBuiltInCode = origin !== undefined;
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
    return getBeanNamesForType(this.#unclosed().index, type);
  }

  getType(name: string): Type {
    return this.#factory.index.typeOf(name);
  }

  getAliases(name: string): string[] {
    return getAliases(this.#factory.index, name);
  }

  containsBean(name: string): boolean {
    return this.#factory.index.containsBean(name);
  }

  containsLocalBean(name: string): boolean {
    return this.#factory.index.ownerOf(name) === this.#factory.index && this.containsBean(name);
  }

  isSingleton(name: string): boolean {
    return scopeOf(this.#unclosed().lookups, name) === 'singleton';
  }

  isPrototype(name: string): boolean {
    return scopeOf(this.#unclosed().lookups, name) === 'prototype';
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

  // ---- Definitions

  /** Registration in code, with no scan and no decorators. `deps` is checked against the constructor. */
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
    this.registerBeanDefinition(name ?? freeNameFor(key, this.#factory.catalog), definition);
    if (name !== undefined && typeof key === 'string') this.registerAlias(name, key);
    return this;
  }

  registerBeanDefinition(name: string, definition: Partial<BeanDefinition>): void {
    this.#toChange().definitions.register(name, definition);
  }

  removeBeanDefinition(name: string): void {
    this.#toChange().definitions.remove(name);
  }

  /** Before refresh and in a factory post-processor, the definition itself; later a copy, to change and register again. */
  getBeanDefinition(name: string): BeanDefinition {
    const { index, definitions } = this.#factory;
    if (this.#parts.isEditable) return definitions.edit(name);
    const definition = index.catalog.registry.get(name);
    if (definition === undefined) throw index.noSuchBean(name);
    return copyDefinition(definition);
  }

  containsBeanDefinition(name: string): boolean {
    return this.#factory.catalog.registry.has(name);
  }

  getBeanDefinitionNames(): string[] {
    return visibleNames(this.#factory.index, this.#factory.catalog.registry.names());
  }

  registerAlias(name: string, alias: string): void {
    this.#toChange().definitions.addAlias(name, alias);
  }

  registerSingleton(name: string, instance: unknown): void {
    this.#toChange().registerSingleton(name, instance);
  }

  // ---- Extensions

  registerScope(name: string, scope: BeanScope): void {
    this.#add((factory) => factory.registerScope(name, scope));
  }

  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.#add((factory) => factory.addProcessor(processor));
  }

  /** Runs at the next refresh, before the post-processors that are beans. */
  addBeanFactoryPostProcessor(processor: BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor): void {
    this.#parts.addedFactoryProcessors = [...this.#parts.addedFactoryProcessors, processor];
  }

  /** It hears every event, unless its class is known to implement `ApplicationListener` of some type. */
  addApplicationListener(listener: ApplicationListener<UserValue>): void {
    (this.#parts.addedListeners ??= new Set()).add(listener);
    this.#parts.listenersChanged();
  }

  // ---- Events, messages and resources

  /** The text of the first resource at a location such as 'classpath:schema.sql', if there is one. */
  readResource(location: string): string | undefined {
    const [resource] = this.#parts.resources.find(location);
    return resource && decodeText(resource.read(), resource.file);
  }

  /** Synchronous listeners have run when this returns, and their errors are thrown; the promise covers the asynchronous ones. */
  publishEvent(event: object): Promise<void> {
    this.#factory.creator.assertOpen();
    return this.#parts.events.publish(event);
  }

  /** A message of the bean `messageSource`, with `{0}`, `{1}` and so on filled in. */
  getMessage(code: string, args: unknown[] = [], locale?: string, fallback?: string): string {
    return getMessage(this.#factory.creator, code, args, locale, fallback);
  }

  // ---- Life cycle

  /** Reads the definitions and makes the eager singletons. If it fails, all that was made is destroyed. */
  refresh(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#factory.creator.state !== 'new') await this.#startOver();
      await refresh(this.#parts, new ContextRefreshedEvent(this));
    });
  }

  /** Starts the `Lifecycle` beans that are not running. */
  start(): Promise<void> {
    return this.#switchLifecycle(() => this.#parts.lifecycle.start('all'), new ContextStartedEvent(this));
  }

  /** Stops the `Lifecycle` beans that are running. */
  stop(): Promise<void> {
    return this.#switchLifecycle(() => this.#parts.lifecycle.stop(), new ContextStoppedEvent(this));
  }

  /** Stops and destroys the beans, dependants first. It may be called any number of times. */
  close(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#factory.creator.state === 'open') await close(this.#parts, new ContextClosedEvent(this));
      removeShutdownHook(this);
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Closes the context on SIGINT and SIGTERM, and then ends the process, after any handler of your own. Past the limit it logs the bean that hangs. */
  registerShutdownHook({ timeoutMs = DEFAULT_SHUTDOWN_TIMEOUT_MS }: { timeoutMs?: number } = {}): void {
    addShutdownHook(this, { parts: partsOf(this), timeoutMs });
  }

  #switchLifecycle(change: () => Promise<void>, announcement: object): Promise<void> {
    const work = async (): Promise<void> => {
      this.#factory.creator.assertOpen();
      await change();
      await this.publishEvent(announcement);
    };
    // A callback of this context is part of the turn that is running.
    const hasTurn = isCalledBy(this) || currentCreation()?.host === this.#factory.creator;
    return hasTurn ? work() : this.#inTurn(() => callOut(this, work));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    if (currentCreation()?.host === this.#factory.creator) {
      const summary = `'${currentCreation()!.name}' cannot refresh or close its context while it is being made: each would wait for the other.`;
      return Promise.reject(
        illegalState(summary, 'Throw an error to fail the start, or close the context afterwards.'),
      );
    }
    const turn = this.#turn ? this.#turn.then(work, work) : Promise.resolve().then(work);
    this.#turn = turn;
    // A listener or destroy method that waited for its turn would wait for itself.
    return isCalledBy(this) ? Promise.resolve() : turn;
  }

  async #startOver(): Promise<void> {
    const previous = this.#parts;
    const { options, parentParts } = previous;
    if (this.#isBuiltInCode || !(options.scan?.length || options.config?.length || options.classes?.length)) {
      throw illegalState(
        'A context that was built in code, or from a blueprint, can be refreshed only once.',
        'Create a new one.',
      );
    }
    if (previous.factory.creator.state === 'open') await callOut(this, () => takeDown(previous));
    this.#parts = new ContextParts(this, options, ownOrigin(options, parentParts), parentParts, this.#shortcuts);
    this.#parts.addedFactoryProcessors = previous.addedFactoryProcessors;
    this.#parts.addedListeners = previous.addedListeners;
    for (const add of this.#additions ?? []) add(this.#factory);
  }

  #toChange(): Factory {
    if (this.#factory.creator.state === 'new') this.#isBuiltInCode ||= this.#turn === undefined;
    return this.#unclosed();
  }

  #add(addition: (factory: Factory) => void): void {
    addition(this.#unclosed());
    if (this.#factory.creator.state === 'new') (this.#additions ??= []).push(addition);
  }

  #unclosed(): Factory {
    if (this.#factory.creator.state === 'closed') this.#factory.creator.assertOpen();
    return this.#factory;
  }

  static {
    partsOf = (context) => () => context.#parts;
    markOwn(this, 'ApplicationContext');
  }
}

/** `new ApplicationContext(options)`, then `refresh()`. */
export async function createContext(options?: ContextOptions): Promise<ApplicationContext> {
  const context = new ApplicationContext(options);
  await context.refresh();
  return context;
}

// These name the class in their types and it makes them, so a file of their own would close a circle of imports.

/** Is given its context, before it is initialised. */
export interface ApplicationContextAware {
  setApplicationContext(context: ApplicationContext): void;
}
export const ApplicationContextAware: Token<ApplicationContextAware> = ownToken('ApplicationContextAware');

/** Something happened to a context. A parent hears the events of its children too. */
export class ApplicationContextEvent {
  constructor(readonly context: ApplicationContext) {}
}

/** All eager singletons exist, and the `SmartLifecycle` beans are running. */
export class ContextRefreshedEvent extends ApplicationContextEvent {}

/** `start()` has started the `Lifecycle` beans. */
export class ContextStartedEvent extends ApplicationContextEvent {}

/** `stop()` has stopped the `Lifecycle` beans. */
export class ContextStoppedEvent extends ApplicationContextEvent {}

/** The context is about to stop and destroy its beans. */
export class ContextClosedEvent extends ApplicationContextEvent {}

const EVENTS = {
  ApplicationContextEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
  ContextClosedEvent,
};
for (const [name, type] of Object.entries(EVENTS)) {
  markOwn(type, name);
  keepShape(new type(BLANK));
  // A bundler may rename the class, and listeners log its name.
  Object.defineProperty(type, 'name', { value: name });
}
