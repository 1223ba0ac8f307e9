// A class takes part by `implements`, in JavaScript by the doc tag `@implements`, and in `registerBean` by `provides`.
// Each interface is also a token of the same name.

import type { Class, MaybeAsync, Token, TypeKey, UserValue } from './basics.js';
import {
  type ResourceLoader,
  type BeanDefinitionRegistry,
  type BeanFactory,
  type ConfigurableBeanFactory,
  type Environment,
} from './container.js';
import type { Annotation, Declaration } from './declaration.js';
import type { BeanDefinition } from './definition.js';
import { ownToken } from './own-types.js';
import type { TypeIndex } from './sources.js';

/** A constructor, or one of its overloads. */
export interface ConstructorSignature {
  readonly parameters: readonly { name: string; type: string; optional: boolean }[];
}

/** What the scanner read of a class, without running it. */
export interface AnnotationMetadata {
  /** The dotted name. */
  readonly className: string;
  /** By plain name for roastery's own decorators, else by dotted name. */
  hasAnnotation(name: string): boolean;
  /** The decorators of the class or, for a condition on a `@Bean` method, of the method. */
  readonly annotations: readonly Annotation[];
  readonly declaration: Declaration;
  readonly types: TypeIndex;
}

/** Is told its name, before it is initialised. */
export interface BeanNameAware {
  setBeanName(name: string): void;
}
export const BeanNameAware: Token<BeanNameAware> = ownToken('BeanNameAware');

/** Is given the factory that made it. */
export interface BeanFactoryAware {
  setBeanFactory(factory: BeanFactory): void;
}
export const BeanFactoryAware: Token<BeanFactoryAware> = ownToken('BeanFactoryAware');

/** Is given the environment. */
export interface EnvironmentAware {
  setEnvironment(environment: Environment): void;
}
export const EnvironmentAware: Token<EnvironmentAware> = ownToken('EnvironmentAware');

/** Is given what finds resources. */
export interface ResourceLoaderAware {
  setResourceLoader(loader: ResourceLoader): void;
}
export const ResourceLoaderAware: Token<ResourceLoaderAware> = ownToken('ResourceLoaderAware');

/** Sends events to the listeners of a context and of its parents. */
export interface ApplicationEventPublisher {
  publishEvent(event: object): Promise<void>;
}
export const ApplicationEventPublisher: Token<ApplicationEventPublisher> = ownToken('ApplicationEventPublisher');

/** Is given a publisher of events. */
export interface ApplicationEventPublisherAware {
  setApplicationEventPublisher(publisher: ApplicationEventPublisher): void;
}
export const ApplicationEventPublisherAware: Token<ApplicationEventPublisherAware> = ownToken(
  'ApplicationEventPublisherAware',
);

/** Is called once it is wired: after `@PostConstruct`, before the init method. */
export interface InitializingBean {
  afterPropertiesSet(): MaybeAsync<void>;
}
export const InitializingBean: Token<InitializingBean> = ownToken('InitializingBean');

/** Is called when it is destroyed: after `@PreDestroy`, before the destroy method. */
export interface DisposableBean {
  destroy(): MaybeAsync<void>;
}
export const DisposableBean: Token<DisposableBean> = ownToken('DisposableBean');

/** Is called once all eager singletons exist. */
export interface SmartInitializingSingleton {
  afterSingletonsInstantiated(): MaybeAsync<void>;
}
export const SmartInitializingSingleton: Token<SmartInitializingSingleton> = ownToken('SmartInitializingSingleton');

/** Is started by `start`, and stopped by `stop` and `close`. */
export interface Lifecycle {
  start(): MaybeAsync<void>;
  stop(): MaybeAsync<void>;
  isRunning(): boolean;
}
export const Lifecycle: Token<Lifecycle> = ownToken('Lifecycle');

/** Is started by `refresh` too. Low phases start first and stop last. */
export interface SmartLifecycle extends Lifecycle {
  getPhase?(): number;
  isAutoStartup?(): boolean;
}
export const SmartLifecycle: Token<SmartLifecycle> = ownToken('SmartLifecycle');

/** Has a place in lists of its kind; low values come first. */
export interface Ordered {
  getOrder(): number;
}
export const Ordered: Token<Ordered> = ownToken('Ordered');

/** Comes before everything that is merely `Ordered`. */
export interface PriorityOrdered extends Ordered {}
export const PriorityOrdered: Token<PriorityOrdered> = ownToken('PriorityOrdered');

/** A bean whose name stands for what it makes; `&name` is the factory itself. */
export interface FactoryBean<T> {
  getObject(): MaybeAsync<T>;
  isSingleton?(): boolean;
  /** Tells the product's type where `T` does not. A factory that has it and no `T` is made before other beans. */
  getObjectType?(): TypeKey | null | undefined;
}
export const FactoryBean: Token<FactoryBean<UserValue>> = ownToken('FactoryBean');

/** A factory that can have its product made during refresh. */
export interface SmartFactoryBean<T> extends FactoryBean<T> {
  isEagerInit(): boolean;
}
export const SmartFactoryBean: Token<SmartFactoryBean<UserValue>> = ownToken('SmartFactoryBean');

/** Hears the events of type `E`, subclasses included. */
export interface ApplicationListener<E extends object> {
  onApplicationEvent(event: E): MaybeAsync<void>;
}
export const ApplicationListener: Token<ApplicationListener<UserValue>> = ownToken('ApplicationListener');

/** The bean named `applicationEventMulticaster` takes over the delivery of its context's events. */
export interface ApplicationEventMulticaster {
  /** `listeners` are those that hear the event, in their order. `publishEvent` waits for the result. */
  multicastEvent(event: object, listeners: readonly ApplicationListener<object>[]): MaybeAsync<void>;
}
export const ApplicationEventMulticaster: Token<ApplicationEventMulticaster> = ownToken('ApplicationEventMulticaster');

/** Answers the calls of a `replaced-method`. */
export interface MethodReplacer {
  reimplement(target: object, method: string, args: unknown[]): unknown;
}
export const MethodReplacer: Token<MethodReplacer> = ownToken('MethodReplacer');

/** Turns the text of a bean file, `@Value` or property into a `T`. */
export interface Converter<T> {
  convert(text: string): T;
}
export const Converter: Token<Converter<UserValue>> = ownToken('Converter');

/** The bean named `messageSource` answers `getMessage`. Undefined passes the question to the parent context. */
export interface MessageSource {
  findMessage(code: string, args: readonly unknown[], locale: string): string | undefined;
}
export const MessageSource: Token<MessageSource> = ownToken('MessageSource');

/** Is given the messages of its context. */
export interface MessageSourceAware {
  setMessageSource(source: MessageSource): void;
}
export const MessageSourceAware: Token<MessageSourceAware> = ownToken('MessageSourceAware');

/** Decides how long its beans live. */
export interface BeanScope {
  /** For an async bean `create` returns a promise, which the scope stores as it is. */
  get(name: string, create: () => unknown): unknown;
  registerDestructionCallback(name: string, destroy: () => MaybeAsync<void>): void;
}
export const BeanScope: Token<BeanScope> = ownToken('BeanScope');

/** May change definitions before any ordinary bean is made. */
export interface BeanFactoryPostProcessor {
  postProcessBeanFactory(factory: ConfigurableBeanFactory): MaybeAsync<void>;
}
export const BeanFactoryPostProcessor: Token<BeanFactoryPostProcessor> = ownToken('BeanFactoryPostProcessor');

/** May add and remove definitions, before the factory post-processors run. */
export interface BeanDefinitionRegistryPostProcessor extends Partial<BeanFactoryPostProcessor> {
  postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry): MaybeAsync<void>;
}
export const BeanDefinitionRegistryPostProcessor: Token<BeanDefinitionRegistryPostProcessor> = ownToken(
  'BeanDefinitionRegistryPostProcessor',
);

/** Sees, and may replace, each bean around its init callbacks. A hook that returns undefined leaves the bean as it is. */
export interface BeanPostProcessor {
  postProcessBeforeInitialization?(bean: UserValue, name: string): unknown;
  postProcessAfterInitialization?(bean: UserValue, name: string): unknown;
  /** False promises that no hook acts on this bean, so that none is called for it. The answer must not change. */
  appliesTo?(type: Declaration, name: string): boolean;
}
export const BeanPostProcessor: Token<BeanPostProcessor> = ownToken('BeanPostProcessor');

/** Also takes part in making and populating each bean. */
export interface InstantiationAwareBeanPostProcessor extends BeanPostProcessor {
  /** What it returns stands in for the bean. */
  postProcessBeforeInstantiation?(type: Class, name: string): unknown;
  /** False skips all injection. */
  postProcessAfterInstantiation?(bean: UserValue, name: string): boolean;
  postProcessProperties?(
    properties: Map<string, unknown>,
    bean: UserValue,
    name: string,
  ): Map<string, unknown> | undefined;
}
export const InstantiationAwareBeanPostProcessor: Token<InstantiationAwareBeanPostProcessor> = ownToken(
  'InstantiationAwareBeanPostProcessor',
);

/** Also chooses constructors, and wraps beans that a cycle needs early. */
export interface SmartInstantiationAwareBeanPostProcessor extends InstantiationAwareBeanPostProcessor {
  determineCandidateConstructors?(
    type: Class,
    name: string,
    declared: readonly ConstructorSignature[],
  ): ConstructorSignature[] | undefined;
  getEarlyBeanReference?(bean: UserValue, name: string): unknown;
}
export const SmartInstantiationAwareBeanPostProcessor: Token<SmartInstantiationAwareBeanPostProcessor> = ownToken(
  'SmartInstantiationAwareBeanPostProcessor',
);

/** Also sees each definition once, merged with its parents. */
export interface MergedBeanDefinitionPostProcessor extends BeanPostProcessor {
  postProcessMergedBeanDefinition(definition: BeanDefinition, type: Class, name: string): void;
}
export const MergedBeanDefinitionPostProcessor: Token<MergedBeanDefinitionPostProcessor> = ownToken(
  'MergedBeanDefinitionPostProcessor',
);

/** Also sees each bean before its destroy callbacks. */
export interface DestructionAwareBeanPostProcessor extends BeanPostProcessor {
  postProcessBeforeDestruction(bean: UserValue, name: string): MaybeAsync<void>;
}
export const DestructionAwareBeanPostProcessor: Token<DestructionAwareBeanPostProcessor> = ownToken(
  'DestructionAwareBeanPostProcessor',
);

/** Decides whether a class or `@Bean` method is registered. */
export interface Condition {
  matches(
    context: { environment: Environment; registry: BeanDefinitionRegistry },
    metadata: AnnotationMetadata,
  ): boolean;
}
export const Condition: Token<Condition> = ownToken('Condition');

/** Chooses what the class that imports it imports. */
export interface ImportSelector {
  selectImports(metadata: AnnotationMetadata): (Class | string)[];
}
export const ImportSelector: Token<ImportSelector> = ownToken('ImportSelector');

/** A selector that is asked after all other configuration classes were read. */
export interface DeferredImportSelector extends ImportSelector {}
export const DeferredImportSelector: Token<DeferredImportSelector> = ownToken('DeferredImportSelector');

/** Registers definitions for the class that imports it. */
export interface ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(metadata: AnnotationMetadata, registry: BeanDefinitionRegistry): MaybeAsync<void>;
}
export const ImportBeanDefinitionRegistrar: Token<ImportBeanDefinitionRegistrar> = ownToken(
  'ImportBeanDefinitionRegistrar',
);

/** An imported class that is told who imported it. */
export interface ImportAware {
  setImportMetadata(metadata: AnnotationMetadata): void;
}
export const ImportAware: Token<ImportAware> = ownToken('ImportAware');

/** Names the beans of a scan. */
export interface BeanNameGenerator {
  generateBeanName(declaration: Declaration, registry: BeanDefinitionRegistry): string;
}
export const BeanNameGenerator: Token<BeanNameGenerator> = ownToken('BeanNameGenerator');

/** Selects the classes that a scan includes or excludes. */
export interface TypeFilter {
  match(declaration: Declaration): boolean;
}
export const TypeFilter: Token<TypeFilter> = ownToken('TypeFilter');

/** Decides the scopes of the beans of a scan. */
export interface ScopeMetadataResolver {
  resolveScope(declaration: Declaration): { scope: string; proxy?: boolean };
}
export const ScopeMetadataResolver: Token<ScopeMetadataResolver> = ownToken('ScopeMetadataResolver');
