// The beans behind caching, whether `@EnableCaching` or a bean file asks for it.

import {
  ApplicationContext,
  type BeanDefinitionRegistry,
  BeanFactoryPostProcessor,
  Environment,
  type InheritedMember,
  ref,
  registerAdvice,
  type SourceLocation,
  type TypeIndex,
} from 'roastery';
import type { CacheManager } from './cache-manager.js';
import { Caches } from './caches.js';
import { CachingAspect } from './caching-aspect.js';
import type { CacheErrorHandler, CacheResolver, KeyGenerator } from './collaborators.js';
import { type Collaborators, DECORATORS, kindsOf, type Operation, operationsOf, referenceTo } from './operations.js';
import { CACHE_MANAGER, CachingSetup, DEFAULT_MANAGER_WANTED, SETUP } from './setup.js';

export const ASPECT = 'roastery.caching.aspect';
const CACHES = 'roastery.caching.caches';
/** Just outside transactions, so that a hit opens none and only what was committed is kept. */
const ORDER = Number.MAX_SAFE_INTEGER - 1;

/** Where caching is asked for. */
export interface Site {
  readonly registry: BeanDefinitionRegistry;
  readonly types: TypeIndex;
  readonly location: SourceLocation | undefined;
}

/** The names of beans. With neither a manager nor a resolver, it is the context's usual manager. */
export interface CollaboratorNames {
  readonly manager?: string | undefined;
  readonly resolver?: string | undefined;
  readonly keyGenerator?: string | undefined;
}

/** Makes the caching decorators work. The first call decides how. */
export function defineDecoratorAdvice(site: Site, names: CollaboratorNames = {}, order: number | string = ORDER): void {
  const { registry, location } = site;
  if (registry.containsBeanDefinition(ASPECT)) return;
  defineDecoratorAspect(ASPECT, site, names);
  const anyDecorator = DECORATORS.map(referenceTo).join(' || ');
  // Weaving also reaches helpers and callbacks, which would share the keys of the methods that a class offers.
  const offered = 'execution(public * *(..)) && !@annotation(roastery#PostConstruct || roastery#PreDestroy)';
  const pointcut = `@annotation(${anyDecorator}) || (@within(${anyDecorator}) && ${offered})`;
  registerAdvice(registry, { bean: ASPECT, method: 'invoke', kind: 'around', pointcut, order, location });
}

export function defineDecoratorAspect(name: string, site: Site, names: CollaboratorNames): void {
  const kinds = kindsOf(site.types, site.location?.file);
  defineAspect(name, site, [names], (method, [collaborators]) =>
    operationsOf(method, method.owner, kinds, collaborators!),
  );
}

/** `operationsFor` gets the beans for each of `named`, and then `extra`, which is a value of a definition. */
export function defineAspect(
  name: string,
  site: Site,
  named: readonly CollaboratorNames[],
  operationsFor: (method: InheritedMember, collaborators: readonly Collaborators[], extra: unknown) => Operation[],
  extra: unknown = null,
): void {
  const { registry, location } = site;
  defineSetup(site);
  if (!registry.containsBeanDefinition(CACHES)) defineCaches(site, undefined);
  // As in Spring, a resolver wins over a manager.
  const complete = named.map((it) => ({ ...it, manager: it.resolver ? undefined : it.manager || CACHE_MANAGER }));
  if (
    complete.some(({ manager }) => manager === CACHE_MANAGER) &&
    !registry.containsBeanDefinition(DEFAULT_MANAGER_WANTED)
  )
    registry.registerBeanDefinition(DEFAULT_MANAGER_WANTED, { abstract: true, infrastructure: true, location });

  const beanNames = [...new Set(complete.flatMap((it) => Object.values(it).filter(Boolean) as string[]))];
  const factory = (caches: Caches, given: unknown, ...beans: unknown[]): CachingAspect => {
    const beanNamed = <T>(wanted = ''): T | undefined => beans[beanNames.indexOf(wanted)] as T | undefined;
    const collaborators = complete.map(({ manager, resolver, keyGenerator }) => ({
      caches,
      manager: beanNamed<CacheManager>(manager),
      resolver: beanNamed<CacheResolver>(resolver),
      keyGenerator: beanNamed<KeyGenerator>(keyGenerator),
    }));
    return new CachingAspect((method) => operationsFor(method, collaborators, given));
  };
  const values = [ref(CACHES), extra, ...beanNames.map((bean) => ref(bean))];
  registry.registerBeanDefinition(name, { factory, constructorArgs: values.map((value) => ({ value })), location });
}

/** The handler serves all the caches of the context. */
export function defineCaches({ registry, location }: Site, errorHandler: string | undefined): void {
  if (registry.containsBeanDefinition(CACHES)) registry.removeBeanDefinition(CACHES);
  registry.registerBeanDefinition(CACHES, {
    factory: (context: ApplicationContext, handler?: CacheErrorHandler) => new Caches(context, handler),
    constructorArgs: [{ value: ref(ApplicationContext) }, ...(errorHandler ? [{ value: ref(errorHandler) }] : [])],
    infrastructure: true,
    location,
  });
}

function defineSetup({ registry, types, location }: Site): void {
  if (registry.containsBeanDefinition(SETUP)) return;
  const managerType = types.find(referenceTo('CacheManager'), location?.file)!;
  const kinds = kindsOf(types, location?.file);
  registry.registerBeanDefinition(SETUP, {
    factory: (environment: Environment) => new CachingSetup(managerType, kinds, environment),
    constructorArgs: [{ value: ref(Environment) }],
    provides: [BeanFactoryPostProcessor],
    // So that `roastery check` runs it too.
    infrastructure: true,
    location,
  });
}
