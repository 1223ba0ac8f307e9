import type { BeanKey, Class, Token, TypeKey } from './basics.js';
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
}
export const ConfigurableBeanFactory: Token<ConfigurableBeanFactory> = ownToken('ConfigurableBeanFactory');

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
  containsProperty(key: string): boolean;
  /** The keys of all properties, each as its source spells it. */
  keys(): string[];
  /** Fills the `${…}` that have a value, and leaves the others. */
  resolvePlaceholders(text: string): string;
  getActiveProfiles(): string[];
  /** Whether any of the expressions holds: 'prod', '!test', 'eu & (a | b)'. */
  acceptsProfiles(...expressions: string[]): boolean;
}
export const Environment: Token<Environment> = ownToken('Environment');
