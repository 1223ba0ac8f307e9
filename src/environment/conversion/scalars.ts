import { BIGINT, BOOLEAN, NUMBER, STRING, type Type } from '../../model/types.js';
import { toRegExp } from '../regular-expressions.js';

/** How to make a simple value of text, or of another simple value. */
export interface ScalarReader {
  /** Undefined if the text does not fit. */
  read(text: string): unknown;
  /** Says what would fit. */
  readonly fix: string;
}

/** Java's whole numbers. It equals `NUMBER` in all but identity. */
export const WHOLE_NUMBER: Type = { ...NUMBER };

const DECIMAL = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|Infinity)$/;
const WHOLE = /^([+-]?)(?:(\d+)|(?:0x|#)([\da-f]+))$/i;
/** Reading a bigint takes more than linear time. */
const MOST_DIGITS = 10_000;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;
const BOOLEANS = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
]);

const TEXT_READER: ScalarReader = { read: (text) => text, fix: 'Give text.' };
const WHOLE_READER: ScalarReader = { read: readWholeNumber, fix: 'Write a whole number, such as 42.' };
const PRIMITIVE_READERS: Readonly<Partial<Record<string, ScalarReader>>> = {
  string: TEXT_READER,
  number: {
    read: readNumber,
    fix: 'Write a number such as 42, 2.5, 1.5e3 or 0x1F, with no unit. A whole number beyond 2^53 needs bigint.',
  },
  bigint: { read: readBigInt, fix: WHOLE_READER.fix },
  boolean: { read: readBoolean, fix: 'Write true, on, yes or 1, or false, off, no or 0.' },
};

const URL_READER: ScalarReader = {
  read: (text) => (URL.canParse(text) ? new URL(text) : undefined),
  fix: 'Write an absolute URL, such as https://example.com/menu.',
};
const BYTES_READER: ScalarReader = { read: (text) => Buffer.from(text), fix: TEXT_READER.fix };
const PLATFORM_READERS = new Map<string, ScalarReader>([
  ['global#Date', { read: readDate, fix: 'Write a date as 2030-12-31 or 2030-12-31T08:30:00Z.' }],
  ['global#RegExp', { read: (text) => toRegExp(text), fix: 'Write a regular expression, without slashes around it.' }],
  ['global#URL', URL_READER],
  ['node:url#URL', URL_READER],
  ['global#Buffer', BYTES_READER],
  ['node:buffer#Buffer', BYTES_READER],
  ['global#Uint8Array', { ...BYTES_READER, read: (text) => new TextEncoder().encode(text) }],
]);

const PRIMITIVES: Readonly<Partial<Record<string, Type>>> = {
  string: STRING,
  number: NUMBER,
  boolean: BOOLEAN,
  bigint: BIGINT,
};

export function scalarReaderFor(type: Type): ScalarReader | undefined {
  if (type === WHOLE_NUMBER) return WHOLE_READER;
  if (type.kind === 'primitive') return PRIMITIVE_READERS[type.name];
  return type.kind === 'named' ? PLATFORM_READERS.get(type.declaration.id) : undefined;
}

/** The type of a string, number, boolean or bigint. */
export function primitiveTypeOf(value: unknown): Type | undefined {
  return PRIMITIVES[typeof value];
}

export function readBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text.trim().toLowerCase());
}

export function readNumber(text: string): number | undefined {
  const compact = withoutSpaces(text);
  if (WHOLE.test(compact)) return readWholeNumber(compact);
  return DECIMAL.test(compact) ? Number(compact) : undefined;
}

export function readWholeNumber(text: string): number | undefined {
  const number = Number(readBigInt(text));
  return Number.isSafeInteger(number) ? number : undefined;
}

function readBigInt(text: string): bigint | undefined {
  const match = text.length > MOST_DIGITS ? null : WHOLE.exec(withoutSpaces(text));
  if (match === null) return undefined;
  const [, sign, decimal, hexadecimal] = match;
  const magnitude = BigInt(decimal ?? `0x${hexadecimal}`);
  return sign === '-' ? -magnitude : magnitude;
}

/** Spring drops the spaces inside a number too. */
function withoutSpaces(text: string): string {
  return text.replace(/\s+/g, '');
}

/** Only ISO 8601, because 01/02/2030 is two different days. */
function readDate(text: string): Date | undefined {
  const [, day, time, zone = ''] = ISO_DATE.exec(text.trim()) ?? [];
  // JavaScript would roll 30 February over into March.
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const date = new Date(time === undefined ? day : `${day}T${time}${zone.toUpperCase()}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
