// Both engines are sent the same text for a value, since their drivers would each write it in their own way.

import type { Type } from 'roastery';
import { formatArray, type Items } from './array-text.js';
import { type ColumnType, delimiterOf, familyOf } from './column-type.js';
import { kindOf, partOf } from './declared-types.js';
import { parseJson, toJson } from './json.js';
import { formatMoment, jsonTextOf, momentOf, type Zone } from './times.js';

const TEXT: ColumnType = { oid: 25, name: 'text', modifier: -1 };

/** `type` is the declared one. Without it, a string is the text for PostgreSQL already. */
export function encode(value: unknown, column: ColumnType, type: Type | undefined, zone: Zone): string | null {
  if (value === undefined || value === null) return null;
  if (typeof value === 'string' && (type === undefined || column.element !== undefined)) return value;
  if (hasOwnForm(value))
    return encode(
      value.toPostgres((part) => encode(part, TEXT, undefined, zone)),
      column,
      undefined,
      zone,
    );
  if (column.element !== undefined && isList(value))
    return formatArray(encodeItems(value, column.element, type, zone), delimiterOf(column.element));
  switch (familyOf(column)) {
    case 'json':
      return isJsonText(value, type) ? value : (toJson(value) ?? null);
    case 'time': {
      const moment = momentOf(value, zone);
      return moment?.isAbsolute ? formatMoment(moment, column.name, zone) : (jsonTextOf(value) ?? String(value));
    }
    case 'bytes':
      return encodeSimply(typeof value === 'string' ? Buffer.from(value) : value);
    case 'integer':
    case 'decimal':
      return encodeSimply(typeof value === 'boolean' ? Number(value) : value);
    case 'float':
      return Object.is(value, -0) ? '-0' : encodeSimply(value);
    default:
      return encodeSimply(value);
  }
}

export function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

/** A list in a list is a further dimension, unless each item is JSON. */
export function isDimension(item: unknown, element: ColumnType): item is unknown[] {
  return Array.isArray(item) && familyOf(element) !== 'json';
}

/** An object or a list as JSON text is stored as that, where SQL can look into it. Not if the field may be a document too. */
export function isJsonText(value: unknown, type: Type | undefined): value is string {
  if (typeof value !== 'string' || type === undefined || kindOf(type) === 'unknown') return false;
  return /^\s*[{[]/.test(value) && parseJson(value) !== undefined;
}

/** pg's convention for an object that says how it is sent. */
export function hasOwnForm(value: unknown): value is { toPostgres(prepare: (part: unknown) => unknown): unknown } {
  return typeof (value as { toPostgres?: unknown }).toPostgres === 'function';
}

/** An object that is its text, such as a URL or a library's decimal. */
export function hasOwnText(value: object): boolean {
  return !Array.isArray(value) && typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
}

function encodeItems(items: Iterable<unknown>, element: ColumnType, type: Type | undefined, zone: Zone): Items {
  const itemType = type && partOf(type);
  return Array.from(items, (item) =>
    isDimension(item, element) ? encodeItems(item, element, itemType, zone) : encode(item, element, itemType, zone),
  );
}

function encodeSimply(value: NonNullable<unknown>): string | null {
  if (typeof value !== 'object') return String(value);
  if (ArrayBuffer.isView(value))
    return `\\x${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')}`;
  return hasOwnText(value) ? (jsonTextOf(value) ?? String(value)) : (toJson(value) ?? null);
}
