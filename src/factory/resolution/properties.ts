import { capitalize } from '../../environment/plain-objects.js';
import { NONE } from '../../model/basics.js';
import type { Member } from '../../model/declaration.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { findMethod, memberTable } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import type { Role } from '../registry/roles.js';
import { propertyOfSetMethod } from './class-profile.js';
import { acceptedType, type InjectionPoint, lookupPoint } from './injection-point.js';

/** How a property is written: by calling `method`, or by assignment. */
export interface WritableProperty {
  readonly type: Type;
  readonly method: string | undefined;
  /** Assigning it runs none of the user's code. */
  readonly isField: boolean;
}

const SIMPLE_CLASSES = new Set(['global#Date', 'global#URL', 'global#RegExp']);

export function accessorName(prefix: 'get' | 'set', property: string): string {
  return prefix + capitalize(property);
}

/** `setX(v)` if the type has one, else an accessor or a field. */
export function findWritable(owner: Type, property: string): WritableProperty | undefined {
  const method = findMethod(owner, accessorName('set', property));
  const parameter = method?.signatures[0]?.parameters[0];
  if (parameter !== undefined) return { type: parameter.type, method: method!.name, isField: false };
  const member = findValueMember(owner, property, 'setter');
  return member && { type: acceptedType(member), method: undefined, isField: member.kind === 'field' };
}

export function readableTypeOf(owner: Type, property: string): Type {
  return (
    (findMethod(owner, accessorName('get', property)) ?? findValueMember(owner, property, 'getter'))?.type ?? UNKNOWN
  );
}

/** What `autowire="byName"` or `"byType"` adds to a definition's properties, in the order of their names, as in Spring. */
export function autowiredProperties(recipe: Recipe, type: Type): readonly InjectionPoint[] {
  const { autowire, properties } = recipe.definition;
  if ((autowire !== 'byName' && autowire !== 'byType') || type.kind !== 'named') return NONE;
  const names = [...memberTable(type).values()].flat().flatMap((member) => propertyOf(member) ?? NONE);
  return [...new Set(names)].sort().flatMap((name) => {
    const wanted = properties.has(name) ? undefined : findWritable(type, name)?.type;
    if (wanted === undefined || isSimple(wanted) || isSetByAwareCall(recipe, name)) return [];
    return { ...lookupPoint(wanted), kind: 'property', name, optional: true, autowire };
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
