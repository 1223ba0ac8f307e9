import type { SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import { type Annotation, findAnnotation, type Member, type Parameter } from '../../model/declaration.js';
import { annotationsOf, lineageOf } from '../../model/hierarchy.js';
import { isOwnDeclaration } from '../../model/own-types.js';
import type { Type } from '../../model/types.js';

/** A place that wants a dependency: a parameter, a field, or a call of `getBean` with a type. */
export interface InjectionPoint {
  /** 'constructor parameter', 'field' and so on; undefined for a look-up. */
  readonly kind: string | undefined;
  /** Decides among several candidates, if all else fails. */
  readonly name: string | undefined;
  readonly type: Type;
  readonly optional: boolean;
  /** It is optional by its decorator alone, so its type does not admit `undefined`. */
  readonly isNeverUndefined?: boolean | undefined;
  /** A collection with no candidates is empty instead of missing. */
  readonly allowEmpty: boolean;
  readonly lazy: boolean;
  /** The text of its `@Value`. */
  readonly text: string | undefined;
  readonly qualifiers: readonly Qualification[];
  readonly location: SourceLocation | undefined;
  /** `@Resource`: the bean to take by name, and whether that name was given or is just the member's. */
  readonly resource?: { readonly name: string; readonly explicit: boolean } | undefined;
  /** It is a property that the definition has autowired in this way. */
  readonly autowire?: 'byName' | 'byType' | undefined;
}

/** `Qualifier`, or a decorator whose function has the doc tag `@qualifier`. */
export interface Qualification {
  readonly name: string;
  readonly args: readonly unknown[];
  /** What a bean has that carries the qualifier and states no value. */
  readonly defaults?: readonly unknown[] | undefined;
}

export interface PointOptions {
  readonly kind: string;
  readonly optional?: boolean;
  readonly allowEmpty?: boolean;
  /** The decorators of the method, which also apply to its parameters. */
  readonly inherited?: readonly Annotation[];
}

export function pointOf(
  source: Parameter | Member,
  { kind, optional, allowEmpty, inherited }: PointOptions,
): InjectionPoint {
  const { type } = source;
  const annotations = inherited?.length ? [...source.annotations, ...inherited] : source.annotations;
  const isMarked = annotations.length > 0 || type.aliases !== undefined;
  const marks = isMarked ? [...marksOfType(type), ...annotations] : NONE;
  const lazy = findMark(marks, 'Lazy');
  const mayBeUndefined = optional === true || source.optional || type.nullable === true;
  return {
    kind,
    name: source.name,
    type,
    optional: mayBeUndefined || isNotRequired(annotations),
    isNeverUndefined: !mayBeUndefined,
    allowEmpty: allowEmpty === true || ('rest' in source && source.rest),
    lazy: lazy !== undefined && lazy.args[0] !== false,
    text: findMark(marks, 'Value')?.args[0]?.toString(),
    qualifiers: isMarked ? marks.filter(isQualification).map(withDefaults) : NONE,
    location: source.location,
  };
}

/** `@Autowired({ required: false })`. */
export function isNotRequired(annotations: readonly Annotation[]): boolean {
  return (findAnnotation(annotations, 'Autowired')?.args[0] as { required?: boolean } | undefined)?.required === false;
}

export function lookupPoint(type: Type): InjectionPoint {
  return {
    kind: undefined,
    name: undefined,
    type,
    optional: false,
    allowEmpty: false,
    lazy: false,
    text: undefined,
    qualifiers: NONE,
    location: undefined,
  };
}

/** Something optional takes empty text as nothing, as Java's wrapper types do. */
export function acceptedType({ type, optional }: { readonly type: Type; readonly optional: boolean }): Type {
  if (!optional) return type;
  const isEnum = type.kind === 'named' && type.declaration.kind === 'enum';
  return isEnum || (type.kind === 'primitive' && type.name !== 'string') ? { ...type, nullable: true } : type;
}

/** "constructor parameter 'gateway'". */
export function describePoint({ kind, name }: InjectionPoint): string {
  return name === undefined ? (kind ?? 'a look-up') : `${kind} '${name}'`;
}

export function isQualification(mark: Qualification & Partial<Annotation>): boolean {
  return mark.name === 'Qualifier' || mark.declaration?.tags['qualifier'] !== undefined;
}

/** A class inherits `@Qualifier` from its nearest superclass that has one, and an own qualifier if that says so. */
export function qualifiersOfClass(type: Type | undefined): readonly Annotation[] {
  if (type?.kind !== 'named') return NONE;
  const own = annotationsOf(type.declaration).filter(isQualification);
  if (type.declaration.superclass === undefined || findAnnotation(own, 'Qualifier') !== undefined) return own;
  const inherited = lineageOf(type).flatMap(
    ({ declaration }) => findAnnotation(declaration.annotations, 'Qualifier') ?? [],
  );
  return [...own, ...inherited.slice(0, 1)];
}

/** `@Roast()` means `@Roast('dark')`, if that is the default of its function. */
export function withDefaults(mark: Qualification & Partial<Annotation>): Qualification {
  const defaults = mark.declaration?.defaultArguments ?? NONE;
  if (defaults.length === 0) return mark;
  const args = Array.from(
    { length: Math.max(defaults.length, mark.args.length) },
    (_, at) => mark.args[at] ?? defaults[at],
  );
  return { name: mark.name, args, defaults };
}

function findMark(marks: readonly Qualification[], name: string): Qualification | undefined {
  return findAnnotation(marks as readonly Annotation[], name);
}

/** `Qualifier<T, 'x'>`, `Value<T, 'x'>` and `Lazy<T>`, read as the decorators of those names. */
export function marksOfType(type: Type): Qualification[] {
  return (type.aliases ?? NONE)
    .filter((alias) => isOwnDeclaration(alias.declaration))
    .map(({ declaration, args: [, text] }) => ({
      name: declaration.name,
      args: text?.kind === 'literal' ? [text.value] : [],
    }));
}
