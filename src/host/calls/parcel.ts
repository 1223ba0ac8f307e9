import { types } from 'node:util';
import { DefaultDeserializer, serialize } from 'node:v8';
import type { IsolateKind, Parcel } from '../protocol.js';
import { inspectValue } from './inspection.js';

const MOST_OBJECTS_COPIED = 32;
const MOST_KEYS_COPIED = 64;
const LONGEST_TEXT_COPIED = 16_384;
const NOT_SMALL = Symbol('not a small tree of plain data');

/**
 * Throws if the value cannot cross between the coordinator and an isolate of this kind. The parcel is one of:
 * - a copy, if the value is a small tree of plain data;
 * - the value's serialised bytes, which a thread and a process read alike;
 * - if the value holds a handle, a map from its structured clone to the Buffers in that clone.
 */
export function toParcel(value: unknown, kind: IsolateKind): Parcel {
  // A serialiser costs more than all the rest of a batched call, and most values are small.
  const copy = copySmall(value, []);
  if (copy !== NOT_SMALL) return copy;
  const { handle, buffers } = inspectValue(value, kind);
  return handle ? new Map([structuredClone([value, buffers] as const)]) : serialize(value);
}

export function fromParcel<T = unknown>(parcel: Parcel): T {
  if (parcel instanceof Uint8Array) {
    const reader = new ParcelReader(parcel);
    reader.readHeader();
    return reader.readValue() as T;
  }
  if (!(parcel instanceof Map)) return parcel as T;
  const [value, buffers] = [...(parcel as Map<T, Uint8Array[]>)][0]!;
  for (const bytes of buffers) Object.setPrototypeOf(bytes, Buffer.prototype);
  return value;
}

const { _readHostObject: readView } = DefaultDeserializer.prototype as unknown as {
  _readHostObject(): NodeJS.ArrayBufferView;
};

class ParcelReader extends DefaultDeserializer {
  /** Node gives a view into the whole message, whose other bytes are not the receiver's to see or to keep alive. */
  _readHostObject(): ArrayBufferView {
    const view = readView.call(this);
    const own = view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength);
    return Buffer.isBuffer(view) ? Buffer.from(own) : Reflect.construct(view.constructor, [own]);
  }
}

function copySmall(value: unknown, seen: object[]): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return NOT_SMALL;
  if (typeof value === 'string' && value.length > LONGEST_TEXT_COPIED) return NOT_SMALL;
  if (typeof value !== 'object' || value === null) return value;
  if (seen.length === MOST_OBJECTS_COPIED || seen.includes(value) || types.isProxy(value)) return NOT_SMALL;
  seen.push(value);

  const isArray = Array.isArray(value);
  const isInstance = !isArray && Object.getPrototypeOf(value) !== Object.prototype;
  if (isInstance && Object.prototype.toString.call(value) !== '[object Object]') {
    return types.isDate(value) ? new Date(value) : NOT_SMALL;
  }
  if (isArray && value.length > MOST_KEYS_COPIED) return NOT_SMALL;
  const keys = Object.keys(value);
  // An instance with no fields may be one of the platform's.
  if (keys.length > MOST_KEYS_COPIED || (isInstance && keys.length === 0)) return NOT_SMALL;
  const copy = (isArray ? value.slice() : {}) as Record<string, unknown>;
  for (const key of keys) {
    const part = copySmall((value as Record<string, unknown>)[key], seen);
    if (part === NOT_SMALL || key === '__proto__') return NOT_SMALL;
    copy[key] = part;
  }
  return copy;
}
