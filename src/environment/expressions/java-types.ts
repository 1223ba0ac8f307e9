import { ExpressionFault } from '../../errors/expressions.js';
import { readNumber, readWholeNumber } from '../conversion/scalars.js';
import { isNumeric, isWhole, type Numeric, Real, toNumber, unwrap } from './numbers.js';
import { systemEnvironment, systemProperties } from './system.js';
import { asMap, asNumber, asNumeric, asText, compare, isCollection, joinTexts, kindOf } from './values.js';

type Static = (...args: unknown[]) => unknown;

interface JavaTypeParts {
  readonly statics?: Readonly<Record<string, Static | Numeric | boolean>>;
  readonly has?: (value: unknown) => boolean;
  readonly create?: Static;
}

/** One of Java's own classes, as far as `T(…)`, `new` and `instanceof` know it. */
export class JavaType {
  constructor(
    readonly name: string,
    readonly parts: JavaTypeParts,
  ) {}

  staticNamed(name: string): unknown {
    const { statics = {} } = this.parts;
    if (Object.hasOwn(statics, name)) return statics[name];
    const known = Object.keys(statics).join(', ') || 'none';
    throw new ExpressionFault(`T(${this.name}) has no member '${name}' here`, `Its members are: ${known}.`);
  }
}

const REAL_FUNCTIONS = [
  'sqrt',
  'cbrt',
  'pow',
  'exp',
  'log',
  'log10',
  'floor',
  'ceil',
  'hypot',
  'random',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'atan2',
] as const;

function real(operation: (...args: number[]) => number): Static {
  return (...args) => new Real(operation(...args.map(asNumber)));
}

/** Like Java's overloads, it gives a whole number for whole numbers. */
function overloaded(operation: (...args: number[]) => number): Static {
  return (...args) => {
    const result = operation(...args.map(asNumber));
    return args.map(asNumeric).every(isWhole) ? result : new Real(result);
  };
}

function parsed(value: unknown, read: (text: string) => number | undefined): number {
  const number = isNumeric(value) ? toNumber(value) : read(asText(value));
  if (number === undefined)
    throw new ExpressionFault('text that is not a number is parsed as one', 'Correct the text.');
  return number;
}

const toWhole: Static = (value) => Math.trunc(parsed(value, readWholeNumber));
const toReal: Static = (value) => new Real(parsed(value, readNumber));
const toBoolean: Static = (value) => asText(value).toLowerCase() === 'true';
const toText: Static = (value) => asText(value);
const toList = (...args: unknown[]): unknown[] =>
  args.length === 1 && isCollection(args[0]) ? [...args[0]] : args.map(unwrap);
const EXTREMES = { max: overloaded(Math.max), min: overloaded(Math.min), toString: toText };

const INTEGER: JavaTypeParts = {
  has: isWhole,
  create: toWhole,
  statics: { ...EXTREMES, parseInt: toWhole, valueOf: toWhole, MAX_VALUE: 2 ** 31 - 1, MIN_VALUE: -(2 ** 31) },
};
const DOUBLE: JavaTypeParts = {
  has: (value) => isNumeric(value) && !isWhole(value),
  create: toReal,
  statics: {
    ...EXTREMES,
    parseDouble: toReal,
    parseFloat: toReal,
    valueOf: toReal,
    MAX_VALUE: new Real(Number.MAX_VALUE),
  },
};
const BOOLEAN: JavaTypeParts = {
  has: (value) => typeof value === 'boolean',
  create: toBoolean,
  statics: { parseBoolean: toBoolean, valueOf: toBoolean, TRUE: true, FALSE: false },
};
const LIST: JavaTypeParts = {
  has: Array.isArray,
  create: (items) => (isCollection(items) ? [...items] : []),
  statics: { of: toList },
};
const SET: JavaTypeParts = {
  has: (value) => value instanceof Set,
  create: (items) => new Set(isCollection(items) ? items : []),
  statics: { of: (...items) => new Set(toList(...items)) },
};
const MAP: JavaTypeParts = { has: (value) => asMap(value) !== undefined, create: (entries) => new Map(asMap(entries)) };

const JAVA_TYPES: Readonly<Record<string, JavaTypeParts>> = {
  Object: { has: (value) => value != null },
  Number: { has: isNumeric },
  Integer: INTEGER,
  Long: {
    ...INTEGER,
    statics: { ...EXTREMES, parseLong: toWhole, valueOf: toWhole, MAX_VALUE: 2n ** 63n - 1n, MIN_VALUE: -(2n ** 63n) },
  },
  Double: DOUBLE,
  Float: DOUBLE,
  Boolean: BOOLEAN,
  String: {
    has: (value) => typeof value === 'string',
    create: (value = '') => asText(value),
    statics: {
      valueOf: toText,
      join: (separator, ...items) => joinTexts(toList(...items), asText(separator), asText),
      format,
    },
  },
  Math: {
    statics: {
      ...Object.fromEntries(REAL_FUNCTIONS.map((name) => [name, real(Math[name])])),
      max: EXTREMES.max,
      min: EXTREMES.min,
      abs: overloaded(Math.abs),
      signum: real(Math.sign),
      round: (value) => Math.round(asNumber(value)),
      floorDiv: overloaded((a, b) => Math.floor(a / b)),
      floorMod: overloaded((a, b) => a - b * Math.floor(a / b)),
      PI: Math.PI,
      E: Math.E,
    },
  },
  System: {
    statics: {
      currentTimeMillis: () => Date.now(),
      lineSeparator: () => systemProperties().get('line.separator'),
      getenv: (name) => systemEnvironment().get(asText(name)) ?? null,
      getProperty: (name, fallback = null) => systemProperties().get(asText(name)) ?? fallback,
    },
  },
  'java.util.List': LIST,
  'java.util.ArrayList': LIST,
  'java.util.Collection': { has: isCollection },
  'java.util.Set': SET,
  'java.util.HashSet': SET,
  'java.util.LinkedHashSet': SET,
  'java.util.Map': MAP,
  'java.util.HashMap': MAP,
  'java.util.LinkedHashMap': MAP,
  'java.util.Arrays': { statics: { asList: toList } },
  'java.util.Collections': {
    statics: {
      emptyList: () => [],
      emptySet: () => new Set(),
      emptyMap: () => new Map(),
      singletonList: (item) => [unwrap(item)],
      max: (items) => toList(items).sort(compare).at(-1),
      min: (items) => toList(items).sort(compare)[0],
    },
  },
  'java.util.UUID': { statics: { randomUUID: () => crypto.randomUUID() } },
  'java.util.Date': { has: (value) => value instanceof Date, create: (time = Date.now()) => new Date(asNumber(time)) },
};

export function javaTypeNamed(name: string): JavaType | undefined {
  const short = name.replace(/^java\.lang\./, '');
  return Object.hasOwn(JAVA_TYPES, short) ? new JavaType(name, JAVA_TYPES[short]!) : undefined;
}

export function isInstanceOf(value: unknown, type: unknown): boolean {
  if (type instanceof JavaType) return type.parts.has?.(value) ?? false;
  if (typeof type === 'function') return value instanceof type;
  throw new ExpressionFault(`instanceof is followed by ${kindOf(type)}`, 'Name a class: x instanceof T(shop.Till).');
}

/** The everyday part of `String.format`: %s, %d, %f, %x, %b, %n and %%, with a width and a precision. */
function format(pattern: unknown, ...args: unknown[]): string {
  let next = 0;
  const specifier = /%([-0]?)(\d{0,3})(?:\.(\d\d?))?(.?)/gs;
  return asText(pattern).replace(specifier, (_, flag: string, width: string, precision = '6', letter: string) => {
    if (letter === '%' || letter === 'n') return letter === 'n' ? '\n' : '%';
    if (letter === '' || !'sdfxb'.includes(letter) || next >= args.length) {
      throw new ExpressionFault(
        'a format does not fit its arguments',
        'Use %s, %d, %f, %x or %b, with an argument for each.',
      );
    }
    const text = formatArgument(args[next++], letter, Number(precision));
    if (flag === '-') return text.padEnd(Number(width));
    const sign = flag === '0' && text.startsWith('-') ? '-' : '';
    return sign + text.slice(sign.length).padStart(Number(width) - sign.length, flag || ' ');
  });
}

function formatArgument(value: unknown, letter: string, precision: number): string {
  if (letter === 'f') return asNumber(value).toFixed(precision);
  return letter === 'x' ? asNumber(value).toString(16) : asText(value);
}
