// TypeScript's rules of assignment, for types that are alike in outline. Where they need a checker, the answer is `maybe`.

import { NONE } from './basics.js';
import type { Member, Parameter, Signature } from './declaration.js';
import { supertypesOf } from './hierarchy.js';
import { isInferred, Likeness, likenessOf, originOf, partsOf } from './likeness.js';
import {
  alternativesOf,
  isEnum,
  isOpaque,
  isPrimitive,
  mayHaveMember,
  platformFit,
  primitiveNameOf,
  surfaceOf,
  typeOfMember,
} from './surfaces.js';
import { awaitedType, Blank, blanksOf, type NamedType, type Type, UNKNOWN, withBlanks } from './types.js';

/** That of a whole is the least of its parts'. */
export const enum Verdict {
  no,
  maybe,
  yes,
}

/** The members of a library's class lead to all of the library. */
const MOST_STEPS = 5000;
const DEEPEST = 40;

/** Whether the two as a whole may be `null` or `undefined` does not count. */
export function assignability(source: Type, target: Type): Verdict {
  return new Relation().ofPresent(source, target);
}

function verdictOf(isTrue: boolean): Verdict {
  return isTrue ? Verdict.yes : Verdict.no;
}

function all<T>(items: readonly T[], judge: (item: T, at: number) => Verdict): Verdict {
  let least = Verdict.yes;
  for (let at = 0; at < items.length && least !== Verdict.no; at++) least = Math.min(least, judge(items[at]!, at));
  return least;
}

function some<T>(items: readonly T[], judge: (item: T) => Verdict): Verdict {
  let most = Verdict.no;
  for (let at = 0; at < items.length && most !== Verdict.yes; at++) most = Math.max(most, judge(items[at]!));
  return most;
}

class Relation {
  #steps = 0;
  #depth = 0;
  /** The named types whose members are being compared. If they meet again, they fit unless something else does not. */
  readonly #assumed: [NamedType, NamedType][] = [];

  ofPresent(source: Type, target: Type): Verdict {
    if (isAny(source) || isAny(target) || target.detail?.keyword === 'unknown') return Verdict.yes;
    if (isInferred(source) || isInferred(target) || ++this.#steps > MOST_STEPS || this.#depth > DEEPEST)
      return Verdict.maybe;
    const likeness = likenessOf(source, target);
    if (likeness === Likeness.same || likeness === Likeness.synonym) return Verdict.yes;
    this.#depth++;
    try {
      return this.#ofDistinct(source, target);
    } finally {
      this.#depth--;
    }
  }

  #of(source: Type, target: Type): Verdict {
    const takesAll = target.kind === 'unknown' && target.detail?.keyword !== 'object';
    const admitted = blanksOf(target) | (isVoid(target) && !target.nullable ? Blank.undefined : 0);
    if (!takesAll && !isAny(source) && (blanksOf(source) & ~admitted) !== 0)
      return isOpaque(target) ? Verdict.maybe : Verdict.no;
    // `never`, `null` and `undefined` are nothing but their blanks.
    return isVoid(source) && source.nullable ? Verdict.yes : this.ofPresent(source, target);
  }

  #ofDistinct(source: Type, target: Type): Verdict {
    const sources = alternativesOf(source, target);
    if (sources !== undefined) return all(sources, (member) => this.ofPresent(member, target));
    if (target.kind === 'intersection') return all(target.members, (member) => this.#ofOne(source, member, false));
    if (target.kind === 'union') return some(target.members, (member) => this.ofPresent(source, member));
    return this.#ofOne(source, target, true);
  }

  #ofOne(source: Type, target: Type, isWhole: boolean): Verdict {
    if (!isWhole && (target.kind !== 'object' || isPrimitive(source))) return this.ofPresent(source, target);
    if (source.kind === 'variable' || target.kind === 'variable') return Verdict.maybe;
    if (source.kind === 'unknown') return verdictOf(source.detail?.keyword === 'object' && takesAnyObject(target));
    if (target.kind === 'named' && source.kind === 'named') {
      const views = supertypesOf(source).filter(({ declaration }) => declaration.id === target.declaration.id);
      if (views.length > 0) return some(views, (view) => this.#ofArguments(view, target));
    }
    if (isOpaque(source) || isOpaque(target)) return this.#ofOpaque(source, target);
    // For a type that is written in place, the members of all parts count together.
    const parts = source.kind === 'intersection' && !isWrittenAsObject(target) ? source.members : NONE;
    if (some(parts, (part) => this.ofPresent(part, target)) === Verdict.yes) return Verdict.yes;
    if (target.kind === 'unknown') return verdictOf(!isPrimitive(source));
    if (isPrimitive(target)) return this.#ofPrimitives(source, target);
    if (source.kind === target.kind && partsOf(target).length > 0 && target.kind !== 'named')
      return this.#ofCollections(source, target);
    if (source.kind === 'set' && target.detail?.view === 'Iterable')
      return this.#of(source.element, partsOf(target)[0]!);
    return this.#ofShapes(source, target, isWhole);
  }

  /** What is not worked out equals only itself. */
  #ofOpaque(source: Type, target: Type): Verdict {
    const [ours, theirs] = [originOf(source), originOf(target)];
    if (ours !== undefined && ours.name === theirs?.name)
      return verdictOf(this.#areEquivalent(ours.operands, theirs.operands) === Verdict.yes);
    const isKnown = (type: Type): boolean =>
      isOpaque(type) && (type.kind === 'named' || !!type.detail?.origin?.isSound);
    return isKnown(source) && isKnown(target) ? Verdict.no : Verdict.maybe;
  }

  #areEquivalent(ours: readonly Type[], theirs: readonly Type[]): Verdict {
    return all(ours.slice(0, theirs.length), (it, at) =>
      Math.min(this.#of(it, theirs[at]!), this.#of(theirs[at]!, it)),
    );
  }

  #ofPrimitives(source: Type, target: Type): Verdict {
    const brands = source.detail?.brands ?? NONE;
    if (target.kind === 'named') {
      const isMember = brands.some((brand) => brand.kind === 'named' && brand.declaration.id === target.declaration.id);
      return verdictOf(isMember || (brands.length === 0 && admitsNumber(target, source)));
    }
    const isSameValue = source.kind === 'literal' && target.kind === 'literal' && source.value === target.value;
    if (target.kind === 'literal' ? !isSameValue : primitiveNameOf(source) !== primitiveNameOf(target))
      return Verdict.no;
    if (isVoid(target) && target.nullable) return Verdict.no;
    // A number is a member of any enum that has it.
    if (isSameValue && typeof source.value === 'number' && brands.length === 0 && isEnum(target.detail?.brands?.[0]))
      return Verdict.yes;
    return all(target.detail?.brands ?? NONE, (wanted) =>
      source.kind === 'literal' && wanted.kind === 'unresolved'
        ? Verdict.maybe
        : some(brands, (brand) => this.ofPresent(brand, wanted)),
    );
  }

  #ofCollections(source: Type, target: Type): Verdict {
    const { view, tuple } = source.detail ?? {};
    const { view: wantedView, tuple: wantedTuple } = target.detail ?? {};
    if (view !== undefined && view !== wantedView && (view !== 'readonly' || wantedView === undefined))
      return Verdict.no;
    if (wantedTuple !== undefined) {
      if (tuple === undefined) return Verdict.no;
      const { pattern, items } = wantedTuple;
      const fits = new RegExp(`^${pattern.replace(/[?*]/g, '.$&')}$`).test(tuple.pattern);
      if (tuple.pattern.includes('*') && tuple.pattern !== pattern) return Verdict.maybe;
      const itemAt = (at: number): Type =>
        items[
          pattern.includes('*') && at >= pattern.indexOf('*')
            ? Math.max(pattern.indexOf('*'), at + items.length - tuple.items.length)
            : at
        ]!;
      return fits ? all(tuple.items, (item, at) => this.#of(item, itemAt(at))) : Verdict.no;
    }
    if (tuple !== undefined) return all(tuple.items, (item) => this.#of(item, partsOf(target)[0]!));
    if (source.kind === 'record' && target.kind === 'record') {
      const hasKeys = wantedView === 'Partial' || target.key.kind === 'primitive' || source.key.kind === 'primitive';
      const keys = hasKeys ? Verdict.yes : this.ofPresent(target.key, source.key);
      return Math.min(keys, this.#of(source.value, target.value));
    }
    return all(partsOf(source), (part, at) => this.#ofArgument(part, partsOf(target)[at]!));
  }

  #ofArgument(source: Type, target: Type): Verdict {
    const isLeftOpen = (type: Type): boolean => type.kind === 'variable' && type.owner !== undefined;
    return isLeftOpen(source) || isLeftOpen(target) || isInferred(target) ? Verdict.yes : this.#of(source, target);
  }

  /** Where an argument is narrower or wider, the members show whether that is allowed. */
  #ofArguments(source: NamedType, target: NamedType): Verdict {
    const pairs = source.args.slice(0, target.args.length).map((arg, at) => [arg, target.args[at]!] as const);
    const both = pairs.map(
      ([ours, theirs]) => [this.#ofArgument(ours, theirs), this.#ofArgument(theirs, ours)] as const,
    );
    const equivalent = all(both, (verdicts) => Math.min(...verdicts));
    if (equivalent === Verdict.yes || isOpaque(target)) return verdictOf(equivalent === Verdict.yes);
    const related = all(both, (verdicts) => Math.max(...verdicts));
    if (related === Verdict.no) return Verdict.no;
    // The platform's classes declare methods, which leaves them covariant.
    if (target.declaration.location === undefined) return all(both, ([narrower]) => narrower);
    return this.#ofShapes(source, target, false, true);
  }

  #ofShapes(source: Type, target: Type, isWhole: boolean, isSameDeclaration = false): Verdict {
    if (source.kind === 'named' && target.kind === 'named') {
      const isSame = (a: Type, b: Type): boolean => likenessOf(a, b) === Likeness.same;
      if (this.#assumed.some(([a, b]) => isSame(a, source) && isSame(b, target))) return Verdict.yes;
      this.#assumed.push([source, target]);
      const verdict = this.#ofMembers(source, target, isWhole, isSameDeclaration);
      this.#assumed.pop();
      return verdict;
    }
    return this.#ofMembers(source, target, isWhole, false);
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
    return isWrittenAsObject(source) ? all(covered, (member) => this.#of(typeOfMember(member), type)) : Verdict.no;
  }

  #ofMember(given: Member, wanted: Member): Verdict {
    const isSamePlace =
      given.location !== undefined && JSON.stringify(given.location) === JSON.stringify(wanted.location);
    if (!isSamePlace && (given.visibility !== 'public' || wanted.visibility !== 'public')) return Verdict.no;
    if ((given.optional && !wanted.optional) || (given.name === 'new()' && given.abstract && !wanted.abstract))
      return Verdict.no;
    if (given.kind !== 'method' || wanted.kind !== 'method') {
      if (isSamePlace && isInferred(given.type)) return Verdict.yes;
      const type = typeOfMember(wanted);
      return this.#of(typeOfMember(given), wanted.optional ? orUndefined(type) : type);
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
    const needed = given.parameters.findLastIndex(({ optional, rest }) => !optional && !rest) + 1;
    if (needed > wanted.parameters.length && !wanted.parameters.at(-1)?.rest) return Verdict.no;
    const longer = given.parameters.length > wanted.parameters.length ? given : wanted;
    const parameters = all(longer.parameters, (_, at) => {
      const [taken, passed] = [parameterTypeAt(given.parameters, at), parameterTypeAt(wanted.parameters, at)];
      if (taken === undefined || passed === undefined || isInferred(taken) || isInferred(passed)) return Verdict.yes;
      const strict = this.#of(passed, taken);
      const areCallbacks = [taken, passed].every(
        (it) => it.kind === 'function' && it.detail?.unnamed?.[0]?.name === '()',
      );
      return isLenient && !areCallbacks && strict !== Verdict.yes ? Math.max(strict, this.#of(taken, passed)) : strict;
    });
    const { returns } = wanted;
    const isIgnored = (isVoid(returns) && !returns.nullable) || (isSamePlace && isInferred(awaitedType(returns)));
    if (parameters === Verdict.no || isIgnored) return parameters;
    return Math.min(parameters, isInferred(awaitedType(returns)) ? Verdict.maybe : this.#of(given.returns, returns));
  }
}

function isAny(type: Type): boolean {
  return type.detail?.keyword === 'any';
}

function isVoid(type: Type): boolean {
  return type.kind === 'primitive' && type.name === 'void';
}

function isIndex({ name }: Member): boolean {
  return name === '[string]' || name === '[number]';
}

function isWrittenAsObject(type: Type): boolean {
  if (type.kind === 'intersection') return type.members.every(isWrittenAsObject);
  if (type.kind !== 'named') return type.kind === 'object' || type.kind === 'record';
  return type.declaration.kind === 'alias' && type.declaration.interfaces.every(isWrittenAsObject);
}

function orUndefined(type: Type): Type {
  return withBlanks(type, blanksOf(type) | Blank.undefined);
}

function takesAnyObject(target: Type): boolean {
  const surface = target.kind === 'function' ? undefined : surfaceOf(target);
  return target.kind === 'unknown' || (surface?.isWhole === true && surface.members.every(({ optional }) => optional));
}

function admitsNumber({ declaration }: NamedType, source: Type): boolean {
  const numbers = [...declaration.enumValues.values()].filter((value) => typeof value !== 'string');
  if (source.kind === 'literal') return numbers.includes(source.value as number);
  return source.kind === 'primitive' && source.name === 'number' && numbers.length > 0;
}

function parameterTypeAt(parameters: readonly Parameter[], at: number): Type | undefined {
  const parameter = parameters[at] ?? (parameters.at(-1)?.rest ? parameters.at(-1) : undefined);
  if (!parameter?.rest)
    return parameter?.optional && !isInferred(parameter.type) ? orUndefined(parameter.type) : parameter?.type;
  const { type } = parameter;
  if (type.kind !== 'array') return isAny(type) ? UNKNOWN : type;
  return type.detail?.tuple ? type.detail.tuple.items[at - parameters.length + 1] : type.element;
}
