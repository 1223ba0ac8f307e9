import type { Scope } from '../transactions/scopes.js';
import type { Pool } from './connections/pool.js';
import type { Session } from './connections/session.js';
import { statementAfterCommit, statementAfterRollback } from './errors.js';
import type { Transaction } from './transaction.js';

/** The work that began a transaction, or a call that joined it. All that either starts stays in it, however late. */
export class Part implements Scope {
  #isDone: boolean;

  constructor(
    readonly transaction: Transaction,
    /** The part that it joined. */
    private readonly outer?: Part,
  ) {
    this.#isDone = outer === undefined;
  }

  /** A part that is still running would write the rest of its rows on their own, and so could be half kept. */
  get isFree(): boolean {
    return this.transaction.outcome === 'committed' && this.#isDone && (this.outer?.isFree ?? true);
  }

  /** As in Spring, a part that fails dooms the whole, since its half-done work cannot be undone alone. */
  async run<T>(work: () => T | Promise<T>): Promise<T> {
    const { transaction } = this;
    let result: T;
    try {
      result = await work();
    } catch (error) {
      transaction.failure ??= { error };
      throw error;
    }
    this.#isDone = true;
    if (!transaction.isOpen) await this.#awaitCommit();
    return result;
  }

  /** For work that comes too late for the transaction. It resolves if the work may go on by itself. */
  async leave(): Promise<void> {
    await this.#awaitCommit();
    if (!this.isFree) throw statementAfterCommit();
  }

  async #awaitCommit(): Promise<void> {
    const { transaction } = this;
    await transaction.ended;
    if (transaction.outcome !== 'committed') throw statementAfterRollback(transaction.failure?.error);
  }
}

/** Work goes into the transaction while that is open, and else runs outside if it may. */
export async function route<T>(
  part: Part | undefined,
  inside: (part: Part) => Promise<T>,
  outside: () => Promise<T>,
): Promise<T> {
  if (part?.transaction.isOpen) return inside(part);
  if (part !== undefined) await part.leave();
  return outside();
}

export function useSession<T>(part: Part | undefined, pool: Pool, work: (session: Session) => Promise<T>): Promise<T> {
  return route(
    part,
    ({ transaction }) => transaction.use(work),
    () => pool.use(work),
  );
}
