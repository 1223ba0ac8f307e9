import { types } from 'node:util';
import type { IsolateKind } from '../protocol.js';

/** V8 writes deeper values than it can read back. A main thread's stack reads about 1,800 levels. */
const MOST_LEVELS = 1500;
/** The length of a message between processes has 31 bits. */
const MOST_BYTES = 2 ** 30;
const BYTES_OF_A_PART = 8;
/** A flat object that is no larger is looked at again, which takes less heap than remembering it. */
const FEW_BYTES = 512;

/** The prototypes of classes whose instances are cloned as plain objects. */
const ordinary = new WeakSet<object>([Object.prototype]);

export interface Findings {
  /** It holds memory or an object of the platform that only the threads of one process can share. */
  handle: boolean;
  readonly buffers: Buffer[];
}

/** Walks a value as V8's serialiser will, and throws if it is more than the receiver could take. */
export function inspectValue(root: unknown, kind: IsolateKind): Findings {
  const findings: Findings = { handle: false, buffers: [] };
  const seen = new Set<object>();
  let bytes = 0;

  function visit(value: object, level: number): void {
    if (level > MOST_LEVELS) throw new RangeError(`It is nested more than ${MOST_LEVELS} deep.`);
    const before = bytes;
    let isFlat = true;
    for (const part of partsOf(value)) {
      // A string is written out each time that it occurs.
      bytes += BYTES_OF_A_PART + (typeof part === 'string' ? part.length * 2 : 0);
      if (typeof part !== 'object' || part === null) continue;
      if (isFlat) seen.add(value);
      isFlat = false;
      if (!seen.has(part)) visit(part, level + 1);
    }
    if (bytes > MOST_BYTES) throw new RangeError('It is larger than 1 GB.');
    if (isFlat && bytes - before > FEW_BYTES) seen.add(value);
  }

  function partsOf(value: object): unknown[] {
    if (types.isProxy(value)) throw new TypeError('A proxy could not be cloned.');
    if (Array.isArray(value) || ordinary.has(Object.getPrototypeOf(value))) return Object.values(value);
    if (types.isMap(value)) return [...value].flat();
    if (types.isSet(value)) return [...value];
    if (types.isNativeError(value)) return [value.message, value.cause];
    if (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value)) noteBytes(value);
    else if (!types.isDate(value) && !types.isRegExp(value) && !types.isBoxedPrimitive(value)) return fieldsOf(value);
    return [];
  }

  function noteBytes(value: ArrayBufferView | ArrayBufferLike): void {
    seen.add(value);
    bytes += value.byteLength;
    if (Buffer.isBuffer(value)) findings.buffers.push(value);
    // A process gets a copy of what a view shows.
    const memory = ArrayBuffer.isView(value) && kind === 'thread' ? value.buffer : value;
    if (types.isSharedArrayBuffer(memory)) noteHandle(memory);
  }

  /** The platform's objects have no fields. V8's serialiser would take some of them for empty objects. */
  function fieldsOf(instance: object): unknown[] {
    const fields = Object.values(instance);
    const prototype: object | null = Object.getPrototypeOf(instance);
    if (fields.length === 0 && Object.getPrototypeOf(structuredClone(instance)) !== Object.prototype) {
      noteHandle(instance);
    } else if (fields.length === 0 && prototype !== null) ordinary.add(prototype);
    return fields;
  }

  function noteHandle(handle: object): void {
    if (kind === 'process') throw new TypeError(`A ${handle.constructor.name} cannot leave its process.`);
    findings.handle = true;
  }

  visit([root], -1);
  return findings;
}
