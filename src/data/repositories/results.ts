import { awaitedType, type Member, type TypeIndex } from 'roastery';
import type { Session } from '../connections/session.js';
import type { Database } from '../database.js';
import { severalRows } from '../errors.js';
import { type Entity, nameOf } from './entity.js';
import type { Fragment } from './operators.js';
import { type Answer, ask, rowsReader } from './rows.js';

/** A repository's method, checked but not yet tied to a database. Checking loads no module. */
export type MethodPlan = (database: Database, types: TypeIndex) => (...args: unknown[]) => Promise<unknown>;

const COUNTS_ROWS = new Set(['INSERT', 'UPDATE', 'DELETE', 'MERGE']);

/** A method that runs one statement. `isChange`: that writes, and returns rows too. */
export function planStatement(
  method: Member,
  entity: Entity | undefined,
  isChange: boolean,
  statementFor: (database: Database, args: readonly unknown[]) => Fragment,
): MethodPlan {
  return (database, types) => {
    const read = resultReader(method, entity, types);
    return async (...args) => {
      const { sql, parameters } = database.compile(statementFor(database, args));
      const run = (session: Session): Promise<Answer> => ask(session, sql, parameters);
      return isChange ? database.change(run, read) : read(await database.use(run));
    };
  };
}

/** Whether a method wants the rows that it deletes, and not their number. */
export function returnsRows(method: Member): boolean {
  return awaitedType(method.type).kind !== 'primitive';
}

/** Gives the outcome of a statement the shape that the method declares. */
function resultReader(method: Member, entity: Entity | undefined, types: TypeIndex): (answer: Answer) => unknown {
  const type = awaitedType(method.type);
  const primitive = type.kind === 'primitive' ? type.name : undefined;
  if (primitive === 'void') return () => undefined;
  const rowType = type.kind === 'array' || type.kind === 'set' ? type.element : type;
  const read = rowsReader(rowType, types, entity !== undefined && nameOf(rowType) === nameOf(entity.type));
  if (rowType !== type) return (answer) => (type.kind === 'set' ? new Set(read(answer)) : read(answer));
  return (answer) => {
    const { columns, rows, command, rowCount } = answer;
    if (rows.length > 1) throw severalRows(method, rows.length);
    if (rows.length === 1 && columns.length > 0) return read(answer)[0];
    const changed = COUNTS_ROWS.has(command) ? rowCount : 0;
    if (primitive === 'boolean') return changed > 0;
    return primitive === 'number' && columns.length === 0 ? changed : undefined;
  };
}
