import { type Class, NONE } from '../../model/basics.js';
import { disposalOf, mayNeedDisposal } from '../creation/disposal.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import type { SingletonStore } from '../singleton-store.js';
import { blame } from './blame.js';
import { routeTo } from './routes.js';
import { type Entry, type Visit, WiringTable } from './wirings.js';

// Most singletons are one `new` over other singletons. Refresh makes those here, in the general path's order but without
// its monitors, which nothing synchronous needs. Where a graph holds anything else, the general path makes all of it.

export class PlainSingletons {
  readonly #table: WiringTable;

  constructor(private readonly factory: Factory) {
    this.#table = factory.catalog.derive(newTable);
    factory.singletons.useSlots(this.#table);
  }

  /** Sees to it that these singletons exist, from `start` on. Returns the index of the first that is not plain. */
  makeFrom(recipes: readonly Recipe[], start: number): number {
    const entries = this.#table.entriesOf(recipes);
    let index = start;
    while (index < entries.length && this.#make(entries[index]!)) index++;
    return index;
  }

  #make(entry: Entry): boolean {
    const { factory } = this;
    const { singletons, shortcuts } = factory;
    if (singletons.hasAt(entry)) return !singletons.isFactoryBean(entry.name);
    const route = routeTo(factory, this.#table, entry);
    if (route === undefined) return false;
    const { version } = shortcuts;
    for (const visit of route.visits) {
      // A constructor has changed the registry.
      if (version !== shortcuts.version) return false;
      if (route.visits.length === 1 || !singletons.hasAt(visit.entry)) this.#construct(visit);
    }
    return true;
  }

  #construct(visit: Visit): void {
    const { factory } = this;
    const { singletons, dependencies } = factory;
    const { recipe, entry, wiring } = visit;
    let activity = 'The module';
    try {
      const type = (wiring.type ??= factory.types.load(recipe.declaration!));
      activity = 'The constructor';
      const bean = construct(type, wiring.needs, singletons);
      dependencies.addAll(entry.name, wiring.names);
      const dispose = mayNeedDisposal(recipe, bean) ? disposalOf(factory, recipe, bean, recipe, NONE) : undefined;
      if (dispose !== undefined) singletons.addDisposal(entry.name, dispose);
      singletons.setAt(entry, bean);
    } catch (error) {
      throw blame(visit, activity, error);
    }
  }
}

/** The usual numbers of arguments are spelled out, since an array of them costs as much as the `new`. */
function construct(type: Class, needs: readonly Entry[], singletons: SingletonStore): object {
  const Type = type as new (...args: unknown[]) => object;
  const argument = (index: number): unknown => singletons.at(needs[index]!);
  switch (needs.length) {
    case 0:
      return new Type();
    case 1:
      return new Type(argument(0));
    case 2:
      return new Type(argument(0), argument(1));
    case 3:
      return new Type(argument(0), argument(1), argument(2));
    case 4:
      return new Type(argument(0), argument(1), argument(2), argument(3));
    default:
      return new Type(...needs.map((need) => singletons.at(need)));
  }
}

function newTable(): WiringTable {
  return new WiringTable();
}
