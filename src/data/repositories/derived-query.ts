import type { Sql } from 'kysely';
import type { Member } from 'roastery';
import { Argument } from '../connections/session.js';
import { wrongParameterCount } from '../errors.js';
import { type Entity, KEY } from './entity.js';
import type { Fragment } from './operators.js';
import { type Criterion, parseQueryName, type QueryName } from './query-name.js';
import { type MethodPlan, planStatement, returnsRows } from './results.js';

/** A method whose name says what it asks. */
export function planDerivedQuery(method: Member, entity: Entity): MethodPlan {
  const query = parseQueryName(method, entity.fields);
  const needed = query.alternatives.flat().reduce((sum, { operator }) => sum + operator.arity, 0);
  const declared = method.signatures[0]!.parameters.length;
  if (needed !== declared) throw wrongParameterCount(method, needed, declared);
  const isRead = query.action === 'delete' && returnsRows(method);
  return planStatement(method, entity, isRead, ({ sql }, args) =>
    statementOf(sql, query, sql`from ${sql.id(entity.table)} ${whereClause(sql, query, args)}`, isRead),
  );
}

function statementOf(sql: Sql, { action, order, limit }: QueryName, rows: Fragment, isRead: boolean): Fragment {
  switch (action) {
    case 'count':
      return sql`select count(*) ${rows}`;
    case 'exists':
      return sql`select exists (select 1 ${rows})`;
    case 'delete':
      return isRead ? sql`delete ${rows} returning *` : sql`delete ${rows}`;
    case 'find': {
      const keys = order.map(
        ({ field, descending }) => sql`${sql.id(field.column)} ${sql.raw(descending ? 'desc' : 'asc')}`,
      );
      // The key breaks ties, so that the same rows always come in the same order.
      const sorted = sql`select * ${rows} order by ${sql.join([...keys, sql.id(KEY)])}`;
      return limit === undefined ? sorted : sql`${sorted} limit ${limit}`;
    }
  }
}

function whereClause(sql: Sql, { alternatives }: QueryName, args: readonly unknown[]): Fragment {
  if (alternatives.length === 0) return sql``;
  const unused = [...args];
  const allOf = (criteria: readonly Criterion[]): Fragment =>
    sql.join(
      criteria.map((criterion) => conditionOf(sql, criterion, unused.splice(0, criterion.operator.arity))),
      sql` and `,
    );
  return sql`where ${sql.join(alternatives.map(allOf), sql` or `)}`;
}

function conditionOf(sql: Sql, { field, operator, ignoreCase }: Criterion, values: unknown[]): Fragment {
  const column = sql.id(field.column);
  const bind = (value: unknown): Fragment => {
    const type =
      Array.isArray(value) && operator.takesList ? ({ kind: 'array', element: field.type } as const) : field.type;
    return sql.val(new Argument(value, type, `The value for '${field.name}'`));
  };
  if (!ignoreCase) return operator.build({ sql, column, values, bind });
  const bindInLowerCase = (value: unknown): Fragment =>
    Array.isArray(value)
      ? sql`select lower(item) from unnest(${bind(value)}::text[]) item`
      : sql`lower(${bind(value)})`;
  return operator.build({ sql, column: sql`lower(${column})`, values, bind: bindInLowerCase });
}
