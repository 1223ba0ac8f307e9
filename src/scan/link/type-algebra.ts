// Types made from other types: unions, intersections, `keyof`, and indexing.

import { NONE } from '../../model/basics.js';
import type { Member } from '../../model/declaration.js';
import { isOpen, membersOf } from '../../model/hierarchy.js';
import { isInferred, sameType } from '../../model/likeness.js';
import { isPrimitive, surfaceOf, typeOfMember } from '../../model/surfaces.js';
import { briefType } from '../../model/type-text.js';
import {
  type AliasUse,
  Blank,
  blanksOf,
  BOOLEAN,
  NUMBER,
  STRING,
  type Type,
  UNKNOWN,
  withBlanks,
  withDetail,
} from '../../model/types.js';

export const FUNCTION: Type = { kind: 'function' };
/** `undefined` on its own. `null` and `never` differ from it in their blanks. */
export const NOTHING: Type = { kind: 'primitive', name: 'void', nullable: true };

const COMPUTED = /^it is /;

/** A type that a type checker could work out, unlike one whose name leads nowhere. */
export function computedType(text: string, what = 'a type that only the compiler can work out'): Type {
  return { kind: 'unresolved', text, reason: `it is ${what}` };
}

export function isComputed(type: Type): boolean {
  return type.kind === 'unresolved' && COMPUTED.test(type.reason);
}

/** A type of which only the origin is known. */
export function opaqueType(name: string, text: string, operands: readonly Type[] = NONE): Type {
  return withDetail(computedType(text), { origin: { name, operands, isSound: true } });
}

/** An operator on types. Where it cannot be worked out, it gives a type that is known by the operator and its operands. */
export function operator(
  name: string,
  workOut: (...operands: Type[]) => Type | undefined,
  spell = (...texts: string[]): string => `${name}<${texts.join(', ')}>`,
): (operands: readonly Type[]) => Type {
  return function apply(operands) {
    const type = workOut(...operands);
    const isInPlace = type?.kind === 'object' || type?.kind === 'function';
    if (type !== undefined && !isInPlace) return type;
    const text = spell(...operands.map(briefType));
    // A part that leads nowhere explains more than the whole that could not be worked out.
    const broken = operands.find((part) => part.kind === 'unresolved' && !part.detail?.origin?.isSound);
    const origin = { name, operands, text, apply, isSound: broken === undefined };
    return withDetail(
      type ??
        (broken?.kind === 'unresolved' ? { kind: 'unresolved', text, reason: broken.reason } : computedType(text)),
      { origin },
    );
  };
}

export function marked(type: Type, use: AliasUse): Type {
  return { ...type, aliases: [use, ...(type.aliases ?? NONE)] };
}

export function unionOf(parts: readonly Type[]): Type {
  const present = parts.filter((part) => part.kind !== 'primitive' || part.name !== 'void');
  const nullable = present.length < parts.length || present.some((part) => part.nullable);
  const isBareVoid = (part: Type): boolean => !part.nullable && !present.includes(part);
  const blanks = parts.reduce((sum, part) => sum | (isBareVoid(part) ? Blank.void : blanksOf(part)), 0);
  const flat =
    present.length === 1 ? present : present.flatMap((part) => (part.kind === 'union' ? part.members : [part]));
  const members = [...new Set(flat)];
  if (members.length === 0) return blanks === Blank.undefined ? NOTHING : withBlanks(NOTHING, blanks);
  const only = members.length === 1 ? members[0] : commonType(members);
  const type: Type = only ?? { kind: 'union', members };
  return nullable ? withBlanks(type, blanks) : type;
}

export function intersectionOf(parts: readonly Type[]): Type {
  const isEmpty = (part: Type): boolean =>
    part.kind === 'unknown' || (part.kind === 'object' && part.members.length === 0 && !part.detail?.unnamed);
  const members = parts
    .flatMap((part) => (part.kind === 'intersection' ? part.members : [part]))
    .filter((part) => !isEmpty(part));
  // A branded string is still a string.
  const primitive = members.find(({ kind }) => kind === 'primitive' || kind === 'literal');
  if (primitive === undefined) return members.length > 1 ? { kind: 'intersection', members } : (members[0] ?? UNKNOWN);
  const brands = members.flatMap((part) => (part.kind === primitive.kind ? (part.detail?.brands ?? NONE) : part));
  return brands.length === 0 ? primitive : withDetail(primitive, { brands });
}

/** The pattern is that of `Detail.tuple`. */
export function tupleOf(items: readonly Type[], pattern = '1'.repeat(items.length)): Type {
  return {
    kind: 'array',
    element: items.length === 0 ? UNKNOWN : unionOf(items),
    detail: { tuple: { pattern, items } },
  };
}

export function readonlyOf(type: Type): Type {
  return type.kind === 'array' && type.detail?.view === undefined ? withDetail(type, { view: 'readonly' }) : type;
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

export const keyTypeOf = operator(
  'keyof',
  (owner) => {
    if (owner.kind === 'record') return owner.key;
    if (surfaceOf(owner)?.members.some(({ name }) => name === '[string]')) return unionOf([STRING, NUMBER]);
    const names = shapeOf(owner)?.map(({ name }): Type => ({ kind: 'literal', value: name }));
    return names && unionOf(names);
  },
  (owner) => `keyof ${owner}`,
);

export const indexedType = operator('[]', typeAt, (owner, key) => `${owner}[${key}]`);

function typeAt(owner: Type, key: Type): Type | undefined {
  if (owner.kind === 'array') {
    const { pattern = '*', items } = owner.detail?.tuple ?? {};
    if (key.kind !== 'literal') return owner.element;
    return key.value === 'length' ? undefined : pattern.includes('*') ? owner.element : items![Number(key.value)];
  }
  if (owner.kind === 'record') return owner.value;
  const shape = shapeOf(owner);
  const members = keysIn(key)?.map((name) => shape?.find((member) => member.name === name));
  if (!members?.every((member) => member !== undefined)) return undefined;
  const types = members.map(typeOfMember);
  if (types.some(isInferred)) return undefined;
  return unionOf(members.some(({ optional }) => optional) ? [...types, NOTHING] : types);
}

/** The one type that a union comes to, if it does. */
function commonType(members: readonly Type[]): Type | undefined {
  const unknowns = members.filter(({ kind }) => kind === 'unknown');
  const widest = unknowns.find(({ detail }) => detail?.keyword !== 'object');
  // No one keyword stands for `object | string`.
  if (unknowns.length > 0) return widest ?? (members.some(isPrimitive) ? UNKNOWN : unknowns[0]);
  const [first, second] = members as [Type, Type];
  if (members.length > 2) return undefined;
  if (first.kind === 'named' && sameType(first, second)) return first;
  const isBoolean = members.every((member) => member.kind === 'literal' && typeof member.value === 'boolean');
  return isBoolean && !sameType(first, second) ? BOOLEAN : undefined;
}
