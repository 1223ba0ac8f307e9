// Both engines answer with the same text, which is read here by the column's type and the declared one.

import { isUtf8 } from 'node:buffer';
import type { Type } from 'roastery';
import { type Items, parseArray } from './array-text.js';
import { type ColumnType, delimiterOf, familyOf } from './column-type.js';
import { isWrittenAs, parseBigInt } from './decimals.js';
import { type Kind, kindOf, partOf } from './declared-types.js';
import { hasInexactNumber, parseJson, parseWithNumerals, revive } from './json.js';
import { parseMoment, toIsoText, type Zone } from './times.js';

export interface Reading {
  readonly zone: Zone;
  /** The value may be saved again, so not even a fraction may be rounded. */
  readonly isExact: boolean;
  /** What the driver makes of a type that means nothing to us, such as `interval`. */
  parseNatively(text: string, oid: number): unknown;
}

/** The declared type cannot hold the value. */
export class Unreadable extends Error {}

export function decode(text: string | null, column: ColumnType, type: Type, reading: Reading): unknown {
  if (text === null) return null;
  const kind = kindOf(type);
  if (column.element !== undefined)
    return kind === 'string'
      ? text
      : decodeItems(parseArray(text, delimiterOf(column.element)), column.element, type, reading);
  const family = familyOf(column);
  switch (family) {
    case 'json':
      return decodeJson(text, type, reading);
    case 'time':
      return decodeTime(text, column, kind, reading.zone);
    case 'bytes':
      return decodeBytes(text, kind);
    case 'boolean':
      return kind === 'number' ? Number(text === 't') : kind === 'string' ? String(text === 't') : text === 't';
  }
  // A `char(n)` is filled up with spaces.
  const plain = column.name === 'bpchar' ? withoutPadding(text) : text;
  switch (kind) {
    case 'string':
      return plain;
    case 'number':
      // PostgreSQL and JavaScript may print one double in different ways.
      return family === 'float' ? Number(text) : decodeNumber(plain, reading.isExact);
    case 'bigint':
      return parseBigInt(plain) ?? unreadable();
    case 'boolean':
      return !/^(?:f|false|n|no|off)$/i.test(plain) && Number(plain) !== 0;
    case 'Date':
      return Number.isNaN(Date.parse(plain)) ? plain : new Date(plain);
    case 'Buffer':
    case 'Uint8Array':
      return decodeBytes(plain, kind);
    case 'unknown':
      return family === 'float' || (family === 'integer' && Number.isSafeInteger(Number(text))) ? Number(text) : plain;
    default: {
      if (parseJson(plain) instanceof Object) return decodeJson(plain, type, reading);
      return reading.parseNatively(text, column.oid);
    }
  }
}

function decodeItems(items: Items, element: ColumnType, type: Type, reading: Reading): unknown {
  const itemType = partOf(type);
  const values = items.map((item) =>
    typeof item === 'object' && item !== null
      ? decodeItems(item, element, itemType, reading)
      : decode(item, element, itemType, reading),
  );
  return kindOf(type) === 'set' ? new Set(values) : values;
}

function decodeJson(text: string, type: Type, { isExact, zone }: Reading): unknown {
  const value: unknown = JSON.parse(text);
  const kind = kindOf(type);
  if (value === null) return null;
  if (kind === 'bigint' && typeof value === 'number') return parseBigInt(text) ?? unreadable();
  if (kind === 'number' && typeof value === 'string') return decodeNumber(value, isExact);
  if (kind === 'string' && typeof value !== 'string') return hasInexactNumber(text) ? text : JSON.stringify(value);
  if (!hasInexactNumber(text)) return revive(value, type, { zone });
  const readNumeral = (numeral: string, wanted: Kind): unknown =>
    wanted === 'bigint'
      ? (parseBigInt(numeral) ?? unreadable())
      : wanted === 'string'
        ? numeral
        : decodeNumber(numeral, isExact);
  return revive(parseWithNumerals(text), type, { zone, readNumeral });
}

function decodeTime(text: string, column: ColumnType, kind: Kind, zone: Zone): unknown {
  const isInfinite = text.endsWith('infinity');
  if (kind === 'string' && (isInfinite || column.name === 'date')) return text;
  if (isInfinite) return text.startsWith('-') ? -Infinity : Infinity;
  const moment = parseMoment(text, zone) ?? unreadable();
  return kind === 'string' ? toIsoText(moment) : kind === 'number' ? moment.time : new Date(moment.time);
}

function decodeBytes(text: string, kind: Kind): unknown {
  const bytes = text.startsWith('\\x') ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text);
  // Bytes that are no text would be spoilt when the string is saved again.
  if (kind === 'string' && isUtf8(bytes)) return bytes.toString();
  return kind === 'Uint8Array' ? new Uint8Array(bytes) : bytes;
}

/** An average may be rounded in its fraction. The whole part never is, since it may be a key. */
function decodeNumber(text: string, isExact: boolean): number {
  const number = Number(text);
  const isNear = !isExact && Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  return isNear || isWrittenAs(number, text) ? number : unreadable();
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

function unreadable(): never {
  throw new Unreadable();
}
