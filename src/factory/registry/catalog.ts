import { type BeanNote, ContainerError } from '../../errors/container-error.js';
import { missingParent, parentCycle } from '../../errors/registry.js';
import { NONE } from '../../model/basics.js';
import type { Signature } from '../../model/declaration.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import { sameType } from '../../model/hierarchy.js';
import { isOwnDeclaration } from '../../model/own-types.js';
import type { PlainComponent } from '../../model/sources.js';
import { awaitedType, type Type, UNKNOWN } from '../../model/types.js';
import { DefinitionRegistry } from './definition-registry.js';
import { findMethod } from './members.js';
import { mergeDefinitions } from './merge.js';
import { Recipe } from './recipe.js';
import type { RuntimeTypes } from './runtime-types.js';
import { type Offer, TypeOffers } from './type-offers.js';

export interface SkippedBean extends BeanNote {
  readonly type: Type;
}

/** The definitions of a context with all that follows from them alone. The contexts of a blueprint share one. */
export class Catalog {
  /** Other contexts use it, so whoever wants to change it takes a `copy`. */
  shared = false;
  skipped: SkippedBean[] = [];
  #recipes = new Map<string, Recipe>();
  #offers: TypeOffers | undefined;
  /** The names of the digested components, by the id of each of their types. */
  #digestedOffers: Map<string, string[]> | undefined;
  #derived = new Map<(catalog: Catalog) => unknown, unknown>();
  /** Some recipe needed a definition that is not in this catalog. */
  #awaitsDefinitions = false;

  constructor(
    readonly registry: DefinitionRegistry,
    readonly types: RuntimeTypes,
    readonly parent: (() => Catalog) | undefined,
  ) {}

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

  share(): void {
    this.shared = true;
    this.registry.freeze();
    this.#offers = this.#digestedOffers = undefined;
    this.#derived.clear();
  }

  register(name: string, definition: BeanDefinition): void {
    const isNew = !this.registry.has(name);
    this.registry.set(name, definition);
    if (!isNew || this.#awaitsDefinitions) return this.forgetDerived();
    if (this.#derived.size > 0) this.#derived.clear();
    if (this.#offers) this.#offer(this.#offers, this.recipe(name)!);
  }

  /** Its name must be free. */
  registerDigested(component: PlainComponent): void {
    this.registry.addDigested(component);
    if (this.#awaitsDefinitions) return this.forgetDerived();
    if (this.#derived.size > 0) this.#derived.clear();
    this.#digestedOffers = undefined;
  }

  addAlias(name: string, alias: string): void {
    this.registry.addAlias(name, alias);
    if (this.#awaitsDefinitions || this.registry.has(alias)) this.forgetDerived();
  }

  forgetDerived(): void {
    if (this.#recipes.size > 0) this.#recipes = new Map();
    if (this.#derived.size > 0) this.#derived = new Map();
    this.#offers = this.#digestedOffers = undefined;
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

  /** The offers that may fit `wanted`, in the order of registration. */
  offersNear(wanted: Type): readonly Offer[] {
    const written = this.#writtenOffers().near(wanted);
    // No digested component plays a role, so the questions that every refresh asks need no index of them.
    if (wanted.kind !== 'named' || isOwnDeclaration(wanted.declaration)) return written;
    const digested = this.#digestedOffersOf(wanted.declaration.id).map((name) => ({
      name,
      type: wanted.declaration.type,
    }));
    if (digested.length === 0) return written;
    return written.length === 0 ? digested : this.inOrder([...written, ...digested]);
  }

  countOffers(id: string): number {
    return this.#digestedOffersOf(id).length + this.#writtenOffers().byId(id).length;
  }

  /** The one bean of a type, if it is a singleton that may be autowired. */
  soleOffer(id: string): string | undefined {
    const digested = this.#digestedOffersOf(id);
    const written = this.#writtenOffers().byId(id);
    if (digested.length + written.length !== 1) return undefined;
    if (digested.length === 1) return digested[0];
    const recipe = this.recipe(written[0]!.name);
    return recipe?.isSingleton && recipe.definition.autowireCandidate ? recipe.name : undefined;
  }

  /** Ready objects, which have no definition, come last. */
  inOrder(offers: readonly Offer[]): Offer[] {
    const positions = this.derive(positionsByName);
    const position = ({ name }: Offer): number =>
      positions.get(name.startsWith('&') ? name.slice(1) : name) ?? positions.size;
    return offers.toSorted((a, b) => position(a) - position(b));
  }

  /** An inner bean lives no longer than the bean that holds it. */
  innerRecipe(name: string, definition: BeanDefinition, holder: Recipe): Recipe {
    const scope = holder.isSingleton ? definition.scope : holder.definition.scope;
    return this.#makeRecipe(name, scope === definition.scope ? definition : { ...definition, scope }, holder.name);
  }

  #writtenOffers(): TypeOffers {
    if (this.#offers === undefined) {
      const offers = new TypeOffers();
      for (const recipe of this.writtenRecipes) this.#offer(offers, recipe);
      this.#offers = offers;
    }
    return this.#offers;
  }

  #digestedOffersOf(id: string): readonly string[] {
    return (this.#digestedOffers ??= indexDigested(this.registry)).get(id) ?? NONE;
  }

  /** An alias hides a definition of its name. */
  #offer(offers: TypeOffers, recipe: Recipe): void {
    if (!recipe.definition.abstract && !this.registry.isAlias(recipe.name)) offer(offers, recipe);
  }

  #makeRecipe(name: string, definition: BeanDefinition, holder: string | undefined): Recipe {
    let recipe: Recipe | undefined;
    try {
      recipe = new Recipe(name, this.#merge(name, definition), holder);
      // Stored before its type is known, so that beans that are each other's factories end as unknown.
      if (holder === undefined) this.#recipes.set(name, recipe);
      if (!definition.abstract) this.#predict(recipe);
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
    let link = { name, definition, catalog: this as Catalog };
    while (link.definition.parentName !== undefined) {
      const parent = link.catalog.#findParent(link.name, link.definition.parentName);
      if (!parent)
        throw missingParent(link.name, link.definition.parentName, this.registry.names(), link.definition.location);
      if (lineage.has(parent.definition)) throw parentCycle([...lineage.values()], definition.location);
      lineage.set(parent.definition, parent.name);
      link = parent;
    }
    const merged = [...lineage.keys()].reduceRight((parent, child) => mergeDefinitions(name, parent, child));
    return merged.scope === '' ? createDefinition({ ...merged, scope: 'singleton' }) : merged;
  }

  /** A parent of the child's own name is one in the parent context. */
  #findParent(
    childName: string,
    parentName: string,
  ): { name: string; definition: BeanDefinition; catalog: Catalog } | undefined {
    const name = this.registry.canonicalName(parentName);
    const definition = name === childName ? undefined : this.registry.get(name);
    if (definition !== undefined) return { name, definition, catalog: this };
    this.#awaitsDefinitions = true;
    const above = this.parent?.();
    return above && above.#findParent('', name);
  }

  #predict(recipe: Recipe): void {
    const { beanClass, location, provides } = recipe.definition;
    if (beanClass !== undefined) recipe.declaration = this.types.ofKey(beanClass, location);
    const provided = provides?.map((key) => this.types.ofKey(key, location).type) ?? NONE;
    recipe.describe(this.#madeType(recipe), provided);
  }

  #madeType({ definition, declaration }: Recipe): Type {
    const { declaredType, proxyFor, factoryBeanName, factoryMethodName } = definition;
    if (declaredType !== undefined) return declaredType;
    if (proxyFor !== undefined) return this.#typeOfBean(proxyFor);
    if (factoryMethodName !== undefined) {
      const isStatic = factoryBeanName === undefined;
      const owner = isStatic ? (declaration?.type ?? UNKNOWN) : this.#typeOfBean(factoryBeanName);
      return returnType(findMethod(owner, factoryMethodName, isStatic)?.signatures ?? NONE, definition);
    }
    if (declaration?.kind === 'function') return returnType(declaration.signatures, definition);
    return declaration?.type ?? UNKNOWN;
  }

  #typeOfBean(name: string): Type {
    const wantsFactory = name.startsWith('&');
    const recipe = this.recipe(this.registry.canonicalName(wantsFactory ? name.slice(1) : name));
    if (recipe !== undefined) return wantsFactory ? recipe.type : recipe.exposedType;
    this.#awaitsDefinitions = true;
    const above = this.parent?.();
    return above ? above.#typeOfBean(name) : UNKNOWN;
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

function positionsByName({ registry }: Catalog): Map<string, number> {
  return new Map([...registry.names()].map((name, position) => [name, position]));
}

function indexDigested(registry: DefinitionRegistry): Map<string, string[]> {
  const index = new Map<string, string[]>();
  const file = (id: string, name: string): unknown => index.get(id)?.push(name) ?? index.set(id, [name]);
  for (const { name, id, supertypes } of registry.allDigested) {
    if (registry.isAlias(name)) continue;
    file(id, name);
    for (const supertype of supertypes) file(supertype, name);
  }
  return index;
}

function offer(offers: TypeOffers, { name, type, productType, provided }: Recipe): void {
  if (productType !== undefined) offers.add(name, productType);
  const ownName = productType === undefined ? name : `&${name}`;
  offers.add(ownName, type);
  for (const other of provided) {
    const isRole = other.kind === 'named' && isOwnDeclaration(other.declaration);
    offers.add(isRole ? ownName : name, other);
  }
}

/** What the overloads that could take the definition's arguments all return. */
function returnType(signatures: readonly Signature[], { constructorArgs }: BeanDefinition): Type {
  const possible = signatures.filter(({ parameters }) => parameters.length >= constructorArgs.length);
  const [first, ...others] = possible.map((signature) => awaitedType(signature.returns));
  return first !== undefined && others.every((other) => sameType(first, other)) ? first : UNKNOWN;
}
