// Whether two types are the same. Named types go by their declarations, and those that are written in place by their parts.

import { NONE } from './basics.js';
import type { Member, Signature } from './declaration.js';
import { substitute } from './substitution.js';
import { awaitedType, blanksOf, type NamedType, type Origin, type Type, UNKNOWN } from './types.js';

/** How far an offered type is the wanted one. That of a whole is the least of its parts'. */
export const enum Likeness {
  none,
  /** They have the same names in the same places, but differ in what is written in place, or in a `Detail`. */
  outline,
  /** The wanted one has `unknown` or `object` where the other has a type. */
  wildcard,
  /** They are the same under different aliases. */
  synonym,
  /** One has `any`, a type parameter or nothing where the other has a type. */
  open,
  same,
}

/** A generic type that is written in place can unfold without end. */
const DEEPEST = 64;
const FEW_LEVELS = 2;
const MANY_MEMBERS = 8;

const byValue = new WeakMap<readonly Type[], Map<unknown, Type[]>>();

/** Whether the two as a whole may be `null` or `undefined` does not count. */
export function likenessOf(offered: Type, wanted: Type): Likeness {
  return new Comparison().ofPresent(offered, wanted);
}

export function sameType(a: Type, b: Type): boolean {
  return a === b || likenessOf(a, b) === Likeness.same;
}

export function isUnspecified(type: Type): boolean {
  return type.kind === 'unknown' || type.kind === 'variable';
}

/** No type is written, so the compiler infers one. */
export function isInferred(type: Type): boolean {
  return type.kind === 'unknown' && type.detail?.keyword === undefined;
}

/** Its own, or that of what an alias stands for. */
export function originOf(type: Type): Origin | undefined {
  const synonym = type.kind === 'named' ? type.declaration.synonym : undefined;
  return (synonym ? substitute(synonym, type as NamedType) : type).detail?.origin;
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

/** Those members of a union that a type may be the same as. A union may have thousands of literals. */
export function membersLike(type: Type, members: readonly Type[]): readonly Type[] {
  if (type.kind !== 'literal' || members.length < MANY_MEMBERS) return members;
  let index = byValue.get(members);
  if (index === undefined) {
    byValue.set(members, (index = new Map()));
    for (const member of members) {
      const value = member.kind === 'literal' ? member.value : undefined;
      if (index.get(value)?.push(member) === undefined) index.set(value, [member]);
    }
  }
  return [...(index.get(type.value) ?? NONE), ...(index.get(undefined) ?? NONE)];
}

class Comparison {
  #depth = 0;
  /** The defaults of a library's type arguments repeat each other many times over. */
  #known: Map<Type, Map<Type, Likeness>> | undefined;

  ofPresent(a: Type, b: Type): Likeness {
    if (a === b) return Likeness.same;
    if (isUnspecified(a) || isUnspecified(b)) return this.#ofUnspecified(a, b);
    if (this.#depth > DEEPEST) return Likeness.outline;
    const known = this.#known?.get(a)?.get(b);
    if (known !== undefined) return known;
    // A type that leads back to itself is the same if all the rest of it is.
    this.#remember(a, b, Likeness.same);
    this.#depth++;
    const byParts = this.#byParts(a, b);
    const likeness = byParts >= Likeness.open ? byParts : Math.max(byParts, this.#byOrigin(a, b));
    this.#depth--;
    this.#remember(a, b, likeness);
    return likeness;
  }

  #of(a: Type, b: Type): Likeness {
    const likeness = this.ofPresent(a, b);
    const differ = blanksOf(a) !== blanksOf(b) || a.detail?.through !== b.detail?.through;
    return differ && !isUnspecified(a) && !isUnspecified(b) ? Math.min(likeness, Likeness.outline) : likeness;
  }

  #remember(a: Type, b: Type, likeness: Likeness): void {
    if (this.#depth < FEW_LEVELS) return;
    this.#known ??= new Map();
    this.#known.set(a, (this.#known.get(a) ?? new Map<Type, Likeness>()).set(b, likeness));
  }

  #ofUnspecified(a: Type, b: Type): Likeness {
    if (a.kind === 'variable' && b.kind === 'variable') {
      const isSame = (a.position ?? a.name) === (b.position ?? b.name) && blanksOf(a) === blanksOf(b);
      const bounds = this.#of(a.constraint ?? UNKNOWN, b.constraint ?? UNKNOWN);
      return isSame && (a.owner !== undefined || bounds === Likeness.same) ? Likeness.same : Likeness.open;
    }
    if (a.kind === b.kind && a.detail?.keyword === b.detail?.keyword && blanksOf(a) === blanksOf(b))
      return Likeness.same;
    if (isOpen(a) || isOpen(b)) return Likeness.open;
    return b.kind === 'unknown' ? Likeness.wildcard : Likeness.outline;
  }

  #byOrigin(a: Type, b: Type): Likeness {
    const [ours, theirs] = [originOf(a), originOf(b)];
    if (ours === undefined || ours.name !== theirs?.name) return Likeness.none;
    const isAliased = ours !== a.detail?.origin || theirs !== b.detail?.origin;
    return Math.min(this.#ofLists(ours.operands, theirs.operands), isAliased ? Likeness.synonym : Likeness.same);
  }

  #byParts(a: Type, b: Type): Likeness {
    if ((a.kind === 'union') !== (b.kind === 'union')) {
      const [ours, theirs] = [a, b].map((type) => (type.kind === 'union' ? type.members : [type]));
      return Math.min(Likeness.outline, this.#ofSets(ours!, theirs!));
    }
    if (a.kind !== b.kind || labelOf(a) !== labelOf(b)) return Likeness.none;
    switch (a.kind) {
      case 'unresolved':
        return a.text === (b as typeof a).text && !a.detail?.origin && !b.detail?.origin
          ? Likeness.outline
          : Likeness.none;
      case 'object':
      case 'function':
        return this.#haveSameMembers(a, b) ? Likeness.same : Likeness.outline;
      case 'union':
      case 'intersection':
        return this.#ofSets(a.members, partsOf(b));
      default: {
        const parts = this.#ofLists(partsOf(a), partsOf(b));
        return parts === Likeness.none || a.detail === b.detail ? parts : Math.min(parts, this.#ofDetails(a, b));
      }
    }
  }

  #ofDetails({ detail: a = {} }: Type, { detail: b = {} }: Type): Likeness {
    if (a.view !== b.view || a.tuple?.pattern !== b.tuple?.pattern) return Likeness.outline;
    const items = this.#ofLists(a.tuple?.items ?? NONE, b.tuple?.items ?? NONE);
    return Math.max(Likeness.outline, Math.min(items, this.#ofSets(a.brands ?? NONE, b.brands ?? NONE)));
  }

  #ofLists(ours: readonly Type[], theirs: readonly Type[]): Likeness {
    let least = Likeness.same;
    for (let at = 0; least !== Likeness.none && (at < ours.length || at < theirs.length); at++)
      least = Math.min(least, this.#of(ours[at] ?? UNKNOWN, theirs[at] ?? UNKNOWN));
    return least;
  }

  #ofSets(ours: readonly Type[], theirs: readonly Type[]): Likeness {
    // A union has moved its members' blanks to itself.
    const worstOf = (
      these: readonly Type[],
      those: readonly Type[],
      compare: (a: Type, b: Type) => Likeness,
    ): Likeness =>
      these.reduce(
        (least, a) =>
          least && Math.min(least, Math.max(Likeness.none, ...membersLike(a, those).map((b) => compare(a, b)))),
        Likeness.same,
      );
    const forwards = worstOf(ours, theirs, (a, b) => this.ofPresent(a, b));
    return (
      forwards &&
      Math.min(
        forwards,
        worstOf(theirs, ours, (b, a) => this.ofPresent(a, b)),
      )
    );
  }

  #haveSameMembers(a: Type, b: Type): boolean {
    const [ours, theirs] = [membersIn(a), membersIn(b)];
    if (ours === undefined || ours.length !== theirs?.length) return false;
    return ours.every((member) => {
      const other = theirs.find(({ name, kind }) => name === member.name && kind === member.kind);
      return other !== undefined && this.#isSameMember(member, other);
    });
  }

  #isSameMember(a: Member, b: Member): boolean {
    if (a === b) return true;
    if (a.optional !== b.optional || a.abstract !== b.abstract || a.signatures.length !== b.signatures.length)
      return false;
    if (a.signatures.length === 0) return this.#isSameWritten(a.type, b.type);
    return a.signatures.every((signature, at) => this.#isSameSignature(signature, b.signatures[at]!));
  }

  #isSameSignature(a: Signature, b: Signature): boolean {
    if (a.parameters.length !== b.parameters.length || !this.#isSameWritten(a.returns, b.returns)) return false;
    return a.parameters.every(({ type, optional, rest }, at) => {
      const other = b.parameters[at]!;
      return optional === other.optional && rest === other.rest && this.#of(type, other.type) === Likeness.same;
    });
  }

  #isSameWritten(a: Type, b: Type): boolean {
    return !isInferred(awaitedType(a)) && this.#of(a, b) === Likeness.same;
  }
}

function isOpen(type: Type): boolean {
  return type.kind === 'variable' || (type.kind === 'unknown' && (type.detail?.keyword ?? 'any') === 'any');
}

/** Undefined for a function whose signature is not known. */
function membersIn(type: Type): readonly Member[] | undefined {
  const unnamed = type.detail?.unnamed;
  return type.kind === 'object' ? [...type.members, ...(unnamed ?? NONE)] : unnamed;
}

function labelOf(type: Type): unknown {
  if (type.kind === 'named') return type.declaration.id;
  return type.kind === 'primitive' ? type.name : type.kind === 'literal' ? type.value : undefined;
}
