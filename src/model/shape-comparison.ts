// The part of assignment that goes by members: of objects and functions, and of generic types whose arguments differ.

import { NONE } from './basics.js';
import type { Member, Parameter, Signature } from './declaration.js';
import { isInferred, Likeness, likenessOf } from './likeness.js';
import {
  isAny,
  isOpaque,
  isPrimitive,
  isVoid,
  isWrittenAsObject,
  mayHaveMember,
  platformFit,
  surfaceOf,
  typeOfMember,
  unreadParentsOf,
} from './surfaces.js';
import { awaitedType, Blank, blanksOf, type NamedType, type Type, UNKNOWN, withBlanks } from './types.js';
import { all, some, Verdict, verdictOf } from './verdict.js';

export interface Relation {
  of(source: Type, target: Type): Verdict;
  /** As `of`, but an argument that is left open fits. */
  ofArgument(source: Type, target: Type): Verdict;
}

/** As the compiler does, a type that goes on unfolding is taken to fit once it has been met so often. */
const MOST_UNFOLDINGS = 2;
/** The platform's other generic types give out what they are told to hold. */
const TAKES_ITS_ARGUMENT = /^global#Writable/;
const HAS_EVENT_MAP = /#EventEmitter$/;

export class ShapeComparison {
  /** The named types whose members are being compared. If they meet again, they fit unless something else does not. */
  readonly #assumed: [NamedType, NamedType][] = [];
  /** How many members have been passed over, because their types are inferred. */
  #passedOver = 0;

  constructor(private readonly relation: Relation) {}

  /** For two uses of one declaration. Where an argument is narrower or wider, the members show whether that is allowed. */
  ofArguments(source: NamedType, target: NamedType): Verdict {
    if (isOpaque(target)) return this.ofOperands(source.args, target.args);
    const { narrower, related, equivalent } = this.#directions(source.args, target.args);
    if (equivalent === Verdict.yes || related === Verdict.no) return equivalent;
    const { id, location } = target.declaration;
    if (location === undefined)
      return TAKES_ITS_ARGUMENT.test(id)
        ? related
        : HAS_EVENT_MAP.test(id)
          ? Math.min(related, Verdict.maybe)
          : narrower;

    const before = this.#passedOver;
    const parents = unreadParentsOf(target);
    const byParents = all(unreadParentsOf(source), (parent, at) => this.relation.of(parent, parents[at]!));
    const verdict = byParents && Math.min(byParents, this.of(source, target, false, true));
    // A member whose type is inferred is likely to give out the argument.
    return this.#passedOver > before && narrower !== Verdict.yes ? Math.min(verdict, Verdict.maybe) : verdict;
  }

  /** Of an operator that is not worked out. As a member it may well follow an operand that is narrower or wider. */
  ofOperands(ours: readonly Type[], theirs: readonly Type[]): Verdict {
    const { related, equivalent } = this.#directions(ours, theirs);
    if (equivalent === Verdict.yes) return equivalent;
    const isGeneric = [...ours, ...theirs].some(({ kind }) => kind === 'variable');
    return this.#assumed.length > 0 && (related === Verdict.yes || isGeneric) ? Verdict.maybe : Verdict.no;
  }

  /** `isWhole`: the target is not a part of an intersection. */
  of(source: Type, target: Type, isWhole: boolean, isSameDeclaration = false): Verdict {
    if (source.kind !== 'named' || target.kind !== 'named') return this.#ofMembers(source, target, isWhole, false);
    const earlier = this.#assumed.filter(
      ([a, b]) => a.declaration === source.declaration && b.declaration === target.declaration,
    );
    const isSame = (a: Type, b: Type): boolean => likenessOf(a, b) === Likeness.same;
    if (earlier.length >= MOST_UNFOLDINGS || earlier.some(([a, b]) => isSame(a, source) && isSame(b, target)))
      return Verdict.yes;
    this.#assumed.push([source, target]);
    const verdict = this.#ofMembers(source, target, isWhole, isSameDeclaration);
    this.#assumed.pop();
    return verdict;
  }

  /** Whether all of the first are narrower; each is narrower or wider; all are both. */
  #directions(ours: readonly Type[], theirs: readonly Type[]): Record<'narrower' | 'related' | 'equivalent', Verdict> {
    const { relation } = this;
    const both = ours
      .slice(0, theirs.length)
      .map((it, at) => [relation.ofArgument(it, theirs[at]!), relation.ofArgument(theirs[at]!, it)] as const);
    return {
      narrower: all(both, ([forwards]) => forwards),
      related: all(both, (verdicts) => Math.max(...verdicts)),
      equivalent: all(both, (verdicts) => Math.min(...verdicts)),
    };
  }

  #ofMembers(source: Type, target: Type, isWhole: boolean, isSameDeclaration: boolean): Verdict {
    const [ours, theirs] = [surfaceOf(source), surfaceOf(target)];
    if (theirs === undefined) {
      const fits = platformFit(source, target);
      return fits === undefined ? Verdict.maybe : verdictOf(fits);
    }
    const members = ours?.members ?? NONE;
    const isKnown = isSameDeclaration || (ours?.isWhole ?? false);
    if (target.kind === 'function' && target.detail?.unnamed === undefined) return Verdict.maybe;
    if (target.kind === 'function' && theirs.members.length === 0)
      return verdictOf(source.kind === 'function' || members.some(({ name }) => name.endsWith('()')));
    const mayHave = (name: string): boolean => !isKnown && mayHaveMember(source, name);
    const has = (name: string): boolean => members.some((member) => member.name === name) || mayHave(name);
    // TypeScript takes it for a mistake if all members are optional and none is shared.
    const isWeak = isWhole && theirs.members.length > 0 && theirs.members.every(({ optional }) => optional);
    const isEmpty = isKnown && members.length === 0;
    if (isWeak && !isEmpty && source.kind !== 'record' && !theirs.members.some(({ name }) => has(name)))
      return Verdict.no;

    const verdict = all(theirs.members, (wanted) => {
      const given = members.filter(({ name }) => name === wanted.name);
      if (given.length > 0) return some(given, (member) => this.#ofMember(member, wanted));
      if (isIndex(wanted)) return this.#ofIndex(source, members, wanted);
      return mayHave(wanted.name) ? Verdict.maybe : verdictOf(wanted.optional);
    });
    return theirs.isWhole || isSameDeclaration || target.kind === 'function'
      ? verdict
      : Math.min(verdict, Verdict.maybe);
  }

  /** Only a type that is written as an object gets an index signature by itself. */
  #ofIndex(source: Type, members: readonly Member[], { name, type }: Member): Verdict {
    if (name === '[string]' && isAny(type)) return verdictOf(!isPrimitive(source));
    const covered = members.filter((it) => name === '[string]' || it.name === '[string]' || /^\d+$/.test(it.name));
    return isWrittenAsObject(source)
      ? all(covered, (member) => this.relation.of(typeOfMember(member), type))
      : Verdict.no;
  }

  #ofMember(given: Member, wanted: Member): Verdict {
    const isSamePlace =
      given.location !== undefined && JSON.stringify(given.location) === JSON.stringify(wanted.location);
    if (!isSamePlace && (given.visibility !== 'public' || wanted.visibility !== 'public')) return Verdict.no;
    if ((given.optional && !wanted.optional) || (given.name === 'new()' && given.abstract && !wanted.abstract))
      return Verdict.no;
    if (given.kind !== 'method' || wanted.kind !== 'method') {
      if (isSamePlace && isInferred(given.type)) return this.#passOver();
      const type = typeOfMember(wanted);
      return this.relation.of(typeOfMember(given), wanted.optional ? orUndefined(type) : type);
    }
    // A method's parameters may be narrower too, and so may those of a class's constructor.
    const isLenient = !wanted.name.endsWith('()') || wanted.static;
    if (isSamePlace && given.signatures.length === wanted.signatures.length)
      return all(wanted.signatures, (it, at) => this.#ofSignature(given.signatures[at]!, it, isLenient, true));
    return all(wanted.signatures, (it) =>
      some(given.signatures, (own) => this.#ofSignature(own, it, isLenient, false)),
    );
  }

  #ofSignature(given: Signature, wanted: Signature, isLenient: boolean, isSamePlace: boolean): Verdict {
    const [ours, theirs] = [parametersOf(given), parametersOf(wanted)];
    const needed = ours.findLastIndex(({ optional, rest }) => !optional && !rest) + 1;
    if (needed > theirs.length && !theirs.at(-1)?.rest) return Verdict.no;
    const parameters = all(ours.length > theirs.length ? ours : theirs, (_, at) => {
      const [taken, passed] = [parameterTypeAt(ours, at), parameterTypeAt(theirs, at)];
      if (taken === undefined || passed === undefined || isInferred(taken) || isInferred(passed)) return Verdict.yes;
      const strict = this.relation.of(passed, taken);
      const areCallbacks = [taken, passed].every(
        (it) => it.kind === 'function' && it.detail?.unnamed?.[0]?.name === '()',
      );
      return isLenient && !areCallbacks && strict !== Verdict.yes
        ? Math.max(strict, this.relation.of(taken, passed))
        : strict;
    });
    const { returns } = wanted;
    if (parameters === Verdict.no || (isVoid(returns) && !returns.nullable)) return parameters;
    if (!isInferred(awaitedType(returns))) return Math.min(parameters, this.relation.of(given.returns, returns));
    return Math.min(parameters, isSamePlace ? this.#passOver() : Verdict.maybe);
  }

  #passOver(): Verdict {
    this.#passedOver++;
    return Verdict.yes;
  }
}

function isIndex({ name }: Member): boolean {
  return name === '[string]' || name === '[number]';
}

function orUndefined(type: Type): Type {
  return withBlanks(type, blanksOf(type) | Blank.undefined);
}

/** A rest parameter of a tuple type is as many parameters. */
function parametersOf({ parameters }: Signature): readonly Pick<Parameter, 'type' | 'optional' | 'rest'>[] {
  const tuple = parameters.at(-1)?.rest ? parameters.at(-1)!.type.detail?.tuple : undefined;
  if (tuple === undefined) return parameters;
  const items = tuple.items.map((type, at) => {
    const rest = tuple.pattern[at] === '*';
    return {
      type: rest ? ({ kind: 'array', element: type } as const) : type,
      optional: tuple.pattern[at] === '?',
      rest,
    };
  });
  return [...parameters.slice(0, -1), ...items];
}

function parameterTypeAt(parameters: ReturnType<typeof parametersOf>, at: number): Type | undefined {
  const parameter = parameters[at] ?? (parameters.at(-1)?.rest ? parameters.at(-1) : undefined);
  if (parameter === undefined) return undefined;
  const { type, rest, optional } = parameter;
  if (rest) return type.kind === 'array' ? type.element : isAny(type) ? UNKNOWN : type;
  return optional && !isInferred(type) ? orUndefined(type) : type;
}
