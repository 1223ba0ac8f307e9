import type { Factory } from '../factory.js';
import type { Catalog } from '../registry/catalog.js';
import type { Recipe } from '../registry/recipe.js';
import type { Position } from './blame.js';
import type { Entry, Wiring, WiringTable } from './wirings.js';

/** One singleton on the way to another. */
export class Visit implements Position {
  /** How many of its needs have been looked at. */
  next = 0;
  readonly #argument: number;

  constructor(
    private readonly catalog: Catalog,
    readonly entry: Entry,
    readonly wiring: Wiring,
    readonly outer: Visit | undefined,
  ) {
    this.#argument = (outer?.next ?? 0) - 1;
  }

  // These two link a digested component, so nothing reads them unless it has to.

  get recipe(): Recipe {
    return this.catalog.recipe(this.entry.name)!;
  }

  get via(): Position['via'] {
    return this.outer && { position: this.outer, site: this.outer.wiring.sites[this.#argument] };
  }
}

/** A singleton that does not exist yet, after all that it lacks. Undefined if one of them is not plain. */
export function routeTo(factory: Factory, table: WiringTable, target: Entry): Visit[] | undefined {
  const { singletons } = factory;
  const root = visitOf(factory, table, target, undefined);
  if (root === undefined) return undefined;
  if (root.wiring.needs.every((need) => singletons.hasAt(need))) return [root];

  const route: Visit[] = [];
  const isOrdered = new Map([[target, false]]);
  for (let visit: Visit | undefined = root; visit !== undefined;) {
    const entry: Entry | undefined = visit.wiring.needs[visit.next++];
    if (entry === undefined) {
      isOrdered.set(visit.entry, true);
      route.push(visit);
      visit = visit.outer;
    } else if (!singletons.hasAt(entry) && !isOrdered.get(entry)) {
      if (isOrdered.has(entry)) return undefined;
      isOrdered.set(entry, false);
      visit = visitOf(factory, table, entry, visit);
      if (visit === undefined) return undefined;
    }
  }
  return route;
}

function visitOf(factory: Factory, table: WiringTable, entry: Entry, outer: Visit | undefined): Visit | undefined {
  const wiring = factory.singletons.creationOf(entry.name) === undefined ? table.wiringOf(factory, entry) : null;
  return wiring === null ? undefined : new Visit(factory.catalog, entry, wiring, outer);
}
