import type { AnnotationMetadata, BeanDefinitionRegistry, ImportBeanDefinitionRegistrar } from 'roastery';
import { ASPECT, defineDecoratorAdvice } from './definitions.js';
import { referenceTo } from './operations.js';
import { CACHE_MANAGER, defineBuiltInManager } from './setup.js';

/** Defines the beans behind `@EnableCaching`. */
export class CachingRegistrar implements ImportBeanDefinitionRegistrar {
  registerBeanDefinitions(
    { declaration: { location }, types }: AnnotationMetadata,
    registry: BeanDefinitionRegistry,
  ): void {
    if (registry.containsBeanDefinition(ASPECT)) return;
    if (!registry.containsBeanDefinition(CACHE_MANAGER))
      defineBuiltInManager(registry, types.find(referenceTo('CacheManager'), location?.file)!, location);
    defineDecoratorAdvice({ registry, types, location });
  }
}
