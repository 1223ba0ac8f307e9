// What roastery/caching may know of the transactions of roastery/data, without either needing the other.

import { AsyncLocalStorage } from 'node:async_hooks';

/** A transaction, for those whose own state has to follow its outcome. */
export interface Synchronizable {
  readonly hasEnded: boolean;
  /** How often it was rolled back to a savepoint. */
  readonly undoCount: number;
  /** It has not seen what others committed after this `performance.now()`. Known once it has committed. */
  readonly snapshotAt: number;
  /** It is called before the transaction's caller goes on. `isKept`: all that was written is known to be committed. */
  afterEnd(callback: (isKept: boolean) => unknown): void;
}

/** Where some work stands with one database. */
export interface Scope {
  readonly transaction: Synchronizable;
  /** Its transaction has committed, and the work has no more to do with it. */
  readonly isFree: boolean;
}

/** By database. One storage serves them all, since each that is in use slows every promise. */
const scopes = new AsyncLocalStorage<ReadonlyMap<object, Scope>>();

export function scopeIn(database: object): Scope | undefined {
  return scopes.getStore()?.get(database);
}

export function runInScope<T>(database: object, scope: Scope | undefined, work: () => T): T {
  const inner = new Map(scopes.getStore());
  inner.delete(database);
  return scopes.run(scope === undefined ? inner : inner.set(database, scope), work);
}

/** Those whose rows the caller may have seen, and that have not committed. The outermost comes first. */
export function currentTransactions(): Synchronizable[] {
  return [...(scopes.getStore()?.values() ?? [])].filter(({ isFree }) => !isFree).map(({ transaction }) => transaction);
}
