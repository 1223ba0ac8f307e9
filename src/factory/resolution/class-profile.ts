import { ContainerError } from '../../errors/container-error.js';
import { misplacedDecorator } from '../../errors/creation.js';
import { NONE } from '../../model/basics.js';
import {
  type Declaration,
  findAnnotation,
  type KeyPlace,
  type Member,
  type Signature,
} from '../../model/declaration.js';
import { type BeanDefinition, defaultBeanName, type MethodOverride } from '../../model/definition.js';
import { lineageOf } from '../../model/hierarchy.js';
import { inherit, type InheritedMember, substituteSignature } from '../../model/substitution.js';
import type { NamedType, Type } from '../../model/types.js';
import type { Recipe } from '../registry/recipe.js';
import { type InjectionPoint, isNotRequired, pointOf } from './injection-point.js';

/** A field, setter or method that a decorator has injected. */
export interface MemberInjection {
  readonly member: string;
  /** The property of a definition that takes its place. */
  readonly property: string;
  readonly isCall: boolean;
  readonly hasRest: true | undefined;
  readonly hasDefault: true | undefined;
  readonly points: readonly InjectionPoint[];
  /** `required: false`: a method is not called if one of its dependencies is missing. */
  readonly skipIfMissing: boolean;
  /** It is a `Value<>` field with no decorator. */
  readonly isImplied?: true;
}

/** A method's name, or how to find its key. `depth` is the number of subclasses below the class that has it. */
export type MethodKey = string | (KeyPlace & { readonly depth: number });

/** What the decorators on the members of a class, inherited ones included, ask of the container. */
export interface ClassProfile {
  /** In Spring's order: `@Resource` before `@Autowired`; in each, superclasses first, and fields before methods. */
  readonly injections: readonly MemberInjection[];
  readonly initMethods: readonly MethodKey[];
  readonly destroyMethods: readonly MethodKey[];
  readonly lookups: readonly MethodOverride[];
  readonly listenerMethods: readonly InheritedMember[];
  /** One for each member that cannot be reached or read. With any, no object of the class may be handed out. */
  readonly faults: readonly ContainerError[];
}

export const PLAIN_CLASS: ClassProfile = {
  injections: NONE,
  initMethods: NONE,
  destroyMethods: NONE,
  lookups: NONE,
  listenerMethods: NONE,
  faults: NONE,
};

const CALLED_BY_CONTAINER = new Set([
  'Autowired',
  'Resource',
  'Value',
  'PostConstruct',
  'PreDestroy',
  'Lookup',
  'EventListener',
]);
const profiles = new WeakMap<NamedType, ClassProfile>();

export function profileOf(type: Type): ClassProfile {
  if (type.kind !== 'named') return PLAIN_CLASS;
  const { declaration } = type;
  if (declaration.superclass === undefined && !hasMarkedMembers(declaration)) return PLAIN_CLASS;
  let profile = profiles.get(type);
  if (profile === undefined) profiles.set(type, (profile = readProfile(lineageOf(type))));
  return profile;
}

/** The constructors of a class or, if it declares none, of the nearest superclass that does. Undefined if unknown. */
export function constructorsOf(type: NamedType): readonly Signature[] | undefined {
  const { declaration } = type;
  if (declaration.signatures.length > 0) return declaration.signatures;
  if (declaration.opaque) return undefined;
  const lineage = lineageOf(type);
  const level = lineage.find((candidate) => candidate.declaration.signatures.length > 0);
  if (level !== undefined)
    return level.declaration.signatures.map((signature) => substituteSignature(signature, level));
  return lineage.at(-1)!.declaration.superclass?.kind === 'unresolved' ? undefined : NONE;
}

export function autowireModeOf({
  definition: { autowire },
  type,
}: Recipe): Exclude<BeanDefinition['autowire'], 'autodetect'> {
  if (autowire !== 'autodetect') return autowire;
  const constructors = (type.kind === 'named' && constructorsOf(type)) || NONE;
  const needsNothing = constructors.length === 0 || constructors.some(({ parameters }) => parameters.length === 0);
  return needsNothing ? 'byType' : 'constructor';
}

export function hasMarkedMembers(declaration: Declaration): boolean {
  const { annotatedMembers, computedMembers, bareFields } = declaration;
  return annotatedMembers.length + computedMembers.length + bareFields.length > 0;
}

/** Whether one of `bareFields` is filled: it is a `Value<>` that nothing else injects or initialises. */
export function isImpliedValue(field: Member): boolean {
  const isEmpty = !field.static && !field.hasInitializer && !field.name.startsWith('#');
  return isEmpty && !isInjected(field) && pointOf(field, { kind: 'field' }).text !== undefined;
}

export function isInjected({ annotations }: Member): boolean {
  return annotations.some(({ name }) => name === 'Autowired' || name === 'Resource' || name === 'Value');
}

function readProfile(lineage: readonly NamedType[]): ClassProfile {
  if (!lineage.some(({ declaration }) => hasMarkedMembers(declaration))) return PLAIN_CLASS;
  const levels = lineage.map((level) => level.declaration.annotatedMembers.map((member) => inherit(member, level)));
  const members = levels.flat();

  // As in Java, a method that is overridden is injected only if the override is decorated again.
  const isOverridden = (member: Member, depth: number): boolean =>
    lineage.slice(0, depth).some(({ declaration }) => {
      const overriders = member.kind === 'field' ? declaration.annotatedMembers : declaration.members;
      return overriders.some((other) => other.name === member.name && other.kind === member.kind && !other.static);
    });
  const injectable = levels
    .map((level, depth) => level.filter((member) => !isOverridden(member, depth)))
    .reverse()
    .flatMap((level) => [...level.filter(isField), ...level.filter((member) => !isField(member))]);

  const injected = [...marked(injectable, 'Resource'), ...marked(injectable, 'Autowired', 'Value')];
  const implied = distinct(
    lineage.flatMap((level) =>
      level.declaration.bareFields.filter(isImpliedValue).map((field) => inherit(field, level)),
    ),
  ).filter(({ name }) => !injected.some((other) => other.name === name));
  const callbacks = (decorator: string): MethodKey[][] =>
    lineage.map(({ declaration }, depth) => callbacksOf(declaration, depth, decorator));
  const faults = members.flatMap(faultIfUnreachable);
  const readEach = <T>(some: readonly InheritedMember[], read: (member: InheritedMember) => T): T[] =>
    some.flatMap((member) => {
      try {
        return [read(member)];
      } catch (error) {
        if (!(error instanceof ContainerError)) throw error;
        faults.push(error);
        return [];
      }
    });

  return {
    injections: [
      ...readEach(implied, (field) => ({ ...injectionOf(field), isImplied: true as const })),
      ...readEach(injected, injectionOf),
    ],
    initMethods: [...new Set(callbacks('PostConstruct').toReversed().flat())],
    destroyMethods: [...new Set(callbacks('PreDestroy').flat())],
    lookups: readEach(marked(injectable, 'Lookup'), ({ name, annotations }) => {
      const bean = findAnnotation(annotations, 'Lookup')!.args[0] as string | undefined;
      return { kind: 'lookup', method: name, bean: bean || undefined };
    }),
    listenerMethods: distinct(marked(members, 'EventListener')),
    faults,
  };
}

/** Those of one class. The ones with computed names come last. */
function callbacksOf(
  { annotatedMembers, computedMembers }: Declaration,
  depth: number,
  decorator: string,
): MethodKey[] {
  const computed = marked(computedMembers, decorator).filter(({ kind }) => kind === 'method');
  return [
    ...marked(annotatedMembers, decorator).map(({ name }) => name),
    ...computed.map(({ key }) => (typeof key === 'string' ? key : { ...key, depth })),
  ];
}

function injectionOf(member: InheritedMember): MemberInjection {
  const { name, kind, annotations } = member;
  const property = (kind === 'method' && propertyOfSetMethod(name)) || name;
  const resource = findAnnotation(annotations, 'Resource');
  const resourceName = resource?.args[0] as string | undefined;
  const byName = { name: resourceName || property, explicit: Boolean(resourceName) };
  const points = isField(member)
    ? [pointOf(member, { kind: 'field' })]
    : (member.signatures[0]?.parameters ?? NONE).map((parameter) => {
        return pointOf(parameter, { kind: `${name}() parameter`, inherited: annotations });
      });
  return {
    member: name,
    property,
    isCall: kind === 'method',
    hasRest: member.signatures[0]?.parameters.at(-1)?.rest || undefined,
    hasDefault: member.hasInitializer || undefined,
    points: resource ? points.map((point) => ({ ...point, resource: byName })) : points,
    skipIfMissing: isNotRequired(annotations) || kind !== 'method',
  };
}

/** The prefix of `@ConfigurationProperties`, on the `@Bean` method or the class. */
export function boundPrefixOf(definition: BeanDefinition, type: Type): string | undefined {
  if (type.kind !== 'named') return undefined;
  const annotation =
    findAnnotation(definition.annotations ?? NONE, 'ConfigurationProperties') ??
    findAnnotation(type.declaration.annotations, 'ConfigurationProperties');
  return annotation && String(annotation.args[0] ?? '');
}

/** 'setMaxSize' gives 'maxSize'. */
export function propertyOfSetMethod(method: string): string | undefined {
  return /^set[^a-z]/.test(method) ? defaultBeanName(method.slice(3)) : undefined;
}

function faultIfUnreachable({
  name,
  owner,
  annotations,
  location,
  static: isStatic,
}: InheritedMember): ContainerError[] {
  const decorator = annotations.find((annotation) => CALLED_BY_CONTAINER.has(annotation.name));
  if (decorator === undefined || isStatic || !name.startsWith('#')) return [];
  const problem = 'a #private member cannot be reached from outside';
  return [misplacedDecorator(decorator.name, `${owner.name}.${name}`, problem, location)];
}

function marked<T extends Member>(members: readonly T[], ...decorators: string[]): T[] {
  return members.filter((member) => !member.static && member.annotations.some(({ name }) => decorators.includes(name)));
}

function distinct(members: readonly InheritedMember[]): InheritedMember[] {
  return members.filter((member, index) => members.findIndex(({ name }) => name === member.name) === index);
}

function isField(member: Member): boolean {
  return member.kind === 'field';
}
