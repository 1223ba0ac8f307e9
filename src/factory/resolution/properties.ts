import { capitalize } from '../../environment/plain-objects.js';
import { NONE } from '../../model/basics.js';
import type { Member, Parameter } from '../../model/declaration.js';
import { defaultBeanName } from '../../model/definition.js';
import { sameType } from '../../model/likeness.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { findMethod, memberTable } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import type { Role } from '../registry/roles.js';
import { autowireModeOf, constructorsOf, propertyOfSetMethod } from './class-profile.js';
import { acceptedType, type InjectionPoint, lookupPoint } from './injection-point.js';

/** How a property is written: by calling `method`, or by assignment. */
export interface WritableProperty {
  readonly type: Type;
  readonly method: string | undefined;
  /** The method takes the items of the value one by one. */
  readonly hasRest?: boolean;
  readonly isStatic?: boolean;
  /** What is assigned, if it is spelt otherwise than the property. */
  readonly field?: string | undefined;
  /** Assigning it runs none of the user's code. */
  readonly isField: boolean;
}

const SIMPLE_CLASSES = new Set(['global#Date', 'global#URL', 'global#RegExp']);

export function accessorName(prefix: 'get' | 'set', property: string): string {
  return prefix + capitalize(property);
}

/** `setX(v)` if the type has one, else an accessor or a field, else a static `setX(v)`. */
export function findWritable(owner: Type, property: string): WritableProperty | undefined {
  const setter = findSetMethod(owner, property, false);
  if (setter !== undefined) return setter;
  // As in Spring, the first letter of a property's name may be a capital.
  const member =
    findValueMember(owner, property, 'setter') ?? findValueMember(owner, defaultBeanName(property), 'setter');
  if (member === undefined) return findSetMethod(owner, property, true);
  const field = member.name === property ? undefined : member.name;
  return { type: acceptedType(member), method: undefined, field, isField: member.kind === 'field' };
}

/** Of several overloads, the one that takes what the getter returns. */
function findSetMethod(owner: Type, property: string, isStatic: boolean): WritableProperty | undefined {
  const method = findMethod(owner, accessorName('set', property), isStatic);
  const parameters = (method?.signatures ?? NONE).flatMap((signature) => signature.parameters.slice(0, 1));
  const isOfGetter = ({ type }: Parameter): boolean => sameType(type, readableTypeOf(owner, property));
  const parameter = (parameters.length > 1 ? parameters.find(isOfGetter) : undefined) ?? parameters[0];
  return parameter && { type: parameter.type, method: method!.name, hasRest: parameter.rest, isStatic, isField: false };
}

export function readableTypeOf(owner: Type, property: string): Type {
  return (
    (findMethod(owner, accessorName('get', property)) ?? findValueMember(owner, property, 'getter'))?.type ?? UNKNOWN
  );
}

/** What `autowire="byName"` or `"byType"` adds to a definition's properties, in the order of their names, as in Spring. */
export function autowiredProperties(recipe: Recipe, type: Type): readonly InjectionPoint[] {
  const autowire = autowireModeOf(recipe);
  if (autowire !== 'byName' && autowire !== 'byType') return NONE;
  return settableProperties(recipe, type)
    .filter(([name, wanted]) => !recipe.definition.properties.has(name) && !isSimple(wanted))
    .map(([name, wanted]) => ({ ...lookupPoint(wanted), kind: 'property', name, optional: true, autowire }));
}

/** What `dependency-check` wants set. A field that starts with `_` is taken for the store behind a setter. */
export function checkedProperties(recipe: Recipe, type: Type): readonly string[] {
  const { dependencyCheck = 'none' } = recipe.definition;
  if (dependencyCheck === 'none') return NONE;
  const isChecked = (wanted: Type): boolean =>
    dependencyCheck === 'all' || isSimple(wanted) === (dependencyCheck === 'simple');
  const given = ((type.kind === 'named' && constructorsOf(type)) || NONE).flatMap(({ parameters }) => parameters);
  const isConstructed = (name: string): boolean =>
    findWritable(type, name)!.isField && given.some((it) => it.name === name && !it.optional);
  return settableProperties(recipe, type).flatMap(([name, wanted]) =>
    isChecked(wanted) && !name.startsWith('_') && !isConstructed(name) ? name : [],
  );
}

function settableProperties(recipe: Recipe, type: Type): (readonly [name: string, type: Type])[] {
  if (type.kind !== 'named') return [];
  const names = [...memberTable(type).values()].flat().flatMap((member) => propertyOf(member) ?? NONE);
  return [...new Set(names)].sort().flatMap((name) => {
    const wanted = findWritable(type, name)?.type;
    return wanted === undefined || isSetByAwareCall(recipe, name) ? [] : [[name, wanted] as const];
  });
}

function findValueMember(owner: Type, name: string, accessor: 'getter' | 'setter'): Member | undefined {
  if (name.startsWith('#')) return undefined;
  const isValue = (member: Member): boolean => !member.static && (member.kind === 'field' || member.kind === accessor);
  if (owner.kind === 'object') return owner.members.find((member) => member.name === name && isValue(member));
  return owner.kind === 'named' ? memberTable(owner).get(name)?.find(isValue) : undefined;
}

/** Autowiring takes only what Java could set from outside. */
function propertyOf(member: Member): string | undefined {
  if (member.static || member.visibility !== 'public' || member.readonly || member.kind === 'getter') return undefined;
  return member.kind === 'method' ? propertyOfSetMethod(member.name) : member.name;
}

/** `environment` is not autowired in a bean that is `EnvironmentAware`. */
function isSetByAwareCall({ roles }: Recipe, property: string): boolean {
  return roles.has(`${capitalize(property)}Aware` as Role);
}

function isSimple(type: Type): boolean {
  if (type.kind === 'array') return isSimple(type.element);
  if (type.kind === 'union') return type.members.every(isSimple);
  if (type.kind === 'named') return type.declaration.kind === 'enum' || SIMPLE_CLASSES.has(type.declaration.id);
  return type.kind === 'primitive' || type.kind === 'literal' || type.kind === 'unresolved';
}
