import type { BeanNameAware } from 'roastery';
import type { Cache, CacheEntry } from '../cache-manager.js';

/** A cache that a manager can find by its name. */
export interface NamedCache extends Cache {
  readonly name: string;
}

/** Stands in for ConcurrentMapCache and its factory bean. Like those, it has no limits. */
export class MapCache implements NamedCache, BeanNameAware {
  name: string;
  allowNullValues: boolean;
  readonly #entries = new Map<string, CacheEntry>();

  constructor();
  constructor(name: string);
  constructor(name: string, allowNullValues: boolean);
  constructor(name = '', allowNullValues = true) {
    this.name = name;
    this.allowNullValues = allowNullValues;
  }

  setBeanName(name: string): void {
    this.name ||= name;
  }

  get(key: string): CacheEntry | undefined {
    return this.#entries.get(key);
  }

  put(key: string, entry: CacheEntry): void {
    if (entry.value == null && !this.allowNullValues) this.#entries.delete(key);
    else this.#entries.set(key, entry);
  }

  evict(key: string): void {
    this.#entries.delete(key);
  }

  clear(): void {
    this.#entries.clear();
  }
}

/** Keeps nothing. */
export class NoOpCache implements NamedCache {
  constructor(readonly name: string) {}

  get(): undefined {
    return undefined;
  }

  put(): void {}
  evict(): void {}
  clear(): void {}
}
