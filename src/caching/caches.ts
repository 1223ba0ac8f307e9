import type { Environment, Logger } from 'roastery';
import { currentTransactions, type Synchronizable } from '../transactions/scopes.js';
import type { Cache, CacheManager } from './cache-manager.js';
import { patienceOf } from './limits.js';
import { SharedCache, type Store } from './shared-cache.js';
import { TransactionalStore } from './transactional-store.js';

/** The caches of one context, as each caller is to see them. */
export class Caches {
  readonly #byName = new Map<string, SharedCache>();
  /** By transaction, then by the cache behind. */
  readonly #views = new WeakMap<Synchronizable, Map<SharedCache, SharedCache>>();

  constructor(
    private readonly manager: CacheManager,
    private readonly environment: Environment,
    private readonly logger: Logger,
  ) {}

  /** A transaction shares no call with others: theirs may wait for it, and its own sees rows that they must not. */
  get(name: string): SharedCache {
    let cache = this.#byName.get(name);
    if (cache === undefined) {
      cache = new SharedCache(storeOf(this.manager.getCache(name)), patienceOf(name, this.environment));
      this.#byName.set(name, cache);
    }
    return currentTransactions().reduce((behind, transaction) => this.#viewOf(behind, transaction, name), cache);
  }

  #viewOf(behind: SharedCache, transaction: Synchronizable, name: string): SharedCache {
    const views = this.#views.get(transaction) ?? new Map<SharedCache, SharedCache>();
    if (!views.has(behind)) {
      const warn = (err: unknown): void =>
        this.logger.warn({ cache: name, err }, `The cache '${name}' could not be updated after a transaction`);
      views.set(behind, new SharedCache(new TransactionalStore(behind, transaction, warn), behind.ttlMs));
      this.#views.set(transaction, views);
    }
    return views.get(behind)!;
  }
}

function storeOf(cache: Cache): Store {
  const put: Store['put'] = (key, entry) => cache.put(key, entry);
  return { get: (key) => cache.get(key), keep: put, put, evict: (key) => cache.evict(key), clear: () => cache.clear() };
}
