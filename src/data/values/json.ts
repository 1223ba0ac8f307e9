import type { Type } from 'roastery';
import { isWrittenAs, parseBigInt } from './decimals.js';
import { type Kind, kindOf, narrow, partOf } from './declared-types.js';
import { parseMoment, type Zone } from './times.js';

const TEXT_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.]*(?:e[+-]?\d+)?)/gis;
/** A double holds any 15 digits. */
const MANY_DIGITS = /[\d.]{16}|\de[+-]?\d{3}/i;

/** No text of `jsonb` can start with it. */
const NUMERAL = '\0';

export interface Revival {
  readonly zone: Zone;
  /** For JSON from `parseWithNumerals`. */
  readNumeral?(numeral: string, wanted: Kind): unknown;
}

/** Undefined for what JSON has no form for. */
export function toJson(value: unknown): string | undefined {
  return JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === 'bigint') return String(part);
    return part instanceof Set || part instanceof Map ? [...part] : part;
  });
}

/** Undefined if the text is no JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function hasInexactNumber(json: string): boolean {
  if (!MANY_DIGITS.test(json)) return false;
  return [...json.matchAll(TEXT_OR_NUMBER)].some(([, text]) => isRounded(text));
}

/** A number that a double would round is kept as marked text, until `revive` knows its declared type. */
export function parseWithNumerals(json: string): unknown {
  const mark = (token: string, text: string | undefined): string =>
    isRounded(text) ? JSON.stringify(NUMERAL + text) : token;
  return JSON.parse(json.replace(TEXT_OR_NUMBER, mark));
}

/** Turns parsed JSON into what its type declares. A part that has another form is left as it is. */
export function revive(value: unknown, declared: Type, how: Revival): unknown {
  const type = narrow(declared, value);
  const kind = kindOf(type);
  if (how.readNumeral && typeof value === 'string' && value.startsWith(NUMERAL))
    return how.readNumeral(value.slice(1), kind);
  if (kind === 'bigint' && (typeof value === 'string' || typeof value === 'number'))
    return parseBigInt(String(value)) ?? value;
  if (kind === 'Date' && typeof value === 'string') {
    const time = parseMoment(value, how.zone)?.time ?? Date.parse(value);
    return Number.isNaN(time) ? value : new Date(time);
  }
  if (typeof value !== 'object' || value === null || (type.kind === 'unknown' && !how.readNumeral)) return value;
  if (kind === 'Buffer' || kind === 'Uint8Array') {
    const bytes = ('data' in value ? value.data : Object.values(value)) as number[];
    return kind === 'Buffer' ? Buffer.from(bytes) : Uint8Array.from(bytes);
  }
  if (!Array.isArray(value))
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, revive(part, partOf(type, key), how)]));
  if (type.kind === 'map' && value.every(Array.isArray))
    return new Map(value.map(([key, part]) => [revive(key, type.key, how), revive(part, type.value, how)]));
  const items = value.map((item) => revive(item, partOf(type), how));
  return kind === 'set' ? new Set(items) : items;
}

function isRounded(numeral: string | undefined): boolean {
  return numeral !== undefined && !isWrittenAs(Number(numeral), numeral);
}
