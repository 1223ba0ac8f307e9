/** Holds a result, so that a kept `undefined` is told from a miss. */
export interface CacheEntry {
  readonly value: unknown;
}

/** One named store. A cache that returns promises can serve only async methods. */
export interface Cache {
  get(key: string): CacheEntry | undefined | Promise<CacheEntry | undefined>;
  put(key: string, entry: CacheEntry): void | Promise<void>;
  evict(key: string): void | Promise<void>;
  clear(): void | Promise<void>;
}

/** Hands out the caches. A bean that implements this replaces the built-in one, which keeps them in memory. */
export abstract class CacheManager {
  abstract getCache(name: string): Cache;
}
