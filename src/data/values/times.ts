/** The clock that a `timestamp` or a `date` is read by. */
export type Zone = 'utc' | 'local';

export interface Moment {
  readonly time: number;
  /** The digits after the milliseconds, which a Date cannot hold. */
  readonly finer: string;
  /** Its text named an offset. */
  readonly isAbsolute: boolean;
}

const DAY = String.raw`([+-]?\d{4,})-(\d\d)-(\d\d)`;
const CLOCK = String.raw`(\d\d):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?`;
const OFFSET = String.raw`(z)|([+-])(\d\d)(?::?(\d\d))?(?::(\d\d))?`;
const MOMENT = new RegExp(`^${DAY}(?:[ t]${CLOCK} ?(?:${OFFSET})?)?( bc)?$`, 'i');

/** Reads ISO 8601 and what PostgreSQL prints. Undefined for any other text, and for a time that no Date can hold. */
export function parseMoment(text: string, zone: Zone): Moment | undefined {
  const match = MOMENT.exec(text);
  if (match === null) return undefined;
  const numberAt = (group: number): number => Number(match[group] ?? 0);
  const [fraction = '', z, sign] = match.slice(7) as (string | undefined)[];
  const day = [match[13] ? 1 - numberAt(1) : numberAt(1), numberAt(2) - 1, numberAt(3)] as const;
  const clock = [numberAt(4), numberAt(5), numberAt(6), Number(fraction.padEnd(3, '0').slice(0, 3))] as const;

  // The constructor and Date.UTC would take the year 50 for 1950.
  const date = new Date(0);
  date.setUTCFullYear(...day);
  if (date.getUTCMonth() !== day[1]) return undefined;
  date.setUTCHours(...clock);
  const isAbsolute = (z ?? sign) !== undefined;
  if (!isAbsolute && zone === 'local') {
    date.setFullYear(...day);
    date.setHours(...clock);
  }
  const offset = (sign === '-' ? -1000 : 1000) * (numberAt(10) * 3600 + numberAt(11) * 60 + numberAt(12));
  const time = new Date(date.getTime() - offset).getTime();
  return Number.isNaN(time) ? undefined : { time, finer: fraction.slice(3).replace(/0+$/, ''), isAbsolute };
}

/** Undefined for an invalid Date, and for text that is left for PostgreSQL to read. */
export function momentOf(value: unknown, zone: Zone): Moment | undefined {
  const text = value instanceof Date ? undefined : jsonTextOf(value);
  if (text !== undefined) return parseMoment(text, zone);
  const time = value instanceof Date || typeof value === 'number' ? new Date(value).getTime() : NaN;
  return Number.isNaN(time) ? undefined : { time, finer: '', isAbsolute: true };
}

/** A string, or the one that an object gives to JSON. The time of a library is exact there, and not in its `toString`. */
export function jsonTextOf(value: unknown): string | undefined {
  const { toJSON } = Object(value) as { toJSON?: unknown };
  const text: unknown = typeof toJSON === 'function' ? toJSON.call(value) : value;
  return typeof text === 'string' ? text : undefined;
}

/** As a column of the type `date`, `timestamp` or `timestamptz` holds it. */
export function formatMoment({ time, finer }: Moment, column: string, zone: Zone): string {
  const date = new Date(time);
  const [year, month, day, hours, minutes, seconds] = (
    zone === 'local' && column !== 'timestamptz' ? localParts : utcParts
  )(date);
  const era = year < 1 ? ' BC' : '';
  const dayText = `${pad(year < 1 ? 1 - year : year, 4)}-${pad(month + 1)}-${pad(day)}`;
  if (column === 'date') return dayText + era;
  const clock = `${pad(hours)}:${pad(minutes)}:${pad(seconds)}.${pad(date.getUTCMilliseconds(), 3)}${finer}`;
  return `${dayText} ${clock}${column === 'timestamptz' ? '+00' : ''}${era}`;
}

export function toIsoText({ time, finer }: Moment): string {
  return new Date(time).toISOString().replace('Z', `${finer}Z`);
}

type Parts = [year: number, month: number, day: number, hours: number, minutes: number, seconds: number];

function utcParts(at: Date): Parts {
  return [
    at.getUTCFullYear(),
    at.getUTCMonth(),
    at.getUTCDate(),
    at.getUTCHours(),
    at.getUTCMinutes(),
    at.getUTCSeconds(),
  ];
}

function localParts(at: Date): Parts {
  return [at.getFullYear(), at.getMonth(), at.getDate(), at.getHours(), at.getMinutes(), at.getSeconds()];
}

function pad(number: number, length = 2): string {
  return String(number).padStart(length, '0');
}
