import type { Type } from 'roastery';
import { isWrittenAs, parseBigInt } from './decimals.js';
import { kindOf, partOf } from './declared-types.js';

const TEXT_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.]*(?:e[+-]?\d+)?)/gis;
/** A double holds any 15 digits. */
const MANY_DIGITS = /[\d.]{16}|\de[+-]?\d{3}/i;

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
  return [...json.matchAll(TEXT_OR_NUMBER)].some(([, text]) => text !== undefined && !isWrittenAs(Number(text), text));
}

/** Turns parsed JSON into what its type declares. A part that has another form is left as it is. */
export function revive(value: unknown, type: Type): unknown {
  const kind = kindOf(type);
  if (kind === 'bigint' && (typeof value === 'string' || Number.isSafeInteger(value)))
    return parseBigInt(String(value)) ?? value;
  if (kind === 'Date' && typeof value === 'string') return Number.isNaN(Date.parse(value)) ? value : new Date(value);
  if (typeof value !== 'object' || value === null || type.kind === 'unknown') return value;
  if (kind === 'Buffer' || kind === 'Uint8Array') {
    const bytes = ('data' in value ? value.data : Object.values(value)) as number[];
    return kind === 'Buffer' ? Buffer.from(bytes) : Uint8Array.from(bytes);
  }
  if (!Array.isArray(value))
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, revive(part, partOf(type, key))]));
  if (type.kind === 'map' && value.every(Array.isArray))
    return new Map(value.map(([key, part]) => [revive(key, type.key), revive(part, type.value)]));
  const items = value.map((item) => revive(item, partOf(type)));
  return kind === 'set' ? new Set(items) : items;
}
