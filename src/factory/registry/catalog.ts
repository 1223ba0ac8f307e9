import type { BeanNote, SourceLocation } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import type { BeanDefinition } from '../../model/definition.js';
import type { Type } from '../../model/types.js';
import { CatalogMemory, keysOf, type Trait } from './catalog-memory.js';
import { DefinitionRegistry, type RegistryObserver } from './definition-registry.js';
import { Entry, type KeptPlan, NO_SLOT } from './entry.js';
import type { Recipe } from './recipe.js';
import { Recipes } from './recipes.js';
import type { RuntimeTypes } from './runtime-types.js';
import { isRoleKey, type Offer, OfferIndex } from './type-offers.js';

const MOST_CHANGES = 10_000;

export interface SkippedBean extends BeanNote {
  readonly type: Type;
}

export interface CatalogOptions {
  readonly types: RuntimeTypes;
  readonly allowOverriding: boolean;
  readonly parent: (() => Catalog) | undefined;
  /** Under this it is remembered from one start to the next. */
  readonly memoryKey?: string | undefined;
}

/** The definitions of a context with all that follows from them alone. The contexts of a blueprint share one. */
export class Catalog implements RegistryObserver {
  /** Other contexts use it, so whoever wants to change it takes a `copy`. */
  shared = false;
  /** What a profile or condition left out. */
  readonly skipped: SkippedBean[];
  /** By name: the definitions that have given way to the present one. */
  readonly overridden: Map<string, readonly (SourceLocation | undefined)[]>;
  /** Where components were looked for. */
  scans: readonly { readonly locations: readonly string[]; readonly base: string | undefined }[];
  readonly registry: DefinitionRegistry;
  readonly types: RuntimeTypes;
  readonly #options: CatalogOptions;
  readonly #recipes: Recipes;
  readonly #memory: CatalogMemory;
  readonly #offers = new OfferIndex();
  /** Filing an entry may link its class, so it is put off until a type is asked for. */
  readonly #unfiled: Set<Entry>;
  /** Recalled entries that play no role. A start that has its plans asks only about roles, and never needs them filed. */
  readonly #putOff = new Set<Entry>();
  readonly #derived = new Map<(catalog: Catalog) => unknown, unknown>();
  /** The names and keys of what has changed since `seal`. Undefined before that, and once an alias has. */
  #changed: Set<string> | undefined;
  #isSealed: boolean;
  /** Entries that a copy has from its original. They are filed anew, but are no change. */
  #inherited: DefinitionRegistry | undefined;

  constructor(options: CatalogOptions, from?: Catalog) {
    const { types, allowOverriding, parent, memoryKey } = options;
    this.types = types;
    this.skipped = [...(from?.skipped ?? NONE)];
    this.overridden = new Map(from?.overridden);
    this.scans = from?.scans ?? NONE;
    this.registry = new DefinitionRegistry(allowOverriding, this, from?.registry);
    this.#options = options;
    this.#recipes = new Recipes(this.registry, types, parent && (() => parent().#recipes));
    this.#memory = from ? from.#memory : new CatalogMemory(types.sources, memoryKey);
    this.#unfiled = new Set(this.registry.entries());
    this.#isSealed = from !== undefined;
    this.#changed = from && new Set();
    this.#inherited = from?.registry;
  }

  /** The definitions are complete. From now on plans are recalled, and kept. */
  seal(): void {
    if (this.#isSealed) return;
    this.#file();
    this.#memory.seal(this.registry);
    this.#isSealed = true;
    this.#changed = new Set();
  }

  share(): void {
    this.seal();
    this.shared = true;
  }

  copy(parent = this.#options.parent): Catalog {
    const copy = new Catalog({ ...this.#options, parent }, this);
    for (const name of this.#recipes.lookingAbove) copy.registry.renew(name);
    return copy;
  }

  /** Some of its definitions may be those of other contexts too. */
  get isBorrowed(): boolean {
    return this.shared || this.#inherited !== undefined;
  }

  /** Whether its recipes are the same under any parent context. */
  get isSelfContained(): boolean {
    return this.#recipes.lookingAbove.size === 0;
  }

  /** The same list until one of its offers changes. */
  offersUnder(key: string): readonly Offer[] {
    this.#file();
    if (this.#putOff.size > 0 && !isRoleKey(key)) {
      this.#putOff.forEach((entry) => this.#addOffers(entry));
      this.#putOff.clear();
    }
    return this.#offers.get(key);
  }

  /** A plan that reads none of these holds as it was kept. Undefined if none can be trusted. */
  get changed(): ReadonlySet<string> | undefined {
    this.#file();
    return this.#changed;
  }

  keep(entry: Entry, made: KeptPlan): KeptPlan {
    return this.#memory.keepPlan(entry, made);
  }

  /** `compute(this)`, kept until a definition changes. */
  derive<T>(compute: (catalog: Catalog) => T): T {
    let value = this.#derived.get(compute);
    if (value === undefined) this.#derived.set(compute, (value = compute(this)));
    return value as T;
  }

  /** The beans that have a trait, in the order of registration. On a warm start that links none of them. */
  namesWith(trait: Trait<unknown>): string[] {
    this.#file();
    return this.#memory.select(this.derive(allEntries), trait).map(({ name }) => name);
  }

  traitOf<T>(entry: Entry, trait: Trait<T>): T {
    this.#file();
    return this.#memory.traitOf(entry, trait);
  }

  recipe(name: string): Recipe | undefined {
    return this.registry.entry(name)?.recipe;
  }

  /** All but the abstract ones, in the order of registration. It links them all. */
  get recipes(): readonly Recipe[] {
    return this.derive(allRecipes);
  }

  /** An inner bean lives no longer than the bean that holds it. With no holder, the application has it. */
  innerEntry(name: string, definition: BeanDefinition, holder?: Recipe): Entry {
    const scope = holder === undefined || holder.isSingleton ? definition.scope : holder.definition.scope;
    const entry = new Entry(name, NO_SLOT, scope === definition.scope ? definition : { ...definition, scope }, this);
    this.#recipes.make(entry, holder?.name ?? '');
    return entry;
  }

  recipeOf(entry: Entry): Recipe {
    return this.#recipes.make(entry);
  }

  offersOf(entry: Entry): readonly Offer[] {
    if (entry.written.abstract || this.registry.aliases.has(entry.name)) return NONE;
    return entry.row === -1 ? entry.recipe.offers(entry.slot) : this.#memory.offersOf(entry);
  }

  locate(classId: string): SourceLocation | undefined {
    return this.types.sources.find(classId)?.location;
  }

  replaced(before: Entry | undefined, after: Entry | undefined): void {
    if (this.#derived.size > 0) this.#derived.clear();
    if (after !== undefined) this.#unfiled.add(after);
    if (before === undefined) return;
    // An entry that was never filed has had no part in any plan, unless it came with a copy.
    if (this.#unfiled.delete(before)) return before.print === undefined ? undefined : this.#noteChange(before);
    if (!this.#putOff.delete(before)) for (const offer of before.offers) this.#offers.remove(offer);
    this.#noteChange(before);
  }

  aliasesChanged(): void {
    this.#derived.clear();
    this.#changed = undefined;
  }

  #file(): void {
    if (this.#unfiled.size === 0) return;
    this.#unfiled.forEach((entry) => {
      this.#memory.recognise(entry, this.registry);
      if (this.#memory.mayPlayRole(entry)) this.#addOffers(entry);
      else this.#putOff.add(entry);
      if (this.#changed && this.#inherited?.entry(entry.name) !== entry) this.#noteChange(entry);
    });
    this.#unfiled.clear();
  }

  #addOffers({ offers }: Entry): void {
    for (let at = 0; at < offers.length; at++) this.#offers.add(offers[at]!);
  }

  #noteChange(entry: Entry): void {
    const changed = this.#changed;
    if (changed === undefined) return;
    for (const key of keysOf(entry)) changed.add(key);
    // A context that adds and removes beans for ever must not remember them all.
    if (changed.size > MOST_CHANGES) this.#changed = undefined;
  }
}

function allEntries({ registry }: Catalog): Entry[] {
  return [...registry.entries()];
}

function allRecipes({ registry }: Catalog): Recipe[] {
  return [...registry.entries()].map(({ recipe }) => recipe).filter(({ definition }) => !definition.abstract);
}
