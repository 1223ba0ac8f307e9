import { NONE } from './basics.js';
import type { Annotation, Declaration } from './declaration.js';
import { sameType } from './likeness.js';
import { inherit, type InheritedMember, substitute } from './substitution.js';
import type { NamedType, Type } from './types.js';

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
      const bound = seenFrom(parent, ancestor);
      const isListed = ancestors.some(
        (other) => other.declaration === bound.declaration && sameArguments(other, bound),
      );
      if (!isListed) ancestors.push(bound);
    }
  }
  return ancestors;
}

/** As `ancestorsOf`, with the arguments of `type`. */
export function supertypesOf(type: NamedType): NamedType[] {
  return ancestorsOf(type.declaration).map((ancestor) => seenFrom(type, ancestor));
}

export function isSubtype(declaration: Declaration, ancestor: Declaration): boolean {
  return ancestorsOf(declaration).some((type) => type.declaration.id === ancestor.id);
}

/** `type` seen as one of its ancestors, with the arguments that it passes up: `UserRepo` as `Repo<User>`. */
export function viewAs(type: NamedType, ancestor: Declaration): NamedType | undefined {
  const found = ancestorsOf(type.declaration).find((candidate) => candidate.declaration.id === ancestor.id);
  return found && seenFrom(type, found);
}

/** A class and its superclasses, or an interface and those that it extends, nearest first, with their arguments. */
export function lineageOf(type: NamedType): NamedType[] {
  if (type.declaration.kind !== 'class') return supertypesOf(type);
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

/** The type parameters of a platform's class are not known, but its arguments are. */
function seenFrom(type: NamedType, ancestor: NamedType): NamedType {
  const { declaration, args } = type;
  const isItself = ancestor.declaration === declaration && args.length > ancestor.args.length;
  return isItself ? { kind: 'named', declaration, args } : (substitute(ancestor, type) as NamedType);
}

function sameArguments(a: NamedType, b: NamedType): boolean {
  return a.args.length === 0 || sameType(a, b);
}

function ownType(declaration: Declaration): NamedType {
  const { typeParameters } = declaration;
  if (typeParameters.length === 0) return declaration.type;
  const args = typeParameters.map((name): Type => ({ kind: 'variable', name, owner: declaration }));
  return { kind: 'named', declaration, args };
}
