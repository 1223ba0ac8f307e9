import type { Type } from 'roastery';
import { databaseClosed, transactionControlRefused, valueRefused } from '../errors.js';
import type { ColumnType } from '../values/column-type.js';
import type { Reading } from '../values/decode.js';
import { encode } from '../values/encode.js';
import { lossOf } from '../values/losses.js';
import type { Catalog } from './catalog.js';
import type { Connection, Reply } from './engine.js';
import { controlsIn } from './sql-text.js';

const CHANGES_TABLES = new Set(['CREATE', 'ALTER', 'DROP', 'DO', 'CALL']);
/** A value or a name that does not fit, as after another process has altered a table. */
const MISFIT = /^(?:22|42)/;
const CANCELLED = '57014';

/** A value of a repository's, which is refused if it would not arrive as it is. */
export class Argument {
  constructor(
    readonly value: unknown,
    /** Without one, a string is the text for PostgreSQL already. */
    readonly type: Type | undefined,
    /** "The parameter 'price' of 'reprice'". */
    readonly place: string,
  ) {}
}

/** A connection for as long as it is lent. */
export class Session {
  /** It carries a `Transaction`, which alone may end that. */
  isManaged = false;
  /** Its user has begun a transaction by a statement, and not ended it. */
  hasBegun = false;
  /** How often it was rolled back to a savepoint. */
  undoCount = 0;
  readonly #connection: Connection;
  #onEnd: (() => void) | undefined;
  #hasChangedTables = false;
  #isRevoked = false;

  constructor(
    connection: Connection,
    readonly catalog: Catalog,
    readonly reading: Reading,
    onEnd: () => void,
  ) {
    this.#connection = connection;
    this.#onEnd = onEnd;
  }

  get isBroken(): boolean {
    return this.#connection.isBroken;
  }

  async query(text: string, parameters?: readonly (string | null)[]): Promise<Reply> {
    const reply = await this.#ask((connection) => connection.query(text, parameters));
    if (CHANGES_TABLES.has(reply.command)) {
      this.#hasChangedTables = true;
      this.catalog.forget();
    }
    return reply;
  }

  describe(text: string, count: number): Promise<readonly number[]> {
    return this.#ask((connection) => connection.describe(text, count));
  }

  /** As `query`, for a user's text and any values. How an object is written depends on its place: a list may be JSON or an array. */
  async run(text: string, values: readonly unknown[]): Promise<Reply> {
    const controls = controlsIn(text);
    const last = controls.findLast((control) => control !== 'undo');
    if (last !== undefined && this.isManaged) throw transactionControlRefused();
    if (controls.includes('undo')) this.undoCount++;
    this.hasBegun ||= controls.includes('begin');

    const isPlain = values.every((value) => typeof value !== 'object' || value === null);
    const types = isPlain ? [] : await this.catalog.parametersOf(this, text, values.length);
    const parameters = values.map((value, at) => this.#encode(value, types[at]));
    const reply = await this.query(text, parameters);
    if (last === 'end') this.hasBegun = false;
    return reply;
  }

  typesOf(columns: Reply['columns']): Promise<ColumnType[]> {
    const oids = columns.map(({ dataTypeID }) => dataTypeID);
    return this.catalog.typesOf(this, oids);
  }

  release(): void {
    const onEnd = this.#onEnd;
    if (onEnd === undefined) return;
    // The next user's statements must not land in that transaction.
    if (this.hasBegun) return void this.revoke();
    this.#onEnd = undefined;
    // The change has been committed or undone only by now.
    if (this.#hasChangedTables) this.catalog.forget();
    this.#connection.release();
    onEnd();
  }

  async revoke(): Promise<void> {
    if (this.#onEnd === undefined) return;
    this.#isRevoked = true;
    await this.#connection.revoke().catch(() => {});
    this.hasBegun = false;
    this.release();
  }

  #encode(value: unknown, column: ColumnType | undefined): string | null {
    if (column === undefined) return value === undefined || value === null ? null : String(value);
    const { zone } = this.reading;
    if (!(value instanceof Argument)) return encode(value, column, undefined, zone);
    const loss = lossOf(value.value, column, value.type, { zone, isStored: false });
    if (loss !== undefined) throw valueRefused(value.place, column, loss);
    return encode(value.value, column, value.type, zone);
  }

  async #ask<T>(question: (connection: Connection) => Promise<T>): Promise<T> {
    if (this.#isRevoked || this.#onEnd === undefined) throw databaseClosed();
    try {
      return await question(this.#connection);
    } catch (error) {
      const code = String((error as { code?: unknown }).code);
      if (MISFIT.test(code)) this.catalog.forget();
      throw this.#isRevoked && code === CANCELLED ? databaseClosed() : error;
    }
  }
}
