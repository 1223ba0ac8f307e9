import { NONE } from './basics.js';
import type { Annotation, Declaration, Member, Signature } from './declaration.js';
import { type NamedType, type Type, UNKNOWN } from './types.js';

const ancestorLists = new WeakMap<Declaration, readonly NamedType[]>();

/** A declaration and all that it extends or implements, itself first, in terms of its own type parameters. */
export function ancestorsOf(declaration: Declaration): readonly NamedType[] {
  const known = ancestorLists.get(declaration);
  if (known !== undefined) return known;

  // Stored before it is complete, so that a hierarchy with a cycle in it ends.
  const ancestors = [ownType(declaration)];
  ancestorLists.set(declaration, ancestors);
  const { superclass, interfaces } = declaration;
  for (const parent of superclass === undefined ? interfaces : [superclass, ...interfaces]) {
    if (parent.kind !== 'named') continue;
    for (const ancestor of ancestorsOf(parent.declaration)) {
      const bound = substitute(ancestor, parent) as NamedType;
      const isListed = ancestors.some(
        (other) => other.declaration === bound.declaration && sameArguments(other, bound),
      );
      if (!isListed) ancestors.push(bound);
    }
  }
  return ancestors;
}

export function isSubtype(declaration: Declaration, ancestor: Declaration): boolean {
  return ancestorsOf(declaration).some((type) => type.declaration.id === ancestor.id);
}

/** `type` seen as one of its ancestors, with the arguments that it passes up: `UserRepo` as `Repo<User>`. */
export function viewAs(type: NamedType, ancestor: Declaration): NamedType | undefined {
  const found = ancestorsOf(type.declaration).find((candidate) => candidate.declaration.id === ancestor.id);
  return found && (substitute(found, type) as NamedType);
}

/** A class and its superclasses, or an interface and those that it extends, nearest first, with their arguments. */
export function lineageOf(type: NamedType): NamedType[] {
  if (type.declaration.kind !== 'class') {
    return ancestorsOf(type.declaration).map((ancestor) => substitute(ancestor, type) as NamedType);
  }
  const lineage = [type];
  for (let parent = type.declaration.superclass; parent?.kind === 'named'; parent = parent.declaration.superclass) {
    const { declaration } = parent;
    if (lineage.some((known) => known.declaration === declaration)) break;
    lineage.push(substitute(parent, lineage.at(-1)!) as NamedType);
  }
  return lineage;
}

/** Whether `type` may have members that the sources do not show. */
export function isOpen(type: NamedType): boolean {
  return lineageOf(type).some(({ declaration }) => declaration.opaque || declaration.superclass?.kind === 'unresolved');
}

/** A member, with its types as a subtype sees them. */
export interface InheritedMember extends Member {
  readonly owner: Declaration;
}

/** All members of `type`, its own first; one that is overridden is left out. */
export function membersOf(type: NamedType): InheritedMember[] {
  const members = new Map<string, InheritedMember>();
  for (const level of lineageOf(type)) {
    for (const member of level.declaration.members) {
      const key = `${member.static} ${member.kind} ${member.name}`;
      if (!members.has(key)) members.set(key, inherit(member, level));
    }
  }
  return [...members.values()];
}

/**
 * The decorators of a class or a member, and after them those that it inherits, nearest first. A decorator is inherited,
 * from what is extended, implemented or overridden, if its function has the doc tag "inherited".
 */
export function annotationsOf(target: Declaration | InheritedMember): readonly Annotation[] {
  const member = 'owner' in target ? target : undefined;
  const ancestors = ancestorsOf(member?.owner ?? (target as Declaration));
  if (ancestors.length === 1) return target.annotations;
  const overridden = ({ annotatedMembers }: Declaration): readonly Annotation[] =>
    annotatedMembers.find(({ name, static: isStatic }) => name === member!.name && isStatic === member!.static)
      ?.annotations ?? NONE;
  const inherited = ancestors
    .slice(1)
    .flatMap(({ declaration }) => (member ? overridden(declaration) : declaration.annotations))
    .filter(({ declaration }) => declaration?.tags['inherited'] !== undefined);
  return inherited.length === 0 ? target.annotations : [...target.annotations, ...inherited];
}

export function inherit(member: Member, level: NamedType): InheritedMember {
  const { kind, name, abstract, readonly, visibility, optional, hasInitializer, annotations, tags, location } = member;
  return {
    kind,
    name,
    static: member.static,
    abstract,
    readonly,
    visibility,
    optional,
    hasInitializer,
    type: substitute(member.type, level),
    signatures: member.signatures.map((signature) => substituteSignature(signature, level)),
    annotations,
    tags,
    location,
    owner: level.declaration,
  };
}

export function substituteSignature(signature: Signature, level: NamedType): Signature {
  if (level.args.length === 0) return signature;
  return {
    parameters: signature.parameters.map(({ name, type, optional, rest, annotations, location }) => {
      return { name, type: substitute(type, level), optional, rest, annotations, location };
    }),
    returns: substitute(signature.returns, level),
    tags: signature.tags,
    location: signature.location,
  };
}

/** `type` with the type parameters of `use.declaration` replaced by `use.args`. */
export function substitute(type: Type, use: Pick<NamedType, 'declaration' | 'args'>): Type {
  if (use.args.length === 0) return type;
  const inner = (part: Type): Type => substitute(part, use);
  const aliases = type.aliases?.map(({ declaration, args }) => ({ declaration, args: args.map(inner) }));
  switch (type.kind) {
    case 'variable': {
      const bound = type.owner === use.declaration ? use.args[type.owner.typeParameters.indexOf(type.name)] : undefined;
      if (bound === undefined) return type;
      if (aliases === undefined && !type.nullable) return bound;
      return {
        ...bound,
        nullable: type.nullable || bound.nullable,
        aliases: [...(aliases ?? []), ...(bound.aliases ?? [])],
      };
    }
    case 'array':
    case 'set':
      return { ...type, aliases, element: inner(type.element) };
    case 'map':
    case 'record':
      return { ...type, aliases, key: inner(type.key), value: inner(type.value) };
    case 'promise':
      return { ...type, aliases, value: inner(type.value) };
    case 'union':
    case 'intersection':
      return { ...type, aliases, members: type.members.map(inner) };
    case 'named':
      return { ...type, aliases, args: type.args.map(inner) };
    default:
      return aliases === undefined ? type : { ...type, aliases };
  }
}

/** Equality of types, where an unknown or unbound part matches anything if `lenient`. */
export function sameType(a: Type, b: Type, lenient = false): boolean {
  if (lenient && (isUnspecified(a) || isUnspecified(b))) return true;
  if (a.kind !== b.kind) return false;
  if (a.kind === 'named' && a.declaration.id !== (b as NamedType).declaration.id) return false;
  if (labelOf(a) !== labelOf(b)) return false;
  const ours = partsOf(a);
  const theirs = partsOf(b);
  if (a.kind === 'union' || a.kind === 'intersection') {
    return (
      ours.length === theirs.length && ours.every((part) => theirs.some((other) => sameType(part, other, lenient)))
    );
  }
  const longer = ours.length > theirs.length ? ours : theirs;
  return longer.every((_, index) => sameType(ours[index] ?? UNKNOWN, theirs[index] ?? UNKNOWN, lenient));
}

export function isUnspecified(type: Type): boolean {
  return type.kind === 'unknown' || type.kind === 'variable';
}

function sameArguments(a: NamedType, b: NamedType): boolean {
  return a.args.length === 0 || sameType(a, b);
}

function labelOf(type: Type): unknown {
  if (type.kind === 'primitive' || type.kind === 'variable') return type.name;
  if (type.kind === 'literal') return type.value;
  return type.kind === 'unresolved' ? type.text : undefined;
}

/** The types within a type: its arguments, elements or members. */
export function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'array':
    case 'set':
      return [type.element];
    case 'map':
    case 'record':
      return [type.key, type.value];
    case 'promise':
      return [type.value];
    case 'union':
    case 'intersection':
      return type.members;
    case 'named':
      return type.args;
    default:
      return NONE;
  }
}

function ownType(declaration: Declaration): NamedType {
  const { typeParameters } = declaration;
  if (typeParameters.length === 0) return declaration.type;
  const args = typeParameters.map((name): Type => ({ kind: 'variable', name, owner: declaration }));
  return { kind: 'named', declaration, args };
}
