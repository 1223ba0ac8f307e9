// Types made from other types: unions, intersections, `keyof`, indexing, and the types of values.

import { NONE } from '../../model/basics.js';
import { Declaration, type Member, NO_TAGS } from '../../model/declaration.js';
import { isOpen, membersOf, sameType } from '../../model/hierarchy.js';
import { type AliasUse, BIGINT, BOOLEAN, NUMBER, STRING, type Type, UNKNOWN } from '../../model/types.js';

export const FUNCTION: Type = { kind: 'function' };
/** `undefined`, `null` or `never` on its own. */
export const NOTHING: Type = { kind: 'primitive', name: 'void', nullable: true };

const PRIMITIVES: Partial<Record<string, Type>> = { string: STRING, number: NUMBER, boolean: BOOLEAN, bigint: BIGINT };
const COMPUTED = /^it is /;

/** A type that a type checker could work out, unlike one whose name leads nowhere. */
export function computedType(text: string, what = 'a type that only the compiler can work out'): Type {
  return { kind: 'unresolved', text, reason: `it is ${what}` };
}

export function isComputed(type: Type): boolean {
  return type.kind === 'unresolved' && COMPUTED.test(type.reason);
}

export function marked(type: Type, use: AliasUse): Type {
  return { ...type, aliases: [use, ...(type.aliases ?? NONE)] };
}

export function unionOf(parts: readonly Type[]): Type {
  const present = parts.filter((part) => part.kind !== 'primitive' || part.name !== 'void');
  const nullable = present.length < parts.length || present.some((part) => part.nullable);
  const flat =
    present.length === 1 ? present : present.flatMap((part) => (part.kind === 'union' ? part.members : [part]));
  const members = [...new Set(flat)];
  if (members.length === 0) return NOTHING;
  const only = members.length === 1 ? members[0] : commonType(members);
  const type: Type = only ?? { kind: 'union', members };
  return nullable ? { ...type, nullable } : type;
}

export function intersectionOf(parts: readonly Type[]): Type {
  const isEmpty = (part: Type): boolean =>
    part.kind === 'unknown' || (part.kind === 'object' && part.members.length === 0);
  const members = parts
    .flatMap((part) => (part.kind === 'intersection' ? part.members : [part]))
    .filter((part) => !isEmpty(part));
  // A branded string is still a string.
  const primitive = members.find(({ kind }) => kind === 'primitive' || kind === 'literal');
  return primitive ?? (members.length > 1 ? { kind: 'intersection', members } : (members[0] ?? UNKNOWN));
}

/** The public instance members of a type, if all of them are known. */
export function shapeOf(type: Type): readonly Member[] | undefined {
  if (type.kind === 'object') return type.members;
  if (type.kind === 'intersection') {
    const shapes = type.members.map(shapeOf);
    return shapes.includes(undefined)
      ? undefined
      : [...new Map(shapes.flat().map((member) => [member!.name, member!])).values()];
  }
  if (type.kind !== 'named' || type.declaration.kind === 'enum' || isOpen(type)) return undefined;
  return membersOf(type).filter((member) => !member.static && member.visibility === 'public');
}

/** The names in a literal type or a union of them. */
export function keysIn(type: Type): string[] | undefined {
  const parts = type.kind === 'union' ? type.members : [type];
  return parts.every((part) => part.kind === 'literal') ? parts.map(({ value }) => String(value)) : undefined;
}

export function keyTypeOf(owner: Type): Type | undefined {
  if (owner.kind === 'record') return owner.key;
  const names = shapeOf(owner)?.map(({ name }): Type => ({ kind: 'literal', value: name }));
  return names && unionOf(names);
}

export function indexedType(owner: Type, key: Type): Type | undefined {
  if (owner.kind === 'array') return owner.element;
  if (owner.kind === 'record') return owner.value;
  const shape = shapeOf(owner);
  const members = keysIn(key)?.map((name) => shape?.find((member) => member.name === name));
  if (!members?.every((member) => member !== undefined)) return undefined;
  const types = members.map((member) => (member.kind === 'method' ? FUNCTION : member.type));
  return unionOf(members.some(({ optional }) => optional) ? [...types, NOTHING] : types);
}

/** The type of a constant's value: with literal types, as under `as const`, or else widened. */
export function typeOfValue(value: unknown, literal: boolean): Type {
  if (value === undefined || value === null) return UNKNOWN;
  if (value instanceof Declaration) return value.kind === 'enum' ? enumObject(value) : FUNCTION;
  if (Array.isArray(value)) {
    return {
      kind: 'array',
      element: value.length === 0 ? UNKNOWN : unionOf(value.map((item) => typeOfValue(item, literal))),
    };
  }
  if (typeof value === 'object') {
    return {
      kind: 'object',
      members: Object.entries(value).map(([name, item]) => field(name, typeOfValue(item, literal))),
    };
  }
  const isLiteral = literal && (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean');
  return isLiteral ? { kind: 'literal', value } : (PRIMITIVES[typeof value] ?? UNKNOWN);
}

function enumObject({ enumValues }: Declaration): Type {
  return typeOfValue(Object.fromEntries(enumValues), true);
}

/** The one type that a union comes to, if it does. */
function commonType(members: readonly Type[]): Type | undefined {
  if (members.some(({ kind }) => kind === 'unknown')) return UNKNOWN;
  const [first, second] = members as [Type, Type];
  if (members.length > 2) return undefined;
  if (first.kind === 'named' && sameType(first, second)) return first;
  const isBoolean = members.every((member) => member.kind === 'literal' && typeof member.value === 'boolean');
  return isBoolean && !sameType(first, second) ? BOOLEAN : undefined;
}

function field(name: string, type: Type): Member {
  return {
    kind: 'field',
    name,
    static: false,
    abstract: false,
    readonly: false,
    visibility: 'public',
    optional: false,
    hasInitializer: true,
    type,
    signatures: NONE,
    annotations: NONE,
    tags: NO_TAGS,
    location: undefined,
  };
}
