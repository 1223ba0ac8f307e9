import { noFactoryMethod, tooFewDependencies } from '../../errors/creation.js';
import type { Class } from '../../model/basics.js';
import type { Declaration, Signature } from '../../model/declaration.js';
import { isOpen } from '../../model/hierarchy.js';
import { describeType } from '../../model/type-text.js';
import type { Type } from '../../model/types.js';
import { findMethod, memberNames } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import type { BeanIndex } from '../resolution/bean-index.js';
import { constructorsOf } from '../resolution/class-profile.js';
import {
  bindArguments,
  type Binding,
  canTake,
  constructorOverloads,
  fewestArguments,
  methodOverloads,
  type Overloads,
  plainBinding,
  unusedArgumentFault,
} from '../resolution/signatures.js';
import type { Call, Given, Operand } from './plan.js';
import { type Planner, unlessEmpty } from './planner.js';
import { planValue } from './values.js';

/** What only making a bean shows, and its call may depend on. */
export interface Facts {
  readonly loadedClass?: Class | undefined;
  /** The positions of the constructors that a post-processor has named. */
  readonly named?: readonly number[] | undefined;
  /** The real type of the bean whose method makes it. */
  readonly ownerType?: Type | undefined;
}

export const NO_FACTS: Facts = {};

/** The signatures by which a bean could be made. Undefined if the definition's arguments are passed on as they are. */
export function overloadsOf(beans: BeanIndex, recipe: Recipe, facts: Facts): Overloads | undefined {
  const { definition, declaration } = recipe;
  if (definition.supplier ?? definition.factory) return undefined;
  if (definition.factoryMethodName !== undefined) {
    const owner = facts.ownerType ?? ownerTypeOf(beans, recipe);
    const method = findMethod(owner, definition.factoryMethodName, definition.factoryBeanName === undefined);
    if (method === undefined && isClosedClass(owner)) throw missingFactoryMethod(recipe, owner);
    return method && methodOverloads(recipe, method.signatures);
  }
  if (declaration!.kind === 'function') return methodOverloads(recipe, declaration!.signatures);
  const declared = declaredConstructors(beans, recipe, facts);
  return (
    declared &&
    constructorOverloads(
      recipe,
      declared,
      facts.named?.map((position) => declared[position]!),
    )
  );
}

export function planCall(planner: Planner, known: Facts): Call {
  const { beanClass } = planner.recipe.definition;
  const facts = known === NO_FACTS && typeof beanClass === 'function' ? { loadedClass: beanClass as Class } : known;
  const plan = (): Call => {
    const overloads = overloadsOf(planner.beans, planner.recipe, facts);
    if (overloads === undefined) return planAsGiven(planner, facts);
    const plain = plainBinding(overloads);
    return plain ? planBinding(planner, overloads, plain) : planOverloaded(planner, overloads);
  };
  return planner.attempt(plan, (fault) => ({ args: [], fault }));
}

/** The call of a chosen signature. `valueAt` gives a definition's argument; by default it is resolved in its turn. */
export function planBinding(
  planner: Planner,
  overloads: Overloads,
  binding: Binding,
  valueAt = (position: number): Operand =>
    planValue(planner, planner.recipe.definition.constructorArgs[position]!.value),
): Call {
  const { parameters } = binding.signature;
  const args = binding.sources.map((source, index): Operand => {
    if (typeof source !== 'number') return source === undefined ? null : planner.ask(source);
    return {
      kind: 'converted',
      value: valueAt(source),
      type: parameters[index]!.type,
      parameter: parameters[index]!.name,
    };
  });
  return {
    args,
    hasRest: parameters.at(-1)?.rest || undefined,
    signature: overloads.declared.indexOf(binding.signature) || undefined,
    fault: unusedArgumentFault(overloads, binding),
  };
}

export function ownerTypeOf(beans: BeanIndex, { definition, declaration }: Recipe): Type {
  return definition.factoryBeanName === undefined
    ? declaration!.type
    : beans.declaredTypeOf(definition.factoryBeanName);
}

export function missingFactoryMethod({ definition }: Recipe, owner: Type): Error {
  const isStatic = definition.factoryBeanName === undefined;
  return noFactoryMethod(describeType(owner), definition.factoryMethodName!, isStatic, memberNames(owner));
}

/** The sources show all of its members. */
export function isClosedClass(type: Type): boolean {
  return type.kind === 'named' && type.declaration.kind === 'class' && !isOpen(type);
}

/** The constructors to choose among, if there is a choice. */
export function declaredConstructors(beans: BeanIndex, recipe: Recipe, facts: Facts): readonly Signature[] | undefined {
  return recipe.definition.exactArguments ? undefined : knownConstructors(beans, recipe.declaration!, facts);
}

function knownConstructors(
  beans: BeanIndex,
  declaration: Declaration,
  { loadedClass }: Facts,
): readonly Signature[] | undefined {
  const declared = constructorsOf(declaration.type);
  if (declared !== undefined || declaration.opaque || loadedClass === undefined) return declared;
  // `class Bar extends Timed(Base)`: only the loaded class shows whose constructor it inherits.
  for (let type = Object.getPrototypeOf(loadedClass); type?.prototype; type = Object.getPrototypeOf(type)) {
    const { signatures } = beans.types.ofClass(type);
    const onlyPassesOn = signatures.every(({ parameters }) => parameters.length === 1 && parameters[0]!.rest);
    if (!onlyPassesOn) return signatures;
  }
  return undefined;
}

/** A bean that is made once, by its only signature, needs no choice unless the arguments' values decide their places. */
function planOverloaded(planner: Planner, overloads: Overloads): Call {
  const { isSingleton, holder, definition } = planner.recipe;
  const given = planGiven(planner);
  const [signature] = overloads.signatures;
  const isMadeOnce = isSingleton || holder !== undefined || given === undefined;
  if (isMadeOnce && overloads.signatures.length === 1 && canTake(signature!, definition.constructorArgs)) {
    let needsValues = false;
    const fits = (): boolean => (needsValues = true);
    const binding = planner.attempt(
      () => bindArguments(overloads, signature!, fits),
      () => undefined,
    );
    const hasOnePlace = given?.length === 1 && signature!.parameters.length === 1;
    if (binding !== undefined && (!needsValues || hasOnePlace))
      return Object.assign(planBinding(planner, overloads, binding, givenAt), { given });
  }
  return { given, args: [], awaits: 'choice' };
}

function planAsGiven(planner: Planner, facts: Facts): Call {
  const { definition, declaration, isConstructed } = planner.recipe;
  if (definition.supplier) return { args: [] };
  const args: Operand[] = [];
  definition.constructorArgs.forEach(({ index }, position) => {
    if (index === undefined) return;
    while (args.length < index) args.push(null);
    args[index] = givenAt(position);
  });
  let free = 0;
  definition.constructorArgs.forEach(({ index }, position) => {
    while (args[free]) free++;
    if (index === undefined) args[free] = givenAt(position);
  });
  const given = planGiven(planner);
  if (!isConstructed) return { given, args };

  const declared = knownConstructors(planner.beans, declaration!, facts);
  if (declared === undefined && facts.loadedClass === undefined) return { given, args, awaits: 'class' };
  // Node's own classes count their optional parameters in `length`.
  const needed = declared
    ? fewestArguments(declared)
    : declaration!.id.startsWith('node:')
      ? 0
      : facts.loadedClass!.length;
  if (args.length >= needed) return { given, args };
  planner.isData = false;
  return { given, args, fault: tooFewDependencies(declaration!.name, args.length, needed) };
}

/** As in Spring, the indexed ones are resolved first. */
function planGiven(planner: Planner): readonly Given[] | undefined {
  const given: Given[] = [];
  const addThose = (areIndexed: boolean): void =>
    planner.recipe.definition.constructorArgs.forEach(({ index, value }, position) => {
      if ((index !== undefined) === areIndexed)
        given.push({ position, site: `argument ${index ?? position}`, value: planValue(planner, value) });
    });
  addThose(true);
  addThose(false);
  return unlessEmpty(given);
}

function givenAt(position: number): Operand {
  return { kind: 'given', position };
}
