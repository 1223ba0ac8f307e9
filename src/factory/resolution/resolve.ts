import { noBeanOfType, typeNotDeclared, typeNotFollowed } from '../../errors/lookup.js';
import { assignability } from '../../model/assignability.js';
import { isUnspecified } from '../../model/likeness.js';
import { type NamedType, type Type, UNKNOWN, withDetail } from '../../model/types.js';
import { isAssignable, type Offer } from '../registry/type-offers.js';
import { Verdict, verdictOf } from '../../model/verdict.js';
import type { BeanIndex } from './bean-index.js';
import type { BuiltIn } from './built-ins.js';
import {
  ambiguity,
  type Candidate,
  candidateNamed,
  chooseCandidate,
  doubtAbout,
  findCandidates,
  findContenders,
  findQualified,
  passedOver,
  wantedAt,
} from './candidates.js';
import { type InjectionPoint, lookupPoint } from './injection-point.js';
import { diagnoseLack } from './lack.js';
import { answersTo } from './qualifiers.js';

/** What an injection point gets, decided without making anything. It is JSON, so that a plan can hold it. */
export type Resolution =
  /** `isByName`: nothing has shown yet that it is of the point's type. */
  | { readonly kind: 'bean'; readonly name: string; readonly isByName?: true }
  /** `first` is a resolvable dependency that goes before them. */
  | {
      readonly kind: 'beans';
      readonly names: readonly string[];
      readonly shape: CollectionShape;
      readonly first?: number | undefined;
    }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'built-in'; readonly which: BuiltIn }
  /** The `deferredPoint` is resolved when the provider or stand-in is used. */
  | { readonly kind: 'provider' | 'lazy' }
  | { readonly kind: 'absent' };

export type CollectionShape = 'array' | 'set' | 'map' | 'record';

const ABSENT: Resolution = { kind: 'absent' };

export function resolvePoint(beans: BeanIndex, point: InjectionPoint, requester?: string): Resolution {
  const { type, autowire } = point;
  if (autowire === 'byName')
    return beans.containsBean(point.name!)
      ? { kind: 'bean', name: point.name! }
      : (builtInByName(beans, point.name!, type) ?? ABSENT);
  // By type, the property's name does not decide between candidates.
  if (autowire === 'byType') {
    const unnamed = { ...point, kind: `property '${point.name}'`, name: undefined, autowire: undefined };
    return resolvePoint(beans, unnamed, requester);
  }
  const resource = resourceAt(beans, point);
  if (resource !== undefined) return point.lazy ? { kind: 'lazy' } : { kind: 'bean', name: resource, isByName: true };
  if (point.text !== undefined) return isProvider(type) ? { kind: 'provider' } : { kind: 'text', text: point.text };
  if (point.lazy) {
    // Where the type admits nothing, a stand-in for nothing would look like a bean until its first use.
    const isAbsent =
      point.optional &&
      !point.isNeverUndefined &&
      resolvePoint(beans, { ...point, lazy: false }, requester).kind === 'absent';
    return isAbsent ? ABSENT : { kind: 'lazy' };
  }
  if (type.kind === 'variable') return resolvePoint(beans, { ...point, type: type.constraint ?? UNKNOWN }, requester);
  if (isProvider(type)) return { kind: 'provider' };
  if (type.kind === 'named') {
    const which = point.qualifiers.length === 0 ? builtInAt(beans, point, type, requester) : undefined;
    if (which !== undefined) return { kind: 'built-in', which };
  }
  return (
    resolveCollection(beans, point, requester) ??
    resolveOne(beans, point, requester) ??
    resolveMissing(beans, point, requester)
  );
}

/** As in Spring, the context and a resolvable dependency give way only to a primary bean. */
function builtInAt(beans: BeanIndex, point: InjectionPoint, type: NamedType, requester?: string): BuiltIn | undefined {
  const which = resolvableAs(beans, type) ?? beans.builtIns.ofType(beans.types, type.declaration);
  const isDisplaced =
    which !== undefined &&
    findCandidates(beans, type, point, requester).some(
      ({ name, definition }) => definition?.primary && name !== requester && definition.factoryBeanName !== requester,
    );
  return isDisplaced ? undefined : which;
}

function resolvableAs({ builtIns, types, reads }: BeanIndex, { declaration }: NamedType): number | undefined {
  reads?.add(declaration.id);
  const twin = builtIns.hasResolvable ? types.runtimeTwinOf(declaration) : undefined;
  return builtIns.resolvableAs(declaration.id) ?? (twin && builtIns.resolvableAs(twin.id));
}

function builtInByName(beans: BeanIndex, name: string, wanted: Type): Resolution | undefined {
  const builtIn = beans.builtInNamed(name);
  const fits = builtIn !== undefined && wanted.kind === builtIn.type.kind && isAssignable(builtIn.type, wanted);
  return fits ? { kind: 'built-in', which: builtIn.which } : undefined;
}

/** What the provider or stand-in at a point asks for. */
export function deferredPoint(beans: BeanIndex, point: InjectionPoint): InjectionPoint {
  const plain = { ...point, lazy: false, resource: undefined, autowire: undefined };
  const resource = resourceAt(beans, point);
  if (resource !== undefined) return { ...plain, qualifiers: [{ name: 'Qualifier', args: [resource] }] };
  if (point.lazy && point.text === undefined) return plain;
  const type = boundOf(point.type);
  const name = point.autowire === undefined ? point.name : undefined;
  return { ...plain, name, type: (type as NamedType).args[0] ?? UNKNOWN, optional: false };
}

/** `@Resource` goes by name, and by type only if the member's own name is no bean's. */
function resourceAt(beans: BeanIndex, { resource }: InjectionPoint): string | undefined {
  if (resource?.explicit) return beans.fillName(resource.name);
  return resource !== undefined && beans.containsBean(resource.name) ? resource.name : undefined;
}

/** For `getBean(type)`: unlike injection, it turns to the parent only if this context has no such bean. */
export function resolveLookup(
  beans: BeanIndex,
  typeIn: (owner: BeanIndex) => Type,
  beforeChoosing?: (candidates: readonly Candidate[]) => void,
): { owner: BeanIndex; name: string } | undefined {
  for (let owner: BeanIndex | undefined = beans; owner !== undefined; owner = owner.parent) {
    const type = typeIn(owner);
    const names = owner.namesForType(type, beans);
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

function resolveCollection(
  beans: BeanIndex,
  point: InjectionPoint,
  requester: string | undefined,
): Resolution | undefined {
  const element = elementTypeOf(point.type);
  if (element === undefined) return undefined;
  const isByQualifier =
    element.kind === 'unknown' && point.qualifiers.length > 0 && !hasBeanOfQualifierName(beans, point);
  const names = (
    isByQualifier ? findQualified(beans, point, requester) : findCandidates(beans, element, point, requester)
  ).map(({ name }) => name);
  const { pattern = '*', items = [] } = point.type.detail?.tuple ?? {};
  const isInPlace = (name: string, at: number): boolean => isAssignable(beans.typeOf(name), items[at]!);
  const fitsTuple = pattern.includes('*') || (names.length === items.length && names.every(isInPlace));
  const shape = point.type.kind as CollectionShape;
  const mayHoldOthers = (shape === 'array' || shape === 'set') && pattern === '*' && point.qualifiers.length === 0;
  const first = mayHoldOthers && element.kind === 'named' ? resolvableAs(beans, element) : undefined;
  return (names.length === 0 && first === undefined) || !fitsTuple ? undefined : { kind: 'beans', names, shape, first };
}

function resolveOne(beans: BeanIndex, point: InjectionPoint, requester: string | undefined): Resolution | undefined {
  if (point.type.kind === 'unresolved' && !point.type.detail?.origin) return undefined;
  const isUntyped = point.type.kind === 'unknown';
  if (isUntyped && (point.qualifiers.length === 0 || hasBeanOfQualifierName(beans, point))) return undefined;
  // `retries = 3` is a setting with a default, not a wish for whichever bean happens to be a number.
  const isSetting = point.optional && point.type.kind === 'primitive' && point.qualifiers.length === 0;
  const candidates = isSetting
    ? findCandidates(beans, point.type, point, requester).filter(({ owner, name }) =>
        answersTo(owner, name, point.name),
      )
    : (isUntyped ? findQualified : findContenders)(beans, point, requester);
  if (candidates.length === 0) return undefined;
  const chosen = chooseCandidate(candidates, point, requester);
  if (chosen !== undefined) return { kind: 'bean', name: chosen.name };
  if (point.optional && elementTypeOf(point.type) !== undefined) return ABSENT;
  throw ambiguity(candidates, point, requester);
}

function hasBeanOfQualifierName(beans: BeanIndex, { qualifiers }: InjectionPoint): boolean {
  const name = qualifiers[0]?.args[0];
  return typeof name === 'string' && beans.containsBean(name);
}

function resolveMissing(beans: BeanIndex, point: InjectionPoint, requester: string | undefined): Resolution {
  const { type } = point;
  const qualifier = point.qualifiers[0]?.args[0] as string | undefined;
  const name = qualifier ?? point.name;
  const byName =
    name === undefined || name === requester ? Verdict.no : fitByName(beans, name, type, qualifier !== undefined);
  if (byName === Verdict.yes) return { kind: 'bean', name: beans.canonicalName(name!) };
  if (byName === Verdict.maybe) throw doubtAbout([candidateNamed(beans.ownerOf(name!)!, name!)], point, requester);

  const fallback = point.qualifiers.length === 0 ? beans.builtIns.fallbackFor(type) : undefined;
  if (fallback !== undefined) return { kind: 'built-in', which: fallback };
  const builtIn = typeof qualifier === 'string' ? builtInByName(beans, qualifier, type) : undefined;
  if (builtIn !== undefined) return builtIn;

  const element = elementTypeOf(type);
  const sought = element ?? type;
  if (sought.kind === 'unresolved' && !sought.detail?.origin?.isSound)
    throw typeNotFollowed(wantedAt(point, requester, sought), sought.reason);
  if (element !== undefined && hasReadonlyBean(beans, type))
    throw noBeanOfType(wantedAt(point, requester), passedOver(beans, type, point));
  if (point.optional) return ABSENT;
  if (element !== undefined && point.allowEmpty && !type.detail?.tuple?.pattern.includes('1'))
    return { kind: 'beans', names: [], shape: type.kind as CollectionShape };
  if (type.kind === 'unknown') throw typeNotDeclared(wantedAt(point, requester), name);
  throw noBeanOfType(wantedAt(point, requester, sought), passedOver(beans, sought, point), diagnoseLack(beans, sought));
}

/** A bean that lacks nothing but the right to change it was surely meant, so an empty collection would hide a mistake. */
function hasReadonlyBean(beans: BeanIndex, wanted: Type): boolean {
  const isMeant = ({ type }: Offer): boolean =>
    type.detail?.view === 'readonly' &&
    !isAssignable(type, wanted) &&
    isAssignable(withDetail(type, { view: undefined }), wanted);
  return (
    beans.offersNear(wanted).some(isMeant) || (beans.parent !== undefined && hasReadonlyBean(beans.parent, wanted))
  );
}

/** Where one side has no type to match by, the name decides: an untyped parameter, or an object literal given in code. */
function fitByName(beans: BeanIndex, name: string, wanted: Type, isQualifier: boolean): Verdict {
  const owner = beans.ownerOf(name);
  if (owner === undefined || wanted.kind === 'unknown') return verdictOf(owner !== undefined);
  if (wanted.kind === 'unresolved' && (isQualifier || !wanted.detail?.origin?.isSound)) return verdictOf(isQualifier);
  const recipe = owner.catalog.recipe(owner.canonicalName(name));
  const isFromCode = (recipe?.definition.origin ?? 'code') === 'code';
  const offered = recipe?.exposedType ?? owner.typeOf(name);
  if (wanted.kind === 'object') {
    const verdict = isUnspecified(offered) ? Verdict.yes : assignability(offered, wanted);
    return verdict === Verdict.maybe && (isQualifier || isFromCode) ? Verdict.yes : verdict;
  }
  if (!isFromCode) return Verdict.no;
  if (offered.kind !== 'named')
    return verdictOf(isUnspecified(offered) || (offered.kind === 'function' && !offered.detail));
  // Without its source, a class does not show which interfaces it implements.
  return verdictOf(offered.declaration.opaque && wanted.kind === 'named' && wanted.declaration.kind !== 'class');
}

function isProvider(type: Type): boolean {
  return type.kind === 'named' && type.declaration.id === 'roastery#ObjectProvider';
}

/** A type variable that nothing has filled in stands for its bound. */
function boundOf(type: Type): Type {
  return type.kind === 'variable' && type.constraint !== undefined ? boundOf(type.constraint) : type;
}

function elementTypeOf(type: Type): Type | undefined {
  if (type.kind === 'array' || type.kind === 'set') return boundOf(type.element);
  const isKeyedByName =
    (type.kind === 'map' || type.kind === 'record') && type.key.kind === 'primitive' && type.key.name === 'string';
  return isKeyedByName ? boundOf(type.value) : undefined;
}
