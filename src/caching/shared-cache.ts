import type { Cache, CacheEntry } from './cache-manager.js';

/** Goes on at once with a plain value, so that methods that are not async stay so. */
export function andThen<T>(value: T | Promise<T>, next: (value: T) => unknown): unknown {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** A cache, and the calls that are under way to fill it. */
export class SharedCache {
  readonly #underWay = new Map<string, unknown>();

  constructor(private readonly cache: Cache) {}

  /** The kept value, or the call that is already computing it, or a new one. */
  getOrCompute(key: string, compute: () => unknown): unknown {
    if (this.#underWay.has(key)) return this.#underWay.get(key);
    let isPending = false;
    // If the entry was put or evicted meanwhile, this result is older than that and must not be kept.
    const isCurrent = (): boolean => !isPending || this.#underWay.get(key) === answer;
    const keep = (value: unknown): unknown =>
      isCurrent() ? andThen(this.cache.put(key, { value }), () => value) : value;
    const found = andThen<CacheEntry | undefined>(this.cache.get(key), (entry) =>
      entry === undefined ? andThen(compute(), keep) : entry.value,
    );
    if (!(found instanceof Promise)) return found;

    const answer: Promise<unknown> = found.finally(() => isCurrent() && this.#underWay.delete(key));
    isPending = true;
    this.#underWay.set(key, answer);
    return answer;
  }

  put(key: string, value: unknown): unknown {
    this.#underWay.delete(key);
    return this.cache.put(key, { value });
  }

  evict(key: string): unknown {
    this.#underWay.delete(key);
    return this.cache.evict(key);
  }

  clear(): unknown {
    this.#underWay.clear();
    return this.cache.clear();
  }
}
