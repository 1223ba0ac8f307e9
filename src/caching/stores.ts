import type { Cache } from './cache-manager.js';
import type { CacheErrorHandler } from './collaborators.js';
import type { Store } from './shared-cache.js';

export function storeOf(cache: Cache, handler: CacheErrorHandler | undefined): Store {
  const { get, put, evict, clear } = handler === undefined ? boundTo(cache) : guarded(cache, handler);
  return { get, keep: put, put, evict, clear };
}

function boundTo(cache: Cache): Cache {
  return {
    get: (key) => cache.get(key),
    put: (key, entry) => cache.put(key, entry),
    evict: (key) => cache.evict(key),
    clear: () => cache.clear(),
  };
}

function guarded(cache: Cache, handler: CacheErrorHandler): Cache {
  const guard = <T>(step: () => T, method: keyof CacheErrorHandler, ...details: unknown[]): T => {
    const handle = (error: unknown): undefined => {
      if (handler[method] === undefined) throw error;
      Reflect.apply(handler[method], handler, [error, cache, ...details]);
    };
    try {
      const result = step();
      return (result instanceof Promise ? result.catch(handle) : result) as T;
    } catch (error) {
      return handle(error) as T;
    }
  };
  return {
    get: (key) => guard(() => cache.get(key), 'handleCacheGetError', key),
    put: (key, entry) => guard(() => cache.put(key, entry), 'handleCachePutError', key, entry.value),
    evict: (key) => guard(() => cache.evict(key), 'handleCacheEvictError', key),
    clear: () => guard(() => cache.clear(), 'handleCacheClearError'),
  };
}
