import { ExpressionFault } from '../../errors/expressions.js';
import { isNumeric, type Numeric, Real, toNumber, unwrap } from './numbers.js';
import { matchesWhole, withPattern } from './patterns.js';
import { areEqual, asMap, asNumber, asText, checkLength, compare, isCollection, joinTexts } from './values.js';

/** A method of one of Java's types. Its arguments may still be `Real`s. */
type Methods<T> = Readonly<Record<string, (target: T, ...args: unknown[]) => unknown>>;

const STRING_METHODS: Methods<string> = {
  length: (text) => text.length,
  isEmpty: (text) => text === '',
  isBlank: (text) => text.trim() === '',
  strip: (text) => text.trim(),
  contains: (text, part) => text.includes(asText(part)),
  equalsIgnoreCase: (text, other) => other != null && text.toLowerCase() === asText(other).toLowerCase(),
  charAt: (text, index) => text[checkedIndex(index, text.length)],
  substring(text, from, to = text.length) {
    const end = checkedIndex(to, text.length + 1);
    return text.slice(checkedIndex(from, end + 1), end);
  },
  concat: (text, other) => text + asText(other),
  matches: (text, pattern) => matchesWhole(text, asText(pattern)),
  replace(text, part, replacement) {
    const pieces = part === '' ? ['', ...text, ''] : text.split(asText(part));
    return joinTexts(pieces, asText(replacement), String);
  },
  replaceAll: (text, pattern, replacement) => replace(text, asText(pattern), asText(replacement), true),
  replaceFirst: (text, pattern, replacement) => replace(text, asText(pattern), asText(replacement), false),
  split: (text, pattern, limit = 0) => split(text, asText(pattern), asNumber(limit)),
  toCharArray: (text) => text.split(''),
};

const COLLECTION_METHODS: Methods<unknown[]> = {
  size: (items) => items.length,
  isEmpty: (items) => items.length === 0,
  get: (items, index) => items[checkedIndex(index, items.length)],
  contains: (items, wanted) => items.some((item) => areEqual(item, wanted)),
  containsAll(items, others) {
    const present = new Set(items);
    return isCollection(others) && [...others].every((other) => present.has(other));
  },
  indexOf: (items, wanted) => items.findIndex((item) => areEqual(item, wanted)),
  subList(items, from, to) {
    const end = checkedIndex(to, items.length + 1);
    return items.slice(checkedIndex(from, end + 1), end);
  },
  toArray: (items) => [...items],
  toString: (items: unknown[]) => `[${joinTexts(items, ', ', asText)}]`,
};

const MAP_METHODS: Methods<Map<unknown, unknown>> = {
  size: (map) => map.size,
  isEmpty: (map) => map.size === 0,
  get: (map, key) => map.get(unwrap(key)) ?? null,
  getOrDefault: (map, key, fallback) => map.get(unwrap(key)) ?? fallback,
  getProperty: (map, key, fallback = null) => map.get(key) ?? fallback,
  containsKey: (map, key) => map.has(unwrap(key)) || map.get(unwrap(key)) !== undefined,
  containsValue: (map, wanted) => [...map.values()].some((value) => areEqual(value, wanted)),
  keySet: (map) => new Set(map.keys()),
  values: (map) => [...map.values()],
  entrySet: (map) => entriesOf(map),
};

const NUMBER_METHODS: Methods<Numeric> = {
  intValue: (number) => Math.trunc(toNumber(number)),
  longValue: (number) => Math.trunc(toNumber(number)),
  doubleValue: (number) => new Real(toNumber(number)),
  floatValue: (number) => new Real(toNumber(number)),
};

const COMMON_METHODS: Methods<unknown> = {
  equals: (value, other) => areEqual(value, other),
  compareTo: (value, other) => compare(value, other),
  toString: (value: unknown) => asText(value),
};

/** The method that Java has for this string, number, list, set or map, bound to it. */
export function javaMethodOf(target: unknown, name: string): ((args: unknown[]) => unknown) | undefined {
  if (typeof target === 'string') return bind(STRING_METHODS, target, name) ?? bind(COMMON_METHODS, target, name);
  if (isNumeric(target)) return bind(NUMBER_METHODS, target, name) ?? bind(COMMON_METHODS, target, name);
  if (isCollection(target)) {
    const items = Array.isArray(target) ? target : [...target];
    return bind(COLLECTION_METHODS, items, name) ?? bind(COMMON_METHODS, target, name);
  }
  const map = asMap(target);
  return (map && bind(MAP_METHODS, map, name)) ?? bind(COMMON_METHODS, target, name);
}

/** Java's `Map.Entry`s. */
export function entriesOf(map: ReadonlyMap<unknown, unknown>): { key: unknown; value: unknown }[] {
  return [...map].map(([key, value]) => ({ key, value }));
}

export function checkedIndex(value: unknown, length: number): number {
  const index = Math.trunc(asNumber(value));
  if (index >= 0 && index < length) return index;
  throw new ExpressionFault('an index is out of bounds', 'Test the size first.');
}

function bind<T>(methods: Methods<T>, target: T, name: string): ((args: unknown[]) => unknown) | undefined {
  if (!Object.hasOwn(methods, name)) return undefined;
  const method = methods[name]!;
  return (args) => {
    if (args.length + 1 < method.length) throw new ExpressionFault(`${name}() lacks an argument`, 'Pass it.');
    return method(target, ...args);
  };
}

/** In Java's replacements `$0` is the match, and a backslash escapes. */
function replace(text: string, pattern: string, replacement: string, global: boolean): string {
  let length = 0;
  const fill = (...groups: unknown[]): string => {
    const filled = replacement.replace(
      /\\(.)|\$(\d)/gs,
      (_, escaped?: string, group?: string) => escaped ?? String(groups[Number(group)] ?? ''),
    );
    checkLength((length += filled.length));
    return filled;
  };
  return withPattern(pattern, { global }, (compiled) => text.replace(compiled, fill));
}

/** Java leaves groups out, keeps the rest in the last piece, and with no limit drops empty pieces at the end. */
function split(text: string, pattern: string, limit: number): string[] {
  const pieces: string[] = [];
  let position = 0;
  for (const match of withPattern(pattern, { global: true }, (compiled) => [...text.matchAll(compiled)])) {
    if (pieces.length + 1 === limit) break;
    if (match.index === 0 && match[0] === '') continue;
    pieces.push(text.slice(position, match.index));
    position = match.index + match[0].length;
  }
  if (pieces.length === 0) return [text];
  pieces.push(text.slice(position));
  return limit === 0 ? pieces.slice(0, pieces.findLastIndex((piece) => piece !== '') + 1) : pieces;
}
