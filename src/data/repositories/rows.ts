import { type Declaration, type Member, membersOf, type Type, type TypeIndex } from 'roastery';
import type { Row } from './database.js';

/** A field of an entity or a result, and its column. */
export interface Field {
  readonly name: string;
  readonly column: string;
  readonly type: Type;
  readonly optional: boolean;
}

/** 'unitPrice' gives 'unit_price', and 'HTTPLog' gives 'http_log'. */
export function snakeCase(name: string): string {
  return name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toLowerCase();
}

/** None unless the type is an object whose source is known. */
export function fieldsOf(type: Type): Field[] {
  if (type.kind === 'intersection') return type.members.flatMap(fieldsOf);
  const members: readonly Member[] =
    type.kind === 'named' ? membersOf(type) : type.kind === 'object' ? type.members : [];
  return members
    .filter(
      (member) =>
        member.kind === 'field' && !member.static && !member.name.startsWith('#') && member.type.kind !== 'function',
    )
    .map(({ name, type: fieldType, optional }) => ({ name, column: snakeCase(name), type: fieldType, optional }));
}

/** Turns rows into values of a declared type: objects by their fields, anything simple from the first column. */
export function rowReader(type: Type, types: TypeIndex): (row: Row) => unknown {
  const fields = fieldsOf(type);
  if (fields.length > 0) return objectReader(fields, prototypeOf(type, types));
  if (type.kind !== 'unknown' && type.kind !== 'record')
    return (row) => fromColumn(Object.values(row)[0], type) ?? undefined;
  return (row) => Object.fromEntries(Object.entries(row).map(([column, value]) => [camelCase(column), value]));
}

/** pg would send a list of objects as a PostgreSQL array, which a json column refuses. */
export function toColumn(value: unknown, type: Type): unknown {
  const isListOfObjects =
    type.kind === 'array' && (type.element.kind === 'record' || fieldsOf(type.element).length > 0);
  return isListOfObjects && value != null ? JSON.stringify(value) : value;
}

function objectReader(fields: readonly Field[], prototype: object): (row: Row) => object {
  return (row) => {
    const entity: Row = Object.create(prototype);
    for (const { name, column, type, optional } of fields) {
      // PostgreSQL folds an alias that is not quoted to lower case.
      const found = [column, name, name.toLowerCase()].find((key) => Object.hasOwn(row, key));
      if (found !== undefined && !(optional && row[found] === null)) entity[name] = fromColumn(row[found], type);
    }
    return entity;
  };
}

/** The drivers give bigint and numeric columns as text or as numbers, each in its own way. */
function fromColumn(value: unknown, type: Type): unknown {
  if (Array.isArray(value) && type.kind === 'array') return value.map((item) => fromColumn(item, type.element));
  const isScalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
  if (!isScalar || type.kind !== 'primitive') return value;
  if (type.name === 'number') return Number(value);
  if (type.name === 'bigint') return BigInt(value);
  if (type.name === 'boolean') return Number(value) !== 0;
  return type.name === 'string' ? String(value) : value;
}

/** The class whose objects hold the rows of a result of this type, if there is one to load. */
export function rowClassOf(type: Type): Declaration | undefined {
  if (type.kind === 'promise') return rowClassOf(type.value);
  if (type.kind === 'array' || type.kind === 'set') return rowClassOf(type.element);
  const declaration = type.kind === 'named' ? type.declaration : undefined;
  return declaration?.kind === 'class' && declaration.exported && !declaration.opaque ? declaration : undefined;
}

/** A class's constructor is not run, since a row may not hold what it takes. */
function prototypeOf(type: Type, types: TypeIndex): object {
  const declaration = rowClassOf(type);
  return declaration === undefined ? Object.prototype : types.loadClass(declaration).prototype;
}

function camelCase(column: string): string {
  return column.replace(/(?<=[^_])_([a-z])/g, (_match, letter: string) => letter.toUpperCase());
}
