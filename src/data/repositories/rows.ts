import type { Declaration, Type, TypeIndex } from 'roastery';
import type { Reply } from '../connections/engine.js';
import type { Session } from '../connections/session.js';
import type { Row } from '../database.js';
import { valueUnreadable } from '../errors.js';
import type { ColumnType } from '../values/column-type.js';
import { fieldsOf, UNKNOWN } from '../values/declared-types.js';
import { decode, type Reading, Unreadable } from '../values/decode.js';

/** A reply, with all that it takes to read it. */
export interface Answer extends Reply {
  readonly types: readonly ColumnType[];
  readonly reading: Reading;
}

export async function ask(session: Session, text: string, values: readonly unknown[]): Promise<Answer> {
  const reply = await session.run(text, values);
  return { ...reply, types: await session.typesOf(reply.columns), reading: session.reading };
}

/** Turns rows into values of a declared type: objects by their fields, anything simple from the first column. */
export function rowsReader(type: Type, types: TypeIndex, isEntity: boolean): (answer: Answer) => unknown[] {
  const fields = fieldsOf(type);
  const prototype = prototypeOf(type, types);
  return ({ columns, rows, types: columnTypes, reading: common }) => {
    const reading = { ...common, isExact: isEntity };
    const read = (row: Answer['rows'][number], at: number, declared: Type): unknown => {
      try {
        return decode(row[at]!, columnTypes[at]!, declared, reading);
      } catch (error) {
        throw error instanceof Unreadable ? valueUnreadable(columns[at]!.name, declared) : error;
      }
    };
    if (type.kind === 'unknown' || type.kind === 'record') {
      const declared = type.kind === 'record' ? type.value : UNKNOWN;
      const names = columns.map(({ name }) => camelCase(name));
      return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, read(row, at, declared)])));
    }
    if (fields.length === 0) return rows.map((row) => read(row, 0, type) ?? undefined);

    const positions = new Map(columns.map(({ name }, at) => [name, at]));
    const found = fields.flatMap((field) => {
      // PostgreSQL folds an alias that is not quoted to lower case.
      const at = positions.get(field.column) ?? positions.get(field.name) ?? positions.get(field.name.toLowerCase());
      return at === undefined ? [] : { ...field, at };
    });
    return rows.map((row) => {
      const object: Row = Object.create(prototype);
      for (const field of found)
        if (!field.optional || row[field.at] !== null) object[field.name] = read(row, field.at, field.type);
      return object;
    });
  };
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
