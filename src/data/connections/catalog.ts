import type { ColumnType } from '../values/column-type.js';
import { formatArray } from '../values/array-text.js';
import type { Connection } from './engine.js';

type Asked = Pick<Connection, 'query' | 'describe'>;

/** Kysely's queries may be put together at run time, without end. */
const MOST_STATEMENTS = 2000;
const LONGEST_STATEMENT = 4000;

const TYPES = `select typname, typbasetype, typtypmod, case when typinput = 'array_in'::regproc then typelem else 0 end, oid
  from pg_catalog.pg_type where oid = any($1::oid[])`;
const COLUMNS = `select attname, atttypid, atttypmod from pg_catalog.pg_attribute
  where attrelid = to_regclass(quote_ident($1)) and attnum > 0 and not attisdropped`;

/** What a database has told of its types, tables and statements. Each is asked for once. */
export class Catalog {
  readonly #types = new Map<number, ColumnType>();
  readonly #tables = new Map<string, ReadonlyMap<string, ColumnType>>();
  readonly #statements = new Map<string, readonly ColumnType[]>();

  async typesOf(connection: Asked, oids: readonly number[]): Promise<ColumnType[]> {
    const unknown = [...new Set(oids.filter((oid) => !this.#types.has(oid)))];
    const rows = unknown.length === 0 ? [] : (await connection.query(TYPES, [formatArray(unknown.map(String))])).rows;
    for (const [name, ...numbers] of rows) {
      const [base, modifier, item, oid] = numbers.map(Number) as [number, number, number, number];
      const [inner] = base + item === 0 ? [] : await this.typesOf(connection, [base || item]);
      this.#types.set(oid, base ? modified(inner!, modifier) : { oid, name: name!, modifier: -1, element: inner });
    }
    return oids.map((oid) => this.#types.get(oid) ?? { oid, name: 'unknown', modifier: -1 });
  }

  async parametersOf(connection: Asked, text: string, count: number): Promise<readonly ColumnType[]> {
    let types = this.#statements.get(text);
    if (types === undefined) {
      types = await this.typesOf(connection, await connection.describe(text, count));
      if (this.#statements.size === MOST_STATEMENTS) this.#statements.clear();
      if (text.length <= LONGEST_STATEMENT) this.#statements.set(text, types);
    }
    return types;
  }

  /** None if there is no such table. */
  async columnsOf(connection: Asked, table: string): Promise<ReadonlyMap<string, ColumnType>> {
    let columns = this.#tables.get(table);
    if (columns === undefined) {
      const { rows } = await connection.query(COLUMNS, [table]);
      const oids = rows.map(([, oid]) => Number(oid));
      const types = await this.typesOf(connection, oids);
      columns = new Map(rows.map(([name, , modifier], at) => [name!, modified(types[at]!, Number(modifier))]));
      this.#tables.set(table, columns);
    }
    return columns;
  }

  /** A table may have been altered. */
  forget(): void {
    this.#tables.clear();
    this.#statements.clear();
  }
}

/** The modifier of an array is that of its items. */
function modified(type: ColumnType, modifier: number): ColumnType {
  if (modifier === -1) return type;
  return type.element ? { ...type, element: modified(type.element, modifier) } : { ...type, modifier };
}
