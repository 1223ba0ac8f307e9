import {
  type BeanDefinitionRegistry,
  type BeanFactoryPostProcessor,
  type ConfigurableBeanFactory,
  type Declaration,
  Environment,
  ref,
  type SourceLocation,
} from 'roastery';
import { severalCacheManagers } from './errors.js';
import { LruCacheManager } from './lru-cache-manager.js';
import type { DecoratorKinds } from './operations.js';
import { verifyBuiltInManager, verifyDecorators } from './verify.js';

export const CACHE_MANAGER = 'cacheManager';
export const SETUP = 'roastery.caching.setup';
/** It exists if some advice names no manager of its own. */
export const DEFAULT_MANAGER_WANTED = 'roastery.caching.default-manager';

const orThrow = <T>(step: () => T): T => step();

export function defineBuiltInManager(
  registry: BeanDefinitionRegistry,
  { type }: Declaration,
  location: SourceLocation | undefined,
): void {
  registry.registerBeanDefinition(CACHE_MANAGER, {
    factory: builtInManager,
    constructorArgs: [{ value: ref(Environment) }],
    declaredType: type,
    // Like a scanned bean, it gives way to a @Bean method of its name.
    origin: 'scan',
    location,
  });
}

function builtInManager(environment: Environment): LruCacheManager {
  return new LruCacheManager(environment);
}

/** What can be done only once all definitions are known: choosing the manager, and finding faults before a call does. */
export class CachingSetup implements BeanFactoryPostProcessor {
  constructor(
    private readonly managerType: Declaration,
    private readonly kinds: DecoratorKinds,
    private readonly environment: Environment,
  ) {}

  async postProcessBeanFactory(factory: ConfigurableBeanFactory): Promise<void> {
    if (factory.containsBeanDefinition(DEFAULT_MANAGER_WANTED) && !factory.containsBean(CACHE_MANAGER))
      defineBuiltInManager(factory, this.managerType, factory.getBeanDefinition(DEFAULT_MANAGER_WANTED).location);
    if (hasBuiltInManager(factory)) this.#replaceBuiltInManager(factory);
    const caches = factory
      .getBeanDefinitionNames()
      .flatMap((name) => verifyDecorators(factory.getType(name), (it) => it.annotatedMembers, this.kinds, orThrow));
    if (hasBuiltInManager(factory)) await verifyBuiltInManager(caches, this.environment, orThrow);
  }

  #replaceBuiltInManager(factory: ConfigurableBeanFactory): void {
    const others = factory.getBeanNamesForType(this.managerType.id).filter((name) => name !== CACHE_MANAGER);
    if (others.length === 0) return;
    const isPrimary = (name: string): boolean =>
      factory.containsBeanDefinition(name) && factory.getBeanDefinition(name).primary;
    const chosen = others.length === 1 ? others : others.filter(isPrimary);
    if (chosen.length !== 1) throw severalCacheManagers(others);
    factory.removeBeanDefinition(CACHE_MANAGER);
    factory.registerAlias(chosen[0]!, CACHE_MANAGER);
  }
}

export function hasBuiltInManager(
  factory: Pick<BeanDefinitionRegistry, 'containsBeanDefinition' | 'getBeanDefinition'>,
): boolean {
  return (
    factory.containsBeanDefinition(CACHE_MANAGER) && factory.getBeanDefinition(CACHE_MANAGER).factory === builtInManager
  );
}
