import type { Synchronizable } from '../transactions/scopes.js';
import type { CacheEntry } from './cache-manager.js';
import type { Claim, SharedCache, Store } from './shared-cache.js';

/** What a transaction has done with one key. */
interface Draft {
  /** On the cache behind, from when the key was first used. */
  readonly claim: Claim;
  entry: CacheEntry | undefined;
  /** It was put or evicted, so what the cache behind has may be wrong by now. */
  isWritten: boolean;
  /** That of the transaction when the entry was made. A rollback to a savepoint since may have undone its row. */
  undoCount: number;
}

/** What one transaction sees of a cache. What it writes is held back until it has ended, and what comes later only evicts. */
export class TransactionalStore implements Store {
  readonly #drafts = new Map<string, Draft>();
  #isCleared = false;

  constructor(
    private readonly behind: SharedCache,
    private readonly transaction: Synchronizable,
    onFailure: (error: unknown) => void,
  ) {
    // The transaction's caller must hear its outcome, and nothing else.
    if (!transaction.hasEnded)
      transaction.afterEnd((isKept) => Promise.all(this.#publish(isKept).map((write) => write.catch(onFailure))));
  }

  get(key: string): ReturnType<Store['get']> {
    if (this.transaction.hasEnded) return this.behind.get(key);
    const { claim, isWritten, ...draft } = this.#draftOf(key);
    const entry = draft.undoCount === this.transaction.undoCount ? draft.entry : undefined;
    if (isWritten || (entry !== undefined && !claim.isOutdated)) return entry;
    return this.#isCleared ? undefined : this.behind.get(key);
  }

  keep(key: string, entry: CacheEntry): void {
    if (!this.transaction.hasEnded) this.#enter(key, entry);
  }

  put(key: string, entry: CacheEntry | undefined): unknown {
    if (this.transaction.hasEnded) return this.behind.evict(key);
    this.#enter(key, entry).isWritten = true;
    return undefined;
  }

  evict(key: string): unknown {
    return this.put(key, undefined);
  }

  clear(): unknown {
    if (this.transaction.hasEnded) return this.behind.clear();
    this.#isCleared = true;
    for (const draft of this.#drafts.values()) draft.entry = undefined;
    return undefined;
  }

  /** Evicting is right whatever the outcome, and whoever else has written. Only what is sure to be true is kept. */
  #publish(isKept: boolean): Promise<unknown>[] {
    const { behind } = this;
    const writes: (() => unknown)[] = [];
    const sawAllWrites = behind.writtenAt < this.transaction.snapshotAt;
    for (const [key, { claim, entry, isWritten }] of this.#drafts) {
      const isTrue = isKept && !claim.isOutdated && (isWritten || sawAllWrites) && entry !== undefined;
      behind.release(claim);
      if (isTrue) writes.push(() => (isWritten ? behind.put(key, entry) : behind.keep(key, entry)));
      else if (isWritten) writes.push(() => behind.evict(key));
    }
    this.#drafts.clear();
    // Nothing is written after clearing, since a store that answers later might do the two in either order.
    return (this.#isCleared ? [() => behind.clear()] : writes).map(async (write) => write());
  }

  #enter(key: string, entry: CacheEntry | undefined): Draft {
    return Object.assign(this.#draftOf(key), { entry, undoCount: this.transaction.undoCount });
  }

  #draftOf(key: string): Draft {
    let draft = this.#drafts.get(key);
    if (draft === undefined)
      this.#drafts.set(
        key,
        (draft = { claim: this.behind.claim(key), entry: undefined, isWritten: false, undoCount: 0 }),
      );
    return draft;
  }
}
