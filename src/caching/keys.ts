import { createHash, randomUUID } from 'node:crypto';

const LONGEST_KEY = 250;
const DEEPEST_VALUE = 64;

// A cache may be shared with other processes, whose objects must not be taken for ours.
const PROCESS = randomUUID();
const identities = new WeakMap<WeakKey, string>();
let identityCount = 0;

/**
 * Text that is the same only for equal values. Data is compared by content. An object of any other class may hide
 * its state, so it equals only itself, and only while its simple fields are unchanged.
 */
export function keyOf(values: readonly unknown[]): string {
  const seen = new Map<object, number>();
  const key = values.map((value) => encode(value, seen, 0)).join();
  return key.length > LONGEST_KEY ? `sha256:${createHash('sha256').update(key).digest('base64url')}` : key;
}

function encode(value: unknown, seen: Map<object, number>, depth: number): string {
  switch (typeof value) {
    case 'string':
      return JSON.stringify(value);
    case 'bigint':
      return `${value}n`;
    case 'symbol':
      return Symbol.keyFor(value) === undefined ? identityOf(value) : `Symbol(${JSON.stringify(value.description)})`;
    case 'function':
      return identityOf(value);
    case 'object':
      return value === null ? 'null' : encodeObject(value, seen, depth);
    default:
      return Object.is(value, -0) ? '-0' : String(value);
  }
}

function encodeObject(value: object, seen: Map<object, number>, depth: number): string {
  if (seen.has(value)) return `^${seen.get(value)}`;
  seen.set(value, seen.size);
  if (depth > DEEPEST_VALUE) return identityOf(value);
  const inner = (part: unknown): string => encode(part, seen, depth + 1);
  const fields = (keys: PropertyKey[]): string =>
    keys.map((key) => `${inner(key)}:${inner(Reflect.get(value, key))}`).join();

  if (ArrayBuffer.isView(value)) {
    const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
    return `${value.constructor.name}(${bytes.toString('base64')})`;
  }
  switch (Object.getPrototypeOf(value)) {
    case null:
    case Object.prototype:
      return `{${fields([...Object.getOwnPropertyNames(value).sort(), ...Object.getOwnPropertySymbols(value)])}}`;
    case Array.prototype:
      return `[${Array.from(value as unknown[], inner).join()}]`;
    case Set.prototype:
    case Map.prototype:
      return `${value.constructor.name}(${Array.from(value as Iterable<unknown>, inner).join()})`;
    case Date.prototype:
      return `Date(${Number(value)})`;
    case RegExp.prototype:
    case URL.prototype:
    case URLSearchParams.prototype:
      return `${value.constructor.name}(${inner(String(value))})`;
    default:
      return `${identityOf(value)}{${fields(Object.keys(value).filter((key) => typeof Reflect.get(value, key) !== 'object'))}}`;
  }
}

function identityOf(value: WeakKey): string {
  if (!identities.has(value)) identities.set(value, `@${PROCESS}/${++identityCount}`);
  return identities.get(value)!;
}
