import { AsyncLocalStorage } from 'node:async_hooks';
import type * as KyselyModule from 'kysely';
import type { Kysely, RawBuilder, Sql } from 'kysely';
import type { Engine } from './engine.js';
import { rolledBack, secondConnectionNeeded, unknownPropagation } from './errors.js';

/** How a transaction relates to one that is already running. */
export interface TransactionOptions {
  /** 'required', the default, joins the current transaction if there is one. 'requiresNew' always starts its own. */
  propagation?: 'required' | 'requiresNew';
}

export type Row = Record<string, unknown>;

interface Transaction {
  readonly kysely: Kysely<unknown>;
  /** Work that outlives its transaction still sees it here, and must not use its connection. */
  isOpen: boolean;
  failedPart?: { error: unknown };
  failedStatement?: { error: unknown };
}

/** The database behind the repositories. Inject it for queries and transactions of your own. */
export class Database {
  readonly #transactions = new AsyncLocalStorage<Transaction>();
  readonly #root: Kysely<unknown>;
  readonly #engine: Engine;
  /** @internal */
  readonly sql: Sql;

  /** @internal */
  constructor(library: typeof KyselyModule, engine: Engine) {
    this.#engine = engine;
    this.sql = library.sql;
    this.#root = new library.Kysely({
      dialect: engine.dialect,
      log: (event) => {
        const current = this.#current();
        if (event.level === 'error' && current !== undefined) current.failedStatement ??= { error: event.error };
      },
    });
  }

  /** Kysely, inside the current transaction if there is one. Ask again for each query. */
  kysely<Tables = Record<string, Row>>(): Kysely<Tables> {
    return (this.#current()?.kysely ?? this.#root) as Kysely<Tables>;
  }

  /** What `@Transactional` does: commits if `work` resolves, and else rolls back. */
  async transaction<T>(work: () => T | Promise<T>, { propagation = 'required' }: TransactionOptions = {}): Promise<T> {
    if (propagation !== 'required' && propagation !== 'requiresNew') throw unknownPropagation(propagation);
    const current = this.#current();
    if (current !== undefined && propagation === 'required') return join(current, work);
    if (current !== undefined && this.#engine.hasOneConnection) throw secondConnectionNeeded();
    return this.#root.transaction().execute((kysely) => {
      const transaction = { kysely, isOpen: true };
      return this.#transactions.run(transaction, () => this.#complete(transaction, work));
    });
  }

  /** @internal */
  execute(query: RawBuilder<unknown>): Promise<KyselyModule.QueryResult<Row>> {
    return (query as RawBuilder<Row>).execute(this.kysely());
  }

  /** The container calls this when the context closes. */
  async close(): Promise<void> {
    await this.#engine.close();
    this.#transactions.disable();
  }

  async #complete<T>(transaction: Transaction, work: () => T | Promise<T>): Promise<T> {
    try {
      const result = await work();
      const { failedPart, failedStatement } = transaction;
      if (failedPart !== undefined) throw rolledBack(failedPart.error);
      // After a failed statement PostgreSQL answers a commit by rolling back, silently, unless a savepoint undid it.
      if (failedStatement !== undefined)
        await this.execute(this.sql`select 1`).catch(() => Promise.reject(rolledBack(failedStatement.error)));
      return result;
    } finally {
      transaction.isOpen = false;
    }
  }

  #current(): Transaction | undefined {
    const transaction = this.#transactions.getStore();
    return transaction?.isOpen ? transaction : undefined;
  }
}

/** As in Spring, a part that fails dooms the whole, since its half-done work cannot be undone alone. */
async function join<T>(transaction: Transaction, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    transaction.failedPart ??= { error };
    throw error;
  }
}
