// What a tenant logs is reduced in its thread to what JSON would show of it, since `toJSON` and getters stay behind.
import { types } from 'node:util';
import { ContainerError } from '../../errors/container-error.js';
import { MAX_NESTING } from '../../errors/limits.js';
import { errorClassNamed } from '../../errors/record.js';
import type { Fields, HiddenFields } from '../protocol.js';

/** The coordinator writes every tenant's entries, so none may take it long. */
const MOST_CHARACTERS = 4 * 1024 * 1024;
const CHARACTERS_OF_A_VALUE = 32;
/** pino writes five levels of a value that has a cycle. */
const DEEPEST_WITH_CYCLE = 8;
const TRUNCATED = '[Truncated]';
/** pino's words for a value that throws when it is read. */
const UNREADABLE = '[unable to serialize, circular reference is too complex to analyze]';

/** Copies the values of one entry. */
export class FieldCopier {
  readonly hidden: HiddenFields[] = [];
  /** Only these keep their identity. An object that occurs twice is written twice, and so must count twice. */
  readonly #ancestors = new Map<object, object>();
  #room = MOST_CHARACTERS;
  #deepest = MAX_NESTING;
  #isForSerializer = false;

  /** The values under the keys in `serialized` go to a serializer, which reads more of them than JSON does. */
  copyFields(fields: object, serialized: readonly string[]): Fields {
    const copy: Fields = {};
    for (const key of Object.keys(fields)) {
      if (this.#room < 0) break;
      this.#room -= key.length;
      define(copy, key, this.copy((fields as Fields)[key], key, serialized.includes(key)));
    }
    return copy;
  }

  copy(value: unknown, key = '', isForSerializer = false): unknown {
    this.#deepest = MAX_NESTING;
    this.#isForSerializer = isForSerializer;
    try {
      return this.#value(value, key);
    } catch {
      this.#ancestors.clear();
      return UNREADABLE;
    }
  }

  #value(value: unknown, key: string): unknown {
    this.#room -= CHARACTERS_OF_A_VALUE + key.length;
    if (typeof value === 'string') return this.#text(value);
    if (typeof value === 'function' || typeof value === 'symbol') return undefined;
    if (typeof value !== 'object' || value === null) return value;
    if (this.#ancestors.has(value)) {
      this.#deepest = DEEPEST_WITH_CYCLE;
      return this.#ancestors.get(value);
    }
    if (this.#room < 0 || this.#ancestors.size >= this.#deepest) return TRUNCATED;
    if (ArrayBuffer.isView(value) && value.byteLength * CHARACTERS_OF_A_VALUE > this.#room) return TRUNCATED;

    const { toJSON } = value as { toJSON?: unknown };
    if (toJSON === Date.prototype.toJSON) return new Date(value as Date);
    // pino's serializer of errors does not ask their `toJSON`.
    const asksToJson = typeof toJSON === 'function' && !(this.#isForSerializer && isError(value));
    const shown: unknown = asksToJson ? toJSON.call(value, key) : value;
    if (typeof shown !== 'object' || shown === null) return this.#value(shown, '');
    return types.isBoxedPrimitive(shown) ? this.#value(shown.valueOf(), '') : this.#object(shown, value);
  }

  #text(text: string): string {
    const room = Math.max(this.#room, 0);
    this.#room -= text.length;
    return text.length > room ? text.slice(0, room) + TRUNCATED : text;
  }

  #object(shown: object, original: object): object {
    const copy = Array.isArray(shown) ? [] : types.isMap(shown) ? new Map() : types.isSet(shown) ? new Set() : {};
    const isWhole = this.#ancestors.size === 0;
    this.#ancestors.set(original, copy);
    for (const [key, part] of entriesOf(shown)) {
      if (copy instanceof Map) copy.set(this.#value(key, ''), this.#value(part, ''));
      else if (copy instanceof Set) copy.add(this.#value(part, ''));
      else define(copy, String(key), this.#value(part, String(key)));
      if (this.#room >= 0) continue;
      define(copy, Array.isArray(copy) ? String(copy.length) : '...', TRUNCATED);
      break;
    }
    if (isError(shown)) this.#hide(copy, shown, ERROR_FIELDS, shown.constructor?.name ?? shown.name);
    else if (isWhole && this.#isForSerializer) this.#hide(copy, original, readableKeysOf(original));
    this.#ancestors.delete(original);
    return copy;
  }

  #hide(copy: object, source: object, keys: readonly string[], errorClass?: string): void {
    const fields: Fields = {};
    for (const key of keys) {
      if (Object.hasOwn(copy, key)) continue;
      try {
        const value = this.#value((source as Fields)[key], key);
        if (value !== undefined) define(fields, key, value);
      } catch {
        // pino might never have called this getter.
      }
    }
    this.hidden.push({ owner: copy, fields, errorClass });
  }
}

const ERROR_FIELDS = ['name', 'message', 'stack', 'code', 'cause', 'errors', 'fault'];

/** Gives the copies of an entry back what cloning would have dropped, or would have made visible. */
export function restoreHidden(hidden: readonly HiddenFields[]): void {
  for (const { owner, fields, errorClass } of hidden) {
    for (const [key, value] of Object.entries(fields)) define(owner, key, value, false);
    if (errorClass === undefined) continue;
    const base = errorClass === ContainerError.name ? ContainerError : errorClassNamed(errorClass);
    // pino writes the name of the constructor as the error's `type`.
    const constructor = Object.defineProperty(() => {}, 'name', { value: errorClass });
    Object.setPrototypeOf(owner, Object.create(base.prototype, { constructor: { value: constructor } }));
  }
}

function isError(value: object): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

function* entriesOf(value: object): Iterable<readonly [unknown, unknown]> {
  if (Array.isArray(value) || types.isMap(value) || types.isSet(value)) yield* value.entries();
  else for (const key of Object.keys(value)) yield [key, (value as Fields)[key]];
}

/** An instance's own fields, and the getters of its classes. */
function readableKeysOf(instance: object): string[] {
  const keys = Object.keys(instance);
  for (let level = instance; (level = Object.getPrototypeOf(level)) && level !== Object.prototype;) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(level))) if (get) keys.push(key);
  }
  return keys;
}

/** Not by assignment, since the key may be `__proto__`. */
function define(owner: object, key: string, value: unknown, enumerable = true): void {
  Object.defineProperty(owner, key, { value, enumerable, configurable: true, writable: true });
}
