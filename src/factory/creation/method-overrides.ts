import { noSuchMethod } from '../../errors/creation.js';
import { type Class, NONE } from '../../model/basics.js';
import type { MethodOverride } from '../../model/definition.js';
import type { MethodReplacer } from '../../model/extensions.js';
import { isOpen } from '../../model/hierarchy.js';
import { awaitedType, describeType, type Type, UNKNOWN } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { findMethod, memberNames } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import { profileOf } from '../resolution/class-profile.js';
import type { Methods } from './initialize.js';
import { currentCreation } from './scheduler.js';

type Method = (this: object, ...args: unknown[]) => unknown;

/** The `@Bean` method that the container itself is about to call, and that must therefore really run. */
let calledByContainer: string | undefined;

export function overridesOf({ definition, type }: Recipe): readonly MethodOverride[] {
  const { lookups } = profileOf(type);
  return lookups.length === 0
    ? (definition.methodOverrides ?? NONE)
    : [...lookups, ...(definition.methodOverrides ?? NONE)];
}

export function refuseMissingOverride(type: Type, { method, kind }: MethodOverride): void {
  if (findMethod(type, method) !== undefined || (type.kind === 'named' && isOpen(type))) return;
  throw noSuchMethod(
    kind === 'replace' ? 'replaced method' : 'lookup method',
    method,
    describeType(type),
    memberNames(type),
  );
}

/** The class to construct: `base`, or a subclass in which the container answers some methods. */
export function withOverrides(factory: Factory, recipe: Recipe, base: Class): Class {
  const overrides = overridesOf(recipe);
  if (overrides.length === 0) return base;
  let subclass = factory.subclasses.get(recipe);
  if (subclass === undefined) {
    subclass = class extends (base as new () => object) {};
    // To everyone else it is the class itself.
    defineMethod(subclass, 'constructor', base);
    for (const override of overrides) {
      refuseMissingOverride(recipe.type, override);
      defineMethod(subclass, override.method, overridingMethod(factory, recipe, base, override));
    }
    factory.subclasses.set(recipe, subclass);
  }
  return subclass;
}

export function callBeanMethod(owner: Methods, method: string, args: readonly unknown[]): unknown {
  calledByContainer = isIntercepted(owner, method) ? method : undefined;
  try {
    return owner[method]!(...args);
  } finally {
    calledByContainer = undefined;
  }
}

function isIntercepted(owner: Methods, method: string): boolean {
  return owner[method] !== (owner.constructor as Class | undefined)?.prototype?.[method];
}

function overridingMethod(factory: Factory, recipe: Recipe, base: Class, override: MethodOverride): Method {
  const { method } = override;
  const returns = findMethod(recipe.type, method)?.type ?? UNKNOWN;
  const fetch = (name: string, args: unknown[]): unknown => {
    const explicit = args.length > 0 ? args : undefined;
    return returns.kind === 'promise' ? factory.getLater(name, explicit) : factory.getNow(name, explicit);
  };

  switch (override.kind) {
    case 'replace':
      return function (...args) {
        return (factory.getNow(override.bean) as MethodReplacer).reimplement(this, method, args);
      };
    case 'lookup':
      return (...args) => {
        const name = override.bean ?? factory.nameForType(awaitedType(returns));
        factory.dependencies.addDeferred(recipe.name, factory.canonicalName(name));
        return fetch(name, args);
      };
    case 'bean':
      return function (...args) {
        const isOwnCall = calledByContainer === method;
        calledByContainer = undefined;
        if (isOwnCall) return base.prototype[method].apply(this, args);
        const target = factory.catalog.recipe(factory.canonicalName(override.bean));
        if (target?.productType !== undefined) return factoryBeanFace(factory, override.bean);
        const bean = fetch(override.bean, args);
        const caller = currentCreation();
        if (caller?.factory === factory) factory.noteDependency(caller.name, override.bean);
        return bean;
      };
  }
}

/** A `@Bean` method that returns a FactoryBean gives the factory, whose `getObject` gives the container's product. */
function factoryBeanFace(factory: Factory, name: string): unknown {
  const factoryBean = factory.getNow(`&${name}`) as object;
  return new Proxy(factoryBean, {
    get(target, key) {
      const value: unknown = key === 'getObject' ? () => factory.getNow(name) : Reflect.get(target, key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(target) : value;
    },
  });
}

function defineMethod(type: Class, name: string, value: unknown): void {
  Object.defineProperty(type.prototype, name, { value, writable: true, configurable: true });
}
