import type { LRUCache } from 'lru-cache';
import { type Environment, explainMissingPeer } from 'roastery';
import { type Cache, type CacheEntry, CacheManager } from './cache-manager.js';
import { invalidCacheSetting } from './errors.js';

const DEFAULTS = { 'max-entries': 1000, ttl: 10 * 60 * 1000 };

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
    const store = new Store!<string, CacheEntry>({ max, ttl });
    return {
      get: (key) => store.get(key),
      put: (key, entry) => void store.set(key, entry),
      evict: (key) => void store.delete(key),
      clear: () => store.clear(),
    };
  }
}

export function limitsOf(cache: string, environment: Environment): { max: number; ttl: number } {
  const read = (setting: keyof typeof DEFAULTS): number => {
    const property = [`caching.${cache}.${setting}`, `caching.${setting}`].find((key) =>
      environment.containsProperty(key),
    );
    if (property === undefined) return DEFAULTS[setting];
    const value = Number(environment.getProperty(property));
    if (!Number.isSafeInteger(value) || value <= 0) throw invalidCacheSetting(property);
    return value;
  };
  return { max: read('max-entries'), ttl: read('ttl') };
}
