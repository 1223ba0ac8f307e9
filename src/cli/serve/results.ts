import { types } from 'node:util';
import { type CallTarget, resultNotJson } from '../../errors/hosting.js';

/** The coordinator writes the text, and answers nobody meanwhile. */
const MOST_MEGABYTES = 64;

interface Converted {
  readonly json: unknown;
  /** About that of its text. */
  readonly length: number;
}

/** The body of the answer to a call. What can leave a thread, but JSON would drop, is converted or refused. */
export function resultToJson(result: unknown, target: CallTarget): string {
  // An object that occurs twice is written twice, so a small result can stand for an endless text.
  const known = new Map<object, Converted | undefined>();
  const path: (string | number)[] = ['result'];
  const refuse = (problem: string): Error => resultNotJson(target, `${path.join('/')} ${problem}`);

  function convert(value: unknown): Converted {
    if (typeof value === 'bigint') return convert(String(value));
    if (typeof value !== 'object' || value === null)
      return { json: value, length: typeof value === 'string' ? value.length : 4 };
    if (types.isDate(value)) return convert(value.toJSON());
    if (types.isBoxedPrimitive(value)) return convert(value.valueOf());
    if (!known.has(value)) known.set(value, undefined).set(value, convertParts(value));
    const converted = known.get(value);
    if (converted === undefined) throw refuse('leads back to an object that holds it');
    return converted;
  }

  function convertParts(value: object): Converted {
    const list = itemsOf(value);
    const json = (list === undefined ? Object.create(null) : []) as Record<string | number, unknown>;
    let length = 2;
    const add = (key: string | number, part: unknown): void => {
      path.push(key);
      const converted = convert(part);
      path.pop();
      json[key] = converted.json;
      length += converted.length + (typeof key === 'string' ? key.length + 4 : 1);
      checkLength(length);
    };
    checkLength(list?.length ?? 0);
    if (list === undefined) for (const [key, part] of entriesOf(value)) add(key, part);
    else for (let index = 0; index < list.length; index++) add(index, list[index]);
    return { json, length };
  }

  function checkLength(length: number): void {
    if (length > MOST_MEGABYTES * 1024 * 1024) throw refuse(`would be more than ${MOST_MEGABYTES} MB of text`);
  }

  function entriesOf(value: object): [string, unknown][] {
    if (Object.getPrototypeOf(value) === Object.prototype) return Object.entries(value);
    if (!types.isMap(value)) throw refuse(`is of the class ${value.constructor.name}`);
    const entries = [...value].map(([key, part]): [string, unknown] => {
      if (typeof key === 'object' && key !== null) throw refuse('is a Map with an object as a key');
      return [String(key), part];
    });
    if (new Map(entries).size < entries.length) throw refuse('is a Map with two keys that are the same as text');
    return entries;
  }

  return JSON.stringify({ result: convert(result).json });
}

function itemsOf(value: object): ArrayLike<unknown> | undefined {
  if (Array.isArray(value) || types.isTypedArray(value)) return value;
  if (types.isSet(value)) return [...value];
  if (types.isDataView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return types.isAnyArrayBuffer(value) ? new Uint8Array(value) : undefined;
}
