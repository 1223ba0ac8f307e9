import { type Cache, CacheManager } from '../cache-manager.js';
import { unknownCache } from '../errors.js';
import { MapCache, type NamedCache, NoOpCache } from './caches.js';

/** A manager that may not have the cache that it is asked for. */
export abstract class ListingCacheManager extends CacheManager {
  abstract getCacheNames(): string[];

  abstract findCache(name: string): Cache | undefined;

  getCache(name: string): Cache {
    const cache = this.findCache(name);
    if (cache === undefined) throw unknownCache(name, this.getCacheNames());
    return cache;
  }
}

/** Stands in for ConcurrentMapCacheManager. It makes any cache that is asked for, unless it is given their names. */
export class MapCacheManager extends ListingCacheManager {
  allowNullValues: boolean = true;
  #names: string[] | undefined;
  readonly #caches = new Map<string, Cache>();

  constructor();
  constructor(cacheNames: string[]);
  constructor(cacheNames?: string[]) {
    super();
    this.#names = cacheNames;
  }

  setCacheNames(names: string[]): void {
    this.#names = names;
  }

  getCacheNames(): string[] {
    return [...(this.#names ?? this.#caches.keys())];
  }

  findCache(name: string): Cache | undefined {
    if (!this.#caches.has(name) && this.#names?.includes(name) !== false) this.#caches.set(name, this.create(name));
    return this.#caches.get(name);
  }

  protected create(name: string): Cache {
    return new MapCache(name, this.allowNullValues);
  }
}

/** Has every cache, and none of them keeps anything. */
export class NoOpCacheManager extends MapCacheManager {
  constructor() {
    super();
  }

  protected override create(name: string): Cache {
    return new NoOpCache(name);
  }
}

/** Has the caches that it is given. Each tells its name by `name` or `getName()`. */
export class SimpleCacheManager extends ListingCacheManager {
  #caches = new Map<string, Cache>();

  setCaches(caches: Cache[]): void {
    const nameOf = (cache: Partial<NamedCache> & { getName?(): string }): string =>
      cache.getName?.() ?? cache.name ?? '';
    this.#caches = new Map(caches.map((cache) => [nameOf(cache), cache]));
  }

  getCacheNames(): string[] {
    return [...this.#caches.keys()];
  }

  findCache(name: string): Cache | undefined {
    return this.#caches.get(name);
  }
}

/** Asks other managers in turn. */
export class CompositeCacheManager extends ListingCacheManager {
  fallbackToNoOpCache: boolean = false;
  #managers: CacheManager[];
  readonly #fallback = new NoOpCacheManager();

  constructor();
  constructor(cacheManagers: CacheManager[]);
  constructor(cacheManagers: CacheManager[] = []) {
    super();
    this.#managers = cacheManagers;
  }

  setCacheManagers(managers: CacheManager[]): void {
    this.#managers = [...this.#managers, ...managers];
  }

  getCacheNames(): string[] {
    return [...new Set(this.#managers.flatMap((it) => (it instanceof ListingCacheManager ? it.getCacheNames() : [])))];
  }

  findCache(name: string): Cache | undefined {
    for (const manager of this.#managers) {
      const cache = manager instanceof ListingCacheManager ? manager.findCache(name) : manager.getCache(name);
      if (cache != null) return cache;
    }
    return this.fallbackToNoOpCache ? this.#fallback.findCache(name) : undefined;
  }
}
