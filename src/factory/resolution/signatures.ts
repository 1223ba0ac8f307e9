import { simpleTypeNamed } from '../../environment/conversion.js';
import type { BeanNote, ContainerError } from '../../errors/container-error.js';
import { conflictingConstructors, noMatchingSignature } from '../../errors/creation.js';
import { invalidDefinition } from '../../errors/registry.js';
import { NONE } from '../../model/basics.js';
import { NO_TAGS, type Parameter, type Signature } from '../../model/declaration.js';
import type { ConstructorArgument } from '../../model/definition.js';
import { sameType } from '../../model/likeness.js';
import { briefType, describeType } from '../../model/type-text.js';
import { awaitedType, type Type, VOID } from '../../model/types.js';
import type { Recipe } from '../registry/recipe.js';
import { autowireModeOf } from './class-profile.js';
import { type InjectionPoint, pointOf } from './injection-point.js';

/** The ways in which a bean could be made: the overloads of its constructor or factory method. */
export interface Overloads {
  readonly declared: readonly Signature[];
  /** Those of them that are candidates, longest first. */
  readonly signatures: readonly Signature[];
  /** Parameters that the definition leaves out are injected. */
  readonly autowires: boolean;
  readonly recipe: Recipe;
  readonly isConstructor: boolean;
}

/** Where one parameter's value comes from: the definition's argument at that position, injection, or nowhere. */
export type ArgumentSource = number | InjectionPoint | undefined;

/** A signature, with a source for each of its parameters. */
export interface Binding {
  readonly signature: Signature;
  readonly sources: readonly ArgumentSource[];
}

const NO_ARGUMENTS: Signature = { parameters: NONE, returns: VOID, tags: NO_TAGS, location: undefined };

/** Spring's choice of candidates: those that a processor names, else the marked ones, else the only one, else all. */
export function constructorOverloads(
  recipe: Recipe,
  declared: readonly Signature[],
  named?: readonly Signature[],
): Overloads {
  const { constructorArgs } = recipe.definition;
  const all = declared.length === 0 ? [NO_ARGUMENTS] : declared;
  const preferred = named ?? (all.length === 1 ? all : markedConstructors(recipe, all));
  const autowires = preferred !== undefined || autowireModeOf(recipe) === 'constructor';
  const needsNothing = (signature: Signature): boolean => signature.parameters.every(canBeOmitted);
  const signatures =
    preferred ?? (autowires || constructorArgs.length > 0 || !all.some(needsNothing) ? all : all.filter(needsNothing));
  return { declared: all, signatures: longestFirst(signatures), autowires, recipe, isConstructor: true };
}

export function methodOverloads(recipe: Recipe, signatures: readonly Signature[]): Overloads {
  if (signatures.length > 0 && signatures.every(({ returns }) => sameType(awaitedType(returns), VOID))) {
    throw invalidDefinition(
      recipe.name,
      'is made by a method that returns void',
      'Return the bean, and declare its type.',
    );
  }
  const autowires = autowireModeOf(recipe) === 'constructor' || recipe.declaration?.kind === 'function';
  return { declared: signatures, signatures: longestFirst(signatures), autowires, recipe, isConstructor: false };
}

/** Whether a signature has room for all the arguments that a definition gives. */
export function canTake({ parameters }: Signature, given: readonly ConstructorArgument[]): boolean {
  return (
    given.length <= parameters.length &&
    given.every(({ index }) => index === undefined || index < parameters.length || index <= given.length)
  );
}

/**
 * Deals a definition's arguments to the parameters of one signature, by Spring's rules: by index; by name, stated type or
 * the value's own type; and then in their order. `fits` tells whether the argument at a position is of a type as it is.
 */
export function bindArguments(
  overloads: Overloads,
  signature: Signature,
  fits: (position: number, type: Type) => boolean,
): Binding {
  const given = overloads.recipe.definition.constructorArgs;
  const required = signature.parameters.filter((parameter) => !canBeOmitted(parameter));
  const dealsInOrder = !overloads.autowires || required.length <= given.length;
  let unused = [...given.keys()];

  const positionFor = (parameter: Parameter, index: number): number | undefined => {
    const matching = unused.filter((at) => describes(given[at]!, parameter));
    const unindexed = matching.filter((at) => given[at]!.index === undefined);
    const byIndex = matching.find((at) => given[at]!.index === index);
    const byNameOrType = byIndex ?? unindexed.find((at) => isDescribed(given[at]!) || fits(at, parameter.type));
    return byNameOrType ?? (dealsInOrder ? unindexed[0] : undefined);
  };

  const sources = signature.parameters.map((parameter, index): ArgumentSource => {
    const position = positionFor(parameter, index);
    if (position !== undefined) {
      unused = unused.filter((at) => at !== position);
      return position;
    }
    if (overloads.autowires) return parameterPoint(overloads, parameter);
    if (canBeOmitted(parameter)) return undefined;
    throw noOverloadFits(overloads, `nothing is given for the parameter '${parameter.name}'`);
  });
  return { signature, sources };
}

/** The binding of a signature that is the only one, for a definition that gives no arguments: there is nothing to choose. */
export function plainBinding(overloads: Overloads): Binding | undefined {
  const { signatures, autowires, recipe } = overloads;
  if (signatures.length !== 1 || !autowires || recipe.definition.constructorArgs.length > 0) return undefined;
  const signature = signatures[0]!;
  return { signature, sources: signature.parameters.map((parameter) => parameterPoint(overloads, parameter)) };
}

/** Spring drops such an argument in silence if the rest can be autowired. */
export function unusedArgumentFault(overloads: Overloads, { sources }: Binding): ContainerError | undefined {
  const unused = overloads.recipe.definition.constructorArgs.findIndex((_, position) => !sources.includes(position));
  return unused < 0
    ? undefined
    : noOverloadFits(overloads, `no parameter takes argument ${unused + 1} of the definition`);
}

/** Spring's choice among signatures: the closest fit among the longest that can be satisfied. */
export class Contest<T> {
  #best: { readonly length: number; readonly distance: number; readonly outcome: T } | undefined;

  constructor(private readonly overloads: Overloads) {}

  /** The signatures that are worth trying, given those that have been entered meanwhile. */
  *signatures(): Generator<Signature> {
    const { signatures, recipe } = this.overloads;
    for (const signature of signatures) {
      if (this.#best !== undefined && this.#best.length > signature.parameters.length) return;
      if (canTake(signature, recipe.definition.constructorArgs)) yield signature;
    }
  }

  enter({ parameters: { length } }: Signature, distance: number, outcome: T): void {
    if (this.#best === undefined || distance < this.#best.distance) this.#best = { length, distance, outcome };
  }

  get winner(): T | undefined {
    return this.#best?.outcome;
  }

  noneTakesTheArguments(): ContainerError {
    return noOverloadFits(
      this.overloads,
      `none takes ${this.overloads.recipe.definition.constructorArgs.length} argument(s)`,
    );
  }
}

export function noOverloadFits({ recipe, signatures, isConstructor }: Overloads, problem: string): ContainerError {
  const { factoryMethodName } = recipe.definition;
  const callable = isConstructor
    ? `constructor of ${recipe.declaration?.name}`
    : `factory method '${factoryMethodName ?? recipe.declaration?.name}'`;
  const notes = signatures.map((signature): BeanNote => ({
    bean: describeSignature(signature),
    location: signature.location,
  }));
  return noMatchingSignature(callable, problem, notes);
}

function describeSignature({ parameters }: Signature): string {
  const describe = ({ name, type, optional, rest }: Parameter): string =>
    `${rest ? '...' : ''}${name}${optional ? '?' : ''}: ${briefType(type)}`;
  return `(${parameters.map(describe).join(', ')})`;
}

export function canBeOmitted({ optional, rest }: Parameter): boolean {
  return optional || rest;
}

export function fewestArguments(signatures: readonly Signature[]): number {
  const counts = signatures.map(({ parameters }) => parameters.findLastIndex((it) => !canBeOmitted(it)) + 1);
  return counts.length === 0 ? 0 : Math.min(...counts);
}

const SOLE_CONSTRUCTOR = { kind: 'constructor parameter', allowEmpty: true };

export function parameterPoint({ isConstructor, signatures }: Overloads, parameter: Parameter): InjectionPoint {
  const isSole = signatures.length === 1;
  if (isConstructor && isSole) return pointOf(parameter, SOLE_CONSTRUCTOR);
  return pointOf(parameter, { kind: isConstructor ? 'constructor parameter' : 'parameter', allowEmpty: isSole });
}

function markedConstructors(recipe: Recipe, all: readonly Signature[]): readonly Signature[] | undefined {
  const marked = all.filter(({ tags }) => tags['autowired'] !== undefined);
  if (marked.length === 0) return undefined;
  const required = marked.find(({ tags }) => !tags['autowired']![0]?.trim().startsWith('optional'));
  if (required !== undefined && marked.length > 1)
    throw conflictingConstructors(recipe.declaration!.name, required.location);
  return required ? marked : [...new Set([...marked, ...all.filter(({ parameters }) => parameters.length === 0)])];
}

function longestFirst(signatures: readonly Signature[]): readonly Signature[] {
  return signatures.length === 1
    ? signatures
    : signatures.toSorted((a, b) => b.parameters.length - a.parameters.length);
}

function isDescribed({ name, type }: ConstructorArgument): boolean {
  return name !== undefined || type !== undefined;
}

function describes({ name, type }: ConstructorArgument, parameter: Parameter): boolean {
  return (name === undefined || name === parameter.name) && (type === undefined || isNameOf(type, parameter.type));
}

function isNameOf(name: string, type: Type): boolean {
  if (type.kind === 'named') {
    const { declaration } = type;
    return (
      name === declaration.name ||
      name === declaration.dottedName ||
      name.replaceAll('$', '.') === declaration.dottedName ||
      name.endsWith(`#${declaration.name}`) ||
      (declaration.opaque && name.endsWith(`.${declaration.name}`))
    );
  }
  const simple = simpleTypeNamed(name) ?? simpleTypeNamed(`java.lang.${name}`);
  if (simple === undefined) {
    const isArray = type.kind === 'array' && name.endsWith('[]');
    return name === describeType(type) || (isArray && isNameOf(name.slice(0, -2), type.element));
  }
  return simple.kind === type.kind && (simple.kind !== 'primitive' || simple.name === (type as typeof simple).name);
}
