import type { ContainerError } from '../../errors/container-error.js';
import { propertiesNotSet } from '../../errors/creation.js';
import { NONE } from '../../model/basics.js';
import type { Parameter } from '../../model/declaration.js';
import { type BeanDefinition, INFERRED_METHOD } from '../../model/definition.js';
import { isUnspecified, sameType } from '../../model/likeness.js';
import { BOOLEAN, type Type } from '../../model/types.js';
import { INFERRED_METHODS } from '../resolution/destroy-method.js';
import { findMethod } from '../registry/members.js';
import type { Role, Roles } from '../registry/roles.js';
import { type BuiltIns, type BuiltIn } from '../resolution/built-ins.js';
import { boundPrefixOf, type ClassProfile, PLAIN_CLASS, profileOf } from '../resolution/class-profile.js';
import type { Identity } from '../resolution/identity.js';
import type { InjectionPoint } from '../resolution/injection-point.js';
import { autowiredProperties, checkedProperties, findWritable } from '../resolution/properties.js';
import type { Callback, Destruction, Life, Member, Property } from './plan.js';
import { answerOrOpen, type Planner, unlessEmpty } from './planner.js';
import { planValue } from './values.js';

export interface Circumstances {
  readonly identity: Identity;
  /** Spring's annotation processors are not active yet. */
  readonly isBare?: boolean | undefined;
  /** Though it is no singleton, somebody may ask for its destruction. */
  readonly isDestroyed?: boolean | undefined;
  /** What post-processors have made of the definition's properties, the autowired ones included. */
  readonly properties?: ReadonlyMap<string, unknown> | undefined;
}

/** In Spring's order. */
const AWARE_CALLS: readonly (readonly [Role, method: string, value: BuiltIn | 'name'])[] = [
  ['BeanNameAware', 'setBeanName', 'name'],
  ['BeanFactoryAware', 'setBeanFactory', 'factory'],
  ['EnvironmentAware', 'setEnvironment', 'environment'],
  ['ResourceLoaderAware', 'setResourceLoader', 'factory'],
  ['ApplicationEventPublisherAware', 'setApplicationEventPublisher', 'context'],
  ['MessageSourceAware', 'setMessageSource', 'messages'],
  ['ApplicationContextAware', 'setApplicationContext', 'context'],
];

/** All that happens to an object from its instantiation on. */
export function planLife(planner: Planner, circumstances: Circumstances): Life {
  return planner.attempt(
    () => lifeOf(planner, circumstances),
    (fault) => ({ fault }),
  );
}

function lifeOf(
  planner: Planner,
  { identity: { type, roles }, isBare, isDestroyed, properties: changed }: Circumstances,
): Life {
  const { recipe } = planner;
  const { definition } = recipe;
  const declared = profileOf(type);
  const profile = isBare ? PLAIN_CLASS : declared;
  const properties = changed ?? definition.properties;
  const propertyAt = (path: string): Property => {
    planner.isData = false;
    return { path, writable: findWritable(type, path), location: definition.propertyLocations?.get(path) };
  };
  const autowired = changed ? NONE : autowiredProperties(recipe, type);
  const decorated = declared.injections.length + declared.initMethods.length + declared.destroyMethods.length;
  const [fault] = declared.faults;
  if (fault !== undefined) planner.isData = false;
  return {
    fault,
    roles: roles.size === 0 ? undefined : [...roles],
    ignoresDecorators: (isBare && decorated > 0) || undefined,
    autowired: unlessEmpty(autowired.map((point) => ({ ...propertyAt(point.name!), point: planner.ask(point) }))),
    members: unlessEmpty(planMembers(planner, profile, properties)),
    unsatisfied: definition.dependencyCheck && checkDependencies(planner, type, properties, autowired),
    properties:
      properties.size === 0
        ? undefined
        : [...properties].map(([path, value]) => Object.assign(propertyAt(path), { value: planValue(planner, value) })),
    prefix: boundPrefixOf(definition, type),
    aware: roles.size === 0 ? undefined : unlessEmpty(planAware(roles, planner.beans.builtIns)),
    postConstruct: unlessEmpty(profile.initMethods),
    init: unlessEmpty(planInit(definition, { type, roles }, profile)),
    destroy: recipe.isPrototype && !isDestroyed ? undefined : planDestruction(definition, type, profile),
  };
}

/** As in Spring, a decorated setter counts as unset. A decorated field has no setter to check. */
function checkDependencies(
  planner: Planner,
  type: Type,
  properties: ReadonlyMap<string, unknown>,
  autowired: readonly InjectionPoint[],
): ContainerError | undefined {
  const { beans, recipe } = planner;
  const set = new Set([
    ...properties.keys(),
    ...autowired.filter((point) => answerOrOpen(beans, point, recipe.name).kind !== 'absent').map(({ name }) => name),
    ...profileOf(type).injections.flatMap(({ isCall, property }) => (isCall ? [] : property)),
  ]);
  const unset = checkedProperties(recipe, type).filter((name) => !set.has(name));
  if (unset.length === 0) return undefined;
  planner.isData = false;
  return propertiesNotSet(unset, recipe.definition.dependencyCheck!);
}

function planAware(roles: Roles, builtIns: BuiltIns): NonNullable<Life['aware']> {
  return AWARE_CALLS.filter(([role, , value]) => roles.has(role) && builtIns.has(value)).map(([, method, value]) => [
    method,
    value,
  ]);
}

/** A definition's own property takes the place of a decorated member. */
function planMembers(
  planner: Planner,
  { injections }: ClassProfile,
  properties: ReadonlyMap<string, unknown>,
): Member[] {
  return injections
    .filter(({ property }) => !properties.has(property))
    .map(({ member, property, points, isCall, hasRest, hasDefault, skipIfMissing, isImplied }) => ({
      name: member,
      property,
      points: points.map((point) => planner.ask(point)),
      isCall: isCall || undefined,
      isOptional: skipIfMissing || undefined,
      isImplied,
      hasRest,
      hasDefault,
      mayStayUnmet: planner.recipe.definition.toleratesUnmetMembers || undefined,
    }));
}

/** A method that is named twice, or has `@PostConstruct`, runs once. */
function planInit(definition: BeanDefinition, { type, roles }: Identity, profile: ClassProfile): Callback[] {
  const { initMethod, initMethodOptional } = definition;
  const callbacks =
    initMethod && !(initMethodOptional && needsArgument(type, initMethod))
      ? [{ method: initMethod, isRequired: !initMethodOptional }]
      : [];
  if (roles.has('InitializingBean') && initMethod !== 'afterPropertiesSet')
    callbacks.unshift({ method: 'afterPropertiesSet', isRequired: false });
  return callbacks.filter(({ method }) => !profile.initMethods.includes(method));
}

function planDestruction(definition: BeanDefinition, type: Type, profile: ClassProfile): Destruction | undefined {
  const { destroyMethod, destroyMethodOptional } = definition;
  const preDestroy = unlessEmpty(profile.destroyMethods);
  if (destroyMethod === undefined) return preDestroy && { preDestroy };
  if (destroyMethod === '') return { preDestroy, otherwise: 'nothing' };
  const isInferred = destroyMethod === INFERRED_METHOD;
  const forced = unlessEmpty(
    (isInferred ? INFERRED_METHODS : [destroyMethod]).filter((method) => takesFlag(type, method)),
  );
  const isUnfit = (method: string): boolean => needsArgument(type, method) && !forced?.includes(method);
  if (isInferred) {
    const isHidden = (method: string): boolean => (findMethod(type, method)?.visibility ?? 'public') !== 'public';
    const unfit = unlessEmpty(INFERRED_METHODS.filter((method) => isUnfit(method) || isHidden(method)));
    return { preDestroy, otherwise: 'inferred', forced, unfit };
  }
  if (destroyMethodOptional && isUnfit(destroyMethod)) return preDestroy && { preDestroy };
  return { preDestroy, named: { method: destroyMethod, isRequired: !destroyMethodOptional }, forced };
}

/** A callback, as in `close(done)`, and a parameter of no stated type can mostly be left out whatever is declared. */
function needsArgument(type: Type, method: string): boolean {
  const isNeeded = ({ optional, rest, type: wanted }: Parameter): boolean =>
    !optional && !rest && !wanted.nullable && !isUnspecified(wanted) && !isCallable(wanted);
  return findMethod(type, method)?.signatures.every(({ parameters }) => parameters.some(isNeeded)) === true;
}

function isCallable(type: Type): boolean {
  return (
    type.kind === 'function' ||
    type.kind === 'unresolved' ||
    (type.kind === 'named' && type.declaration.kind !== 'class')
  );
}

function takesFlag(type: Type, method: string): boolean {
  const parameters = findMethod(type, method)?.signatures[0]?.parameters;
  return parameters?.length === 1 && !parameters[0]!.optional && sameType(parameters[0]!.type, BOOLEAN);
}
