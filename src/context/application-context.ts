import { decodeText } from '../environment/text-decoding.js';
import { noBeanNamed, scopeNotRunnable } from '../errors/lookup.js';
import { illegalState } from '../errors/registry.js';
import { currentCreation } from '../factory/creation/scheduler.js';
import { REQUEST_SCOPE, runInRequest } from '../factory/creation/request-scope.js';
import { convertValue } from '../factory/creation/text.js';
import type { Factory } from '../factory/factory.js';
import { Shortcuts } from '../factory/fast/shortcuts.js';
import * as lookup from '../factory/lookup.js';
import { providerOf } from '../factory/providers.js';
import * as registration from '../factory/registration.js';
import { copyDefinition } from '../factory/registry/definition-text.js';
import { namesForType } from '../factory/resolution/bean-types.js';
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
import { markOwn } from '../model/own-types.js';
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
import { ContextStartedEvent, ContextStoppedEvent } from './context-events.js';
import { getMessage } from './messages.js';
import { completeOptions, type ContextOptions } from './options.js';
import { type CompleteOptions, ContextParts, type Origin, ownOrigin } from './parts.js';
import { close, refresh, takeDown } from './refresh.js';
import { addShutdownHook, DEFAULT_SHUTDOWN_TIMEOUT_MS, removeShutdownHook } from './shutdown-hook.js';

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
  constructor(options: CompleteOptions, origin: Origin);
  constructor(options: ContextOptions = {}, origin?: Origin) {
    const complete = origin ? (options as CompleteOptions) : completeOptions(options);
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
    return this.#factory.types.sources;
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
    return shortcut.make === undefined ? shortcut.value : shortcut.make();
  }

  // Spreading the arguments on, instead of passing their array, spares the hot path its allocation.
  #getBeanGenerally(key: BeanKey, ...args: unknown[]): unknown {
    return lookup.getBean(this.#factory, key, args);
  }

  getBeanAsync<T = unknown>(key: BeanKey<T>, ...args: unknown[]): Promise<T> {
    return lookup.getBeanAsync(this.#factory, key, args) as Promise<T>;
  }

  getBeanProvider<T = unknown>(key: BeanKey<T>): ObjectProvider<T> {
    return providerOf(() => this.#factory, key) as ObjectProvider<T>;
  }

  getBeansOfType<T>(type: TypeKey<T>): Map<string, T> {
    return lookup.getBeansOfType(this.#factory, type) as Map<string, T>;
  }

  getBeanNamesForType(type: TypeKey): string[] {
    const factory = this.#unclosed();
    return lookup.visibleNames(factory, namesForType(factory, factory.types.ofKey(type).type));
  }

  getType(name: string): Type {
    return this.#factory.typeOf(name);
  }

  getAliases(name: string): string[] {
    return lookup.getAliases(this.#factory, name);
  }

  containsBean(name: string): boolean {
    return this.#factory.containsBean(name);
  }

  containsLocalBean(name: string): boolean {
    return this.#factory.ownerOf(name) === this.#factory && this.containsBean(name);
  }

  isSingleton(name: string): boolean {
    return lookup.scopeOf(this.#unclosed(), name) === 'singleton';
  }

  isPrototype(name: string): boolean {
    return lookup.scopeOf(this.#unclosed(), name) === 'prototype';
  }

  /** Converts a value to a declared type as injection would, with the application's converters. */
  convert(value: unknown, type: Type): unknown {
    return convertValue(this.#factory, value, type, undefined);
  }

  /** Runs `work` with its own instances of the beans of that scope ('request'), and destroys them after it. */
  runInScope<T>(scope: string, work: () => MaybeAsync<T>): Promise<T> {
    if (scope !== REQUEST_SCOPE) return Promise.reject(scopeNotRunnable(scope));
    return runInRequest(this.#factory, work);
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
    registration.registerDefinition(this.#toChange(), name, definition);
  }

  removeBeanDefinition(name: string): void {
    registration.removeDefinition(this.#toChange(), name);
  }

  /** Before refresh and in a factory post-processor, the definition itself; later a copy, to change and register again. */
  getBeanDefinition(name: string): BeanDefinition {
    const { registry } = this.#factory.catalog;
    const definition = registry.get(name);
    if (definition === undefined) throw noBeanNamed(name, registry.names());
    if (!this.#parts.isEditable) return copyDefinition(definition);
    this.#parts.hasEdits = true;
    return this.#factory.editDefinition(name);
  }

  containsBeanDefinition(name: string): boolean {
    return this.#factory.catalog.registry.has(name);
  }

  getBeanDefinitionNames(): string[] {
    return lookup.visibleNames(this.#factory, this.#factory.catalog.registry.names());
  }

  registerAlias(name: string, alias: string): void {
    registration.registerAlias(this.#toChange(), name, alias);
  }

  registerSingleton(name: string, instance: unknown): void {
    registration.registerSingleton(this.#toChange(), name, instance);
  }

  // ---- Extensions

  registerScope(name: string, scope: BeanScope): void {
    this.#add((factory) => registration.registerScope(factory, name, scope));
  }

  addBeanPostProcessor(processor: BeanPostProcessor): void {
    this.#add((factory) => registration.addProcessor(factory, processor));
  }

  /** Runs at the next refresh, before the post-processors that are beans. */
  addBeanFactoryPostProcessor(processor: BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor): void {
    this.#parts.addedFactoryProcessors = [...this.#parts.addedFactoryProcessors, processor];
  }

  /** It hears every event, unless its class is known to implement `ApplicationListener` of some type. */
  addApplicationListener(listener: ApplicationListener<UserValue>): void {
    this.#parts.addedListeners = [...new Set([...this.#parts.addedListeners, listener])];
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
    this.#factory.assertOpen();
    return this.#parts.events.publish(event);
  }

  /** A message of the bean `messageSource`, with `{0}`, `{1}` and so on filled in. */
  getMessage(code: string, args: unknown[] = [], locale?: string, fallback?: string): string {
    return getMessage(this.#factory, code, args, locale, fallback);
  }

  // ---- Life cycle

  /** Reads the definitions and makes the eager singletons. If it fails, all that was made is destroyed. */
  refresh(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#factory.state !== 'new') await this.#startOver();
      await refresh(this.#parts);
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
      if (this.#factory.state === 'open') await close(this.#parts);
      removeShutdownHook(this);
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Closes the context on SIGINT and SIGTERM, and then ends the process. Past the limit it logs the bean that hangs. */
  registerShutdownHook({ timeoutMs = DEFAULT_SHUTDOWN_TIMEOUT_MS }: { timeoutMs?: number } = {}): void {
    addShutdownHook(this, { parts: partsOf(this), timeoutMs });
  }

  #switchLifecycle(change: () => Promise<void>, announcement: object): Promise<void> {
    const work = async (): Promise<void> => {
      this.#factory.assertOpen();
      await change();
      await this.publishEvent(announcement);
    };
    // A callback of this context is part of the turn that is running.
    const hasTurn = isCalledBy(this) || currentCreation()?.factory === this.#factory;
    return hasTurn ? work() : this.#inTurn(() => callOut(this, work));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    if (currentCreation()?.factory === this.#factory) {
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
    if (previous.factory.state === 'open') await callOut(this, () => takeDown(previous));
    this.#parts = new ContextParts(this, options, ownOrigin(options, parentParts), parentParts, this.#shortcuts);
    this.#parts.addedFactoryProcessors = previous.addedFactoryProcessors;
    this.#parts.addedListeners = previous.addedListeners;
    for (const add of this.#additions ?? []) add(this.#factory);
  }

  #toChange(): Factory {
    if (this.#factory.state === 'new') this.#isBuiltInCode ||= this.#turn === undefined;
    return this.#unclosed();
  }

  #add(addition: (factory: Factory) => void): void {
    addition(this.#unclosed());
    if (this.#factory.state === 'new') (this.#additions ??= []).push(addition);
  }

  #unclosed(): Factory {
    if (this.#factory.state === 'closed') this.#factory.assertOpen();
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
