import type { Cache, CacheEntry } from './cache-manager.js';
import { Fill } from './fills.js';

/** Goes on at once with a plain value, so that methods that are not async stay so. */
export function andThen<T>(value: T | Promise<T>, next: (value: T) => unknown): unknown {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** A `Cache` that tells an entry which was only read from one that was put. */
export interface Store extends Pick<Cache, 'get'> {
  keep(key: string, entry: CacheEntry): unknown;
  put(key: string, entry: CacheEntry): unknown;
  evict(key: string): unknown;
  clear(): unknown;
}

/** Held by one who will write an entry later. If that is put or evicted meanwhile, what the holder has is older. */
export interface Claim {
  readonly key: string;
  isOutdated: boolean;
}

interface Filling {
  readonly fill: Fill;
  readonly claim: Claim;
  /** Of the calls whose time was up when this one began. They may keep their results until it ends. */
  readonly overtaken: readonly Claim[];
}

/** A cache, and the calls that are under way to fill it. */
export class SharedCache {
  /** When an entry was last put or evicted, by `performance.now()`. */
  writtenAt = 0;
  readonly #fills = new Map<string, Filling>();
  readonly #claims = new Map<string, Set<Claim>>();

  constructor(
    private readonly store: Store,
    /** How long one call may keep others waiting. */
    readonly ttlMs: number,
  ) {}

  /** The kept value, or the call that is already computing it, or a new one. */
  getOrCompute(key: string, compute: () => unknown, isKept?: (value: unknown) => boolean): unknown {
    const other = this.#fills.get(key);
    if (other?.fill.canBeJoined && !other.claim.isOutdated)
      return other.fill.join(() => this.getOrCompute(key, compute, isKept));
    const found = this.get(key);
    if (found !== undefined && !(found instanceof Promise)) return found.value;

    const overtaken = other?.fill.hasExpired ? [other.claim, ...other.overtaken].filter((it) => !it.isOutdated) : [];
    const own = { fill: new Fill(this.ttlMs), claim: this.claim(key), overtaken };
    // A call that the other waits for does not take its place.
    if (other === undefined || other.claim.isOutdated || other.fill.hasExpired) this.#fills.set(key, own);
    const keep = (value: unknown): unknown => {
      if (own.claim.isOutdated || isKept?.(value) === false) return value;
      // Callers need not wait for the call that has overtaken this one, now that there is an entry.
      if (this.#fills.get(key)?.overtaken.includes(own.claim)) this.#fills.delete(key);
      return andThen(this.keep(key, { value }), () => value);
    };
    return own.fill.run(
      () => andThen(found, (entry) => (entry === undefined ? andThen(compute(), keep) : entry.value)),
      () => {
        if (this.#fills.get(key) === own) this.#fills.delete(key);
        for (const claim of [own.claim, ...overtaken]) this.release(claim);
      },
    );
  }

  get(key: string): ReturnType<Cache['get']> {
    return this.store.get(key);
  }

  /** For what was only read, which outdates nobody. */
  keep(key: string, entry: CacheEntry): unknown {
    return this.store.keep(key, entry);
  }

  put(key: string, entry: CacheEntry): unknown {
    this.#outdate(key);
    return this.store.put(key, entry);
  }

  evict(key: string): unknown {
    this.#outdate(key);
    return this.store.evict(key);
  }

  clear(): unknown {
    this.writtenAt = performance.now();
    for (const key of this.#claims.keys()) this.#outdate(key);
    return this.store.clear();
  }

  claim(key: string): Claim {
    const claim = { key, isOutdated: false };
    this.#claims.set(key, (this.#claims.get(key) ?? new Set<Claim>()).add(claim));
    return claim;
  }

  release(claim: Claim): void {
    const claims = this.#claims.get(claim.key);
    claim.isOutdated = true;
    if (claims?.delete(claim) && claims.size === 0) this.#claims.delete(claim.key);
  }

  #outdate(key: string): void {
    this.writtenAt = performance.now();
    this.#claims.get(key)?.forEach((claim) => this.release(claim));
  }
}
