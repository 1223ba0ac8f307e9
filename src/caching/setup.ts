import {
  type BeanFactoryPostProcessor,
  type ConfigurableBeanFactory,
  type Declaration,
  type Environment,
  lineageOf,
} from 'roastery';
import { severalCacheManagers } from './errors.js';
import { limitsOf } from './limits.js';
import { loadLruCache, LruCacheManager } from './lru-cache-manager.js';
import { type DecoratorKinds, operationsOf } from './operations.js';

export const CACHE_MANAGER = 'cacheManager';

export function builtInManager(environment: Environment): LruCacheManager {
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
    const caches = this.#checkDecorators(factory);
    if (!hasBuiltInManager(factory) || this.#replaceBuiltInManager(factory)) return;
    for (const cache of caches) limitsOf(cache, this.environment);
    await loadLruCache();
  }

  /** Returns the names of the caches in use. */
  #checkDecorators(factory: ConfigurableBeanFactory): Set<string> {
    const operations = factory
      .getBeanDefinitionNames()
      .map((name) => factory.getType(name))
      .flatMap((type) => (type.kind === 'named' ? lineageOf(type) : []))
      .flatMap(({ declaration }) =>
        declaration.annotatedMembers
          .filter(({ kind }) => kind === 'method')
          .flatMap((member) => operationsOf(member, declaration, this.kinds)),
      );
    return new Set(operations.map(({ cache }) => cache));
  }

  #replaceBuiltInManager(factory: ConfigurableBeanFactory): boolean {
    const others = factory.getBeanNamesForType(this.managerType.id).filter((name) => name !== CACHE_MANAGER);
    if (others.length === 0) return false;
    const isPrimary = (name: string): boolean =>
      factory.containsBeanDefinition(name) && factory.getBeanDefinition(name).primary;
    const chosen = others.length === 1 ? others : others.filter(isPrimary);
    if (chosen.length !== 1) throw severalCacheManagers(others);
    factory.removeBeanDefinition(CACHE_MANAGER);
    factory.registerAlias(chosen[0]!, CACHE_MANAGER);
    return true;
  }
}

function hasBuiltInManager(factory: ConfigurableBeanFactory): boolean {
  return (
    factory.containsBeanDefinition(CACHE_MANAGER) && factory.getBeanDefinition(CACHE_MANAGER).factory === builtInManager
  );
}
