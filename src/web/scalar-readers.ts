import { ContainerError, describeType, type Type } from 'roastery';
import type { Conversions } from './conversions.js';
import { type Reader, Rejection } from './rejection.js';

/** Narrower than what a bean file may hold: `1 2`, `0x10` and `Infinity` are no numbers in a request. */
const DECIMAL = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const WHOLE = /^[+-]?\d+$/;
const EXPECTATIONS: Readonly<Partial<Record<string, string>>> = {
  string: 'text',
  number: 'a number',
  bigint: 'a whole number',
  boolean: 'true or false',
  Date: 'a date such as 2030-12-31 or 2030-12-31T08:30:00Z',
  URL: 'an absolute URL',
};

/** What a client should have sent, to follow "must be". */
export function expectationOf(type: Type): string {
  if (type.kind === 'union') return [...new Set(type.members.map(expectationOf))].join(' or ');
  if (type.kind === 'literal') return describeType(type);
  if (type.kind === 'array' || type.kind === 'set') return 'a list';
  if (type.kind === 'primitive') return EXPECTATIONS[type.name] ?? type.name;
  if (type.kind !== 'named') return 'an object';
  const { kind, name, enumValues, opaque } = type.declaration;
  if (kind === 'enum') return `one of ${spellingsOf(enumValues).join(', ')}`;
  return opaque ? (EXPECTATIONS[name] ?? `a valid ${name}`) : 'an object';
}

/** A client knows a string enum by its values, which are what responses hold. */
function spellingsOf(members: ReadonlyMap<string, unknown>): string[] {
  return [...members].map(([name, value]) => (typeof value === 'string' ? value : name));
}

/** Text is converted to the type. Any other value must have the type already. */
export function scalarReader(type: Type, conversions: Conversions): Reader {
  const expectation = expectationOf(type);
  const rejection = new Rejection(`must be ${expectation}`, '', type.kind === 'literal' ? expectation : undefined);
  const convert = (value: unknown): unknown => tryToConvert(value, type, conversions) ?? rejection;
  if (type.kind === 'literal') {
    return (value) => (value === type.value || value === String(type.value) ? type.value : rejection);
  }
  switch (type.kind === 'primitive' ? type.name : undefined) {
    case 'string':
      return (value) => (typeof value === 'string' ? value : rejection);
    case 'number':
      return (value) => readNumber(value) ?? rejection;
    case 'bigint':
      return (value) =>
        Number.isSafeInteger(value) || (typeof value === 'string' && WHOLE.test(value)) ? convert(value) : rejection;
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? value : typeof value === 'string' ? convert(value) : rejection);
    default:
      // An instance is what a content-type parser made, such as a Buffer.
      return convert;
  }
}

/** Undefined if the container's conversion, the user's converters included, refuses the value. */
export function tryToConvert(value: unknown, type: Type, conversions: Conversions): unknown {
  try {
    return conversions.convert(value, type);
  } catch (error) {
    if (error instanceof ContainerError && error.code === 'TYPE_MISMATCH') return undefined;
    throw error;
  }
}

function readNumber(value: unknown): number | undefined {
  if (typeof value !== 'string') return Number.isFinite(value) ? (value as number) : undefined;
  const number = DECIMAL.test(value) ? Number(value) : Number.NaN;
  // An id that was rounded would name another record.
  const isRounded = !Number.isSafeInteger(number) && WHOLE.test(value);
  return Number.isFinite(number) && !isRounded ? number : undefined;
}
