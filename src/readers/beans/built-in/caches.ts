const MODULE = 'roastery/caching/bean-files';

export const CACHE_ELEMENT_READER = `${MODULE}#CacheElementReader`;

const SPRING_CACHE_CLASS = /^org\.springframework\.cache\.(?:concurrent|support|interceptor)\.(\w+)$/;

const STAND_INS = new Map(
  Object.entries({
    ConcurrentMapCacheManager: 'MapCacheManager',
    SimpleCacheManager: 'SimpleCacheManager',
    CompositeCacheManager: 'CompositeCacheManager',
    NoOpCacheManager: 'NoOpCacheManager',
    ConcurrentMapCache: 'MapCache',
    ConcurrentMapCacheFactoryBean: 'MapCache',
    NoOpCache: 'NoOpCache',
    SimpleKeyGenerator: 'SimpleKeyGenerator',
    SimpleCacheResolver: 'SimpleCacheResolver',
    NamedCacheResolver: 'SimpleCacheResolver',
    SimpleCacheErrorHandler: 'SimpleCacheErrorHandler',
  }),
);

/** A reference to the class of roastery/caching that stands for one of Spring's. */
export function cacheStandIn(className: string): string | undefined {
  const name = STAND_INS.get(SPRING_CACHE_CLASS.exec(className)?.[1] ?? '');
  return name && `${MODULE}#${name}`;
}
