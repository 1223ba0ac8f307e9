import { ContainerError } from '../errors/container-error.js';
import { formatNames } from '../errors/format.js';
import { didYouMean } from '../errors/suggest.js';
import type { Member } from '../model/declaration.js';
import type { Resource } from '../model/decorators.js';
import { describeType } from '../model/type-text.js';
import type { Type } from '../model/types.js';
import { type ConversionContext, mismatch } from './conversion/context.js';
import { enumValuesOf, readConstant, readEnum } from './conversion/enums.js';
import { primitiveTypeOf, scalarReaderFor } from './conversion/scalars.js';
import { isOfType, isRequired, shapeOf } from './conversion/type-test.js';
import { isPlainObject } from './plain-objects.js';
import { parseProperties } from './properties-format.js';
import { splitLocations } from './resources.js';
import { mentionsSecret } from './secrets.js';

export type { ConversionContext } from './conversion/context.js';
export { simpleTypeNamed } from './conversion/type-names.js';
export { isOfType } from './conversion/type-test.js';

type Entries = (readonly [unknown, unknown])[];

/** `value` as the declared type, or `TYPE_MISMATCH`. What fits already comes back as the same object. */
export function convert(value: unknown, type: Type, context: ConversionContext): unknown {
  if (isOfType(value, type, context)) return value;
  if (typeof value === 'string') {
    const converter = context.converterFor(type);
    if (converter !== undefined) return applyConverter(converter, value, type, context);
    // As for Java's wrapper types, blank text is no value where there may be none.
    const mayBeNone = type.nullable ? type.kind !== 'array' && type.kind !== 'set' : isResourceType(type);
    if (mayBeNone && value.trim() === '') return undefined;
  }
  return convertByKind(value, type, context);
}

/** The same context, but hiding values if `key` looks like that of a secret. */
export function guardSecrets(context: ConversionContext, key: unknown): ConversionContext {
  if (context.secret || typeof key !== 'string' || !mentionsSecret(key)) return context;
  return { ...context, secret: true };
}

function convertByKind(value: unknown, type: Type, context: ConversionContext): unknown {
  switch (type.kind) {
    case 'array':
      return convertItems(value, type.element, context);
    case 'set':
      return new Set(convertItems(value, type.element, context));
    case 'map':
      return new Map(convertEntries(value, type, context));
    case 'record':
      return Object.fromEntries(convertEntries(value, type, context));
    case 'union':
    case 'intersection':
      return convertToFirstThatFits(value, type, type.members, context);
    case 'variable':
      return convert(value, type.constraint!, context);
    case 'unresolved': {
      const fix = `The type cannot be followed, because ${type.reason}. Declare one that can.`;
      throw mismatch(value, type, context, fix);
    }
    default: {
      const members = shapeOf(type);
      const isData = value instanceof Map || isPlainObject(value);
      return members && isData ? convertToShape(value, type, members, context) : convertScalar(value, type, context);
    }
  }
}

function applyConverter(
  converter: (text: string) => unknown,
  text: string,
  type: Type,
  context: ConversionContext,
): unknown {
  try {
    return converter(text);
  } catch (error) {
    throw mismatch(text, type, context, 'Its converter threw. Give a value that the converter accepts.', error);
  }
}

function convertScalar(value: unknown, type: Type, context: ConversionContext): unknown {
  const converted = readScalar(value, type, context);
  if (converted === undefined) throw mismatch(value, type, context, adviceFor(value, type));
  return converted;
}

function readScalar(value: unknown, type: Type, context: ConversionContext): unknown {
  if (primitiveTypeOf(value) === undefined) return undefined;
  const text = String(value);
  if (typeof value === 'string' && isResourceType(type)) return context.resources.getResource(text);
  if (typeof value === 'string' && isClassType(type)) return context.classNamed(text.trim());
  if (type.kind === 'literal') {
    const read = scalarReaderFor(primitiveTypeOf(type.value)!)!.read(text.trim());
    return read === type.value ? read : undefined;
  }
  if (type.kind === 'named' && type.declaration.kind === 'enum') {
    return readEnum(text, enumValuesOf(type.declaration, context));
  }
  return (
    scalarReaderFor(type)?.read(text) ?? (typeof value === 'string' ? readConstant(text, type, context) : undefined)
  );
}

function adviceFor(value: unknown, type: Type): string {
  if (type.kind === 'named' && type.declaration.kind === 'enum') {
    return `Write one of ${formatNames([...type.declaration.enumValues.keys()], 20)}.`;
  }
  if (type.kind === 'literal') return `Write ${describeType(type)}.`;
  if (isClassType(type)) return "Name a class, as 'shop.Till' or './till.ts#Till'.";
  const reader = scalarReaderFor(type);
  if (reader !== undefined) return reader.fix;
  const converter = typeof value === 'string' ? `, or add a bean that implements Converter<${describeType(type)}>` : '';
  return `Refer to a bean of that type${converter}.`;
}

function convertToFirstThatFits(
  value: unknown,
  type: Type,
  members: readonly Type[],
  context: ConversionContext,
): unknown {
  // A list takes any single value, so it is the last resort for one; and '1' is a number before it is true.
  const rank = (member: Type): number => {
    if (member.kind === 'array' || member.kind === 'set') return 2;
    return member.kind === 'primitive' && member.name === 'boolean' ? 1 : 0;
  };
  for (const member of members.toSorted((a, b) => rank(a) - rank(b))) {
    try {
      const converted = convert(value, member, context);
      if (type.kind === 'union' || isOfType(converted, type, context)) return converted;
    } catch (error) {
      if (!(error instanceof ContainerError && error.code === 'TYPE_MISMATCH')) throw error;
    }
  }
  throw mismatch(value, type, context, `Give a value that fits ${type.kind === 'union' ? 'one' : 'each'} of these.`);
}

/** Among resources, a pattern stands for all that it matches. */
function convertItems(value: unknown, element: Type, context: ConversionContext): unknown[] {
  if (!isResourceType(element) || context.converterFor(element) !== undefined)
    return itemsOf(value).map((item) => convert(item, element, context));
  const items = typeof value === 'string' ? splitLocations(value) : itemsOf(value);
  const resources = items.flatMap((item) =>
    typeof item === 'string' ? context.resources.getResources(item) : [convert(item, element, context) as Resource],
  );
  return [...new Map(resources.map((resource) => [resource?.description, resource])).values()];
}

function isResourceType(type: Type): boolean {
  return type.kind === 'named' && type.declaration.id === 'roastery#Resource';
}

/** `new () => T`, an alias of that, or roastery's `Class<T>`. */
function isClassType(type: Type): boolean {
  if (type.kind === 'named' && type.declaration.id === 'roastery#Class') return true;
  const unnamed = type.kind === 'named' ? type.declaration.unnamedMembers : type.detail?.unnamed;
  return unnamed?.some(({ name }) => name === 'new()') === true;
}

function itemsOf(value: unknown): unknown[] {
  if (Array.isArray(value) || value instanceof Set) return [...value];
  if (typeof value !== 'string') return [value];
  return value.trim() === '' ? [] : value.split(',').map((item) => item.trim());
}

function entriesOf(value: unknown, type: Type, context: ConversionContext): Entries {
  if (value instanceof Map) return [...value];
  if (isPlainObject(value)) return Object.entries(value);
  if (typeof value === 'string' && (value.trim() === '' || /[=:]/.test(value))) {
    return parseProperties(value, 'A value').map((entry) => [entry.key, entry.value]);
  }
  throw mismatch(value, type, context, 'Give a map, or text with one key=value on each line.');
}

function convertEntries(value: unknown, type: Type & { kind: 'map' | 'record' }, context: ConversionContext): Entries {
  return entriesOf(value, type, context).map(([key, item]) => [
    convert(key, type.key, context),
    convert(item, type.value, guardSecrets(context, key)),
  ]);
}

/** A map as a plain object with the members of an interface. */
function convertToShape(value: unknown, type: Type, members: readonly Member[], context: ConversionContext): object {
  const given = new Map(entriesOf(value, type, context));
  const missing = members.filter((member) => isRequired(member) && !given.has(member.name)).map(({ name }) => name);
  if (missing.length > 0) throw mismatch(value, type, context, `It lacks ${formatNames(missing)}.`);
  const entries = [...given].map(([key, item]) => {
    const member = members.find(({ name }) => name === key);
    if (member === undefined) {
      const hint = didYouMean(
        String(key),
        members.map(({ name }) => name),
      );
      throw mismatch(value, type, context, `${hint}The type has no member '${String(key)}'.`);
    }
    return [member.name, member.kind === 'field' ? convert(item, member.type, guardSecrets(context, key)) : item];
  });
  return Object.fromEntries(entries) as object;
}
