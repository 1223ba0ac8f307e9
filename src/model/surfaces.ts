// What a value of each kind of type has, for comparing types by their shapes.

import { NONE } from './basics.js';
import { type Member, NO_TAGS } from './declaration.js';
import { isOpen, lineageOf, membersOf } from './hierarchy.js';
import { partsOf } from './likeness.js';
import { inherit, substitute } from './substitution.js';
import { type NamedType, STRING, type Type, withDetail } from './types.js';

export interface Surface {
  readonly members: readonly Member[];
  /** It has no others. */
  readonly isWhole: boolean;
}

const CLASSES: Partial<Record<string, { readonly prototype: object }>> = {
  string: String,
  number: Number,
  boolean: Boolean,
  bigint: BigInt,
  symbol: Symbol,
  array: Array,
  set: Set,
  map: Map,
  promise: Promise,
  function: Function,
};

const PLAIN_ERROR = /^global#(?:Eval|Range|Reference|Syntax|Type|URI)?Error$/;
const ERROR_MEMBERS = ['name', 'message', 'stack'].map((name) =>
  madeMember({ name, type: STRING, optional: name === 'stack' }),
);

/** Undefined for the platform's types, whose members are not read. */
export function surfaceOf(type: Type): Surface | undefined {
  switch (type.kind) {
    case 'object':
      return { members: [...type.members, ...(type.detail?.unnamed ?? NONE)], isWhole: true };
    case 'function':
      return { members: type.detail?.unnamed ?? NONE, isWhole: false };
    case 'record':
      return { members: membersOfRecord(type), isWhole: !isOpaque(type.key) };
    case 'intersection': {
      const surfaces = type.members.map(surfaceOf);
      return { members: surfaces.flatMap((it) => it?.members ?? NONE), isWhole: surfaces.every((it) => it?.isWhole) };
    }
    case 'named':
      if (PLAIN_ERROR.test(type.declaration.id)) return { members: ERROR_MEMBERS, isWhole: true };
      return type.declaration.location === undefined || isEnum(type) ? undefined : surfaceOfNamed(type);
    default:
      return undefined;
  }
}

/** For a member that `surfaceOf` does not list. */
export function mayHaveMember(type: Type, name: string): boolean {
  if (name.endsWith('()')) return type.kind === 'function' ? !type.detail?.unnamed : isOpaque(type);
  const known = classOf(type);
  return known === undefined ? primitiveNameOf(type) !== 'void' : name.startsWith('[') || name in known.prototype;
}

/** Whether `source` is of the platform's type `target`, which is none of its ancestors. Undefined if it may be. */
export function platformFit(source: Type, target: Type): boolean | undefined {
  const wanted = classOf(target);
  if (target.kind !== 'named') {
    const isView = target.detail?.view !== undefined && target.detail.view !== 'readonly';
    return (isView && !/^(?:number|boolean)$/.test(primitiveNameOf(source) ?? '')) ||
      (source.kind === 'named' && !classOf(source) && isOpen(source))
      ? undefined
      : false;
  }
  const unread = source.kind === 'named' ? lineageOf(source).find(({ declaration }) => declaration.opaque) : undefined;
  const base = classOf(unread ?? source);
  if (wanted !== undefined && base !== undefined)
    return Object.prototype.isPrototypeOf.call(wanted.prototype, base.prototype);
  // Node's classes implement interfaces that have no value.
  const mayImplement = unread !== undefined && (base === undefined || unread.declaration.id.startsWith('node:'));
  return mayImplement && wanted === undefined ? undefined : false;
}

/** The types of which a value of `source` has one, if `target` may take each in another way. */
export function alternativesOf(source: Type, target: Type): readonly Type[] | undefined {
  if (source.kind === 'union') return source.members;
  if (target.kind !== 'union') return undefined;
  if (source.kind === 'primitive' && source.name === 'boolean')
    return [true, false].map((value) => ({ kind: 'literal', value }));
  const values = isEnum(source) ? [...source.declaration.enumValues.values()] : [];
  const isListed = values.length > 0 && !values.includes(undefined);
  return isListed
    ? values.map((value) => withDetail({ kind: 'literal', value: value! }, { brands: [source] }))
    : undefined;
}

export function typeOfMember(member: Member): Type {
  if (member.kind !== 'method') return member.type;
  return withDetail(
    { kind: 'function' },
    { unnamed: [madeMember({ name: '()', signatures: member.signatures, static: true })] },
  );
}

/** A field, or a method if it has signatures. A `static` call signature is lenient as a method is. */
export function madeMember(given: Partial<Member> & Pick<Member, 'name'>): Member {
  const { signatures = NONE } = given;
  return {
    kind: signatures.length > 0 ? 'method' : 'field',
    static: false,
    abstract: false,
    readonly: false,
    visibility: 'public',
    optional: false,
    hasInitializer: false,
    type: given.type ?? signatures[0]!.returns,
    signatures,
    annotations: NONE,
    tags: NO_TAGS,
    location: undefined,
    ...given,
  };
}

/** It is not worked out, so nothing is known of its values. */
export function isOpaque(type: Type): boolean {
  return (
    type.kind === 'unresolved' ||
    (type.kind === 'named' && type.declaration.kind === 'alias' && type.declaration.opaque)
  );
}

export function isAny(type: Type): boolean {
  return type.detail?.keyword === 'any';
}

export function isVoid(type: Type): boolean {
  return type.kind === 'primitive' && type.name === 'void';
}

export function isWrittenAsObject(type: Type): boolean {
  if (type.kind === 'intersection') return type.members.every(isWrittenAsObject);
  if (type.kind !== 'named') return type.kind === 'object' || type.kind === 'record';
  return type.declaration.kind === 'alias' && type.declaration.interfaces.every(isWrittenAsObject);
}

/** The collections and the platform's types that it extends, whose members are not among its own. */
export function unreadParentsOf(type: NamedType): Type[] {
  const isUnread = (parent: Type): boolean =>
    parent.kind === 'named' ? parent.declaration.location === undefined : partsOf(parent).length > 0;
  return lineageOf(type).flatMap((level) => {
    const { kind, superclass, interfaces } = level.declaration;
    const parents = kind === 'class' ? [superclass ?? NONE].flat() : interfaces;
    return parents.filter(isUnread).map((parent) => substitute(parent, level));
  });
}

export function isEnum(type: Type | undefined): type is NamedType {
  return type?.kind === 'named' && type.declaration.kind === 'enum';
}

export function isPrimitive(type: Type): boolean {
  return type.kind === 'primitive' || type.kind === 'literal' || isEnum(type);
}

export function primitiveNameOf(type: Type): string | undefined {
  if (type.kind === 'primitive') return type.name;
  if (type.kind === 'literal') return typeof type.value;
  const names = new Set(isEnum(type) ? [...type.declaration.enumValues.values()].map((it) => typeof (it ?? 0)) : NONE);
  return names.size === 1 ? [...names][0] : undefined;
}

function surfaceOfNamed(type: NamedType): Surface {
  const unnamed = lineageOf(type).flatMap((level) => level.declaration.unnamedMembers.map((it) => inherit(it, level)));
  const named = membersOf(type).filter((member) => !member.static);
  const isRead = ({ kind, name }: Member): boolean =>
    kind !== 'setter' || !named.some((other) => other.kind === 'getter' && other.name === name);
  return {
    members: [...named.filter(isRead), ...unnamed],
    isWhole: !isOpen(type) && unreadParentsOf(type).length === 0,
  };
}

function membersOfRecord({ key, value, detail }: Extract<Type, { key: Type }>): Member[] {
  const keys = alternativesOf(key, { kind: 'union', members: NONE }) ?? [key];
  return keys.map((it) =>
    it.kind === 'literal'
      ? madeMember({ name: String(it.value), type: value, optional: detail?.view === 'Partial' })
      : madeMember({ name: primitiveNameOf(it) === 'number' ? '[number]' : '[string]', type: value }),
  );
}

/** The platform's class whose prototype its values have. */
function classOf(type: Type): { readonly prototype: object } | undefined {
  if (type.kind !== 'named' || isEnum(type)) return CLASSES[primitiveNameOf(type) ?? type.kind];
  const { id, name } = (type as NamedType).declaration;
  const module = id.slice(0, id.indexOf('#'));
  const owner: unknown =
    module === 'global' ? globalThis : module.startsWith('node:') && process.getBuiltinModule(module);
  const value: unknown = Reflect.get(Object(owner), name);
  return typeof value === 'function' ? value : undefined;
}
