import type { QueryResult } from 'kysely';
import { awaitedType, type Member, type TypeIndex } from 'roastery';
import type { Database, Row } from './database.js';
import { severalRows } from './errors.js';
import { rowReader } from './mapping.js';

/** A repository's method, checked but not yet tied to a database. Checking loads no module. */
export type MethodPlan = (database: Database, types: TypeIndex) => (...args: unknown[]) => Promise<unknown>;

/** Gives the outcome of a statement the shape that the method declares. */
export function resultReader(method: Member, types: TypeIndex): (result: QueryResult<Row>) => unknown {
  const type = awaitedType(method.type);
  const primitive = type.kind === 'primitive' ? type.name : undefined;
  if (primitive === 'void') return () => undefined;
  if (type.kind === 'array' || type.kind === 'set') {
    const readElement = rowReader(type.element, types);
    return ({ rows }) => (type.kind === 'set' ? new Set(rows.map(readElement)) : rows.map(readElement));
  }
  const read = rowReader(type, types);
  return ({ rows, numAffectedRows }) => {
    if (rows.length > 1) throw severalRows(method, rows.length);
    if (rows[0] !== undefined) return read(rows[0]);
    if (primitive === 'boolean') return Boolean(numAffectedRows);
    return primitive === 'number' && numAffectedRows !== undefined ? Number(numAffectedRows) : undefined;
  };
}
