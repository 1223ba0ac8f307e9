import type { BeanNote, ContainerError } from '../../errors/container-error.js';
import { noUniqueBean, type Wanted } from '../../errors/lookup.js';
import type { BeanDefinition } from '../../model/definition.js';
import { describeType, type Type } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { fit, isAssignable, type Offer } from '../registry/type-offers.js';
import { offersNear, withoutPrefix } from './bean-types.js';
import { describePoint, type InjectionPoint } from './injection-point.js';
import { answersTo, hasQualification } from './qualifiers.js';

/** A bean of this context, or one of an ancestor that nothing shadows. */
export interface Candidate {
  readonly name: string;
  readonly owner: Factory;
  readonly definition: BeanDefinition | undefined;
}

/** Why a candidate won. */
export type Reason = 'only' | 'qualifier' | 'primary' | 'name';

/**
 * The beans that may be injected at a point, as `type`. Like Spring it makes up to three passes: those that fit exactly;
 * those that leave a type argument open; and last, unless a collection is wanted, the requester itself.
 */
export function findCandidates(factory: Factory, type: Type, point: InjectionPoint, requester?: string): Candidate[] {
  const exact: Candidate[] = [];
  let loose: Candidate[] | undefined;
  let own: Candidate[] | undefined;
  for (let owner: Factory | undefined = factory; owner !== undefined; owner = owner.parent) {
    for (const offer of offersFor(owner, type, factory)) {
      const quality = type.kind === 'union' || type.kind === 'intersection' ? 'exact' : fit(offer.type, type);
      if (quality === 'none' || (owner !== factory && factory.ownerOf(offer.name) !== owner)) continue;
      const candidate = candidateNamed(owner, offer.name);
      if (objectionTo(candidate, point) !== undefined) continue;

      const list = isSelf(candidate, factory, requester) ? (own ??= []) : quality === 'exact' ? exact : (loose ??= []);
      if (!isListed(list, candidate)) list.push(candidate);
    }
  }
  if (exact.length > 0) return exact;
  return loose ?? own?.filter(({ name }) => type === point.type || name !== requester) ?? exact;
}

export function candidateNamed(owner: Factory, name: string): Candidate {
  return { name, owner, definition: owner.catalog.recipe(withoutPrefix(name))?.definition };
}

/** The primary one, nearest context first; else the one named like the point. */
export function chooseCandidate(
  candidates: readonly Candidate[],
  point: InjectionPoint,
  requester?: string,
): { name: string; reason: Reason } | undefined {
  if (candidates.length === 1)
    return { name: candidates[0]!.name, reason: point.qualifiers.length > 0 ? 'qualifier' : 'only' };
  const primaries = candidates.filter(({ definition }) => definition?.primary);
  const nearest = primaries.filter(({ owner }) => owner === primaries[0]!.owner);
  if (nearest.length > 1) throw ambiguity(nearest, point, requester);
  if (nearest.length === 1) return { name: nearest[0]!.name, reason: 'primary' };
  const namesake = candidates.find(({ name, owner }) => answersTo(owner, name, point.name));
  return namesake && { name: namesake.name, reason: 'name' };
}

export function ambiguity(candidates: readonly Candidate[], point: InjectionPoint, requester?: string): ContainerError {
  const notes = candidates.map((candidate) => noteOf(candidate));
  const allPrimary = candidates.every(({ definition }) => definition?.primary);
  return noUniqueBean(wantedAt(point, requester), notes, allPrimary);
}

/** The beans that came close, each with what kept it out. Only errors and tools ask for this. */
export function passedOver(factory: Factory, type: Type, point: InjectionPoint): BeanNote[] {
  const notes = new Map<string, BeanNote>();
  for (let owner: Factory | undefined = factory; owner !== undefined; owner = owner.parent) {
    for (const offer of offersFor(owner, type, factory)) {
      const candidate = candidateNamed(owner, offer.name);
      const isOtherType = fit(offer.type, type) === 'none';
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

function offersFor(owner: Factory, type: Type, asker: Factory): readonly Offer[] {
  if (type.kind !== 'union' && type.kind !== 'intersection') return offersNear(owner, type, asker);
  const lists = type.members.map((member) =>
    offersNear(owner, member, asker).filter((offer) => fit(offer.type, member) !== 'none'),
  );
  if (type.kind === 'union') return [...new Map(lists.flat().map((offer) => [offer.name, offer])).values()];
  return lists.reduce((common, list) => common.filter(({ name }) => list.some((offer) => offer.name === name)));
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

function isSelf({ name, owner, definition }: Candidate, factory: Factory, requester: string | undefined): boolean {
  return (
    requester !== undefined && owner === factory && (name === requester || definition?.factoryBeanName === requester)
  );
}
