import type { Declaration, Type } from 'roastery';
import { entityUnknown } from '../errors.js';
import { type Field, fieldsOf, snakeCase } from '../values/declared-types.js';

export const KEY = 'id';

/** The type that a repository stores, and its table. */
export interface Entity {
  readonly type: Type;
  readonly table: string;
  readonly fields: readonly Field[];
}

export function entityOf(type: Type | undefined, repository: Declaration): Entity {
  const name = type && nameOf(type);
  const fields = type === undefined ? [] : fieldsOf(type);
  if (type === undefined || name === undefined || !fields.some((field) => field.name === KEY))
    throw entityUnknown(repository);
  return { type, table: snakeCase(name), fields };
}

export function nameOf(type: Type): string | undefined {
  return type.kind === 'named' ? type.declaration.name : type.aliases?.[0]?.declaration.name;
}
