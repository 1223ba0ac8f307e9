import type { Factory } from '../factory.js';
import type { Position } from './blame.js';
import type { Entry, Wiring, WiringTable } from './wirings.js';

/** One singleton on the way to another. */
export interface Visit extends Position {
  readonly entry: Entry;
  readonly wiring: Wiring;
  next: number;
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
      visit = visit.via?.position as Visit | undefined;
    } else if (!singletons.hasAt(entry) && !isOrdered.get(entry)) {
      if (isOrdered.has(entry)) return undefined;
      isOrdered.set(entry, false);
      visit = visitOf(factory, table, entry, { position: visit, site: visit.wiring.sites[visit.next - 1] });
      if (visit === undefined) return undefined;
    }
  }
  return route;
}

function visitOf(factory: Factory, table: WiringTable, entry: Entry, via: Position['via']): Visit | undefined {
  // An earlier bean may have removed the definition.
  const recipe = factory.catalog.recipe(entry.name);
  if (recipe === undefined || factory.singletons.creationOf(entry.name) !== undefined) return undefined;
  const wiring = table.wiringOf(factory, entry, recipe);
  return wiring === null ? undefined : { recipe, via, entry, wiring, next: 0 };
}
