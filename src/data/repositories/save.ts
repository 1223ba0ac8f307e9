import type { Sql } from 'kysely';
import type { Row } from './database.js';
import { type Entity, KEY } from './entity.js';
import { type Field, rowReader, toColumn } from './mapping.js';
import type { Fragment } from './operators.js';
import type { MethodPlan } from './results.js';

/** The row becomes what the entity says; a field that is undefined takes its column's default. */
export function planSave(entity: Entity): MethodPlan {
  return (database, types) => {
    const read = rowReader(entity.type, types);
    return async (given) => {
      const values = given as Row;
      // Updating comes first, because a key that is `generated always` refuses an insert even if that would conflict.
      const canUpdate = values[KEY] != null && entity.fields.length > 1;
      const updated = canUpdate ? (await database.execute(update(database.sql, entity, values))).rows[0] : undefined;
      return read(updated ?? (await database.execute(insert(database.sql, entity, values))).rows[0]!);
    };
  };
}

function update(sql: Sql, { table, fields }: Entity, values: Row): Fragment {
  const changes = fields
    .filter(({ name }) => name !== KEY)
    .map((field) => sql`${sql.id(field.column)} = ${valueOf(sql, field, values)}`);
  return sql`update ${sql.id(table)} set ${sql.join(changes)} where ${sql.id(KEY)} = ${sql.val(values[KEY])} returning *`;
}

function insert(sql: Sql, { table, fields }: Entity, values: Row): Fragment {
  const columns = fields.map(({ column }) => sql.id(column));
  const row = sql.join(fields.map((field) => valueOf(sql, field, values)));
  const statement = sql`insert into ${sql.id(table)} (${sql.join(columns)}) values (${row})`;
  if (values[KEY] == null) return sql`${statement} returning *`;
  // Another caller may have inserted that key since the update.
  const changes = columns.map((column) => sql`${column} = excluded.${column}`);
  return sql`${statement} on conflict (${sql.id(KEY)}) do update set ${sql.join(changes)} returning *`;
}

function valueOf(sql: Sql, { name, type }: Field, values: Row): Fragment {
  const value = values[name];
  return value === undefined || (value === null && name === KEY) ? sql`default` : sql.val(toColumn(value, type));
}
