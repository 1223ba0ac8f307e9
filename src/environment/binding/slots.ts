import { type Declaration, findAnnotation, type Member, type Parameter } from '../../model/declaration.js';
import { lineageOf, membersOf } from '../../model/hierarchy.js';
import { substituteSignature } from '../../model/substitution.js';
import type { NamedType, Type } from '../../model/types.js';
import { isRequired } from '../conversion/type-test.js';
import { capitalize } from '../plain-objects.js';
import { isForbiddenName } from '../property-path.js';

/** A place in an object that a property can fill. */
export interface Slot {
  readonly name: string;
  readonly type: Type;
  readonly required: boolean;
  /** The `setX` method that takes the value, if there is one. */
  readonly setter?: string | undefined;
}

const INJECTING_DECORATORS = ['Autowired', 'Value', 'Resource'];
/** The container calls these for the Aware interfaces. */
const CALLBACK =
  /^set(?:BeanName|BeanFactory|Environment|ApplicationContext|ApplicationEventPublisher|ImportMetadata)$/;

/** The fields, accessors and `setX` methods of a class, interface or object type. */
export function slotsOf(type: Type): Slot[] {
  const members = (type.kind === 'named' ? membersOf(type) : type.kind === 'object' ? type.members : []).filter(
    (member) => !member.static && !member.name.startsWith('#') && !isForbiddenName(member.name),
  );
  const slots = new Map<string, Slot>();
  for (const member of members) {
    if (member.kind !== 'field' && member.kind !== 'setter') continue;
    const required = member.kind === 'field' && isRequired(member);
    slots.set(capitalize(member.name), { name: member.name, type: valueTypeOf(member), required });
  }
  for (const member of members.filter(isSetterMethod)) {
    const property = member.name.slice('set'.length);
    const field = slots.get(property);
    const name = field?.name ?? property.charAt(0).toLowerCase() + property.slice(1);
    slots.set(property, { name, type: valueTypeOf(member), required: field?.required ?? false, setter: member.name });
  }
  for (const member of members.filter(isFilledByContainer)) {
    slots.delete(isSetterMethod(member) ? member.name.slice('set'.length) : capitalize(member.name));
  }
  return [...slots.values()].filter((slot) => slot.type.kind !== 'function');
}

/** The parameters of a class's constructor, or of the one that it inherits. */
export function constructorParametersOf(type: Type): readonly Parameter[] {
  const level = type.kind === 'named' && lineageOf(type).find(({ declaration }) => declaration.signatures.length > 0);
  return level ? substituteSignature(level.declaration.signatures[0]!, level).parameters : [];
}

/** The classes that binding this type may make instances of, for a loader that has to import them ahead. */
export function classesBoundBy(root: NamedType): Declaration[] {
  const declarations = new Set<Declaration>();
  const pending = new Set<Type>(
    slotsOf(root)
      .filter(({ name }) => !isInjected(root, name))
      .map(({ type }) => type),
  );
  const shapes = new Set<unknown>();
  for (const type of pending) {
    for (const inner of innerTypesOf(type)) pending.add(inner);
    const shape = type.kind === 'named' ? type.declaration : type.kind === 'object' ? type.members : undefined;
    if (shape === undefined || shapes.has(shape)) continue;
    shapes.add(shape);
    for (const part of [...slotsOf(type), ...constructorParametersOf(type)]) pending.add(part.type);
    if (type.kind === 'named' && type.declaration.kind === 'class' && !type.declaration.opaque)
      declarations.add(type.declaration);
  }
  return [...declarations].filter(({ exported }) => exported);
}

function isInjected(type: Type, name: string): boolean {
  return constructorParametersOf(type).some((parameter) => parameter.name === name);
}

function innerTypesOf(type: Type): readonly Type[] {
  if (type.kind === 'array' || type.kind === 'set') return [type.element];
  if (type.kind === 'map' || type.kind === 'record') return [type.value];
  if (type.kind === 'union') return type.members;
  return type.kind === 'named' ? type.args : [];
}

function isSetterMethod({ kind, name, signatures }: Member): boolean {
  return kind === 'method' && /^set\p{Lu}/u.test(name) && signatures[0]?.parameters.length === 1;
}

function isFilledByContainer(member: Member): boolean {
  const isCallback = CALLBACK.test(member.name) && valueTypeOf(member).kind === 'named';
  return isCallback || INJECTING_DECORATORS.some((name) => findAnnotation(member.annotations, name) !== undefined);
}

function valueTypeOf(member: Member): Type {
  return member.kind === 'field' ? member.type : (member.signatures[0]?.parameters[0]?.type ?? member.type);
}
