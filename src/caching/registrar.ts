import {
  type AnnotationMetadata,
  ApplicationContext,
  type BeanDefinitionRegistry,
  BeanFactoryPostProcessor,
  Environment,
  type ImportBeanDefinitionRegistrar,
  ref,
  registerAdvice,
} from 'roastery';
import type { CacheManager } from './cache-manager.js';
import { Caches } from './caches.js';
import { CachingAspect } from './caching-aspect.js';
import { DECORATORS, kindsOf, referenceTo } from './operations.js';
import { builtInManager, CACHE_MANAGER, CachingSetup, SETUP } from './setup.js';

const ASPECT = 'roastery.caching.aspect';
/** Just outside transactions, so that a hit opens none and only what was committed is kept. */
const ORDER = Number.MAX_SAFE_INTEGER - 1;

/** Defines the beans behind `@EnableCaching`. */
export class CachingRegistrar implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(
    { declaration: { location }, types }: AnnotationMetadata,
    registry: BeanDefinitionRegistry,
  ): void {
    if (registry.containsBeanDefinition(ASPECT)) return;
    const managerType = types.find(referenceTo('CacheManager'), location?.file)!;
    const kinds = kindsOf(types, location?.file);

    if (!registry.containsBeanDefinition(CACHE_MANAGER)) {
      registry.registerBeanDefinition(CACHE_MANAGER, {
        factory: builtInManager,
        constructorArgs: [{ value: ref(Environment) }],
        declaredType: managerType.type,
        // Like a scanned bean, it gives way to a @Bean method of its name.
        origin: 'scan',
        location,
      });
    }
    registry.registerBeanDefinition(SETUP, {
      factory: (environment: Environment) => new CachingSetup(managerType, kinds, environment),
      constructorArgs: [{ value: ref(Environment) }],
      provides: [BeanFactoryPostProcessor],
      // So that `roastery check` runs it too.
      infrastructure: true,
      location,
    });
    registry.registerBeanDefinition(ASPECT, {
      factory: (manager: CacheManager, { environment, logger }: ApplicationContext) =>
        new CachingAspect(new Caches(manager, environment, logger), kinds),
      constructorArgs: [{ value: ref(CACHE_MANAGER) }, { value: ref(ApplicationContext) }],
      location,
    });
    const anyDecorator = DECORATORS.map(referenceTo).join(' || ');
    const pointcut = `@annotation(${anyDecorator}) || @within(${anyDecorator})`;
    registerAdvice(registry, { bean: ASPECT, method: 'invoke', kind: 'around', pointcut, order: ORDER, location });
  }
}
