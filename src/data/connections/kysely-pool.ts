import type { PostgresPool, PostgresPoolClient } from 'kysely';
import { type ColumnType, familyOf } from '../values/column-type.js';
import { UNKNOWN } from '../values/declared-types.js';
import { decode } from '../values/decode.js';
import type { Reply } from './engine.js';
import type { Session } from './session.js';

/** Where the statements of one of Kysely's connections go. */
export interface Channel {
  use<T>(text: string, work: (session: Session) => Promise<T>): Promise<T>;
  release(): void;
}

/** What Kysely's dialect takes for pg's pool. */
export function poolForKysely(open: () => Promise<Channel>): PostgresPool {
  return {
    async connect() {
      const channel = await open();
      const query = (text: string, values: readonly unknown[]): Promise<object> =>
        channel.use(text, async (session) => resultOf(await session.run(text, values), session));
      return { query, release: channel.release } as unknown as PostgresPoolClient;
    },
    end: async () => {},
  };
}

/** Values are the driver's, which users' types for Kysely describe. Only a Date must mean what it does to a repository. */
async function resultOf({ columns, rows, command, rowCount }: Reply, session: Session): Promise<object> {
  const types = await session.typesOf(columns);
  const { reading } = session;
  const read = (text: string | null, type: ColumnType): unknown => {
    const native = text === null ? null : reading.parseNatively(text, type.oid);
    const isDate =
      familyOf(type.element ?? type) === 'time' && [native].flat(Infinity).some((it) => it instanceof Date);
    return isDate ? decode(text, type, UNKNOWN, reading) : native;
  };
  const objects = rows.map((row) =>
    Object.fromEntries(columns.map(({ name }, at) => [name, read(row[at]!, types[at]!)])),
  );
  return { command, rowCount, rows: objects };
}
