import { isForbiddenName, parsePropertyPath } from '../../environment/property-path.js';
import { brokenPropertyPath, noSuchProperty } from '../../errors/creation.js';
import { isOpen } from '../../model/hierarchy.js';
import { defaultBeanName } from '../../model/definition.js';
import { describeType } from '../../model/type-text.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { spreadLast } from '../machine/program.js';
import { memberNames } from '../registry/members.js';
import { accessorName, findWritable, readableTypeOf, type WritableProperty } from '../resolution/properties.js';
import { identify } from '../resolution/identity.js';
import { NO_ROLES } from '../registry/roles.js';
import { typeOfTextIn } from '../registry/type-offers.js';
import { convertValue } from './conversion.js';
import type { Methods, Workshop } from './workshop.js';

/** Spring's limit on how far setting `list[n]` may grow a list. */
const MOST_GROWTH = 256;

type Bag = Record<string, unknown>;

/** An object on a property path, with what is known of its type. */
interface Holder {
  readonly value: Bag;
  readonly type: Type;
}

/** Sets `a`, `a.b` or `a[k].b`, converting the value for the last step. */
export function writeProperty(workshop: Workshop, bean: unknown, type: Type, path: string, value: unknown): void {
  const steps = parsePropertyPath(path);
  const last = steps.at(-1)!;
  let holder: Holder = { value: bean as Bag, type };
  for (const step of steps.slice(0, -1)) {
    const next = step.indexed ? readItem(workshop, holder, step.name) : readProperty(holder, step.name);
    if (typeof next.value !== 'object' || next.value === null)
      throw brokenPropertyPath(path, `'${step.name}' holds no object`);
    holder = {
      value: next.value as Bag,
      type: identify({ type: next.type, roles: NO_ROLES }, workshop.types.typeOfValue(next.value)).type,
    };
  }
  if (last.indexed) return writeItem(workshop, holder, last.name, value, path);

  const property = findWritable(holder.type, last.name) ?? findUndeclared(holder, last.name);
  if (property === undefined) throw noSuchProperty(describeType(holder.type), last.name, memberNames(holder.type));
  assign(holder.value, last.name, property, convertValue(workshop, value, property.type, path));
}

function assign(target: object, name: string, property: WritableProperty, value: unknown): void {
  const { method, hasRest, isStatic, field = name } = property;
  if (method === undefined) (target as Bag)[field] = value;
  else ((isStatic ? target.constructor : target) as Methods)[method]!(...(hasRest ? spreadLast([value]) : [value]));
}

/** Where the sources do not show all members, the object itself is asked. */
function findUndeclared({ value, type }: Holder, name: string): WritableProperty | undefined {
  if (type.kind === 'named' && type.declaration.kind === 'class' && !isOpen(type)) return undefined;
  const method = accessorName('set', name);
  if (typeof value[method] === 'function') return { type: UNKNOWN, method, isField: false };
  const valueType = type.kind === 'record' ? type.value : typeOfCurrent(value[name]);
  const isBag = Object.getPrototypeOf(value) === Object.prototype;
  return isBag || canBeAssigned(value, name) ? { type: valueType, method: undefined, isField: true } : undefined;
}

function canBeAssigned(object: object, name: string): boolean {
  for (let level: object | null = object; level !== null; level = Object.getPrototypeOf(level)) {
    const descriptor = Object.getOwnPropertyDescriptor(level, name);
    if (descriptor !== undefined)
      return descriptor.set !== undefined || (level === object && descriptor.writable === true);
  }
  return false;
}

function typeOfCurrent(value: unknown): Type {
  const name = typeof value;
  return name === 'number' || name === 'boolean' || name === 'bigint' ? { kind: 'primitive', name } : UNKNOWN;
}

function readProperty({ value, type }: Holder, name: string): { value: unknown; type: Type } {
  const getter = value[accessorName('get', name)];
  if (typeof getter === 'function') return { value: getter.call(value), type: readableTypeOf(type, name) };
  const field = name in value ? name : defaultBeanName(name);
  return { value: isForbiddenName(field) ? undefined : value[field], type: readableTypeOf(type, field) };
}

function readItem(workshop: Workshop, { value, type }: Holder, key: string): { value: unknown; type: Type } {
  if (value instanceof Map) return { value: value.get(keyFor(workshop, type, key)), type: itemType(type) };
  const items = value instanceof Set ? [...value] : value;
  return { value: Object.hasOwn(items, key) ? Reflect.get(items, key) : undefined, type: itemType(type) };
}

function writeItem(
  workshop: Workshop,
  { value: items, type }: Holder,
  key: string,
  value: unknown,
  path: string,
): void {
  const wanted = type.kind === 'named' && typeof value === 'string' ? typeOfTextIn(type, 'item') : itemType(type);
  const item = convertValue(workshop, value, wanted, path);
  if (items instanceof Map) return void items.set(keyFor(workshop, type, key), item);
  if (Array.isArray(items)) {
    if (!/^\d+$/.test(key) || Number(key) > items.length + MOST_GROWTH)
      throw brokenPropertyPath(path, `the array has no position '${key}'`);
  } else if (type.kind !== 'record' && Object.getPrototypeOf(items) !== Object.prototype) {
    throw brokenPropertyPath(path, 'only an array, a Map or a record takes an index');
  }
  items[key] = item;
}

function keyFor(workshop: Workshop, type: Type, key: string): unknown {
  return convertValue(workshop, key, type.kind === 'map' ? type.key : typeOfTextIn(type, 'key'), undefined);
}

function itemType(type: Type): Type {
  if (type.kind === 'array' || type.kind === 'set') return type.element;
  return type.kind === 'map' || type.kind === 'record' ? type.value : UNKNOWN;
}
