import type { BeanNote, ContainerError } from '../../errors/container-error.js';
import { noUniqueBean, type Wanted } from '../../errors/lookup.js';
import type { BeanDefinition } from '../../model/definition.js';
import { describeType, type Type } from '../../model/types.js';
import { type BeanIndex, withoutPrefix } from './bean-index.js';
import { fit, isAssignable, type Offer } from '../registry/type-offers.js';
import { describePoint, type InjectionPoint } from './injection-point.js';
import { answersTo, hasQualification } from './qualifiers.js';
import { favourites, isCrowded, shortlist } from './shortlist.js';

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
  const { exact, loose, own } = sortOut(beans, type, point, requester, shortlist);
  if (exact.length > 0) return exact;
  return loose ?? own?.filter(({ name }) => type === point.type || name !== requester) ?? exact;
}

/** As `findCandidates`, for choosing one. If a primary one or a namesake fits exactly, the others cannot win. */
export function findContenders(beans: BeanIndex, point: InjectionPoint, requester?: string): Candidate[] {
  if (!isCrowded(beans, point.type)) return findCandidates(beans, point.type, point, requester);
  const { exact } = sortOut(beans, point.type, point, requester, favourites);
  const isFavourite = ({ definition, owner, name }: Candidate): boolean =>
    definition?.primary === true || answersTo(owner, name, point.name);
  return exact.some(isFavourite) ? exact : findCandidates(beans, point.type, point, requester);
}

function sortOut(
  beans: BeanIndex,
  type: Type,
  point: InjectionPoint,
  requester: string | undefined,
  narrow: typeof shortlist,
): { exact: Candidate[]; loose: Candidate[] | undefined; own: Candidate[] | undefined } {
  const exact: Candidate[] = [];
  let loose: Candidate[] | undefined;
  let own: Candidate[] | undefined;
  const isCompound = type.kind === 'union' || type.kind === 'intersection';
  for (let owner: BeanIndex | undefined = beans; owner !== undefined; owner = owner.parent) {
    const offers = offersFor(owner, type, beans);
    for (const offer of isCompound ? offers : narrow(owner, offers, type, point)) {
      const quality = isCompound ? 'exact' : fit(offer, type);
      if (quality === 'none' || (owner !== beans && beans.ownerOf(offer.name) !== owner)) continue;
      const candidate = candidateNamed(owner, offer.name);
      if (objectionTo(candidate, point) !== undefined) continue;
      const list = isSelf(candidate, beans, requester) ? (own ??= []) : quality === 'exact' ? exact : (loose ??= []);
      if (!isListed(list, candidate)) list.push(candidate);
    }
  }
  return { exact, loose, own };
}

export function candidateNamed(owner: BeanIndex, name: string): Candidate {
  return { name, owner, definition: owner.catalog.recipe(withoutPrefix(name))?.definition };
}

/** The primary one, nearest context first; else the one named like the point. */
export function chooseCandidate(
  candidates: readonly Candidate[],
  point: InjectionPoint,
  requester?: string,
): Candidate | undefined {
  if (candidates.length === 1) return candidates[0];
  const primaries = candidates.filter(({ definition }) => definition?.primary);
  const nearest = primaries.filter(({ owner }) => owner === primaries[0]!.owner);
  if (nearest.length > 1) throw ambiguity(nearest, point, requester);
  return nearest[0] ?? candidates.find(({ name, owner }) => answersTo(owner, name, point.name));
}

export function ambiguity(candidates: readonly Candidate[], point: InjectionPoint, requester?: string): ContainerError {
  const notes = candidates.map((candidate) => noteOf(candidate));
  const allPrimary = candidates.every(({ definition }) => definition?.primary);
  return noUniqueBean(wantedAt(point, requester), notes, allPrimary);
}

/** The beans that came close, each with what kept it out. Only errors and tools ask for this. */
export function passedOver(beans: BeanIndex, type: Type, point: InjectionPoint): BeanNote[] {
  const notes = new Map<string, BeanNote>();
  for (let owner: BeanIndex | undefined = beans; owner !== undefined; owner = owner.parent) {
    for (const offer of offersFor(owner, type, beans)) {
      const candidate = candidateNamed(owner, offer.name);
      const isOtherType = fit(offer, type) === 'none';
      const objection = isOtherType ? `is a ${describeType(offer.type)}` : objectionTo(candidate, point);
      if (objection !== undefined && type.kind === 'named') notes.set(offer.name, noteOf(candidate, objection));
    }
    for (const { name, exposedType, definition } of owner.catalog.recipes) {
      const isNamesake =
        type.kind === 'named' && describeType(exposedType) === describeType(type) && !isAssignable(exposedType, type);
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
  return { type: describeType(type), by, location: point.location };
}

export function noteOf({ name, definition }: Candidate, note?: string): BeanNote {
  return { bean: name, location: definition?.location, note };
}

function offersFor(owner: BeanIndex, type: Type, asker: BeanIndex): readonly Offer[] {
  if (type.kind !== 'union' && type.kind !== 'intersection') return owner.offersNear(type, asker);
  const lists = type.members.map((member) =>
    owner.offersNear(member, asker).filter((offer) => fit(offer, member) !== 'none'),
  );
  if (type.kind === 'union') return [...new Map(lists.flat().map((offer) => [offer.name, offer])).values()];
  return lists.reduce((common, list) => {
    const names = new Set(list.map(({ name }) => name));
    return common.filter(({ name }) => names.has(name));
  });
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
