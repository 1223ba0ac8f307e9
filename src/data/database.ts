import type * as KyselyModule from 'kysely';
import type { Kysely, RawBuilder, Sql } from 'kysely';
import { runInScope, scopeIn } from '../transactions/scopes.js';
import { type Channel, poolForKysely } from './connections/kysely-pool.js';
import type { Pool } from './connections/pool.js';
import type { Session } from './connections/session.js';
import { secondConnectionNeeded, transactionControlRefused, unknownPropagation } from './errors.js';
import { Part } from './part.js';
import { Transaction } from './transaction.js';

/** How a transaction relates to one that is already running. */
export interface TransactionOptions {
  /**
   * 'required', the default, joins the current transaction if there is one. 'requiresNew' always starts its own.
   * 'notSupported' leaves the current one, and starts none.
   */
  propagation?: 'required' | 'requiresNew' | 'notSupported';
}

export type Row = Record<string, unknown>;

const PROPAGATIONS = ['required', 'requiresNew', 'notSupported'];
const TO_SAVEPOINT = /^\s*rollback\s+(?:(?:work|transaction)\s+)?to\b/i;
const BEGINS_OR_ENDS = /^\s*(?:begin|start\s+transaction|commit|end|rollback|abort)\b/i;

/** The database behind the repositories. Inject it for queries and transactions of your own. */
export class Database {
  readonly #library: typeof KyselyModule;
  readonly #pool: Pool;
  readonly #root: Kysely<unknown>;
  readonly #ofPart = new WeakMap<Part, Kysely<unknown>>();
  /** @internal */
  readonly sql: Sql;

  /** @internal */
  constructor(library: typeof KyselyModule, pool: Pool) {
    this.#library = library;
    this.#pool = pool;
    this.sql = library.sql;
    this.#root = this.#createKysely(() => this.#part);
  }

  /** Kysely, inside the current transaction if there is one. */
  kysely<Tables = Record<string, Row>>(): Kysely<Tables> {
    const part = this.#part;
    if (!part?.transaction.isOpen) return this.#root as Kysely<Tables>;
    // It stays in the transaction also where the async context is lost, as in an emitter's listeners.
    if (!this.#ofPart.has(part))
      this.#ofPart.set(
        part,
        Object.defineProperty(
          this.#createKysely(() => part),
          'isTransaction',
          { value: true },
        ),
      );
    return this.#ofPart.get(part) as Kysely<Tables>;
  }

  /** What `@Transactional` does: commits if `work` resolves, and else rolls back. */
  async transaction<T>(work: () => T | Promise<T>, { propagation = 'required' }: TransactionOptions = {}): Promise<T> {
    if (!PROPAGATIONS.includes(propagation)) throw unknownPropagation(propagation, PROPAGATIONS);
    if (propagation === 'notSupported') return runInScope(this, undefined, work);
    const current = this.#part;
    if (current?.transaction.isOpen && propagation === 'required') {
      const part = new Part(current.transaction, current);
      return runInScope(this, part, () => part.run(work));
    }
    if (current?.transaction.isOpen && this.#pool.engine.hasOneConnection) throw secondConnectionNeeded();
    if (current !== undefined && propagation === 'required') await current.leave();
    const transaction = await Transaction.begin(this.#pool);
    return transaction.complete(() => runInScope(this, new Part(transaction), work));
  }

  /** @internal */
  use<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return this.#useIn(this.#part, work);
  }

  /**
   * For a change whose reply is read. If that fails, the change must not stay.
   * @internal
   */
  async change<R, T>(write: (session: Session) => Promise<R>, read: (written: R) => T): Promise<T> {
    const part = this.#part;
    const changeIn = (transaction: Transaction): Promise<T> =>
      transaction.use(async (session) => {
        const written = await write(session);
        try {
          return read(written);
        } catch (error) {
          transaction.failure ??= { error };
          throw error;
        }
      });
    if (part?.transaction.isOpen) return changeIn(part.transaction);
    if (part !== undefined) await part.leave();
    const transaction = await Transaction.begin(this.#pool);
    return transaction.complete(() => changeIn(transaction));
  }

  /** @internal */
  compile(query: RawBuilder<unknown>): KyselyModule.CompiledQuery {
    return query.compile(this.#root);
  }

  /** The container calls this when the context closes. */
  close(): Promise<void> {
    return this.#pool.close();
  }

  get #part(): Part | undefined {
    return scopeIn(this) as Part | undefined;
  }

  async #useIn<T>(part: Part | undefined, work: (session: Session) => Promise<T>): Promise<T> {
    if (part?.transaction.isOpen) return part.transaction.use(work);
    if (part !== undefined) await part.leave();
    return this.#pool.use(work);
  }

  #createKysely(findPart: () => Part | undefined): Kysely<unknown> {
    const pool = poolForKysely(() => this.#openChannel(findPart()));
    return new this.#library.Kysely({ dialect: new this.#library.PostgresDialect({ pool }) });
  }

  async #openChannel(part: Part | undefined): Promise<Channel> {
    if (part?.transaction.isOpen) {
      const use: Channel['use'] = async (text, work) => {
        if (TO_SAVEPOINT.test(text)) part.transaction.isPartlyUndone = true;
        else if (BEGINS_OR_ENDS.test(text)) throw transactionControlRefused();
        return this.#useIn(part, work);
      };
      return { use, release() {} };
    }
    if (part !== undefined) await part.leave();
    const session = await this.#pool.borrow();
    return { use: (_, work) => work(session), release: () => session.release() };
  }
}
