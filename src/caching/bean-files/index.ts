// What the `cache` namespace and Spring's class names lead to. The core finds these by reference; applications do not import them.

export { MapCache, NoOpCache } from './caches.js';
export { CacheElementReader } from './element-reader.js';
export { SimpleCacheErrorHandler, SimpleCacheResolver, SimpleKeyGenerator } from './helpers.js';
export { CompositeCacheManager, MapCacheManager, NoOpCacheManager, SimpleCacheManager } from './managers.js';
