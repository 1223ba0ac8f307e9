import { createHash, randomUUID } from 'node:crypto';

const LONGEST_KEY = 250;

// A cache may be shared with other processes, whose objects must not be taken for ours.
const PROCESS = randomUUID();
const identities = new WeakMap<WeakKey, string>();
let identityCount = 0;

/** An object as its parts, and how their texts are put together. */
interface Shape {
  readonly parts: readonly unknown[];
  join(texts: string[]): string;
}

/** An object whose parts are being gone through. */
interface Visit extends Shape {
  readonly object: object;
  readonly texts: string[];
  /** How its parts refer back to it, if any does. */
  label?: string;
}

/**
 * Text that is the same only for equal values. Data is compared by content, however deep. An object of any other class
 * may hide its state, so it equals only itself, and only while the data in its fields is unchanged.
 */
export function keyOf(values: readonly unknown[]): string {
  if (values.every((value) => typeof value !== 'object')) return shortened(values.map(textOf).join());
  // An object that stands twice is gone through once.
  const known = new Map<object, string | Visit>();
  const path: Visit[] = [{ object: values, parts: values, join: (texts) => texts.join(), texts: [] }];
  let labels = 0;
  for (;;) {
    const visit = path.at(-1)!;
    const { parts, texts } = visit;
    if (texts.length === parts.length) {
      const text = shortened((visit.label ?? '') + visit.join(texts));
      path.pop();
      if (path.length === 0) return text;
      known.set(visit.object, text);
      path.at(-1)!.texts.push(text);
      continue;
    }
    const part = parts[texts.length];
    const met = typeof part === 'object' && part !== null ? known.get(part) : textOf(part);
    if (met !== undefined) {
      texts.push(typeof met === 'string' ? met : `^${(met.label ??= `#${labels++}`)}`);
      continue;
    }
    const inner = { ...shapeOf(part as object), object: part as object, texts: [] };
    known.set(part as object, inner);
    path.push(inner);
  }
}

function textOf(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return JSON.stringify(value);
    case 'bigint':
      return `${value}n`;
    case 'symbol':
      return Symbol.keyFor(value) === undefined ? identityOf(value) : `Symbol(${JSON.stringify(value.description)})`;
    case 'function':
      return identityOf(value);
    default:
      return Object.is(value, -0) ? '-0' : String(value);
  }
}

function shapeOf(object: object): Shape {
  return dataShapeOf(object) ?? instanceShapeOf(object);
}

/** Undefined for an object that is more than its content. */
function dataShapeOf(object: object): Shape | undefined {
  const whole = (text: () => string): Shape => ({ parts: [], join: () => `${object.constructor.name}(${text()})` });
  if (ArrayBuffer.isView(object))
    return whole(() => Buffer.from(object.buffer, object.byteOffset, object.byteLength).toString('base64'));
  switch (Object.getPrototypeOf(object)) {
    case null:
    case Object.prototype:
      return fieldsShape(
        '',
        Reflect.ownKeys(object).flatMap((key) => [key, Reflect.get(object, key)]),
      );
    case Array.prototype:
      return { parts: object as unknown[], join: (texts) => `[${texts.join()}]` };
    case Set.prototype:
      return { parts: [...(object as Set<unknown>)], join: (texts) => `Set(${texts.sort().join()})` };
    case Map.prototype:
      return fieldsShape('Map', [...(object as Map<unknown, unknown>)].flat());
    case ArrayBuffer.prototype:
      return whole(() => Buffer.from(object as ArrayBuffer).toString('base64'));
    case Date.prototype:
      return whole(() => String(Number(object)));
    case RegExp.prototype:
    case URL.prototype:
    case URLSearchParams.prototype:
      return whole(() => JSON.stringify(String(object)));
    default:
      return undefined;
  }
}

/** The other objects that it holds are not looked into: they may lead to the whole application. */
function instanceShapeOf(object: object): Shape {
  const isData = (value: unknown): boolean =>
    typeof value !== 'object' || value === null || dataShapeOf(value) !== undefined;
  const fields = Object.entries(object).filter(([, value]) => isData(value));
  return fieldsShape(identityOf(object), fields.flat());
}

/** Keys and values take turns in `parts`. Their order does not count. */
function fieldsShape(name: string, parts: readonly unknown[]): Shape {
  const pairs = (texts: string[]): string[] => texts.flatMap((text, at) => (at % 2 ? [] : `${text}:${texts[at + 1]}`));
  return { parts, join: (texts) => `${name}{${pairs(texts).sort().join()}}` };
}

function shortened(text: string): string {
  return text.length > LONGEST_KEY ? `sha256:${createHash('sha256').update(text).digest('base64url')}` : text;
}

function identityOf(value: WeakKey): string {
  if (!identities.has(value)) identities.set(value, `@${PROCESS}/${++identityCount}`);
  return identities.get(value)!;
}
