import { ExpressionFault } from '../../errors/expressions.js';
import { MAX_NESTING, MAX_VALUE_LENGTH, nestedTooDeep, valueTooLarge } from '../../errors/limits.js';
import { readBoolean, readNumber } from '../conversion/scalars.js';
import { isPlainObject } from '../plain-objects.js';
import { isNumeric, type Numeric, Real, toNumber, unwrap } from './numbers.js';

/** The type of a value, for a message. The value itself may be a secret. */
export function kindOf(value: unknown): string {
  if (value == null) return 'null';
  if (isNumeric(value)) return 'a number';
  if (typeof value === 'function') return value.name || 'a function';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null;
  return `an instance of ${prototype?.constructor?.name || 'Object'}`;
}

export function isCollection(value: unknown): value is unknown[] | Set<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

/** A Map, or plain data seen as one. */
export function asMap(value: unknown): Map<unknown, unknown> | undefined {
  if (value instanceof Map) return value;
  return isPlainObject(value) ? new Map(Object.entries(value)) : undefined;
}

export function asBoolean(value: unknown): boolean {
  const result = typeof value === 'string' ? readBoolean(value) : value;
  if (typeof result === 'boolean') return result;
  throw new ExpressionFault(`${kindOf(value)} stands where true or false is needed`, 'Compare it with something.');
}

/** Text that spells a number is accepted, as SpEL converts the arguments of a call. */
export function asNumeric(value: unknown): Numeric {
  const result = typeof value === 'string' ? readNumber(value) : value;
  if (isNumeric(result)) return result;
  throw new ExpressionFault(`${kindOf(value)} stands where a number is needed`, 'Give a number.');
}

export function asNumber(value: unknown): number {
  return toNumber(asNumeric(value));
}

/** A value as it is joined to text. The items of a list have commas between them. */
export function asText(value: unknown, depth = 0): string {
  if (depth > MAX_NESTING) throw nestedTooDeep('A list in an expression');
  if (isCollection(value)) return joinTexts(value, ',', (item) => asText(item, depth + 1));
  if (value instanceof Map) {
    return `{${joinTexts(value, ', ', ([key, item]) => `${asText(key, depth + 1)}=${asText(item, depth + 1)}`)}}`;
  }
  return isPlainObject(value) && !('toString' in value) ? '[object Object]' : String(value ?? null);
}

export function joinTexts<T>(items: Iterable<T>, separator: string, textOf: (item: T) => string): string {
  let joined: string | undefined;
  for (const item of items) joined = bounded(joined === undefined ? textOf(item) : joined + separator + textOf(item));
  return joined ?? '';
}

/** The same text or list, if it is within the limit. */
export function bounded<T>(value: T): T {
  if (typeof value === 'string' || Array.isArray(value)) checkLength(value.length);
  return value;
}

export function checkLength(length: number): void {
  if (length > MAX_VALUE_LENGTH) throw valueTooLarge('An expression');
}

/** Java's `equals`: numbers by value, lists and maps by content, other objects by their own method if they have one. */
export function areEqual(left: unknown, right: unknown, depth = 0): boolean {
  if (left === right) return true;
  if (left == null || right == null) return left == null && right == null;
  if (depth > MAX_NESTING) throw nestedTooDeep('A list in an expression');
  if (isNumeric(left) || left instanceof Date) return isComparable(left, right) && compare(left, right) === 0;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => areEqual(item, right[index], depth + 1));
  }
  if (left instanceof Set && right instanceof Set)
    return left.size === right.size && [...left].every((item) => right.has(item));
  if (left instanceof Map && right instanceof Map) {
    return (
      left.size === right.size &&
      [...left].every(([key, item]) => right.has(key) && areEqual(item, right.get(key), depth + 1))
    );
  }
  const { equals } = left as { equals?: unknown };
  return typeof equals === 'function' && equals.call(left, unwrap(right)) === true;
}

/** Negative if `left` comes first, NaN if neither does. Null comes before everything. */
export function compare(left: unknown, right: unknown): number {
  if (left == null || right == null) return Number(right == null) - Number(left == null);
  if (isComparable(left, right)) {
    const [a, b] = [left, right].map((value) => (value instanceof Real ? value.value : value)) as [number, number];
    if (a < b) return -1;
    if (a > b) return 1;
    return a <= b ? 0 : Number.NaN;
  }
  const { compareTo } = left as { compareTo?: unknown };
  if (typeof compareTo === 'function') return Number(compareTo.call(left, unwrap(right)));
  throw new ExpressionFault(`${kindOf(left)} cannot be compared with ${kindOf(right)}`, 'Compare values of one type.');
}

function isComparable(left: unknown, right: unknown): boolean {
  if (isNumeric(left)) return isNumeric(right);
  if (left instanceof Date) return right instanceof Date;
  return (typeof left === 'string' || typeof left === 'boolean') && typeof left === typeof right;
}
