import { isOpen, membersOf } from '../../model/hierarchy.js';
import type { Member } from '../../model/declaration.js';
import type { NamedType, Type } from '../../model/types.js';
import { isPlainObject } from '../plain-objects.js';
import type { ConversionContext } from './context.js';
import { enumValuesOf } from './enums.js';
import { primitiveTypeOf, WHOLE_NUMBER } from './scalars.js';

/** Whether a value fits a type with no conversion. Null and undefined fit every type, as in Java. */
export function isOfType(value: unknown, type: Type, context: ConversionContext): boolean {
  if (value == null) return true;
  switch (type.kind) {
    case 'unknown':
      return true;
    case 'variable':
      return type.constraint === undefined || isOfType(value, type.constraint, context);
    case 'unresolved':
      // There is nothing to hold an object against, but text would have to be converted.
      return typeof value !== 'string';
    case 'primitive':
      return type === WHOLE_NUMBER ? Number.isInteger(value) : typeof value === type.name;
    case 'literal':
      return value === type.value;
    case 'function':
      return typeof value === 'function';
    case 'promise':
      return value instanceof Promise;
    case 'array':
      return Array.isArray(value) && allOfType(value, type.element, context);
    case 'set':
      return value instanceof Set && allOfType(value, type.element, context);
    case 'map':
      return (
        value instanceof Map &&
        allOfType(value.keys(), type.key, context) &&
        allOfType(value.values(), type.value, context)
      );
    case 'record':
      return isRecord(value, type.value) && allOfType(Object.values(value), type.value, context);
    case 'union':
      return type.members.some((member) => isOfType(value, member, context));
    case 'intersection':
      return type.members.every((member) => isOfType(value, member, context) || isBrand(member, value));
    case 'object':
      return hasShape(value, type.members, context);
    case 'named':
      return isOfNamedType(value, type, context);
  }
}

/** The members of a type that plain data can have the shape of. */
export function shapeOf(type: Type): readonly Member[] | undefined {
  if (type.kind === 'object') return type.members;
  if (type.kind !== 'named' || type.declaration.opaque) return undefined;
  return type.declaration.kind === 'interface' || type.declaration.kind === 'alias' ? membersOf(type) : undefined;
}

export function isRequired(member: Member): boolean {
  return !member.optional && !member.hasInitializer && member.type.nullable !== true;
}

/** The second half of `string & { brand: 'Id' }`, which exists for the compiler only. */
function isBrand(member: Type, value: unknown): boolean {
  return typeof value !== 'object' && shapeOf(member) !== undefined;
}

function isRecord(value: unknown, valueType: Type): value is object {
  if (isPlainObject(value)) return true;
  const isCollection = value instanceof Map || value instanceof Set || Array.isArray(value);
  return typeof value === 'object' && !isCollection && valueType.kind === 'unknown';
}

function isOfNamedType(value: unknown, type: NamedType, context: ConversionContext): boolean {
  const { declaration } = type;
  if (declaration.kind === 'enum') return [...enumValuesOf(declaration, context).values()].includes(value);
  // Data from a bean file cannot say what it implements, and may hold text that is still to be converted.
  const members = (isPlainObject(value) || value instanceof Map) && !isOpen(type) ? shapeOf(type) : undefined;
  return members === undefined ? context.isInstance(value, declaration) : hasShape(value, members, context);
}

/** Only simple fields that are there are looked at: a stand-in may be partial, and an inner object may lead back here. */
function hasShape(value: unknown, members: readonly Member[], context: ConversionContext): boolean {
  if (!isPlainObject(value))
    return typeof value === 'function' || (typeof value === 'object' && !(value instanceof Map));
  return members.every(({ kind, name, type }) => {
    const held: unknown = kind === 'field' ? Object.getOwnPropertyDescriptor(value, name)?.value : undefined;
    return primitiveTypeOf(held) === undefined || type.kind === 'unresolved' || isOfType(held, type, context);
  });
}

function allOfType(values: Iterable<unknown>, type: Type, context: ConversionContext): boolean {
  if (type.kind === 'unknown') return true;
  for (const value of values) if (!isOfType(value, type, context)) return false;
  return true;
}
