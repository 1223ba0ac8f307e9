import type { Sql } from 'kysely';
import type { Session } from '../connections/session.js';
import type { Row } from '../database.js';
import { notAnEntity, valueRefused } from '../errors.js';
import { encode } from '../values/encode.js';
import { lossOf } from '../values/losses.js';
import { type Entity, KEY, nameOf } from './entity.js';
import type { Fragment } from './operators.js';
import type { MethodPlan } from './results.js';
import { type Answer, ask, rowsReader } from './rows.js';

/** What one column is to hold. Undefined text stands for its default. */
interface Cell {
  readonly column: string;
  /** It was read without the microseconds that its column may have. */
  readonly lacksMicroseconds: boolean;
  readonly text: string | null | undefined;
}

/** The row becomes what the entity says; a field that is undefined takes its column's default. */
export function planSave(entity: Entity): MethodPlan {
  return (database, types) => {
    const { sql } = database;
    const read = rowsReader(entity.type, types, true);
    const write = async (session: Session, values: Row): Promise<Answer> => {
      const run = (statement: Fragment): Promise<Answer> => {
        const { sql: text, parameters } = database.compile(statement);
        return ask(session, text, parameters);
      };
      const cells = await cellsOf(session, entity, values);
      const key = cells.find(({ column }) => column === KEY)!;
      const others = cells.filter((cell) => cell !== key);
      // Updating comes first, because a key that is `generated always` refuses an insert even if that would conflict.
      const updated =
        key.text !== undefined && others.length > 0 && (await run(update(sql, entity.table, key, others)));
      return updated && updated.rows.length > 0
        ? updated
        : run(insert(sql, entity.table, cells, key.text !== undefined));
    };
    return async (given) => {
      if (typeof given !== 'object' || given === null) throw notAnEntity('save', nameOf(entity.type)!);
      // The caller may change the entity while this waits for a connection.
      const values = Object.fromEntries(entity.fields.map(({ name }) => [name, (given as Row)[name]]));
      return database.change(
        (session) => write(session, values),
        (answer) => read(answer)[0],
      );
    };
  };
}

/** Before it refuses a value it looks at the table again, whose column may have been widened since. */
async function cellsOf(session: Session, entity: Entity, values: Row, isFresh = false): Promise<Cell[]> {
  const { catalog } = session;
  const { zone } = session.reading;
  const columns = await catalog.columnsOf(session, entity.table);
  const cells: Cell[] = [];
  for (const { name, column, type: declared } of entity.fields) {
    const value = name === KEY ? (values[name] ?? undefined) : values[name];
    const type = columns.get(column);
    const loss = type && lossOf(value, type, declared, { zone, isStored: true });
    if (!isFresh && (loss !== undefined || type === undefined)) {
      catalog.forget();
      return cellsOf(session, entity, values, true);
    }
    if (loss !== undefined) throw valueRefused(`The field '${name}' of ${nameOf(entity.type)}`, type!, loss);
    // For a column that is not there, PostgreSQL has the better error.
    cells.push({
      column,
      lacksMicroseconds: value != null && typeof value !== 'string' && /^timestamp(?:tz)?$/.test(type?.name ?? ''),
      text: value === undefined ? undefined : type ? encode(value, type, declared, zone) : null,
    });
  }
  return cells;
}

function update(sql: Sql, table: string, key: Cell, others: readonly Cell[]): Fragment {
  const changes = others.map((cell) => {
    const column = sql.id(cell.column);
    return cell.lacksMicroseconds
      ? sql`${column} = case when date_trunc('milliseconds', ${column}) = ${cell.text} then ${column} else ${cell.text} end`
      : sql`${column} = ${valueOf(sql, cell)}`;
  });
  return sql`update ${sql.id(table)} set ${sql.join(changes)} where ${sql.id(KEY)} = ${key.text} returning *`;
}

function insert(sql: Sql, table: string, cells: readonly Cell[], hasKey: boolean): Fragment {
  const columns = cells.map(({ column }) => sql.id(column));
  const row = sql.join(cells.map((cell) => valueOf(sql, cell)));
  const statement = sql`insert into ${sql.id(table)} (${sql.join(columns)}) values (${row})`;
  if (!hasKey) return sql`${statement} returning *`;
  // Another caller may have inserted that key since the update.
  const changes = columns.map((column) => sql`${column} = excluded.${column}`);
  return sql`${statement} on conflict (${sql.id(KEY)}) do update set ${sql.join(changes)} returning *`;
}

function valueOf(sql: Sql, { text }: Cell): Fragment {
  return text === undefined ? sql`default` : sql.val(text);
}
