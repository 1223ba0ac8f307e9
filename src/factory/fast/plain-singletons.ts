import type { Factory } from '../factory.js';
import type { Catalog } from '../registry/catalog.js';
import { blame } from './blame.js';
import { compileReplay, registerDisposal, type Replay } from './replay.js';
import { routeTo, type Visit } from './routes.js';
import { type Entry, hasOnlyDefinitions, WiringTable } from './wirings.js';

// Most singletons are one `new` over other singletons. Refresh makes those here, in the general path's order but without
// its monitors, which nothing synchronous needs. Where a graph holds anything else, the general path makes all of it.

/** Compiling a stretch costs about as much as making it this many times. */
const RUNS_BEFORE_COMPILING = 16;

/** Plain singletons that follow each other in a list, as the contexts of a blueprint make them. */
interface Stretch {
  runs: number;
  compiled?: { readonly replay: Replay; readonly end: number };
}

/** For each list of names, and each set of overrides, by the index at which they start. */
const stretchesOfList = new WeakMap<readonly string[], Map<string, Stretch[]>>();
const MOST_SETS_OF_OVERRIDES = 32;

export class PlainSingletons {
  readonly #catalog: Catalog;
  readonly #table: WiringTable;

  constructor(
    private readonly factory: Factory,
    private readonly names: readonly string[],
  ) {
    this.#catalog = factory.catalog;
    this.#table = factory.catalog.derive(newTable);
    factory.singletons.useSlots(this.#table);
  }

  /** Sees to it that the singletons exist, from `start` on. Returns the index of the first that is not plain. */
  makeFrom(start: number): number {
    const stretch = this.#sharedStretch(start);
    if (stretch?.compiled?.replay(this.factory)) return stretch.compiled.end;
    const isHot = stretch !== undefined && ++stretch.runs === RUNS_BEFORE_COMPILING;
    return isHot ? this.#makeAndCompile(start, stretch) : this.#makeEach(start, undefined);
  }

  /** Makes a lazy singleton if it is plain, so that the look-up finds it. */
  offer(name: string): void {
    const { singletons, catalog } = this.factory;
    const isCandidate = catalog.registry.digested(name) !== undefined || catalog.recipe(name)?.isSingleton;
    // A constructor that calls `getBean` is answered by the general path, which can tell a cycle.
    if (isCandidate && singletons.constructing === undefined && !singletons.has(name))
      this.#make(this.#table.entryOf(name), undefined);
  }

  /** Undefined if this context may be wired otherwise than the rest. */
  #sharedStretch(start: number): Stretch | undefined {
    const { factory, names } = this;
    if (!factory.catalog.shared || !hasOnlyDefinitions(factory)) return undefined;
    let byOverrides = stretchesOfList.get(names);
    if (byOverrides === undefined) stretchesOfList.set(names, (byOverrides = new Map()));
    const overrides = factory.singletons.given.join('\0');
    if (!byOverrides.has(overrides) && byOverrides.size < MOST_SETS_OF_OVERRIDES) byOverrides.set(overrides, []);
    const stretches = byOverrides.get(overrides);
    return stretches && (stretches[start] ??= { runs: 0 });
  }

  #makeAndCompile(start: number, stretch: Stretch): number {
    const { factory } = this;
    const { version } = factory.shortcuts;
    const visits: Visit[] = [];
    const end = this.#makeEach(start, visits);
    if (version !== factory.shortcuts.version) return end;
    const wanted = this.names.slice(start, end).map((name) => this.#table.entryOf(name));
    const replay = compileReplay(factory, visits, wanted);
    stretch.compiled = replay && { replay, end };
    return end;
  }

  #makeEach(start: number, visits: Visit[] | undefined): number {
    const { names } = this;
    let index = start;
    while (index < names.length && this.#make(this.#table.entryOf(names[index]!), visits)) index++;
    return index;
  }

  #make(entry: Entry, visits: Visit[] | undefined): boolean {
    const { factory } = this;
    const { singletons, shortcuts } = factory;
    if (singletons.hasAt(entry)) return !singletons.isFactoryBean(entry.name);
    // A context that has taken a copy of the shared definitions has names that are not for the shared table.
    const route = factory.catalog === this.#catalog ? routeTo(factory, this.#table, entry) : undefined;
    if (route === undefined) return false;
    const { version } = shortcuts;
    for (const visit of route) {
      // A constructor has changed the registry.
      if (version !== shortcuts.version) return false;
      if (!singletons.hasAt(visit.entry)) this.#construct(visit);
      visits?.push(visit);
    }
    return true;
  }

  #construct(visit: Visit): void {
    const { factory } = this;
    const { singletons, dependencies } = factory;
    const { entry, wiring } = visit;
    const { classId } = wiring;
    let activity = 'The module';
    singletons.constructing = entry.name;
    try {
      const type = classId
        ? factory.types.sources.digests!.loadById(classId)
        : factory.types.load(visit.recipe.declaration!);
      const args = wiring.needs.map((need) => singletons.at(need));
      activity = 'The constructor';
      const bean: object = Reflect.construct(type, args);
      dependencies.addAll(entry.name, wiring.names);
      const mayNeedDisposal = classId === undefined || Symbol.asyncDispose in bean || Symbol.dispose in bean;
      if (mayNeedDisposal) registerDisposal(factory, visit.recipe, bean);
      singletons.numbered[entry.index] = bean;
    } catch (error) {
      throw blame(visit, activity, error);
    } finally {
      singletons.constructing = undefined;
    }
  }
}

function newTable(): WiringTable {
  return new WiringTable();
}
