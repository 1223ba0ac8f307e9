import { type BeanNote, ContainerError } from '../../errors/container-error.js';
import { missingParent, parentCycle } from '../../errors/registry.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import type { PlainComponent } from '../../model/sources.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { CatalogOffers } from './catalog-offers.js';
import { DefinitionRegistry } from './definition-registry.js';
import { mergeDefinitions } from './merge.js';
import { predictTypes } from './prediction.js';
import { Recipe } from './recipe.js';
import type { RuntimeTypes } from './runtime-types.js';

export interface SkippedBean extends BeanNote {
  readonly type: Type;
}

/** A definition, with the name and the catalog that it was found under. */
interface Found {
  readonly name: string;
  readonly definition: BeanDefinition;
  readonly catalog: Catalog;
}

/** The definitions of a context with all that follows from them alone. The contexts of a blueprint share one. */
export class Catalog {
  /** Other contexts use it, so whoever wants to change it takes a `copy`. */
  shared = false;
  /** What a profile or condition left out. */
  skipped: SkippedBean[] = [];
  readonly offers = new CatalogOffers(this);
  readonly #recipes = new Map<string, Recipe>();
  readonly #derived = new Map<(catalog: Catalog) => unknown, unknown>();
  /** Some recipe needed a definition that is not in this catalog, so a new one may change it. */
  #awaitsDefinitions = false;

  constructor(
    readonly registry: DefinitionRegistry,
    readonly types: RuntimeTypes,
    readonly parent: (() => Catalog) | undefined,
  ) {}

  share(): void {
    this.shared = true;
    this.registry.freeze();
    this.offers.forget();
    this.#derived.clear();
  }

  copy(parent = this.parent): Catalog {
    const { registry, types } = this;
    const copy = new Catalog(new DefinitionRegistry(registry.allowOverriding, types.sources, registry), types, parent);
    copy.skipped = this.skipped;
    return copy;
  }

  /** Whether its recipes are the same under any parent context. */
  get isSelfContained(): boolean {
    return this.recipes.length === 0 || !this.#awaitsDefinitions;
  }

  register(name: string, definition: BeanDefinition): void {
    const isNew = !this.registry.has(name);
    this.registry.set(name, definition);
    if (isNew) this.#added(name);
    else this.forgetDerived();
  }

  /** Its name must be free. */
  registerDigested(component: PlainComponent): void {
    this.registry.addDigested(component);
    this.#added(component.name);
  }

  addAlias(name: string, alias: string): void {
    this.registry.addAlias(name, alias);
    if (this.#awaitsDefinitions || this.registry.has(alias)) this.forgetDerived();
  }

  forgetDerived(): void {
    if (this.#recipes.size > 0) this.#recipes.clear();
    if (this.#derived.size > 0) this.#derived.clear();
    this.offers.forget();
    this.#awaitsDefinitions = false;
  }

  /** `compute(this)`, kept until a definition changes. */
  derive<T>(compute: (catalog: Catalog) => T): T {
    if (!this.#derived.has(compute)) this.#derived.set(compute, compute(this));
    return this.#derived.get(compute) as T;
  }

  recipe(name: string): Recipe | undefined {
    const known = this.#recipes.get(name);
    if (known !== undefined) return known;
    const definition = this.registry.get(name);
    return definition && this.#makeRecipe(name, definition, undefined);
  }

  /** All but the abstract ones, in the order of registration. */
  get recipes(): readonly Recipe[] {
    return this.derive(allRecipes);
  }

  /** The same without the digested components, which would have to be linked. */
  get writtenRecipes(): readonly Recipe[] {
    return this.derive(writtenRecipes);
  }

  /** An inner bean lives no longer than the bean that holds it. */
  innerRecipe(name: string, definition: BeanDefinition, holder: Recipe): Recipe {
    const scope = holder.isSingleton ? definition.scope : holder.definition.scope;
    return this.#makeRecipe(name, scope === definition.scope ? definition : { ...definition, scope }, holder.name);
  }

  /** The declared type of a bean of this catalog or of one above it. */
  typeOfBean(name: string): Type {
    const wantsFactory = name.startsWith('&');
    const recipe = this.recipe(this.registry.canonicalName(wantsFactory ? name.slice(1) : name));
    if (recipe !== undefined) return wantsFactory ? recipe.type : recipe.exposedType;
    return this.#above()?.typeOfBean(name) ?? UNKNOWN;
  }

  #added(name: string): void {
    if (this.#awaitsDefinitions) return this.forgetDerived();
    if (this.#derived.size > 0) this.#derived.clear();
    this.offers.add(name);
  }

  #above(): Catalog | undefined {
    this.#awaitsDefinitions = true;
    return this.parent?.();
  }

  #makeRecipe(name: string, definition: BeanDefinition, holder: string | undefined): Recipe {
    let recipe: Recipe | undefined;
    try {
      recipe = new Recipe(name, this.#merge(name, definition), holder);
      // Stored before its type is known, so that beans that are each other's factories end as unknown.
      if (holder === undefined) this.#recipes.set(name, recipe);
      if (!definition.abstract) predictTypes(this, recipe);
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      recipe ??= new Recipe(name, { ...definition, scope: definition.scope || 'singleton', lazyInit: false }, holder);
      recipe.fault = error;
      this.#awaitsDefinitions = true;
    }
    return recipe;
  }

  #merge(name: string, definition: BeanDefinition): BeanDefinition {
    if (definition.parentName === undefined && definition.scope !== '') return definition;
    const lineage = new Map([[definition, name]]);
    let child: Found = { name, definition, catalog: this };
    while (child.definition.parentName !== undefined) {
      const { parentName, location } = child.definition;
      const parent = child.catalog.#findParent(child.name, parentName);
      if (parent === undefined) throw missingParent(child.name, parentName, this.registry.names(), location);
      if (lineage.has(parent.definition)) throw parentCycle([...lineage.values()], definition.location);
      lineage.set(parent.definition, parent.name);
      child = parent;
    }
    const merged = [...lineage.keys()].reduceRight((inherited, own) => mergeDefinitions(name, inherited, own));
    return merged.scope === '' ? createDefinition({ ...merged, scope: 'singleton' }) : merged;
  }

  /** A parent of the child's own name is one in the parent context. */
  #findParent(childName: string, parentName: string): Found | undefined {
    const name = this.registry.canonicalName(parentName);
    const definition = name === childName ? undefined : this.registry.get(name);
    if (definition !== undefined) return { name, definition, catalog: this };
    const above = this.#above();
    return above && above.#findParent('', name);
  }
}

function allRecipes(catalog: Catalog): Recipe[] {
  return concreteRecipes(catalog, [...catalog.registry.names()]);
}

function writtenRecipes(catalog: Catalog): Recipe[] {
  return concreteRecipes(catalog, catalog.registry.writtenNames());
}

function concreteRecipes(catalog: Catalog, names: readonly string[]): Recipe[] {
  return names.map((name) => catalog.recipe(name)!).filter(({ definition }) => !definition.abstract);
}
