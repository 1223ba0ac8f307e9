// PostgreSQL rounds and cuts a value to fit its column without a word, and JSON drops what it has no form for.

import type { Type } from 'roastery';
import { type ColumnType, familyOf } from './column-type.js';
import { isWrittenAs, parseDecimal, throughReal } from './decimals.js';
import { partOf } from './declared-types.js';
import { decode, type Reading, Unreadable } from './decode.js';
import { encode, hasOwnForm, hasOwnText, isDimension, isJsonText, isList } from './encode.js';
import { momentOf, parseMoment, type Zone } from './times.js';

/** PostgreSQL adds this to a length, and to a precision and scale. */
const MODIFIER_OFFSET = 4;
const MICROSECONDS = 6;
const CENTS = 2;
const LONGEST_NAME = 63;
const NOT_THE_SAME = 'it would come back as another value';
const LONE_SURROGATE = /\p{Surrogate}/u;

export interface Destination {
  readonly zone: Zone;
  /** False for a parameter, whose column's limits are not known. */
  readonly isStored: boolean;
}

/** What would happen to a value on its way, as the end of a sentence. Undefined if nothing would. */
export function lossOf(
  value: unknown,
  column: ColumnType,
  declared: Type | undefined,
  to: Destination,
): string | undefined {
  if (value === undefined || value === null || hasOwnForm(value)) return undefined;
  if (column.element !== undefined) return isList(value) ? lossOfItems(value, column.element, declared, to) : undefined;
  if (value instanceof Date && Number.isNaN(value.getTime())) return 'it is an invalid Date';
  if (column.name === 'int8' && typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return 'a number that large may have been rounded already';
  const family = familyOf(column);
  if (family !== 'json' && typeof value === 'string' && LONE_SURROGATE.test(value))
    return 'it has half of a character, which UTF-8 cannot hold';
  if (declared === undefined || (family !== 'json' && !to.isStored)) return undefined;

  const text = encode(value, column, declared, to.zone);
  if (text === null) return 'JSON has no form for it';
  if (family === 'time') return lossOfTime(value, text, column, to.zone);
  return lossInColumn(text, column) ?? (comesBack(value, text, column, declared, to.zone) ? undefined : NOT_THE_SAME);
}

function lossOfItems(
  items: Iterable<unknown>,
  element: ColumnType,
  type: Type | undefined,
  to: Destination,
): string | undefined {
  const itemType = type && partOf(type);
  for (const item of items) {
    const isInner = isDimension(item, element);
    if (isInner && item.length === 0) return 'an array of empty arrays would come back empty';
    const loss = isInner ? lossOfItems(item, element, itemType, to) : lossOf(item, element, itemType, to);
    if (loss !== undefined) return loss;
  }
  return undefined;
}

function lossOfTime(value: unknown, text: string, column: ColumnType, zone: Zone): string | undefined {
  const moment = momentOf(value, zone);
  if (moment === undefined) return undefined;
  const kept = parseMoment(encode(new Date(moment.time), column, undefined, zone)!, zone);
  const isSame = kept?.time === moment.time && (typeof value !== 'number' || value === moment.time);
  if (column.name === 'date') return isSame ? undefined : `it is not at midnight ${zone === 'utc' ? 'UTC' : 'here'}`;
  return isSame || !moment.isAbsolute ? lossInColumn(text, column) : NOT_THE_SAME;
}

function lossInColumn(text: string, { name, modifier }: ColumnType): string | undefined {
  switch (name) {
    case 'numeric':
      // The scale is the lowest eleven bits, with a sign.
      return modifier === -1 ? undefined : lossOfDecimals(text, ((modifier - MODIFIER_OFFSET) << 21) >> 21);
    case 'money':
      return lossOfDecimals(text, CENTS);
    case 'name':
      return Buffer.byteLength(text) > LONGEST_NAME ? `it would be cut to ${LONGEST_NAME} bytes` : undefined;
    case 'float4':
    case 'float8': {
      const kept = name === 'float4' ? throughReal(Number(text)) : Number(text);
      return parseDecimal(text) && !isWrittenAs(kept, text) ? 'it would be rounded' : undefined;
    }
    case 'varchar': {
      const excess = modifier === -1 || !text.endsWith(' ') ? '' : [...text].slice(modifier - MODIFIER_OFFSET).join('');
      return /^ +$/.test(excess) ? 'the spaces at its end would be cut off' : undefined;
    }
    case 'time':
      return /\d\s*(?:z|[+-]\d[\d:]*)$/i.test(text) ? 'its offset would be dropped' : lossOfSeconds(text, modifier);
    case 'timetz':
    case 'timestamp':
    case 'timestamptz':
    case 'interval':
      return lossOfSeconds(text, modifier);
    default:
      return undefined;
  }
}

function lossOfDecimals(text: string, scale: number): string | undefined {
  const decimal = parseDecimal(text);
  return decimal?.digits && -decimal.exponent > scale ? `it would be rounded to ${scale} decimal(s)` : undefined;
}

function lossOfSeconds(text: string, modifier: number): string | undefined {
  // The higher bits name the fields of an interval.
  const precision = Math.min(modifier & 0xffff, MICROSECONDS);
  const fraction = /:\d\d\.(\d+)/.exec(text)?.[1] ?? '';
  return /[1-9]/.test(fraction.slice(precision))
    ? `its seconds would be rounded to ${precision} decimal(s)`
    : undefined;
}

function comesBack(value: NonNullable<unknown>, text: string, column: ColumnType, type: Type, zone: Zone): boolean {
  const family = familyOf(column);
  // The column reads these by its own rules, and they come back in its spelling.
  const isSpelt = typeof value === 'object' ? isKnownByText(value) : family !== 'other';
  if (family === 'json' ? isJsonText(value, type) : isSpelt) return true;
  const reading: Reading = { zone, isExact: true, parseNatively: (raw) => raw };
  try {
    return isSameValue(value, decode(text, column, type, reading));
  } catch (error) {
    if (error instanceof Unreadable) return false;
    throw error;
  }
}

function isKnownByText(value: object): boolean {
  return hasOwnText(value) && !(value instanceof Date) && !ArrayBuffer.isView(value);
}

/** By content. A caller in JavaScript may give '5' for a number, and an object of a class comes back as a plain one. */
function isSameValue(saved: unknown, back: unknown): boolean {
  if (saved == null || back == null) return saved == null && back == null;
  if (typeof saved === 'bigint') return saved === back;
  if (typeof saved === 'string' && back instanceof Date) return Date.parse(saved) === back.getTime();
  if (typeof saved !== 'object') return typeof back !== 'object' && String(saved) === String(back);
  if (saved instanceof Date) return back instanceof Date && saved.getTime() === back.getTime();
  if (saved instanceof Uint8Array) return back instanceof Uint8Array && Buffer.compare(saved, back) === 0;
  if (typeof (saved as { toJSON?: unknown }).toJSON === 'function') return true;
  if (tagOf(saved) !== tagOf(back)) return false;
  if (isList(saved) || saved instanceof Map) {
    const [items, others] = [[...saved], [...(back as Iterable<unknown>)]];
    return items.length === others.length && items.every((item, at) => isSameValue(item, others[at]));
  }
  const fields = new Map(Object.entries(back));
  return tagOf(saved) === tagOf({}) && Object.entries(saved).every(([key, part]) => isSameValue(part, fields.get(key)));
}

function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}
