import { noBeanOfType, typeNotDeclared, typeNotFollowed } from '../../errors/lookup.js';
import { isUnspecified } from '../../model/hierarchy.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { namesForType } from './bean-types.js';
import {
  ambiguity,
  type Candidate,
  candidateNamed,
  chooseCandidate,
  findCandidates,
  passedOver,
  type Reason,
  wantedAt,
} from './candidates.js';
import type { MemberInjection } from './class-profile.js';
import { type InjectionPoint, lookupPoint } from './injection-point.js';
import { answersTo } from './qualifiers.js';

/**
 * What an injection point gets, decided without making anything. The general path, the compiled plans and
 * `roastery check` all ask here, so they cannot disagree.
 */
export type Resolution =
  | { readonly kind: 'bean'; readonly name: string; readonly reason: Reason }
  | { readonly kind: 'beans'; readonly names: readonly string[]; readonly shape: CollectionShape }
  | { readonly kind: 'text'; readonly text: string }
  /** The context, the environment and their like. */
  | { readonly kind: 'built-in'; readonly value: unknown }
  /** `point` is resolved later, when the provider or stand-in is used. */
  | { readonly kind: 'provider' | 'lazy'; readonly point: InjectionPoint }
  | { readonly kind: 'absent' };

export type CollectionShape = 'array' | 'set' | 'map' | 'record';

const ABSENT: Resolution = { kind: 'absent' };

export function resolvePoint(factory: Factory, point: InjectionPoint, requester?: string): Resolution {
  const { type } = point;
  if (point.text !== undefined) return { kind: 'text', text: point.text };
  if (point.lazy) return deferPoint(factory, point, requester);
  if (type.kind === 'variable') return resolvePoint(factory, { ...point, type: type.constraint ?? UNKNOWN }, requester);
  if (type.kind === 'named') {
    if (type.declaration.id === 'roastery#ObjectProvider') {
      return { kind: 'provider', point: { ...point, type: type.args[0] ?? UNKNOWN, optional: false } };
    }
    const value = point.qualifiers.length === 0 ? factory.builtIn(type.declaration) : undefined;
    if (value !== undefined) return { kind: 'built-in', value };
  }
  return (
    resolveCollection(factory, point, requester) ??
    resolveOne(factory, point, requester) ??
    resolveMissing(factory, point, requester)
  );
}

/** `@Resource` goes by name, and by type only if the member's own name is no bean's. */
export function resolveMemberPoint(
  factory: Factory,
  { resource }: MemberInjection,
  point: InjectionPoint,
  requester: string,
): Resolution {
  const goesByName = resource !== undefined && (resource.explicit || factory.containsBean(resource.name));
  if (!goesByName) return resolvePoint(factory, point, requester);
  if (!point.lazy) return { kind: 'bean', name: resource.name, reason: 'name' };
  return { kind: 'lazy', point: { ...point, lazy: false, qualifiers: [{ name: 'Qualifier', args: [resource.name] }] } };
}

/** For `getBean(type)`: unlike injection, it turns to the parent only if this context has no such bean. */
export function resolveLookup(
  factory: Factory,
  typeIn: (owner: Factory) => Type,
  beforeChoosing?: (candidates: readonly Candidate[]) => void,
): { owner: Factory; name: string } | undefined {
  for (let owner: Factory | undefined = factory; owner !== undefined; owner = owner.parent) {
    const type = typeIn(owner);
    const names = namesForType(owner, type, factory);
    if (names.length === 0) continue;
    if (names.length === 1) return { owner, name: names[0]! };

    const all = names.map((name) => candidateNamed(owner, name));
    const wirable = all.filter(({ definition }) => definition?.autowireCandidate !== false);
    const candidates = wirable.length > 0 ? wirable : all;
    beforeChoosing?.(candidates);
    const point = lookupPoint(type);
    const chosen = chooseCandidate(candidates, point);
    if (chosen === undefined) throw ambiguity(candidates, point);
    return { owner, name: chosen.name };
  }
  return undefined;
}

function deferPoint(factory: Factory, point: InjectionPoint, requester: string | undefined): Resolution {
  const later = { ...point, lazy: false };
  // A stand-in for nothing would look like a bean until its first use.
  const isAbsent = point.optional && resolvePoint(factory, later, requester).kind === 'absent';
  return isAbsent ? ABSENT : { kind: 'lazy', point: later };
}

function resolveCollection(
  factory: Factory,
  point: InjectionPoint,
  requester: string | undefined,
): Resolution | undefined {
  const element = elementTypeOf(point.type);
  if (element === undefined) return undefined;
  const names = findCandidates(factory, element, point, requester).map(({ name }) => name);
  return names.length === 0 ? undefined : { kind: 'beans', names, shape: point.type.kind as CollectionShape };
}

function resolveOne(factory: Factory, point: InjectionPoint, requester: string | undefined): Resolution | undefined {
  if (point.type.kind === 'unknown' || point.type.kind === 'unresolved') return undefined;
  const found = findCandidates(factory, point.type, point, requester);
  // `retries = 3` is a setting with a default, not a wish for whichever bean happens to be a number.
  const isSetting = point.optional && point.type.kind === 'primitive' && point.qualifiers.length === 0;
  const candidates = isSetting ? found.filter(({ owner, name }) => answersTo(owner, name, point.name)) : found;
  if (candidates.length === 0) return undefined;
  const chosen = chooseCandidate(candidates, point, requester);
  if (chosen !== undefined) return { kind: 'bean', name: chosen.name, reason: chosen.reason };
  if (point.optional && elementTypeOf(point.type) !== undefined) return ABSENT;
  throw ambiguity(candidates, point, requester);
}

function resolveMissing(factory: Factory, point: InjectionPoint, requester: string | undefined): Resolution {
  const { type } = point;
  const qualifier = point.qualifiers[0]?.args[0] as string | undefined;
  const name = qualifier ?? point.name;
  if (name !== undefined && name !== requester && canGoByName(factory, name, type, qualifier !== undefined)) {
    return { kind: 'bean', name: factory.canonicalName(name), reason: qualifier === undefined ? 'name' : 'qualifier' };
  }

  const element = elementTypeOf(type);
  const sought = element ?? type;
  if (sought.kind === 'unresolved') throw typeNotFollowed(wantedAt(point, requester, sought), sought.reason);
  if (point.optional) return ABSENT;
  if (element !== undefined && point.allowEmpty)
    return { kind: 'beans', names: [], shape: type.kind as CollectionShape };
  if (type.kind === 'unknown') throw typeNotDeclared(wantedAt(point, requester), name);
  throw noBeanOfType(wantedAt(point, requester, sought), passedOver(factory, sought, point));
}

/** Where one side has no type to match by, the name decides: an untyped parameter, or an object literal given in code. */
function canGoByName(factory: Factory, name: string, wanted: Type, isQualifier: boolean): boolean {
  const owner = factory.ownerOf(name);
  if (owner === undefined) return false;
  if (wanted.kind === 'unknown' || wanted.kind === 'object') return true;
  if (wanted.kind === 'unresolved') return isQualifier;
  const recipe = owner.catalog.recipe(owner.canonicalName(name));
  const origin = recipe?.definition.origin ?? 'code';
  const offered = recipe?.exposedType ?? owner.typeOf(name);
  if (origin !== 'code') return false;
  if (offered.kind !== 'named') return isUnspecified(offered) || offered.kind === 'function';
  // Without its source, a class does not show which interfaces it implements.
  return offered.declaration.opaque && wanted.kind === 'named' && wanted.declaration.kind !== 'class';
}

function elementTypeOf(type: Type): Type | undefined {
  if (type.kind === 'array' || type.kind === 'set') return type.element;
  const isKeyedByName =
    (type.kind === 'map' || type.kind === 'record') && type.key.kind === 'primitive' && type.key.name === 'string';
  return isKeyedByName ? type.value : undefined;
}
