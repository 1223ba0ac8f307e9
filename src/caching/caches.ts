import type { ApplicationContext } from 'roastery';
import { currentTransactions, type Synchronizable } from '../transactions/scopes.js';
import type { Cache, CacheManager } from './cache-manager.js';
import type { CacheErrorHandler } from './collaborators.js';
import { unknownCache } from './errors.js';
import { patienceOf } from './limits.js';
import { SharedCache } from './shared-cache.js';
import { storeOf } from './stores.js';
import { TransactionalStore } from './transactional-store.js';

/** The caches of one context, as each caller is to see them. All its advice shares them, and so the calls under way. */
export class Caches {
  readonly #byManager = new Map<CacheManager, Map<string, SharedCache>>();
  readonly #byCache = new WeakMap<Cache, SharedCache>();
  /** By transaction, then by the cache behind. */
  readonly #views = new WeakMap<Synchronizable, Map<SharedCache, SharedCache>>();

  constructor(
    private readonly context: Pick<ApplicationContext, 'environment' | 'logger'>,
    private readonly errorHandler?: CacheErrorHandler,
  ) {}

  /** The manager is asked once for each name. */
  named(name: string, manager: CacheManager): SharedCache {
    let byName = this.#byManager.get(manager);
    if (byName === undefined) this.#byManager.set(manager, (byName = new Map()));
    let cache = byName.get(name);
    if (cache === undefined) byName.set(name, (cache = this.#share(manager.getCache(name), name)));
    return this.#asSeen(cache, name);
  }

  /** For a cache that a resolver has chosen. `name` is for its settings and the log. */
  given(cache: Cache, name: string): SharedCache {
    return this.#asSeen(this.#share(cache, name), name);
  }

  #share(cache: Cache | null | undefined, name: string): SharedCache {
    if (cache == null) throw unknownCache(name, []);
    if (!this.#byCache.has(cache))
      this.#byCache.set(
        cache,
        new SharedCache(storeOf(cache, this.errorHandler), patienceOf(name, this.context.environment)),
      );
    return this.#byCache.get(cache)!;
  }

  /** A transaction shares no call with others: theirs may wait for it, and its own sees rows that they must not. */
  #asSeen(cache: SharedCache, name: string): SharedCache {
    return currentTransactions().reduce((behind, transaction) => this.#viewOf(behind, transaction, name), cache);
  }

  #viewOf(behind: SharedCache, transaction: Synchronizable, name: string): SharedCache {
    const views = this.#views.get(transaction) ?? new Map<SharedCache, SharedCache>();
    if (!views.has(behind)) {
      const warn = (err: unknown): void =>
        this.context.logger.warn({ cache: name, err }, `The cache '${name}' could not be updated after a transaction`);
      views.set(behind, new SharedCache(new TransactionalStore(behind, transaction, warn), behind.ttlMs));
      this.#views.set(transaction, views);
    }
    return views.get(behind)!;
  }
}
