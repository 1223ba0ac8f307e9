import type { BeanKey, Class, Token, TypeKey } from './basics.js';
import type { Resource } from './decorators.js';
import type { BeanDefinition } from './definition.js';
import type { BeanPostProcessor, BeanScope } from './extensions.js';
import { ownToken } from './own-types.js';
import type { Type } from './types.js';

/** Hands out beans. */
export interface BeanFactory {
  /** The one bean of a class or token. Arguments replace those of a prototype's definition. */
  getBean<T>(key: Class<T> | Token<T>, ...args: unknown[]): T;
  /** A class or token as the only argument after a name is the required type (`BEAN_NOT_OF_TYPE`). */
  getBean<T>(name: string, type: Class<T> | Token<T>): T;
  getBean<T = unknown>(name: string, ...args: unknown[]): T;
  /** For beans whose creation must await something; `getBean` refuses those until they exist. */
  getBeanAsync<T = unknown>(key: BeanKey<T>, ...args: unknown[]): Promise<T>;
  /** A reusable handle: the fastest way to create prototypes. A string is tried as a name, then as a type. */
  getBeanProvider<T = unknown>(key: BeanKey<T>): ObjectProvider<T>;
  /** The beans of a type in this context, by name. It creates them. */
  getBeansOfType<T>(type: TypeKey<T>): Map<string, T>;
  /** The names of the beans of a type in this context. It creates nothing. */
  getBeanNamesForType(type: TypeKey): string[];
  getBeanDefinitionNames(): string[];
  /** What is known of a bean's type without creating it. */
  getType(name: string): Type;
  getAliases(name: string): string[];
  containsBean(name: string): boolean;
  containsLocalBean(name: string): boolean;
  isSingleton(name: string): boolean;
  isPrototype(name: string): boolean;
}
export const BeanFactory: Token<BeanFactory> = ownToken('BeanFactory');

/** Holds the definitions that beans are made from. */
export interface BeanDefinitionRegistry {
  registerBeanDefinition(name: string, definition: Partial<BeanDefinition>): void;
  removeBeanDefinition(name: string): void;
  getBeanDefinition(name: string): BeanDefinition;
  containsBeanDefinition(name: string): boolean;
  getBeanDefinitionNames(): string[];
  registerAlias(name: string, alias: string): void;
}
export const BeanDefinitionRegistry: Token<BeanDefinitionRegistry> = ownToken('BeanDefinitionRegistry');

/** What a factory post-processor gets. */
export interface ConfigurableBeanFactory extends BeanFactory, BeanDefinitionRegistry {
  /** Adds a ready object. It gets no injection, processing or callbacks. */
  registerSingleton(name: string, instance: unknown): void;
  registerScope(name: string, scope: BeanScope): void;
  addBeanPostProcessor(processor: BeanPostProcessor): void;
  /** Whether `getBean(name)` would give that type. It creates nothing. */
  isTypeMatch(name: string, type: TypeKey): boolean;
  /** Whether this factory has made, or was given, the singleton. An alias is no such name. */
  containsSingleton(name: string): boolean;
  /** A copy of the definition, laid over those of its parents. */
  getMergedBeanDefinition(name: string): Readonly<BeanDefinition>;
  /** The beans that have been given this one so far. */
  getDependentBeans(name: string): string[];
  /** The beans that this one has been given so far. */
  getDependenciesForBean(name: string): string[];
  /** The beans whose class, or one of its ancestors, has the decorator. A string is its plain or dotted name. */
  getBeanNamesForAnnotation(decorator: Function | string): string[];
  /** Injects `value` wherever this type is wanted, though it is no bean. An `ObjectProvider` is asked each time. */
  registerResolvableDependency(type: TypeKey, value: unknown): void;
}
export const ConfigurableBeanFactory: Token<ConfigurableBeanFactory> = ownToken('ConfigurableBeanFactory');

/** Wires objects that are no beans. The factory keeps none of them. */
export interface AutowireCapableBeanFactory {
  /** A new, fully initialised object of a class that need not be a bean. */
  createBean<T>(type: Class<T>): T;
  /** For a class whose making must await something. */
  createBeanAsync<T>(type: Class<T>): Promise<T>;
  /** Injects the decorated members of an object that something else made. */
  autowireBean(existing: object): void;
  /** Runs its Aware and init callbacks and the post-processors, and returns what those make of it. */
  initializeBean<T>(existing: T, name: string): T;
  /** Runs its destroy callbacks. One that fails is logged. */
  destroyBean(existing: object): Promise<void>;
}
export const AutowireCapableBeanFactory: Token<AutowireCapableBeanFactory> = ownToken('AutowireCapableBeanFactory');

/** Finds files by path, `file:` or `classpath:`, and whatever the option `resourceLoader` supplies. */
export interface ResourceLoader {
  /** The resource need not exist. */
  getResource(location: string): Resource;
  /** All that match an Ant pattern, or that `classpath*:` finds. A plain location gives one, as `getResource` does. */
  getResources(pattern: string): Resource[];
}
export const ResourceLoader: Token<ResourceLoader> = ownToken('ResourceLoader');

/** Finds its bean when it is asked, not when it is injected. */
export interface ObjectProvider<T> {
  getObject(...args: unknown[]): T;
  /** Undefined if there is no such bean. */
  getIfAvailable(): T | undefined;
  /** Undefined if there is no such bean, or no single one. */
  getIfUnique(): T | undefined;
}

/** Properties and profiles. */
export interface Environment {
  getProperty(key: string, fallback?: string): string | undefined;
  /** Throws `ILLEGAL_STATE` if it is missing. */
  getRequiredProperty(key: string): string;
  containsProperty(key: string): boolean;
  /** The keys of all properties, each as its source spells it. */
  keys(): string[];
  /** Fills the `${…}` that have a value, and leaves the others. */
  resolvePlaceholders(text: string): string;
  /** Throws `UNRESOLVED_PLACEHOLDER` for one that has none. */
  resolveRequiredPlaceholders(text: string): string;
  /** Refresh fails unless all of these are set, and names those that are missing. */
  setRequiredProperties(...keys: string[]): void;
  /**
   * For a secret store and the like. Its values are literal, and it replaces a source of the same name.
   * `first` wins over every other source. Default: `last`.
   */
  addPropertySource(name: string, properties: Record<string, unknown>, position?: 'first' | 'last'): void;
  getActiveProfiles(): string[];
  /** Whether any of the expressions holds: 'prod', '!test', 'eu & (a | b)'. */
  acceptsProfiles(...expressions: string[]): boolean;
}
export const Environment: Token<Environment> = ownToken('Environment');
