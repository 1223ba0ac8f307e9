import { ContainerError } from '../../errors/container-error.js';
import type { PlainComponent } from '../../model/sources.js';
import { isManaged } from '../../model/values.js';
import { referencePoint } from '../creation/values.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { offersNear } from '../resolution/bean-types.js';
import { constructorsOf, PLAIN_CLASS, profileOf } from '../resolution/class-profile.js';
import { resolveDigested } from '../resolution/digested.js';
import type { InjectionPoint } from '../resolution/injection-point.js';
import { resolvePoint } from '../resolution/resolve.js';
import { constructorOverloads, fewestArguments, plainPlan } from '../resolution/signatures.js';
import type { Slot, Slots } from '../singleton-store.js';
import { isOrdinary } from './plan.js';

/** The singletons that a plain constructor takes. */
export interface Wiring {
  readonly names: readonly string[];
  readonly sites: readonly InjectionPoint[];
  readonly needs: readonly Entry[];
  /** The id of a digested component's class, which is loaded without being linked. */
  readonly classId?: string;
}

export interface Entry extends Slot {
  /** What follows from the shared definitions alone. Null: it is not plain. */
  common: Wiring | null | undefined;
}

/** The contexts of a blueprint have one table between them. It holds no bean. */
export class WiringTable implements Slots {
  readonly #entries = new Map<string, Entry>();

  get size(): number {
    return this.#entries.size;
  }

  find(name: string): Entry | undefined {
    return this.#entries.get(name);
  }

  entryOf(name: string): Entry {
    let entry = this.#entries.get(name);
    if (entry === undefined) this.#entries.set(name, (entry = newEntry(name, this.size)));
    return entry;
  }

  /** Null if the singleton is not plain in this context. */
  wiringOf(factory: Factory, entry: Entry): Wiring | null {
    const component = factory.catalog.registry.digested(entry.name);
    const digested = component && digestedWiring(factory, component, this);
    if (digested !== undefined) return digested;

    // An earlier bean may have removed the definition.
    const recipe = factory.catalog.recipe(entry.name);
    if (recipe === undefined) return null;
    if (!factory.catalog.shared) return findWiring(factory, recipe, this);
    if (hasOnlyDefinitions(factory)) {
      if (entry.common === undefined) entry.common = findWiring(factory, recipe, this);
      return entry.common;
    }
    if (entry.common && isUnaffected(factory, recipe, entry.common)) return entry.common;
    const wiring = findWiring(factory, recipe, this);
    if (wiring !== null && isUnaffected(factory, recipe, wiring) && isByDeclaredType(factory, wiring))
      entry.common = wiring;
    return wiring;
  }
}

/** For an object that only one context was given: numbering those would make the table grow with every context. */
const NO_SLOT = -1;

function newEntry(name: string, index: number): Entry {
  return { name, index, common: undefined };
}

/** Nothing but its definitions decides what is injected where. An override that tells no type only takes a bean's place. */
export function hasOnlyDefinitions({ catalog, parent, processors, singletons, realTypes }: Factory): boolean {
  if (realTypes !== undefined || !processors.isEmpty || parent !== undefined) return false;
  return singletons.given.every((name) => {
    const recipe = catalog.recipe(name);
    return recipe !== undefined && recipe.isSingleton && recipe.productType === undefined;
  });
}

/** Whether the context's parents, processors, overrides and real types all have nothing to say about this bean. */
function isUnaffected(factory: Factory, recipe: Recipe, { sites, names }: Wiring): boolean {
  if (!factory.processors.isEmpty && !isOrdinary(factory, recipe)) return false;
  for (const { type } of sites) {
    if (type.kind !== 'named' || offersNear(factory, type) !== factory.catalog.offers.near(type)) return false;
    for (let above = factory.parent; above !== undefined; above = above.parent)
      if (offersNear(above, type, factory).length > 0) return false;
  }
  return factory.realTypes === undefined || names.every((name) => isPlainReference(factory, name));
}

/** False where it took an object that only this context was given. */
function isByDeclaredType({ catalog }: Factory, { sites, names }: Wiring): boolean {
  return names.every(
    (name, index) =>
      catalog.offers.near(sites[index]!.type).some((offer) => offer.name === name) &&
      catalog.recipe(name)?.productType === undefined,
  );
}

/** Undefined if it takes the full rules to tell. */
function digestedWiring(factory: Factory, component: PlainComponent, table: WiringTable): Wiring | undefined {
  const names = resolveDigested(factory, component);
  if (names === undefined || !names.every((name) => isPlainReference(factory, name))) return undefined;
  if (!factory.processors.isEmpty && !isOrdinary(factory, factory.catalog.recipe(component.name)!)) return undefined;
  return new DigestedWiring(
    factory,
    component,
    names,
    names.map((name) => table.entryOf(name)),
  );
}

class DigestedWiring implements Wiring {
  constructor(
    private readonly factory: Factory,
    private readonly component: PlainComponent,
    readonly names: readonly string[],
    readonly needs: readonly Entry[],
  ) {}

  get classId(): string {
    return this.component.id;
  }

  /** Only an error's chain asks. */
  get sites(): readonly InjectionPoint[] {
    return sitesOf(this.factory, this.factory.catalog.recipe(this.component.name)!)!;
  }
}

/** Null if the singleton is not plain. */
function findWiring(factory: Factory, recipe: Recipe, table: WiringTable): Wiring | null {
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
    const needs = names.map((name) => (factory.catalog.recipe(name) ? table.entryOf(name) : newEntry(name, NO_SLOT)));
    return { names, sites, needs };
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
  // It inherits through a mixin.
  if (declared === undefined && !declaration.opaque) return undefined;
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
  if (catalog.registry.digested(name) !== undefined) return !realTypes?.retyped.has(name);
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
