import { NONE } from '../../model/basics.js';
import type { Sources } from '../../model/sources.js';
import { type CatalogTable, printOf, RecalledTable, tableOf } from './catalog-table.js';
import type { DefinitionRegistry } from './definition-registry.js';
import type { Entry, KeptPlan } from './entry.js';
import type { Recipe } from './recipe.js';
import { ANY_BEAN, type Offer } from './type-offers.js';

/** Something that follows from one definition and the sources, as JSON other than null. The key stands for the question. */
export interface Trait<T = boolean> {
  readonly key: string;
  of(recipe: Recipe): T;
}

const MOST_TRAITS = 16;

/** The definitions once the factory post-processors have run. Only what rests on these is kept. */
interface Baseline {
  readonly entries: readonly Entry[];
  readonly aliases: string;
  /** The names and keys of the definitions that a later start cannot recognise. */
  readonly fleeting: ReadonlySet<string>;
}

/** Carries types, traits and plans from one start to the next, for each definition that has stayed as it was. */
export class CatalogMemory {
  #recalled: RecalledTable | null | undefined;
  #baseline: Baseline | undefined;
  readonly #traits = new Set<string>();
  readonly #plans = new Map<string, object>();

  /** `key` tells this application from the others of its sources. Without one nothing is kept. */
  constructor(
    private readonly sources: Sources,
    private readonly key: string | undefined,
  ) {}

  /** Gives an entry its print, and its row if it has one. */
  recognise(entry: Entry, registry: DefinitionRegistry): void {
    if (entry.print !== undefined) return;
    entry.print = '';
    const { factoryBeanName, proxyFor } = entry.written;
    const basis = factoryBeanName ?? proxyFor;
    const print = this.key === undefined || registry.aliases.has(entry.name) ? '' : printOf(entry.written);
    const other = print !== '' && basis !== undefined ? registry.consult(basis, entry.name) : undefined;
    if (other !== undefined) this.recognise(other, registry);
    if (basis === undefined || (other?.name === basis && other.print !== '')) entry.print = print;
    if (entry.print !== '' && other?.row !== -1) entry.row = this.#recall()?.rowOf(entry) ?? -1;
  }

  /** Of an entry that has a row. */
  offersOf(entry: Entry): Offer[] {
    return this.#recalled!.offersOf(entry);
  }

  mayPlayRole(entry: Entry): boolean {
    return entry.row === -1 || this.#recalled!.playsRole(entry);
  }

  /** The entries for which a trait holds, but for the abstract ones. */
  select(entries: readonly Entry[], trait: Trait<unknown>): Entry[] {
    const column = this.#recalled?.table.traits[trait.key];
    const selected: Entry[] = [];
    this.#traits.add(trait.key);
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at]!;
      if (entry.written.abstract) continue;
      if ((entry.row === -1 ? undefined : column?.[entry.row]) ?? this.#workOut(entry, trait)) selected.push(entry);
    }
    return selected;
  }

  traitOf<T>(entry: Entry, trait: Trait<T>): T {
    this.#traits.add(trait.key);
    return (this.#knownTrait(entry, trait.key) ?? this.#workOut(entry, trait)) as T;
  }

  /** Hands each entry its recalled plan, unless a definition that the plan has read is other than it was. */
  seal(registry: DefinitionRegistry): void {
    const all = [...registry.entries()];
    const entries = all.filter(({ print }) => print !== '');
    if (entries.length === 0) return;
    const aliases = JSON.stringify(registry.aliases.entries());
    this.#baseline = { entries, aliases, fleeting: new Set(all.filter(({ print }) => print === '').flatMap(keysOf)) };

    const recalled = this.#recall();
    const missing = recalled?.table.aliases === aliases ? recalled.missingAmong(entries) : undefined;
    const isNews = ({ row, traits }: Entry): boolean => row === -1 || traits !== undefined;
    if (missing?.length !== 0 || entries.some(isNews)) this.#keep();
    if (missing === undefined) return;
    const stale = new Set([
      ...missing,
      ...(missing.length > 0 ? [ANY_BEAN] : NONE),
      ...all.filter(({ row }) => row === -1).flatMap(keysOf),
    ]);
    entries.forEach((entry) => {
      const kept = entry.row === -1 ? undefined : recalled!.planOf(entry);
      if (stale.size === 0 || !kept?.reads.some((key) => stale.has(key))) entry.kept = kept;
    });
  }

  /** Beans that are made alike get one plan, and so come to share a program. */
  keepPlan(entry: Entry, made: KeptPlan): KeptPlan {
    entry.kept = made;
    if (this.#baseline === undefined || !entry.print || this.#storablePlan(entry) === undefined) return made;
    this.#keep();
    const text = JSON.stringify(made.plan);
    const plan = this.#plans.get(text);
    if (plan === undefined) this.#plans.set(text, made.plan);
    return plan === undefined ? made : (entry.kept = { ...made, plan, isCommon: true });
  }

  #workOut(entry: Entry, trait: Trait<unknown>): unknown {
    const known = entry.traits?.get(trait.key);
    if (known !== undefined) return known;
    const value = trait.of(entry.recipe);
    if (!entry.print) return value;
    (entry.traits ??= new Map()).set(trait.key, value);
    if (this.#baseline !== undefined) this.#keep();
    return value;
  }

  #knownTrait({ row, traits }: Entry, key: string): unknown {
    return (row === -1 ? undefined : this.#recalled!.table.traits[key]?.[row]) ?? traits?.get(key);
  }

  #storablePlan({ kept }: Entry): KeptPlan | undefined {
    const { fleeting } = this.#baseline!;
    return kept?.isData && (fleeting.size === 0 || !kept.reads.some((key) => fleeting.has(key))) ? kept : undefined;
  }

  #recall(): RecalledTable | undefined {
    if (this.#recalled === undefined) {
      const table = this.sources.memory?.recall(this.key!) as CatalogTable | undefined;
      this.#recalled = table === undefined ? null : new RecalledTable(table);
    }
    return this.#recalled ?? undefined;
  }

  #keep(): void {
    this.sources.memory?.keep(this.key!, this.#table);
  }

  readonly #table = (): CatalogTable =>
    tableOf({
      ...this.#baseline!,
      // Starts with other options ask about other traits, and must not each wipe out those of the rest.
      traits: [...new Set([...this.#traits, ...Object.keys(this.#recalled?.table.traits ?? {})])].slice(0, MOST_TRAITS),
      traitOf: (entry, key) => this.#knownTrait(entry, key),
      planOf: (entry) => this.#storablePlan(entry),
    });
}

/** All by which a plan may have come upon this bean. */
export function keysOf({ name, offers }: Entry): string[] {
  return [name, ANY_BEAN, ...offers.map(({ key }) => key)];
}
