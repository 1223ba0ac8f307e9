import { ContainerError } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import { isManaged } from '../../model/values.js';
import type { Site } from '../creation/creation.js';
import { disposalOf } from '../creation/disposal.js';
import { referencePoint } from '../creation/values.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { constructorsOf, PLAIN_CLASS, profileOf } from '../resolution/class-profile.js';
import type { InjectionPoint } from '../resolution/injection-point.js';
import { resolvePoint } from '../resolution/resolve.js';
import { constructorOverloads, fewestArguments, plainPlan } from '../resolution/signatures.js';
import { blame, type Position } from './blame.js';
import { isOrdinary } from './plan.js';

// Most singletons are one `new` over other singletons. Refresh makes those here, in the general path's order but without
// its monitors, which nothing synchronous needs. Where a graph holds anything else, the general path makes all of it.

/** The singletons that a constructor takes. */
interface Wiring {
  readonly names: readonly string[];
  readonly sites: readonly Site[];
}

interface Visit extends Position {
  readonly wiring: Wiring;
  next: number;
}

export class PlainSingletons {
  /** What holds for all contexts of a blueprint that have no beans beyond its own. Null: not plain. */
  readonly #shared: Map<Recipe, Wiring | null> | undefined;

  constructor(private readonly factory: Factory) {
    const { catalog, parent, processors } = factory;
    this.#shared =
      catalog.shared && parent === undefined && processors.isEmpty && !factory.singletons.hasGiven
        ? catalog.derive(newWirings)
        : undefined;
  }

  /** Makes the singleton and those that it lacks. False, with nothing made, if one of them is not plain. */
  make(recipe: Recipe): boolean {
    const { singletons } = this.factory;
    const wiring = this.#wiringOf(recipe);
    if (wiring === null) return false;
    const root: Visit = { recipe, wiring, via: undefined, next: 0 };
    const order = wiring.names.every((name) => singletons.has(name)) ? [root] : this.#dependenciesFirst(root);
    if (order === undefined) return false;
    const { version } = this.factory.shortcuts;
    for (const visit of order) {
      // A constructor has changed the registry.
      if (version !== this.factory.shortcuts.version) return false;
      this.#construct(visit);
    }
    return true;
  }

  #dependenciesFirst(root: Visit): Visit[] | undefined {
    const { singletons, catalog } = this.factory;
    const order: Visit[] = [];
    const isOrdered = new Map([[root.recipe.name, false]]);
    for (let visit: Visit | undefined = root; visit !== undefined;) {
      const name: string | undefined = visit.wiring.names[visit.next++];
      if (name === undefined) {
        isOrdered.set(visit.recipe.name, true);
        order.push(visit);
        visit = visit.via?.position as Visit | undefined;
      } else if (!singletons.has(name) && !isOrdered.get(name)) {
        const recipe = catalog.recipe(name)!;
        const wiring = isOrdered.has(name) ? null : this.#wiringOf(recipe);
        if (wiring === null) return undefined;
        isOrdered.set(name, false);
        visit = { recipe, wiring, via: { position: visit, site: visit.wiring.sites[visit.next - 1] }, next: 0 };
      }
    }
    return order;
  }

  #construct(visit: Visit): void {
    const { factory } = this;
    const { singletons, dependencies } = factory;
    const { recipe, wiring } = visit;
    if (singletons.has(recipe.name)) return;
    let activity = 'The module';
    try {
      const type = factory.types.load(recipe.declaration!);
      const args = wiring.names.map((name) => singletons.get(name));
      activity = 'The constructor';
      const bean: unknown = Reflect.construct(type, args);
      dependencies.addAll(recipe.name, wiring.names);
      const dispose = disposalOf(factory, recipe, bean, recipe, NONE);
      if (dispose !== undefined) singletons.addDisposal(recipe.name, dispose);
      singletons.set(recipe.name, bean);
    } catch (error) {
      throw blame(visit, activity, error);
    }
  }

  #wiringOf(recipe: Recipe): Wiring | null {
    const { factory } = this;
    if (factory.singletons.creationOf(recipe.name) !== undefined) return null;
    const cache = factory.realTypes === undefined && factory.catalog.shared ? this.#shared : undefined;
    let wiring = cache?.get(recipe);
    if (wiring === undefined) {
      wiring = findWiring(factory, recipe);
      cache?.set(recipe, wiring);
    }
    return wiring;
  }
}

function newWirings(): Map<Recipe, Wiring | null> {
  return new Map();
}

function findWiring(factory: Factory, recipe: Recipe): Wiring | null {
  const { definition, declaration } = recipe;
  const hasCallbacks =
    recipe.roles.size > 0 || Boolean(definition.initMethod) || definition.methodOverrides !== undefined;
  if (!recipe.isSingleton || hasCallbacks || definition.abstract || definition.properties.size > 0) return null;
  try {
    if (
      declaration?.kind !== 'class' ||
      declaration.abstract ||
      profileOf(recipe.type) !== PLAIN_CLASS ||
      !isOrdinary(factory, recipe)
    )
      return null;
    const sites = sitesOf(factory, recipe);
    if (sites === undefined) return null;
    const names: string[] = [];
    for (const site of sites) {
      const resolution = resolvePoint(factory, site, recipe.name);
      if (resolution.kind !== 'bean' || !isPlainReference(factory, resolution.name)) return null;
      names.push(resolution.name);
    }
    return { names, sites };
  } catch (error) {
    // The general path meets the same fault, at the right moment and with its chain.
    if (error instanceof ContainerError) return null;
    throw error;
  }
}

function sitesOf(factory: Factory, recipe: Recipe): InjectionPoint[] | undefined {
  const { constructorArgs, exactArguments } = recipe.definition;
  const declaration = recipe.declaration!;
  const declared = constructorsOf(declaration.type);
  if (declared !== undefined && !exactArguments) {
    const plan = plainPlan(constructorOverloads(recipe, declared));
    return plan?.signature.parameters.at(-1)?.rest ? undefined : (plan?.sources as InjectionPoint[] | undefined);
  }
  const needed = declared === undefined ? factory.types.load(declaration).length : fewestArguments(declared);
  const keys = constructorArgs.flatMap(({ value, index }) =>
    index === undefined && isManaged(value) && value.$value === 'type-ref' ? [value.type] : [],
  );
  return keys.length === constructorArgs.length && keys.length >= needed
    ? keys.map((key) => referencePoint(factory, key))
    : undefined;
}

function isPlainReference(factory: Factory, name: string): boolean {
  const { singletons, catalog, realTypes } = factory;
  if (singletons.isGiven(name)) return !singletons.isFactoryBean(name);
  const recipe = catalog.recipe(name);
  // What a factory method makes may turn out to be a FactoryBean, or of a type that changes who is injected.
  const isPredictable = recipe?.isConstructed === true || singletons.has(name);
  return (
    isPredictable &&
    recipe?.productType === undefined &&
    !singletons.isFactoryBean(name) &&
    !realTypes?.retyped.has(name)
  );
}
