import type { RawBuilder, Sql } from 'kysely';

export type Fragment = RawBuilder<unknown>;

export interface Comparison {
  readonly sql: Sql;
  readonly column: Fragment;
  readonly values: readonly unknown[];
  /** Makes a bound parameter of a value, in lower case if the column is. */
  bind(value: unknown): Fragment;
}

export interface Operator {
  /** How many parameters it takes. */
  readonly arity: number;
  /** Its parameter is a list of the field's values. */
  readonly takesList?: true;
  build(comparison: Comparison): Fragment;
}

function unary(test: string): Operator {
  return { arity: 0, build: ({ sql, column }) => sql`${column} ${sql.raw(test)}` };
}

function binary(sign: string, prepare = (value: unknown): unknown => value): Operator {
  return {
    arity: 1,
    build: ({ sql, column, values, bind }) => sql`${column} ${sql.raw(sign)} ${bind(prepare(values[0]))}`,
  };
}

/** In SQL nothing equals null, so a missing value asks whether the column is null. */
function equality(sign: string, ifMissing: Operator): Operator {
  const otherwise = binary(sign);
  return { arity: 1, build: (comparison) => (comparison.values[0] == null ? ifMissing : otherwise).build(comparison) };
}

/** One array parameter, which may be empty and of any length. */
function membership(test: string): Operator {
  return {
    arity: 1,
    takesList: true,
    build: ({ sql, column, values, bind }) =>
      sql`${column} ${sql.raw(test)}(${bind([...(values[0] as Iterable<unknown>)])})`,
  };
}

/** The value's own `%` and `_` are text, not wildcards. */
function textSearch(sign: string, before: string, after: string): Operator {
  return binary(sign, (value) => (value == null ? null : before + String(value).replace(/[\\%_]/g, '\\$&') + after));
}

const IS_NULL = unary('is null');
const IS_NOT_NULL = unary('is not null');

const KEYWORDS: [string[], Operator][] = [
  [['', 'Equals'], equality('=', IS_NULL)],
  [['Not'], equality('<>', IS_NOT_NULL)],
  [['Null'], IS_NULL],
  [['NotNull'], IS_NOT_NULL],
  [['True'], unary('is true')],
  [['False'], unary('is false')],
  [['LessThan', 'Before'], binary('<')],
  [['LessThanEqual'], binary('<=')],
  [['GreaterThan', 'After'], binary('>')],
  [['GreaterThanEqual'], binary('>=')],
  [
    ['Between'],
    {
      arity: 2,
      build: ({ sql, column, values, bind }) => sql`${column} between ${bind(values[0])} and ${bind(values[1])}`,
    },
  ],
  [['In'], membership('= any')],
  [['NotIn'], membership('<> all')],
  [['Like'], binary('like')],
  [['NotLike'], binary('not like')],
  [['StartingWith', 'StartsWith'], textSearch('like', '', '%')],
  [['EndingWith', 'EndsWith'], textSearch('like', '%', '')],
  [['Containing', 'Contains'], textSearch('like', '%', '%')],
  [['NotContaining'], textSearch('not like', '%', '%')],
];

/** By the words that may follow a field in a method's name. Each may have `Is` before it. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  KEYWORDS.flatMap(([words, operator]) =>
    words.flatMap((word) => [[word, operator] as const, [`Is${word}`, operator] as const]),
  ),
);
