import type { PostgresPool, PostgresPoolClient } from 'kysely';
import { transactionLeftOpen } from '../errors.js';
import { type ColumnType, familyOf } from '../values/column-type.js';
import { UNKNOWN } from '../values/declared-types.js';
import { decode } from '../values/decode.js';
import type { Session } from './session.js';

/** Where the statements of one of Kysely's connections go. */
export interface Channel {
  query(text: string, values: readonly unknown[]): Promise<object>;
  release(): void;
}

/** What Kysely's dialect takes for pg's pool. */
export function poolForKysely(open: () => Promise<Channel>): PostgresPool {
  return { connect: open as () => Promise<PostgresPoolClient>, end: async () => {} };
}

/** A connection of Kysely's own, on which it may run a transaction. */
export function channelTo(session: Session): Channel {
  let hasFailed = false;
  return {
    async query(text, values) {
      hasFailed = true;
      const result = await runForKysely(session, text, values);
      hasFailed = false;
      return result;
    },
    release() {
      // The error of a statement is not hidden.
      const isLeftOpen = session.hasBegun && !hasFailed;
      session.release();
      if (isLeftOpen) throw transactionLeftOpen();
    },
  };
}

/** Values are the driver's, which users' types for Kysely describe. Only a Date must mean what it does to a repository. */
export async function runForKysely(session: Session, text: string, values: readonly unknown[]): Promise<object> {
  const { columns, rows, command, rowCount } = await session.run(text, values);
  const types = await session.typesOf(columns);
  const { reading } = session;
  const read = (cell: string | null, type: ColumnType): unknown => {
    const native = cell === null ? null : reading.parseNatively(cell, type.oid);
    const isDate =
      familyOf(type.element ?? type) === 'time' && [native].flat(Infinity).some((it) => it instanceof Date);
    return isDate ? decode(cell, type, UNKNOWN, reading) : native;
  };
  const objects = rows.map((row) =>
    Object.fromEntries(columns.map(({ name }, at) => [name, read(row[at]!, types[at]!)])),
  );
  return { command, rowCount, rows: objects };
}
