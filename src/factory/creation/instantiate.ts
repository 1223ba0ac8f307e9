import { locate } from '../../errors/container-error.js';
import { noFactoryMethod, notInstantiable, tooFewDependencies } from '../../errors/creation.js';
import { noBeanNamed } from '../../errors/lookup.js';
import { invalidDefinition } from '../../errors/registry.js';
import type { Class } from '../../model/basics.js';
import type { Declaration, Signature } from '../../model/declaration.js';
import type { ConstructorSignature } from '../../model/extensions.js';
import { isOpen } from '../../model/hierarchy.js';
import { describeType, type Type } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { findMethod, memberNames } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import { constructorsOf } from '../resolution/class-profile.js';
import { constructorOverloads, fewestArguments, methodOverloads } from '../resolution/signatures.js';
import { argumentsFor, givenArguments } from './arguments.js';
import { type Creation, obtain, type Work } from './creation.js';
import { identifyByClass } from './identity.js';
import { callBeanMethod, overridesOf, withOverrides } from './method-overrides.js';
import type { Arguments } from './request.js';
import { callUser } from './scheduler.js';

/** Makes the raw object: by supplier, else by factory method, else by constructor. */
export function instantiate(creation: Creation, args: Arguments): Work<unknown> {
  const { definition, declaration, name } = creation.recipe;
  if (definition.supplier ?? definition.factory) return callSupplier(creation, args);
  if (definition.factoryMethodName !== undefined)
    return callFactoryMethod(creation, definition.factoryMethodName, args);
  if (declaration === undefined) throw noClass(name);
  return declaration.kind === 'function'
    ? callFunction(creation, declaration, args)
    : construct(creation, declaration, args);
}

export function noClass(name: string): Error {
  return invalidDefinition(
    name,
    'does not say how to make its bean',
    'Give it a class, a factory or a parent, or make it abstract.',
  );
}

export function refuseBadFactoryBean(
  factory: Factory,
  { name, definition: { factoryBeanName, location } }: Recipe,
): void {
  if (factoryBeanName === undefined) return;
  if (factory.canonicalName(factoryBeanName) === name) {
    throw invalidDefinition(name, 'is its own factory bean', 'Name another bean, or use a static method.', location);
  }
  if (factory.ownerOf(factoryBeanName) === undefined)
    throw locate(noBeanNamed(factoryBeanName, factory.catalog.registry.names()), location);
}

export function refuseUninstantiable(recipe: Recipe, declaration: Declaration): void {
  if (declaration.kind !== 'class') throw notInstantiable(declaration.name, `an ${declaration.kind}`);
  if (declaration.abstract && overridesOf(recipe).length === 0) throw notInstantiable(declaration.name, 'abstract');
}

function* construct(creation: Creation, declaration: Declaration, explicit: Arguments): Work<unknown> {
  const { factory, recipe, name } = creation;
  refuseUninstantiable(recipe, declaration);
  const type = withOverrides(factory, recipe, loadClass(creation, declaration));
  const declared = constructorsOf(declaration.type) ?? constructorsBehindMixin(factory, declaration);

  let args: readonly unknown[];
  if (declared === undefined || recipe.definition.exactArguments) {
    args = explicit ?? (yield* givenArguments(creation));
    // Node's own classes count their optional parameters in `length`.
    const undeclared = declaration.id.startsWith('node:') ? 0 : type.length;
    const needed = declared === undefined ? undeclared : fewestArguments(declared);
    if (explicit === undefined && args.length < needed) throw tooFewDependencies(declaration.name, args.length, needed);
  } else {
    const named = factory.processors.isEmpty ? undefined : askForConstructors(creation, type, declared);
    args = yield* argumentsFor(creation, constructorOverloads(recipe, declared, named), explicit);
  }

  creation.activity = 'The constructor';
  creation.site = undefined;
  const endSpan = factory.trace?.begin('construct', name);
  const bean: unknown = Reflect.construct(type, args);
  endSpan?.();
  return bean;
}

/** `class Bar extends Timed(Base)`: only the loaded class shows whose constructor it inherits. */
function constructorsBehindMixin({ types }: Factory, declaration: Declaration): readonly Signature[] | undefined {
  if (declaration.opaque) return undefined;
  for (let type = Object.getPrototypeOf(types.load(declaration)); type?.prototype; type = Object.getPrototypeOf(type)) {
    const { signatures } = types.ofClass(type);
    const onlyPassesOn = signatures.every(({ parameters }) => parameters.length === 1 && parameters[0]!.rest);
    if (!onlyPassesOn) return signatures;
  }
  return undefined;
}

function* callSupplier(creation: Creation, explicit: Arguments): Work<unknown> {
  const { supplier, factory } = creation.recipe.definition;
  const args = explicit ?? (supplier ? [] : yield* givenArguments(creation));
  const make: (...args: unknown[]) => unknown = supplier ?? factory!;
  return yield* callFactory(creation, 'The factory', () => make(...args));
}

function* callFunction(creation: Creation, declaration: Declaration, explicit: Arguments): Work<unknown> {
  const make = loadClass(creation, declaration);
  const args = yield* argumentsFor(creation, methodOverloads(creation.recipe, declaration.signatures), explicit);
  return yield* callFactory(creation, `The factory ${declaration.name}()`, () => Reflect.apply(make, undefined, args));
}

function* callFactoryMethod(creation: Creation, methodName: string, explicit: Arguments): Work<unknown> {
  const { recipe } = creation;
  const isStatic = recipe.definition.factoryBeanName === undefined;
  const { owner, type } = yield* findMethodOwner(creation);
  const method = findMethod(type, methodName, isStatic);
  const isUndeclared =
    method === undefined && type.kind === 'named' && type.declaration.kind === 'class' && !isOpen(type);
  if (isUndeclared || typeof Object(owner)[methodName] !== 'function') {
    throw noFactoryMethod(describeType(type), methodName, isStatic, memberNames(type));
  }
  const args = method
    ? yield* argumentsFor(creation, methodOverloads(recipe, method.signatures), explicit)
    : (explicit ?? (yield* givenArguments(creation)));
  return yield* callFactory(creation, `The method ${methodName}()`, () =>
    callBeanMethod(Object(owner), methodName, args),
  );
}

function* findMethodOwner(creation: Creation): Work<{ owner: unknown; type: Type }> {
  const { factory, recipe, name } = creation;
  const { factoryBeanName } = recipe.definition;
  if (factoryBeanName === undefined) {
    if (recipe.declaration === undefined) throw noClass(name);
    return { owner: loadClass(creation, recipe.declaration), type: recipe.declaration.type };
  }
  refuseBadFactoryBean(factory, recipe);
  creation.site = 'factory-bean';
  const owner = yield* obtain(factory.request(factoryBeanName, creation));
  const declared = { type: factory.declaredTypeOf(factoryBeanName), roles: recipe.roles };
  return { owner, type: identifyByClass(factory, declared, owner).type };
}

function* callFactory(creation: Creation, activity: string, call: () => unknown): Work<unknown> {
  const endSpan = creation.factory.trace?.begin('construct', creation.name);
  const bean = yield* callUser(creation, activity, call);
  endSpan?.();
  return bean;
}

function loadClass(creation: Creation, declaration: Declaration): Class {
  const { factory, name } = creation;
  creation.activity = 'The module';
  const endSpan = factory.trace?.begin('import', name);
  const type = factory.types.load(declaration);
  endSpan?.();
  return type;
}

function askForConstructors(creation: Creation, type: Class, declared: readonly Signature[]): Signature[] | undefined {
  const { factory, recipe, name } = creation;
  for (const processor of factory.processors.select(
    recipe,
    () => recipe.declaration!,
    'determineCandidateConstructors',
  )) {
    creation.activity = 'A post-processor';
    const shown = declared.map(toPublicSignature);
    const chosen = processor.determineCandidateConstructors!(type, name, shown);
    const signatures = chosen?.flatMap((signature) => declared[shown.indexOf(signature)] ?? []);
    if (signatures?.length) return signatures;
  }
  return undefined;
}

function toPublicSignature({ parameters }: Signature): ConstructorSignature {
  return { parameters: parameters.map(({ name, type, optional }) => ({ name, type: describeType(type), optional })) };
}
