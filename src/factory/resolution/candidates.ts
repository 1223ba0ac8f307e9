import type { BeanNote, ContainerError } from '../../errors/container-error.js';
import { fitUnknown, noUniqueBean, type Wanted, wildcardTooWide } from '../../errors/lookup.js';
import type { BeanDefinition } from '../../model/definition.js';
import { NONE } from '../../model/basics.js';
import { isInferred, Likeness, likenessOf } from '../../model/likeness.js';
import { isAny } from '../../model/surfaces.js';
import { briefType, shortName } from '../../model/type-text.js';
import type { Type } from '../../model/types.js';
import { type BeanIndex, withoutPrefix } from './bean-index.js';
import {
  ANY_BEAN,
  bestFit,
  fit,
  type Fit,
  isAssignable,
  type Offer,
  offersOf,
  synonymOf,
  worstFit,
} from '../registry/type-offers.js';
import { describePoint, type InjectionPoint } from './injection-point.js';
import { answersTo, hasQualification } from './qualifiers.js';
import { favourites, isCrowded, shortlist } from './shortlist.js';

const COLLECTIONS = new Set(['array', 'set', 'map']);

/** A bean of this context, or one of an ancestor that nothing shadows. */
export interface Candidate {
  readonly name: string;
  readonly owner: BeanIndex;
  readonly definition: BeanDefinition | undefined;
}

/**
 * The beans that may be injected at a point, as `type`. Like Spring it makes up to three passes: those that fit exactly;
 * those that leave a type argument open; and last, unless a collection is wanted, the requester itself.
 */
export function findCandidates(beans: BeanIndex, type: Type, point: InjectionPoint, requester?: string): Candidate[] {
  const { exact, loose, own, unsure } = sortOut(beans, type, point, requester, shortlist);
  const found =
    exact.length > 0
      ? exact
      : (loose ??
        own?.filter(({ name }) => (type === point.type && !COLLECTIONS.has(type.kind)) || name !== requester));
  const doubtful = unsure?.filter((one) => !found?.some(({ name }) => name === one.name)) ?? NONE;
  const isNamesake = ({ owner, name }: Candidate): boolean => answersTo(owner, name, point.name);
  const isDecided =
    exact.some(isPrimary) || (exact.length > 0 && !doubtful.some((it) => isPrimary(it) || isNamesake(it)));
  if (doubtful.length > 0 && (type !== point.type || !isDecided)) throw doubtAbout(doubtful, point, requester, type);
  const synonym = found === undefined ? synonymOf(type) : undefined;
  if (synonym === undefined) return found ?? exact;
  return findCandidates(beans, synonym, type === point.type ? { ...point, type: synonym } : point, requester);
}

/** As `findCandidates`, for choosing one. If a primary one or a namesake fits exactly, the others cannot win. */
export function findContenders(beans: BeanIndex, point: InjectionPoint, requester?: string): Candidate[] {
  if (!isCrowded(beans, point.type)) return findCandidates(beans, point.type, point, requester);
  const { exact, unsure } = sortOut(beans, point.type, point, requester, favourites);
  const isFavourite = (candidate: Candidate): boolean =>
    isPrimary(candidate) || answersTo(candidate.owner, candidate.name, point.name);
  return unsure === undefined && exact.some(isFavourite) ? exact : findCandidates(beans, point.type, point, requester);
}

/** For a point of no particular type: all the beans that have its qualifiers. */
export function findQualified(beans: BeanIndex, point: InjectionPoint, requester?: string): Candidate[] {
  const found: Candidate[] = [];
  beans.reads?.add(ANY_BEAN);
  for (let owner: BeanIndex | undefined = beans; owner !== undefined; owner = owner.parent) {
    for (const { name } of owner.catalog.recipes) {
      const candidate = candidateNamed(owner, name);
      const isVisible = (owner === beans || beans.ownerOf(name) === owner) && !isSelf(candidate, beans, requester);
      if (isVisible && objectionTo(candidate, point) === undefined) found.push(candidate);
    }
  }
  return found;
}

function sortOut(
  beans: BeanIndex,
  type: Type,
  point: InjectionPoint,
  requester: string | undefined,
  narrow: typeof shortlist,
): { exact: Candidate[] } & Partial<Record<'loose' | 'unsure' | 'own', Candidate[]>> {
  const lists: ReturnType<typeof sortOut> = { exact: [], loose: undefined, unsure: undefined, own: undefined };
  const isCompound = type.kind === 'union' || type.kind === 'intersection';
  for (let owner: BeanIndex | undefined = beans; owner !== undefined; owner = owner.parent) {
    const fits = isCompound ? fitsFor(owner, type, beans) : undefined;
    for (const offer of fits?.keys() ?? narrow(owner, owner.offersNear(type, beans), type, point)) {
      let quality = fits?.get(offer) ?? fit(offer, type);
      if (quality === 'none' || (owner !== beans && beans.ownerOf(offer.name) !== owner)) continue;
      const candidate = candidateNamed(owner, offer.name);
      if (objectionTo(candidate, point) !== undefined) continue;
      if (quality === 'unsure' && point.qualifiers.length > 0) quality = 'loose';
      // Any function at all must not take the place of a default.
      const isAnyFunction = quality === 'loose' && type.kind === 'function' && point.qualifiers.length === 0;
      if (isAnyFunction && point.optional && type === point.type && !answersTo(owner, offer.name, point.name)) continue;
      const isOwn = isSelf(candidate, beans, requester);
      if (isOwn && quality === 'unsure') continue;
      const list = (lists[isOwn ? 'own' : quality] ??= []);
      if (!isListed(list, candidate)) list.push(candidate);
    }
  }
  return lists;
}

function isPrimary({ definition }: Candidate): boolean {
  return definition?.primary === true;
}

export function candidateNamed(owner: BeanIndex, name: string): Candidate {
  return { name, owner, definition: owner.catalog.recipe(withoutPrefix(name))?.definition };
}

/** The primary one, nearest context first; else the one named like the point; else the one that is not merely assignable. */
export function chooseCandidate(
  candidates: readonly Candidate[],
  point: InjectionPoint,
  requester?: string,
): Candidate | undefined {
  if (candidates.length === 1) return candidates[0];
  const primaries = candidates.filter(isPrimary);
  const nearest = primaries.filter(({ owner }) => owner === primaries[0]!.owner);
  if (nearest.length > 1) throw ambiguity(nearest, point, requester);
  const chosen = nearest[0] ?? candidates.find(({ name, owner }) => answersTo(owner, name, point.name));
  return chosen ?? soleOfVeryType(candidates, point.type);
}

function soleOfVeryType(candidates: readonly Candidate[], type: Type): Candidate | undefined {
  const likenesses = candidates.map(({ owner, name }) => {
    const declared = owner.declaredTypeOf(name);
    const offered = [declared, ...offersOf(name, declared, 0).map((offer) => offer.type)];
    return Math.max(...offered.map((it) => likenessOf(it, type)));
  });
  // A wildcard or an open argument asks for no one in particular, and neither does a class or an interface as such.
  const isSpecific = type.kind !== 'primitive' && (type.kind !== 'named' || type.args.length > 0);
  const others = likenesses.filter((likeness) => likeness !== Likeness.same);
  const isSole = isSpecific && others.length === candidates.length - 1 && others.every((it) => it <= Likeness.outline);
  return isSole ? candidates[likenesses.indexOf(Likeness.same)] : undefined;
}

export function doubtAbout(
  candidates: readonly Candidate[],
  point: InjectionPoint,
  requester: string | undefined,
  type = point.type,
): ContainerError {
  const notes = candidates.map((it) => noteOf(it, `is a ${briefType(it.owner.typeOf(it.name))}`));
  const hasWildcard =
    type.kind === 'named' && type.args.some((it) => it.kind === 'unknown' && !isAny(it) && !isInferred(it));
  return (hasWildcard ? wildcardTooWide : fitUnknown)(wantedAt(point, requester, type), notes);
}

export function ambiguity(candidates: readonly Candidate[], point: InjectionPoint, requester?: string): ContainerError {
  const notes = candidates.map((candidate) => noteOf(candidate));
  const allPrimary = candidates.every(isPrimary);
  return noUniqueBean(wantedAt(point, requester), notes, allPrimary);
}

/** The beans that came close, each with what kept it out. Only errors and tools ask for this. */
export function passedOver(beans: BeanIndex, type: Type, point: InjectionPoint): BeanNote[] {
  const notes = new Map<string, BeanNote>();
  for (let owner: BeanIndex | undefined = beans; owner !== undefined; owner = owner.parent) {
    for (const offer of owner.offersNear(type, beans)) {
      const candidate = candidateNamed(owner, offer.name);
      const isOtherType = fit(offer, type) === 'none';
      const objection = isOtherType ? `is a ${briefType(offer.type)}` : objectionTo(candidate, point);
      const isNear = type.kind === 'named' || (offer.type.kind === type.kind && type.kind !== 'primitive');
      if (objection !== undefined && isNear) notes.set(offer.name, noteOf(candidate, objection));
    }
    for (const { name, exposedType, definition } of owner.catalog.recipes) {
      const isNamesake =
        type.kind === 'named' && briefType(exposedType) === briefType(type) && !isAssignable(exposedType, type);
      if (isNamesake)
        notes.set(name, { bean: name, location: definition.location, note: 'has another type of the same name' });
      if (definition.factoryMethodName !== undefined && exposedType.kind === 'unknown')
        notes.set(name, {
          bean: name,
          location: definition.location,
          note: 'has a method with no declared return type',
        });
    }
    for (const skipped of owner.catalog.skipped) {
      if (skipped.type.kind === 'named' && isAssignable(skipped.type, type)) notes.set(skipped.bean, skipped);
    }
  }
  return [...notes.values()].map(({ bean, location, note }) => ({ bean, location, note }));
}

export function wantedAt(point: InjectionPoint, requester: string | undefined, type = point.type): Wanted {
  const by = point.kind && `${describePoint(point)}${requester === undefined ? '' : ` of '${requester}'`}`;
  return { type: briefType(type), shortType: shortName(type), by, location: point.location };
}

export function noteOf({ name, definition }: Candidate, note?: string): BeanNote {
  return { bean: name, location: definition?.location, note };
}

/** One offer of each bean that may be of the type, with how well the bean fits. */
function fitsFor(owner: BeanIndex, type: Type, asker: BeanIndex): Map<Offer, Fit> {
  const byName = (wanted: Type): Map<string, [Offer, Fit]> => {
    const parts = wanted.kind === 'union' || wanted.kind === 'intersection' ? wanted.members.map(byName) : NONE;
    if (wanted.kind === 'intersection') {
      const fitIn = (name: string): Fit => worstFit(parts.map((part) => part.get(name)?.[1] ?? 'none'));
      return new Map([...parts[0]!].map(([name, [offer]]) => [name, [offer, fitIn(name)]]));
    }
    const own = owner.offersNear(wanted, asker).map((offer) => [offer, fit(offer, wanted)] as const);
    const best = new Map<string, [Offer, Fit]>();
    for (const [offer, quality] of [...parts.flatMap((part) => [...part.values()]), ...own]) {
      if (quality !== 'none') best.set(offer.name, [offer, bestFit([quality, best.get(offer.name)?.[1] ?? 'none'])]);
    }
    return best;
  };
  // Each part of a compound type counts as it would alone, where nothing fits better.
  return new Map(
    [...byName(type).values()].map(([offer, quality]) => [offer, quality === 'loose' ? 'exact' : quality]),
  );
}

function objectionTo({ name, owner, definition }: Candidate, point: InjectionPoint): string | undefined {
  if (definition?.autowireCandidate === false) return 'has autowire-candidate="false"';
  for (const qualification of point.qualifiers) {
    if (hasQualification(owner, name, qualification)) continue;
    return `lacks the qualifier '${qualification.args[0] ?? qualification.name}'`;
  }
  return undefined;
}

/** The offers of one bean lie together: its types one after another, a FactoryBean right after its product. */
function isListed(list: readonly Candidate[], { name }: Candidate): boolean {
  const last = list.at(-1);
  return last !== undefined && withoutPrefix(last.name) === withoutPrefix(name);
}

function isSelf({ name, owner, definition }: Candidate, beans: BeanIndex, requester: string | undefined): boolean {
  return (
    requester !== undefined && owner === beans && (name === requester || definition?.factoryBeanName === requester)
  );
}
