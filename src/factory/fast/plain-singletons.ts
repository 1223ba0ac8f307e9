import { type Class, NONE } from '../../model/basics.js';
import { disposalOf, mayNeedDisposal } from '../creation/disposal.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { blame, type Position } from './blame.js';
import { type Entry, type Wiring, WiringTable } from './wirings.js';

// Most singletons are one `new` over other singletons. Refresh makes those here, in the general path's order but without
// its monitors, which nothing synchronous needs. Where a graph holds anything else, the general path makes all of it.

interface Visit extends Position {
  readonly entry: Entry;
  readonly wiring: Wiring;
  next: number;
}

export class PlainSingletons {
  readonly #table: WiringTable;
  /** The singletons that are known to exist, by slot: looking each argument up by name would double the work. */
  #made: unknown[];
  /** Of the shortcuts. When it moves on, a singleton may have been removed, and `#made` is dropped. */
  #version: number;

  constructor(private readonly factory: Factory) {
    this.#table = factory.catalog.derive(newTable);
    this.#made = Array(this.#table.size);
    this.#version = factory.shortcuts.version;
  }

  /** Makes the singleton, which does not exist yet, and those that it lacks. False if one of them is not plain. */
  make(recipe: Recipe): boolean {
    const { shortcuts } = this.factory;
    if (this.#version !== shortcuts.version) [this.#made, this.#version] = [[], shortcuts.version];
    const root = this.#visit(this.#table.entryOf(recipe.name), recipe, undefined);
    if (root === undefined) return false;
    if (this.#allExist(root.wiring.needs)) {
      this.#construct(root);
      return true;
    }

    const order = this.#dependenciesFirst(root);
    if (order === undefined) return false;
    for (const visit of order) {
      // A constructor has changed the registry.
      if (this.#version !== shortcuts.version) return false;
      if (!this.#exists(visit.entry)) this.#construct(visit);
    }
    return true;
  }

  #visit(entry: Entry, recipe: Recipe, via: Position['via']): Visit | undefined {
    const { factory } = this;
    if (factory.singletons.creationOf(entry.name) !== undefined) return undefined;
    const wiring = this.#table.wiringOf(factory, entry, recipe);
    return wiring === null ? undefined : { recipe, via, entry, wiring, next: 0 };
  }

  #dependenciesFirst(root: Visit): Visit[] | undefined {
    const order: Visit[] = [];
    const isOrdered = new Map([[root.entry, false]]);
    for (let visit: Visit | undefined = root; visit !== undefined;) {
      const entry: Entry | undefined = visit.wiring.needs[visit.next++];
      if (entry === undefined) {
        isOrdered.set(visit.entry, true);
        order.push(visit);
        visit = visit.via?.position as Visit | undefined;
      } else if (!this.#exists(entry) && !isOrdered.get(entry)) {
        if (isOrdered.has(entry)) return undefined;
        isOrdered.set(entry, false);
        const via = { position: visit, site: visit.wiring.sites[visit.next - 1] };
        visit = this.#visit(entry, this.factory.catalog.recipe(entry.name)!, via);
        if (visit === undefined) return undefined;
      }
    }
    return order;
  }

  #allExist(entries: readonly Entry[]): boolean {
    for (const entry of entries) if (!this.#exists(entry)) return false;
    return true;
  }

  #exists({ name, slot }: Entry): boolean {
    if (this.#made[slot] !== undefined) return true;
    const { singletons } = this.factory;
    return (this.#made[slot] = singletons.get(name)) !== undefined || singletons.has(name);
  }

  #construct(visit: Visit): void {
    const { factory } = this;
    const { singletons, dependencies } = factory;
    const { recipe, entry, wiring } = visit;
    let activity = 'The module';
    try {
      const type = (wiring.type ??= factory.types.load(recipe.declaration!));
      activity = 'The constructor';
      const bean = construct(type, wiring.needs, this.#made);
      dependencies.addAll(entry.name, wiring.names);
      const dispose = mayNeedDisposal(recipe, bean) ? disposalOf(factory, recipe, bean, recipe, NONE) : undefined;
      if (dispose !== undefined) singletons.addDisposal(entry.name, dispose);
      singletons.set(entry.name, bean);
      this.#made[entry.slot] = bean;
    } catch (error) {
      throw blame(visit, activity, error);
    }
  }
}

/** The usual numbers of arguments are spelled out, since an array of them costs as much as the `new`. */
function construct(type: Class, needs: readonly Entry[], made: readonly unknown[]): object {
  const Type = type as new (...args: unknown[]) => object;
  const argument = (index: number): unknown => made[needs[index]!.slot];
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
      return new Type(...needs.map(({ slot }) => made[slot]));
  }
}

function newTable(): WiringTable {
  return new WiringTable();
}
