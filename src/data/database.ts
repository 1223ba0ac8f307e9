import type * as KyselyModule from 'kysely';
import type { Kysely, RawBuilder, Sql } from 'kysely';
import type { SourceLocation } from 'roastery';
import { runInScope, scopeIn } from '../transactions/scopes.js';
import type { Pool } from './connections/pool.js';
import type { Session } from './connections/session.js';
import { secondConnectionNeeded, unknownPropagation } from './errors.js';
import { createKysely, createKyselyIn } from './kysely.js';
import { Part, route, useSession } from './part.js';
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

/** @internal */
export function propagationOf({ propagation = 'required' }: TransactionOptions, location?: SourceLocation): string {
  if (!PROPAGATIONS.includes(propagation)) throw unknownPropagation(propagation, PROPAGATIONS, location);
  return propagation;
}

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
    this.#root = createKysely(library, pool, () => this.#part);
  }

  /** Kysely, inside the current transaction if there is one. */
  kysely<Tables = Record<string, Row>>(): Kysely<Tables> {
    const part = this.#part;
    if (!part?.transaction.isOpen) return this.#root as Kysely<Tables>;
    if (!this.#ofPart.has(part)) this.#ofPart.set(part, createKyselyIn(this.#library, this.#pool, part));
    return this.#ofPart.get(part) as Kysely<Tables>;
  }

  /** What `@Transactional` does: commits if `work` resolves, and else rolls back. */
  async transaction<T>(work: () => T | Promise<T>, options: TransactionOptions = {}): Promise<T> {
    const propagation = propagationOf(options);
    if (propagation === 'notSupported') return runInScope(this, undefined, work);
    const current = this.#part;
    const runAs = (part: Part): Promise<T> => runInScope(this, part, () => part.run(work));
    const begin = (): Promise<T> => this.#begin((transaction) => runInScope(this, new Part(transaction), work));
    if (propagation === 'required') return route(current, (outer) => runAs(new Part(outer.transaction, outer)), begin);
    if (current?.transaction.isOpen && this.#pool.engine.hasOneConnection) throw secondConnectionNeeded();
    return begin();
  }

  /** @internal */
  use<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return useSession(this.#part, this.#pool, work);
  }

  /**
   * For a change whose reply is read. If that fails, the change must not stay.
   * @internal
   */
  async change<R, T>(write: (session: Session) => Promise<R>, read: (written: R) => T): Promise<T> {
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
    return route(
      this.#part,
      ({ transaction }) => changeIn(transaction),
      () => this.#begin(changeIn),
    );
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

  async #begin<T>(work: (transaction: Transaction) => T | Promise<T>): Promise<T> {
    const transaction = await Transaction.begin(this.#pool);
    return transaction.complete(() => work(transaction));
  }
}
