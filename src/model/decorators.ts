// Decorators are markers: the scanner reads them, and at run time they change nothing, standard or legacy.
// Standard decorators cannot sit on parameters, so Qualifier, Value and Lazy are also types.

import type { Class, TypeKey, UserValue } from './basics.js';
import { noteDecorated } from './decorated.js';
import type { BeanNameGenerator, Condition, ScopeMetadataResolver, TypeFilter } from './extensions.js';
import { markOwn } from './own-types.js';

/** Works as a standard decorator and under `experimentalDecorators`. */
export type Decorator = (...args: UserValue[]) => void;

/** Selects classes by a decorator, a supertype, a pattern for the dotted name, or code of your own. */
export type ScanFilter =
  | { annotation: unknown }
  | { assignable: TypeKey }
  | { regex: string }
  | { custom: Class<TypeFilter> };

/** What `@ComponentScan` scans, and which classes it takes. */
export interface ComponentScanOptions {
  basePackages?: string[];
  /** Each stands for the folder that it is declared in. */
  basePackageClasses?: Class[];
  includeFilters?: ScanFilter[];
  excludeFilters?: ScanFilter[];
  useDefaultFilters?: boolean;
  lazyInit?: boolean;
  /** Names the beans, in place of their stereotypes and the option `beanNames`. */
  nameGenerator?: Class<BeanNameGenerator>;
  /** Decides their scopes, in place of `@Scope`. */
  scopeResolver?: Class<ScopeMetadataResolver>;
  /** Gives a proxy to each bean whose `@Scope` does not say. */
  scopedProxy?: boolean;
}

const noteStereotype: Decorator = (target) => noteDecorated(target, true);
const noteOther: Decorator = (target, context?: Partial<DecoratorContext>) =>
  noteDecorated(context?.kind === 'class' ? target : (context?.metadata ?? target), false);

/** Each is a function of its own, so that it can stand for itself in a filter or a query. */
function marker(name: string, decorator: Decorator = noteOther): () => Decorator {
  return markOwn(() => decorator, name);
}

/** Makes a class a bean when its file is scanned. */
export const Component: (name?: string) => Decorator = marker('Component', noteStereotype);

/** A component that holds business logic. */
export const Service: (name?: string) => Decorator = marker('Service', noteStereotype);

/** A component that holds data access. */
export const Repository: (name?: string) => Decorator = marker('Repository', noteStereotype);

/** A component that answers requests. */
export const Controller: (name?: string) => Decorator = marker('Controller', noteStereotype);

/** A component whose `@Bean` methods return the container's beans, also when they call each other. */
export const Configuration: (options?: string | { name?: string; proxyBeanMethods?: boolean }) => Decorator =
  marker('Configuration');

/** Makes a bean of what the method returns, found by its declared return type. */
export const Bean: (
  options?: string | { name?: string | string[]; initMethod?: string; destroyMethod?: string },
) => Decorator = marker('Bean');

/** Scans further folders. They are relative to the file; with none, the file's own folder. */
export const ComponentScan: (options?: string | ComponentScanOptions) => Decorator = marker('ComponentScan');

/** Registers classes, or runs selectors and registrars. */
export const Import: (...classes: Class[]) => Decorator = marker('Import');

/** Reads bean files. */
export const ImportResource: (...locations: string[]) => Decorator = marker('ImportResource');

/** Adds a file to the environment. */
export const PropertySource: (
  location: string,
  options?: { ignoreResourceNotFound?: boolean; encoding?: string },
) => Decorator = marker('PropertySource');

/** Fills the bean's fields from the properties below a prefix. */
export const ConfigurationProperties: (prefix: string) => Decorator = marker('ConfigurationProperties');

/** Keeps a class or `@Bean` method only if one of the expressions holds. */
export const Profile: (...expressions: string[]) => Decorator = marker('Profile');

/** Keeps a class or `@Bean` method only if all the conditions match. */
export const Conditional: (...conditions: Class<Condition>[]) => Decorator = marker('Conditional');

/** Keeps it only if the property has that value or, with none given, is set and not `false`. */
export const ConditionalOnProperty: (
  name: string,
  options?: { havingValue?: string; matchIfMissing?: boolean },
) => Decorator = marker('ConditionalOnProperty');

/** Keeps it only if a bean of that type is defined. */
export const ConditionalOnBean: (type: TypeKey) => Decorator = marker('ConditionalOnBean');

/** Keeps it only if no other bean of that type, by default its own, is defined. */
export const ConditionalOnMissingBean: (type?: TypeKey) => Decorator = marker('ConditionalOnMissingBean');

/** Sets the scope. With `proxy`, longer-lived beans get a stand-in that finds the current instance. */
export const Scope: (name: string, options?: { proxy?: boolean }) => Decorator = marker('Scope');

/** Wins among several candidates. */
export const Primary: () => Decorator = marker('Primary');

/** Sets the place in injected arrays, among listeners and among aspects; low values come first. */
export const Order: (value: number) => Decorator = marker('Order');

/** Has these beans made first and destroyed last. */
export const DependsOn: (...names: string[]) => Decorator = marker('DependsOn');

/** Injects a field, setter or method. A constructor overload takes the doc tag `@autowired` or `@autowired optional`. */
export const Autowired: (options?: { required?: boolean }) => Decorator = marker('Autowired');

/** A file, or what stands in for one. Text that is injected as this type is its location. */
export interface Resource {
  /** Says which it is, for messages. */
  readonly description: string;
  exists(): boolean;
  /** Throws `RESOURCE_NOT_FOUND` if it does not exist. */
  bytes(): Uint8Array;
  /** Default: UTF-8, or what a byte-order mark says. */
  text(encoding?: string): string;
  /** The resource at a path from this one's folder. */
  createRelative(path: string): Resource;
}

/** Injects the bean of that name or of the member's name, and failing that by type. */
export const Resource: (name?: string) => Decorator = marker('Resource');

/** Makes the method fetch a bean at every call, by name or by its return type. */
export const Lookup: (name?: string) => Decorator = marker('Lookup');

/** Is called once the bean is wired. */
export const PostConstruct: () => Decorator = marker('PostConstruct');

/** Is called when the bean is destroyed. */
export const PreDestroy: () => Decorator = marker('PreDestroy');

/** Listens for the type of the method's parameter. */
export const EventListener: () => Decorator = marker('EventListener');

/** Narrows an injection point to the beans of that name or qualifier; on a bean, gives it one. */
export const Qualifier: (name: string) => Decorator = marker('Qualifier');
/** The form of `@Qualifier` for a parameter. */
export type Qualifier<T, _Name extends string> = T;

/** Injects text with `${…}` and `#{…}` in it, converted to the declared type. */
export const Value: (expression: string) => Decorator = marker('Value');
/** The form of `@Value` for a parameter. */
export type Value<T, _Expression extends string> = T;

/** On a bean, makes it at its first use; on an injection point, injects a stand-in that does. */
export const Lazy: (lazy?: boolean) => Decorator = marker('Lazy');
/** The form of `@Lazy` for a parameter. */
export type Lazy<T> = T;

/** Marks a bean whose methods advise other beans. */
export const Aspect: () => Decorator = marker('Aspect');

/** Names a pointcut after the method. */
export const Pointcut: (expression: string) => Decorator = marker('Pointcut');

/** Runs before the method. */
export const Before: (pointcut: string) => Decorator = marker('Before');

/** Runs after the method, however it ends. */
export const After: (pointcut: string) => Decorator = marker('After');

/** Runs after the method returns, and receives (joinPoint, result). */
export const AfterReturning: (pointcut: string) => Decorator = marker('AfterReturning');

/** Runs after the method throws, and receives (joinPoint, error). */
export const AfterThrowing: (pointcut: string) => Decorator = marker('AfterThrowing');

/** Runs in place of the method, which it calls with `joinPoint.proceed()`. */
export const Around: (pointcut: string) => Decorator = marker('Around');

/** Advice goes into the classes themselves, so that calls on `this`, and objects made by `new`, are advised too. */
export const EnableLoadTimeWeaving: () => Decorator = marker('EnableLoadTimeWeaving');

/** When a method runs: by exactly one of the first three. Times are in milliseconds, and text may hold placeholders. */
export interface ScheduledOptions {
  /** From the end of one run to the start of the next. */
  fixedDelay?: number | string;
  /** From the start of one run to the start of the next. */
  fixedRate?: number | string;
  /** Second, minute, hour, day of the month, month and day of the week: '0 30 6 * * MON-FRI'. */
  cron?: string;
  /** Before the first run of `fixedDelay` or `fixedRate`. */
  initialDelay?: number | string;
  /** The time zone of `cron`: 'Europe/Rome'. Default: the machine's. */
  zone?: string;
}

/** Calls the method again and again, from refresh to close. It may be repeated, and needs `@EnableScheduling`. */
export const Scheduled: (options: ScheduledOptions) => Decorator = marker('Scheduled');

/** Makes `@Scheduled` work on the beans of this context. */
export const EnableScheduling: () => Decorator = marker('EnableScheduling');
