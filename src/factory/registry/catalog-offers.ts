import { NONE } from '../../model/basics.js';
import { isOwnDeclaration } from '../../model/own-types.js';
import type { PlainComponent } from '../../model/sources.js';
import type { Type } from '../../model/types.js';
import type { Catalog } from './catalog.js';
import type { Recipe } from './recipe.js';
import { type Offer, TypeOffers } from './type-offers.js';

/** A catalog's beans by type. Each of its two indexes is built at its first use. An alias hides a bean of its name. */
export class CatalogOffers {
  #written: TypeOffers | undefined;
  /** The names of the digested components, by the id of each of their types. */
  #digested: Map<string, string[]> | undefined;

  constructor(private readonly catalog: Catalog) {}

  add(name: string): void {
    if (this.#written === undefined && this.#digested === undefined) return;
    const component = this.catalog.registry.digested(name);
    if (component === undefined) this.#fileRecipe(this.catalog.recipe(name)!);
    else this.#fileComponent(component);
  }

  forget(): void {
    this.#written = this.#digested = undefined;
  }

  /** The offers that may fit `wanted`, in the order of registration. */
  near(wanted: Type): readonly Offer[] {
    const written = this.#writtenOffers().near(wanted);
    // No digested component plays a role, so the questions that every refresh asks need no index of them.
    if (wanted.kind !== 'named' || isOwnDeclaration(wanted.declaration)) return written;
    const { id, type } = wanted.declaration;
    const digested = this.#digestedNames(id).map((name) => ({ name, type }));
    if (digested.length === 0) return written;
    return written.length === 0 ? digested : this.inOrder([...written, ...digested]);
  }

  count(id: string): number {
    return this.#digestedNames(id).length + this.#writtenOffers().byId(id).length;
  }

  /** The one bean of a type, if it is a singleton that may be autowired. */
  soleSingleton(id: string): string | undefined {
    const digested = this.#digestedNames(id);
    const written = this.#writtenOffers().byId(id);
    if (digested.length + written.length !== 1) return undefined;
    if (digested.length === 1) return digested[0];
    const recipe = this.catalog.recipe(written[0]!.name);
    return recipe?.isSingleton && recipe.definition.autowireCandidate ? recipe.name : undefined;
  }

  /** Ready objects, which have no definition, come last. */
  inOrder(offers: readonly Offer[]): Offer[] {
    const positions = this.catalog.derive(positionsByName);
    const position = ({ name }: Offer): number => positions.get(name.replace(/^&/, '')) ?? positions.size;
    return offers.toSorted((a, b) => position(a) - position(b));
  }

  #writtenOffers(): TypeOffers {
    if (this.#written === undefined) {
      const { writtenRecipes } = this.catalog;
      this.#written = new TypeOffers();
      for (const recipe of writtenRecipes) this.#fileRecipe(recipe);
    }
    return this.#written;
  }

  #digestedNames(id: string): readonly string[] {
    if (this.#digested === undefined) {
      this.#digested = new Map();
      for (const component of this.catalog.registry.allDigested) this.#fileComponent(component);
    }
    return this.#digested.get(id) ?? NONE;
  }

  #fileRecipe({ name, definition, type, productType, provided }: Recipe): void {
    const offers = this.#written;
    if (offers === undefined || definition.abstract || this.catalog.registry.isAlias(name)) return;
    if (productType !== undefined) offers.add(name, productType);
    const ownName = productType === undefined ? name : `&${name}`;
    offers.add(ownName, type);
    for (const other of provided) {
      const isRole = other.kind === 'named' && isOwnDeclaration(other.declaration);
      offers.add(isRole ? ownName : name, other);
    }
  }

  #fileComponent({ name, id, supertypes }: PlainComponent): void {
    const index = this.#digested;
    if (index === undefined || this.catalog.registry.isAlias(name)) return;
    append(index, id, name);
    for (const supertype of supertypes) append(index, supertype, name);
  }
}

function append(index: Map<string, string[]>, id: string, name: string): void {
  const names = index.get(id);
  if (names === undefined) index.set(id, [name]);
  else names.push(name);
}

function positionsByName({ registry }: Catalog): Map<string, number> {
  return new Map([...registry.names()].map((name, position) => [name, position]));
}
