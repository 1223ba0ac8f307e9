// TypeScript's rules of assignment, for types that are alike in outline. Where they need a checker, the answer is `maybe`.

import { NONE } from './basics.js';
import { supertypesOf } from './hierarchy.js';
import { isInferred, Likeness, likenessOf, membersLike, originOf, partsOf } from './likeness.js';
import { type Relation, ShapeComparison } from './shape-comparison.js';
import {
  alternativesOf,
  isAny,
  isEnum,
  isOpaque,
  isPrimitive,
  isVoid,
  isWrittenAsObject,
  primitiveNameOf,
  surfaceOf,
} from './surfaces.js';
import { Blank, blanksOf, type NamedType, type Type } from './types.js';
import { all, some, Verdict, verdictOf } from './verdict.js';

/** The members of a library's class lead to all of the library. */
const MOST_STEPS = 5000;
const DEEPEST = 40;

/** Whether the two as a whole may be `null` or `undefined` does not count. */
export function assignability(source: Type, target: Type): Verdict {
  return new Assignment().ofPresent(source, target);
}

class Assignment implements Relation {
  readonly #shapes = new ShapeComparison(this);
  #steps = 0;
  #depth = 0;

  ofPresent(source: Type, target: Type): Verdict {
    if (isAny(source) || isAny(target) || target.detail?.keyword === 'unknown') return Verdict.yes;
    if (isInferred(source) || isInferred(target)) return Verdict.maybe;
    const likeness = likenessOf(source, target);
    if (likeness === Likeness.same || likeness === Likeness.synonym) return Verdict.yes;
    if (source.kind !== 'literal' && (++this.#steps > MOST_STEPS || this.#depth > DEEPEST)) return Verdict.maybe;
    this.#depth++;
    try {
      return this.#ofDistinct(source, target);
    } finally {
      this.#depth--;
    }
  }

  of(source: Type, target: Type): Verdict {
    const takesAll = target.kind === 'unknown' && target.detail?.keyword !== 'object';
    const [given, admitted] = [source, target].map((type) =>
      isVoid(type) && !type.nullable ? Blank.void : blanksOf(type),
    );
    const surplus = given! & ~admitted! & ~(admitted! & Blank.void ? Blank.undefined : 0);
    if (!takesAll && !isAny(source) && surplus !== 0) return isOpaque(target) ? Verdict.maybe : Verdict.no;
    const [ours, theirs] = [source.detail?.through, target.detail?.through];
    if (ours !== theirs && isOpaque(source) && isOpaque(target) && (theirs !== undefined || ours === 'Awaited'))
      return Math.min(Verdict.maybe, this.ofPresent(source, target));
    // `never`, `null`, `undefined` and `void` are nothing but their blanks.
    return isVoid(source) ? Verdict.yes : this.ofPresent(source, target);
  }

  #ofDistinct(source: Type, target: Type): Verdict {
    const sources = alternativesOf(source, target);
    if (sources !== undefined) return all(sources, (member) => this.ofPresent(member, target));
    if (target.kind === 'intersection') return all(target.members, (member) => this.#ofOne(source, member, false));
    if (target.kind === 'union')
      return some(membersLike(source, target.members), (member) => this.ofPresent(source, member));
    return this.#ofOne(source, target, true);
  }

  #ofOne(source: Type, target: Type, isWhole: boolean): Verdict {
    if (!isWhole && (target.kind !== 'object' || isPrimitive(source))) return this.ofPresent(source, target);
    if (source.kind === 'variable' || target.kind === 'variable') return Verdict.maybe;
    if (source.kind === 'unknown') return verdictOf(source.detail?.keyword === 'object' && takesAnyObject(target));
    if (target.kind === 'named' && source.kind === 'named') {
      const views = supertypesOf(source).filter(({ declaration }) => declaration.id === target.declaration.id);
      if (views.length > 0) return some(views, (view) => this.#shapes.ofArguments(view, target));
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
      return this.of(source.element, partsOf(target)[0]!);
    return this.#shapes.of(source, target, isWhole);
  }

  /** What is not worked out equals only itself. */
  #ofOpaque(source: Type, target: Type): Verdict {
    const [ours, theirs] = [originOf(source), originOf(target)];
    if (ours !== undefined && ours.name === theirs?.name)
      return this.#shapes.ofOperands(ours.operands, theirs.operands);
    const isKnown = (type: Type): boolean =>
      isOpaque(type) && (type.kind === 'named' || !!type.detail?.origin?.isSound);
    return isKnown(source) && isKnown(target) ? Verdict.no : Verdict.maybe;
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
      source.kind === 'literal' && wanted.detail?.origin?.name === 'template'
        ? fitsTemplate(String(source.value), wanted.detail.origin.operands)
        : some(brands, (brand) => this.ofPresent(brand, wanted)),
    );
  }

  #ofCollections(source: Type, target: Type): Verdict {
    const { view, tuple } = source.detail ?? {};
    const { view: wantedView, tuple: wantedTuple } = target.detail ?? {};
    const isEnough =
      view === 'readonly' ? wantedView !== undefined : target.kind === 'record' && target.key.kind === 'primitive';
    if (view !== undefined && view !== wantedView && !isEnough) return Verdict.no;
    if (wantedTuple !== undefined) {
      if (tuple === undefined) return Verdict.no;
      const { pattern, items } = wantedTuple;
      const fits = new RegExp(`^${pattern.replace(/[?*]/g, '.$&')}$`).test(tuple.pattern);
      if (tuple.pattern.includes('*') && tuple.pattern !== pattern) return Verdict.maybe;
      const rest = pattern.includes('*') ? pattern.indexOf('*') : Infinity;
      const itemAt = (at: number): Type =>
        items[at < rest ? at : Math.max(rest, at + items.length - tuple.items.length)]!;
      return fits ? all(tuple.items, (item, at) => this.of(item, itemAt(at))) : Verdict.no;
    }
    if (tuple !== undefined) return all(tuple.items, (item) => this.of(item, partsOf(target)[0]!));
    if (source.kind === 'record' && target.kind === 'record') {
      const hasKeys = wantedView === 'Partial' || target.key.kind === 'primitive' || source.key.kind === 'primitive';
      const keys = hasKeys ? Verdict.yes : this.ofPresent(target.key, source.key);
      return Math.min(keys, this.of(source.value, target.value));
    }
    return all(partsOf(source), (part, at) => this.ofArgument(part, partsOf(target)[at]!));
  }

  ofArgument(source: Type, target: Type): Verdict {
    const isLeftOpen = (type: Type): boolean => type.kind === 'variable' && type.owner !== undefined;
    return isLeftOpen(source) || isLeftOpen(target) || isInferred(target) ? Verdict.yes : this.of(source, target);
  }
}

function fitsTemplate(text: string, parts: readonly Type[]): Verdict {
  const isKnown = parts.every(
    (part) => part.kind === 'literal' || (primitiveNameOf(part) === 'string' && !part.detail && !isEnum(part)),
  );
  const pattern = parts.map((part) => (part.kind === 'literal' ? String(part.value).replace(/\W/g, '\\$&') : '.*'));
  return Math.min(
    verdictOf(new RegExp(`^${pattern.join('')}$`, 's').test(text)),
    isKnown ? Verdict.yes : Verdict.maybe,
  );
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
