import { hasExpression } from '../../environment/expressions/evaluate.js';
import { ContainerError } from '../../errors/container-error.js';
import { type Class, NONE } from '../../model/basics.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { isManaged, isText, plainText, type Text } from '../../model/values.js';
import { Creation, type Site } from '../creation/creation.js';
import { awareCalls, hasMethod, laterInitMethods } from '../creation/initialize.js';
import { withOverrides } from '../creation/method-overrides.js';
import { boundPrefixOf } from '../creation/populate.js';
import { convertInjected, convertValue } from '../creation/text.js';
import { referencePoint } from '../creation/values.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { isAssignable } from '../registry/type-offers.js';
import { constructorsOf, profileOf } from '../resolution/class-profile.js';
import type { InjectionPoint } from '../resolution/injection-point.js';
import { collectBeans } from '../resolution/order.js';
import { findWritable } from '../resolution/properties.js';
import { type Resolution, resolveMemberPoint, resolvePoint } from '../resolution/resolve.js';
import type { Position } from './blame.js';

/** The result of an earlier step, by its place in the plan. */
export type Register = number;

export type Action =
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'construct'; readonly type: Class; readonly inputs: readonly Register[] }
  | {
      readonly kind: 'compute';
      readonly compute: (...inputs: unknown[]) => unknown;
      readonly inputs: readonly Register[];
    }
  /** The first input is the bean. A method that is `awaited` may not return a promise here. */
  | { readonly kind: 'assign' | 'call' | 'awaited'; readonly key: string; readonly inputs: readonly Register[] };

export type Step = Action & { readonly position: Position; readonly activity: string };

/** All that the general path would do for a prototype and the prototypes below it, in its order, with no decisions left. */
export interface Plan {
  readonly steps: readonly Step[];
  readonly result: Register;
}

/** V8 does not optimise a function much longer than this. */
const MOST_STEPS = 400;

class NeedsGeneralPath {}

/** Undefined if any bean of the graph needs something that only the general path does. */
export function planPrototype(factory: Factory, recipe: Recipe): Plan | undefined {
  const planner = new Planner(factory);
  try {
    return { result: planner.prototype({ recipe, via: undefined }), steps: planner.steps };
  } catch (error) {
    if (error instanceof NeedsGeneralPath || error instanceof ContainerError) return undefined;
    throw error;
  }
}

/** A bean that `new` makes, and that no processor, FactoryBean rule or binding has a say in. */
export function isOrdinary(factory: Factory, recipe: Recipe): boolean {
  const { definition, declaration, type } = recipe;
  if (!recipe.isConstructed || declaration === undefined || recipe.productType !== undefined) return false;
  if (definition.dependsOn.length > 0 || definition.autowire === 'byName' || definition.autowire === 'byType')
    return false;
  return (
    boundPrefixOf(recipe, type) === undefined &&
    (factory.processors.isEmpty || factory.processors.select(recipe, () => declaration).length === 0)
  );
}

class Planner {
  readonly steps: Step[] = [];
  #beans = 0;

  constructor(private readonly factory: Factory) {}

  prototype(position: Position): Register {
    const { factory } = this;
    const { recipe } = position;
    assume(++this.#beans < MOST_STEPS && isOrdinary(factory, recipe));
    const type = withOverrides(factory, recipe, factory.types.load(recipe.declaration!));
    const bean = this.#add(position, 'The constructor', { kind: 'construct', type, inputs: this.#arguments(position) });
    this.#injectMembers(position, bean);
    this.#applyProperties(position, bean);
    this.#initialize(position, bean, type);
    return bean;
  }

  #arguments(position: Position): Register[] {
    const { recipe } = position;
    const given = recipe.definition.constructorArgs;
    const chosen = this.factory.callPlans.get(recipe);
    if (
      recipe.definition.exactArguments ||
      (chosen === undefined && constructorsOf(recipe.declaration!.type) === undefined)
    ) {
      assume(given.every(({ index }) => index === undefined));
      return given.map(({ value }, index) => this.#value(position, `argument ${index}`, value, UNKNOWN));
    }
    assume(chosen !== undefined && !Creation.is(chosen) && !chosen.signature.parameters.at(-1)?.rest);
    return chosen.sources.map((source, index) => {
      const { name, type } = chosen.signature.parameters[index]!;
      if (typeof source === 'number') return this.#value(position, `parameter '${name}'`, given[source]!.value, type);
      return source === undefined ? this.#constant(position, undefined) : this.#injection(position, source);
    });
  }

  #injectMembers(position: Position, bean: Register): void {
    const { name, type, definition } = position.recipe;
    for (const injection of profileOf(type).injections) {
      if (definition.properties.has(injection.property)) continue;
      const { member, points, isCall, skipIfMissing } = injection;
      const resolutions = points.map((point) => resolveMemberPoint(this.factory, injection, point, name));
      if (skipIfMissing && resolutions.some(({ kind }) => kind === 'absent')) {
        assume(points.length === 1);
        continue;
      }
      const inputs = [bean, ...points.map((point, index) => this.#injection(position, point, resolutions[index]))];
      const activity = isCall ? `The method ${member}()` : `The setter '${member}'`;
      this.#add(position, activity, { kind: isCall ? 'awaited' : 'assign', key: member, inputs });
    }
  }

  #applyProperties(position: Position, bean: Register): void {
    const { type, definition } = position.recipe;
    const properties = [...definition.properties].map(([name, value], index) => {
      const writable = findWritable(type, name);
      // The general path goes on after a setter that throws, which a plan cannot.
      assume(writable !== undefined && (writable.isField || index === definition.properties.size - 1));
      return {
        name,
        method: writable.method,
        value: this.#value(position, `property '${name}'`, value, writable.type),
      };
    });
    for (const { name, method, value } of properties) {
      this.#add(position, `The setter '${name}'`, {
        kind: method ? 'call' : 'assign',
        key: method ?? name,
        inputs: [bean, value],
      });
    }
  }

  #initialize(position: Position, bean: Register, type: Class): void {
    const { recipe } = position;
    const has = (method: string): boolean => hasMethod(type.prototype, method);
    const mayBeField = recipe.roles.has('InitializingBean') ? 'afterPropertiesSet' : undefined;
    const aware = awareCalls(this.factory, recipe.name, recipe);
    // A callback that is not on the prototype may still be a field of the object.
    assume(
      [mayBeField, recipe.definition.initMethod, ...aware.map(([method]) => method)].every(
        (method) => !method || has(method),
      ),
    );
    for (const [key, value] of aware) {
      this.#add(position, `The method ${key}()`, {
        kind: 'call',
        key,
        inputs: [bean, this.#constant(position, value)],
      });
    }
    const profile = profileOf(recipe.type);
    for (const key of [...profile.initMethods, ...laterInitMethods(recipe, recipe, profile, has)]) {
      this.#add(position, `The init method ${key}()`, { kind: 'awaited', key, inputs: [bean] });
    }
  }

  #injection(position: Position, point: InjectionPoint, decided?: Resolution): Register {
    const { factory } = this;
    const resolution = decided ?? resolvePoint(factory, point, position.recipe.name);
    switch (resolution.kind) {
      case 'bean':
        return this.#bean(position, point, resolution.name);
      case 'beans': {
        const inputs = resolution.names.map((name) => this.#bean(position, point, name));
        return this.#compute(position, (...beans) => collectBeans(factory, resolution, beans), inputs);
      }
      case 'text': {
        // Filled each time, since an environment variable may change.
        const fill = (): Text | null => factory.placeholders.fill(resolution.text);
        const text = fill();
        assume(text !== null && !hasExpression(text));
        return this.#compute(position, () => convertInjected(factory, point, plainText(fill()!)));
      }
      case 'provider':
        return this.#compute(position, () => factory.providerAt(resolution.point, position.recipe.name));
      case 'lazy':
        throw new NeedsGeneralPath();
      default:
        return this.#constant(position, resolution.kind === 'built-in' ? resolution.value : undefined);
    }
  }

  #value(position: Position, site: string, value: unknown, type: Type): Register {
    const { factory } = this;
    if (isText(value) || Object(value) !== value) {
      assume(!isText(value) || !hasExpression(value));
      const raw = isText(value) ? plainText(value) : value;
      const convert = (): unknown => convertValue(factory, raw, type, site);
      const isFixed =
        (type.kind === 'primitive' || type.kind === 'unknown') && factory.conversion.converterFor(type) === undefined;
      return isFixed ? this.#constant(position, convert()) : this.#compute(position, convert);
    }
    assume(isManaged(value));
    if (value.$value === 'type-ref' && type.kind === 'unknown')
      return this.#injection(position, referencePoint(factory, value.type));
    assume(value.$value === 'ref' && !value.toParent && typeof value.name === 'string' && !hasExpression(value.name));
    const bean = this.#bean(position, site, value.name);
    const actual = factory.typeOf(value.name);
    const fitsAsItIs =
      type.kind === 'unknown' || (type.kind === 'named' && actual.kind === 'named' && isAssignable(actual, type));
    return fitsAsItIs ? bean : this.#compute(position, (input) => convertValue(factory, input, type, site), [bean]);
  }

  #bean(position: Position, site: Site, name: string): Register {
    const owner = this.factory.ownerOf(name);
    assume(owner?.state === 'open' && !name.startsWith('&'));
    const beanName = owner.canonicalName(this.factory.canonicalName(name));
    assume(!owner.singletons.isFactoryBean(beanName));
    if (owner.singletons.has(beanName)) return this.#constant(position, owner.singletons.get(beanName));
    const recipe = owner.catalog.recipe(beanName)!;
    assume(owner === this.factory && recipe.isPrototype && !recipe.definition.abstract);
    return this.prototype({ recipe, via: { position, site } });
  }

  #constant(position: Position, value: unknown): Register {
    return this.#add(position, '', { kind: 'constant', value });
  }

  #compute(
    position: Position,
    compute: (...inputs: unknown[]) => unknown,
    inputs: readonly Register[] = NONE,
  ): Register {
    return this.#add(position, 'The constructor', { kind: 'compute', compute, inputs });
  }

  #add(position: Position, activity: string, action: Action): Register {
    assume(this.steps.length < MOST_STEPS);
    return this.steps.push({ ...action, position, activity }) - 1;
  }
}

function assume(condition: boolean): asserts condition {
  if (!condition) throw new NeedsGeneralPath();
}
