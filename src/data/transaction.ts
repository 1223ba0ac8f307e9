import { setTimeout as sleep } from 'node:timers/promises';
import type { Synchronizable } from '../transactions/scopes.js';
import type { Pool } from './connections/pool.js';
import type { Session } from './connections/session.js';
import { outcomeUnknown, rolledBack, statementAfterRollback } from './errors.js';

/** Idle connections that the server has ended fail at their first statement, and there may be several. */
const MOST_TRIES_TO_BEGIN = 100;
const PAUSE_BETWEEN_ASKING_MS = 50;
const ISOLATION = "current_setting('transaction_isolation')";

type Outcome = 'committed' | 'rolled back' | 'unknown';
type Failure = { readonly error: unknown };

/** One transaction of the database, from `begin` until its outcome is known. */
export class Transaction implements Synchronizable {
  /** It takes statements. */
  isOpen = true;
  outcome: Outcome | undefined;
  readonly ended: Promise<void>;
  /** Why it cannot commit. */
  failure: Failure | undefined;
  snapshotAt = Infinity;

  readonly #beganAt = performance.now();
  readonly #pool: Pool;
  readonly #session: Session;
  readonly #callbacks: ((isKept: boolean) => unknown)[] = [];
  #queue: Promise<unknown> = Promise.resolve();
  #failedStatement: Failure | undefined;
  #isRollingBack = false;
  #announceEnd!: () => void;

  private constructor(pool: Pool, session: Session) {
    this.#pool = pool;
    this.#session = session;
    session.isManaged = true;
    this.ended = new Promise((resolve) => (this.#announceEnd = resolve));
  }

  static async begin(pool: Pool): Promise<Transaction> {
    for (let tries = 1; ; tries++) {
      const session = await pool.borrow();
      try {
        await session.query('begin');
        return new Transaction(pool, session);
      } catch (error) {
        session.release();
        if (!session.isBroken || tries === MOST_TRIES_TO_BEGIN) throw error;
      }
    }
  }

  get hasEnded(): boolean {
    return this.outcome !== undefined;
  }

  get undoCount(): number {
    return this.#session.undoCount;
  }

  afterEnd(callback: (isKept: boolean) => unknown): void {
    this.#callbacks.push(callback);
  }

  /** Runs `work` once all that was asked before is done. Only while it is open. */
  use<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const turn = this.#queue.then(() => {
      if (this.#isRollingBack) throw statementAfterRollback(this.failure?.error);
      return work(this.#session);
    });
    this.#queue = turn.catch((error) => (this.#failedStatement ??= { error }));
    return turn;
  }

  /** Commits if `work` resolves, and else rolls back. */
  async complete<T>(work: () => T | Promise<T>): Promise<T> {
    let outcome: Outcome = 'rolled back';
    try {
      const result = await work();
      const lost = await this.#commit();
      outcome = lost === undefined ? 'committed' : await this.#askOutcome(lost.id);
      if (outcome === 'committed') return result;
      throw outcome === 'unknown' ? outcomeUnknown(lost!.error) : rolledBack(lost!.error, true);
    } catch (error) {
      this.failure = { error };
      await this.#rollBack();
      throw error;
    } finally {
      this.#session.release();
      this.outcome = outcome;
      this.#announceEnd();
      const isKept = outcome === 'committed' && this.undoCount === 0;
      await Promise.all(this.#callbacks.splice(0).map((callback) => callback(isKept)));
    }
  }

  /** Gives the transaction's id if the connection was lost before the answer came. */
  async #commit(): Promise<(Failure & { readonly id: string }) | undefined> {
    const session = this.#session;
    this.isOpen = false;
    await this.#queue;
    // After a failed statement PostgreSQL would answer a commit by rolling back, silently. This it refuses.
    const [id, isolation] = await session.query(`select ${this.#pool.transactionId}, ${ISOLATION}`).then(
      ({ rows }) => rows[0]!,
      (error) => Promise.reject(rolledBack((this.failure ?? this.#failedStatement)?.error ?? error, session.isBroken)),
    );
    if (this.failure !== undefined) throw rolledBack(this.failure.error, false);
    if (isolation !== 'read committed') this.snapshotAt = this.#beganAt;
    try {
      return void (await session.query('commit'));
    } catch (error) {
      if (!session.isBroken) throw error;
      session.release();
      // One that has written nothing has no id, and loses nothing.
      return id === null ? undefined : { id: id!, error };
    }
  }

  /** If this fails the connection is gone, and the transaction with it. The caller is owed the first error. */
  async #rollBack(): Promise<void> {
    this.isOpen = false;
    this.#isRollingBack = true;
    await this.#queue;
    if (!this.#session.isBroken) await this.#session.query('rollback').catch(() => this.#session.revoke());
  }

  async #askOutcome(id: string): Promise<Outcome> {
    const pool = this.#pool;
    for (const end = Date.now() + pool.timeoutMs; id !== '' && !pool.isClosing && Date.now() < end;) {
      const reply = await pool.use((session) => session.query('select txid_status($1)', [id])).catch(() => undefined);
      const status = reply?.rows[0]![0];
      if (status === 'committed' || status === 'aborted') return status === 'committed' ? status : 'rolled back';
      await sleep(PAUSE_BETWEEN_ASKING_MS);
    }
    return 'unknown';
  }
}
