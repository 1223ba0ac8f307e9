import type { Factory } from '../factory.js';
import type { Position } from './blame.js';
import { type Entry, hasOnlyDefinitions, type Route, type Visit, type WiringTable } from './wirings.js';

/** The way to a singleton that does not exist yet. Undefined if it, or one that it lacks, is not plain. */
export function routeTo(factory: Factory, table: WiringTable, entry: Entry): Route | undefined {
  const { catalog, singletons } = factory;
  if (!catalog.shared || singletons.isCreating || !hasOnlyDefinitions(factory)) return findRoute(factory, table, entry);

  // The contexts of a blueprint come to a bean having made the same others, unless a bean's own code decides otherwise.
  const { route } = entry;
  if (route !== undefined && allExist(factory, route.assumed)) return route;
  return (entry.route = findRoute(factory, table, entry));
}

function allExist({ singletons }: Factory, entries: readonly Entry[]): boolean {
  for (const entry of entries) if (!singletons.hasAt(entry)) return false;
  return true;
}

function findRoute(factory: Factory, table: WiringTable, target: Entry): Route | undefined {
  const root = visitOf(factory, table, target, undefined);
  if (root === undefined) return undefined;
  if (allExist(factory, root.wiring.needs)) return { visits: [root], assumed: root.wiring.needs };

  const visits: Visit[] = [];
  const assumed: Entry[] = [];
  const isOrdered = new Map([[target, false]]);
  for (let visit: Visit | undefined = root; visit !== undefined;) {
    const entry: Entry | undefined = visit.wiring.needs[visit.next++];
    if (entry === undefined) {
      isOrdered.set(visit.entry, true);
      visits.push(visit);
      visit = visit.via?.position as Visit | undefined;
    } else if (factory.singletons.hasAt(entry)) {
      assumed.push(entry);
    } else if (!isOrdered.get(entry)) {
      if (isOrdered.has(entry)) return undefined;
      isOrdered.set(entry, false);
      visit = visitOf(factory, table, entry, { position: visit, site: visit.wiring.sites[visit.next - 1] });
      if (visit === undefined) return undefined;
    }
  }
  return { visits, assumed };
}

function visitOf(factory: Factory, table: WiringTable, entry: Entry, via: Position['via']): Visit | undefined {
  // An earlier bean may have replaced or removed the definition.
  const recipe = factory.catalog.recipe(entry.name);
  if (recipe === undefined || factory.singletons.creationOf(entry.name) !== undefined) return undefined;
  const wiring = table.wiringOf(factory, entry, recipe);
  return wiring === null ? undefined : { recipe, via, entry, wiring, next: 0 };
}
