export { type Cache, type CacheEntry, CacheManager } from './cache-manager.js';
export { Cacheable, CacheEvict, CachePut, EnableCaching } from './decorators.js';
export type { CacheErrorHandler, CacheInvocation, CacheResolver, KeyGenerator } from './collaborators.js';
