import { isOfType } from '../../environment/conversion/type-test.js';
import { beanMethodReplaced } from '../../errors/creation.js';
import type { Class } from '../../model/basics.js';
import type { MethodOverride } from '../../model/definition.js';
import type { MethodReplacer } from '../../model/extensions.js';
import { describeType } from '../../model/type-text.js';
import { awaitedType, type Type, UNKNOWN } from '../../model/types.js';
import { currentCreation } from '../machine/thread.js';
import type { Entry } from '../registry/entry.js';
import { findMethod } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import type { Methods, Workshop } from './workshop.js';

type Method = (this: object, ...args: unknown[]) => unknown;

export interface Overridden {
  readonly entry: Entry;
  readonly base: Class;
  readonly overrides: readonly MethodOverride[];
}

/** On a method that answers for a `@Bean` method: that method. */
const OVERRIDDEN = Symbol('overridden');

/** The `@Bean` method that the container itself is about to call, and that must therefore really run. */
let calledByContainer: string | undefined;

/** A subclass in which one context answers some methods. */
export function createSubclass(workshop: Workshop, overridden: Overridden): Class {
  const { base, overrides } = overridden;
  const subclass = class extends (base as new () => object) {};
  // To everyone else it is the class itself.
  defineMethod(subclass, 'constructor', base);
  for (const override of overrides)
    defineMethod(subclass, override.method, overridingMethod(workshop, overridden, override));
  return subclass;
}

export function callBeanMethod(owner: Methods, method: string, args: readonly unknown[]): unknown {
  const found = owner[method] as Method & { [OVERRIDDEN]?: Method };
  const overridden = found[OVERRIDDEN];
  if (overridden !== undefined) return Reflect.apply(overridden, owner, args);
  // It may be a stand-in's, and lead to the overriding method through some advice.
  calledByContainer = found === (owner.constructor as Class | undefined)?.prototype?.[method] ? undefined : method;
  try {
    return Reflect.apply(found, owner, args);
  } finally {
    calledByContainer = undefined;
  }
}

function overridingMethod(workshop: Workshop, { entry, base }: Overridden, override: MethodOverride): Method {
  const { lookups, index } = workshop;
  const { method } = override;
  // Most of these methods are only ever called by the container, so their types are linked only when needed.
  let returns: Type | undefined;
  const returnType = (): Type => (returns ??= findMethod(entry.recipe.type, method)?.type ?? UNKNOWN);
  const fetch = (name: string, args: unknown[]): unknown => {
    const explicit = args.length > 0 ? args : undefined;
    return returnType().kind === 'promise' ? lookups.getLater(name, explicit) : lookups.getNow(name, explicit);
  };

  switch (override.kind) {
    case 'replace':
      return function (...args) {
        return (lookups.getNow(override.bean) as MethodReplacer).reimplement(this, method, args);
      };
    case 'lookup': {
      let found: { readonly name: string; readonly asOf: object } | undefined;
      return (...args) => {
        if (found?.asOf !== workshop.cache) {
          found = { name: override.bean ?? lookups.nameForType(awaitedType(returnType())), asOf: workshop.cache };
          workshop.noteDeferredDependency(entry.name, found.name);
        }
        return fetch(found.name, args);
      };
    }
    case 'bean': {
      const answer: Method = function (...args) {
        const isOwnCall = calledByContainer === method;
        calledByContainer = undefined;
        if (isOwnCall) return base.prototype[method].apply(this, args);
        const target = index.catalog.recipe(index.canonicalName(override.bean));
        if (target !== undefined && index.hasFactoryBean(target.name)) return factoryBeanFace(workshop, override.bean);
        // A caller that only wants the singleton has to pass something, and null then stands for autowiring.
        const bean = fetch(override.bean, target?.isSingleton && args.some((it) => it == null) ? [] : args);
        const isReplaced = target !== undefined && target.definition.factoryBeanName !== entry.name;
        if (isReplaced && !workshop.singletons.isGiven(target.name))
          refuseOtherType(workshop, target, bean, method, returnType());
        const caller = currentCreation();
        if (caller?.host === workshop) workshop.noteDependency(caller.name, override.bean);
        return bean;
      };
      return Object.assign(answer, { [OVERRIDDEN]: base.prototype[method] });
    }
  }
}

function refuseOtherType(
  { conversion, index }: Workshop,
  target: Recipe,
  bean: unknown,
  method: string,
  wanted: Type,
): void {
  // A scoped proxy is the method's own bean, and an interface can be met by shape.
  const isClass = wanted.kind === 'named' && wanted.declaration.kind === 'class';
  if (!isClass || target.definition.proxyFor !== undefined || isOfType(bean, wanted, conversion)) return;
  throw beanMethodReplaced(
    method,
    describeType(wanted),
    describeType(index.typeOf(target.name)),
    target.definition.location,
  );
}

/** A `@Bean` method that returns a FactoryBean gives the factory, whose `getObject` gives the container's product. */
function factoryBeanFace({ lookups }: Workshop, name: string): unknown {
  const factoryBean = lookups.getNow(`&${name}`) as object;
  return new Proxy(factoryBean, {
    get(target, key) {
      const value: unknown = key === 'getObject' ? () => lookups.getNow(name) : Reflect.get(target, key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(target) : value;
    },
  });
}

function defineMethod(type: Class, name: string, value: unknown): void {
  Object.defineProperty(type.prototype, name, { value, writable: true, configurable: true });
}
