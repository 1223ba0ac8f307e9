import type { LRUCache } from 'lru-cache';
import { type Environment, explainMissingPeer } from 'roastery';
import { type Cache, type CacheEntry, CacheManager } from './cache-manager.js';
import { limitsOf } from './limits.js';

let Store: typeof LRUCache | undefined;

/** Done ahead, so that the manager is made synchronously and can serve methods that are not async. */
export async function loadLruCache(): Promise<void> {
  Store ??= (await import('lru-cache').catch(explainMissingPeer('lru-cache', 'roastery/caching'))).LRUCache;
}

/** Keeps each cache in memory, bounded in size and in time. */
export class LruCacheManager extends CacheManager {
  readonly #caches = new Map<string, Cache>();

  constructor(private readonly environment: Environment) {
    super();
  }

  getCache(name: string): Cache {
    let cache = this.#caches.get(name);
    if (cache === undefined) this.#caches.set(name, (cache = this.#create(name)));
    return cache;
  }

  #create(name: string): Cache {
    const { max, ttl } = limitsOf(name, this.environment);
    // The option `max` would allocate that many at once, and the default resolution stops the clock until a timer fires.
    const store = new Store!<string, CacheEntry>({ maxSize: max, sizeCalculation: () => 1, ttl, ttlResolution: 0 });
    return {
      get: (key) => store.get(key),
      put: (key, entry) => void store.set(key, entry),
      evict: (key) => void store.delete(key),
      clear: () => store.clear(),
    };
  }
}
