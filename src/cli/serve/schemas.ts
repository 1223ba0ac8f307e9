import type { Member } from '../../model/declaration.js';
import { membersOf } from '../../model/hierarchy.js';
import type { NamedType, Type } from '../../model/types.js';

export type JsonSchema = Readonly<Record<string, unknown>>;

/** Types may be recursive; below this depth anything goes. */
const DEEPEST = 5;
const ANYTHING: JsonSchema = {};

/** The JSON form of a declared type. Where that is in doubt, the schema accepts anything. */
export function schemaOf(type: Type, depth = 0): JsonSchema {
  const schema = depth > DEEPEST ? ANYTHING : shapeOf(type, (part) => schemaOf(part, depth + 1));
  return type.nullable && schema !== ANYTHING ? { anyOf: [schema, { type: 'null' }] } : schema;
}

function shapeOf(type: Type, inner: (part: Type) => JsonSchema): JsonSchema {
  switch (type.kind) {
    case 'primitive':
      return ['string', 'number', 'boolean'].includes(type.name) ? { type: type.name } : ANYTHING;
    case 'literal':
      return { const: type.value };
    case 'array':
      return { type: 'array', items: inner(type.element) };
    case 'record':
      return { type: 'object', additionalProperties: inner(type.value) };
    case 'promise':
      return inner(type.value);
    case 'union':
      return { anyOf: type.members.map(inner) };
    case 'intersection':
      return { allOf: type.members.map(inner) };
    case 'object':
      return objectSchema(type.members, inner);
    case 'named':
      return namedSchema(type, inner);
    default:
      return ANYTHING;
  }
}

function namedSchema(type: NamedType, inner: (part: Type) => JsonSchema): JsonSchema {
  const { kind, opaque, enumValues } = type.declaration;
  if (kind === 'enum') {
    const values = [...new Set(enumValues.values())];
    return values.length === 0 || values.includes(undefined) ? ANYTHING : { enum: values };
  }
  return opaque ? ANYTHING : objectSchema(membersOf(type), inner);
}

function objectSchema(members: readonly Member[], inner: (part: Type) => JsonSchema): JsonSchema {
  const fields = members.filter(
    (member) => member.kind === 'field' && member.visibility === 'public' && !member.static,
  );
  if (fields.length === 0) return ANYTHING;
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(({ name, type }) => [name, inner(type)])),
    required: fields.filter(({ optional, type }) => !optional && !mayBeAbsent(type)).map(({ name }) => name),
  };
}

function mayBeAbsent(type: Type): boolean {
  return type.nullable === true || ['unknown', 'unresolved', 'variable'].includes(type.kind);
}
