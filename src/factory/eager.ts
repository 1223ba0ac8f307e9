import type { SmartFactoryBean } from '../model/extensions.js';
import { BLANK, keepShape } from '../model/shapes.js';
import type { Creator } from './assembly/creator.js';
import type { Lookups } from './lookups.js';
import { Pending } from './machine/creation.js';
import { compile } from './machine/generator.js';
import { Layout } from './machine/layout.js';
import { type Compiled, type Exit, Run } from './machine/run.js';
import { takeOver } from './machine/scheduler.js';
import type { Trait } from './registry/catalog-memory.js';
import type { Catalog } from './registry/catalog.js';
import type { Recipe } from './registry/recipe.js';

/** The contexts of a blueprint make their singletons alike, so after this many the rest share generated code. */
const CONTEXTS_BEFORE_COMPILING = 16;

/** A singleton that refresh makes, unless the option `lazy` puts it off. */
export function isEager({ definition, isSingleton }: Recipe): boolean {
  return isSingleton && !definition.lazyInit && !definition.abstract;
}

/** What the option `lazy` leaves eager: a bean that asked for it, and one that exists to be called at the end of refresh. */
function staysEager(recipe: Recipe): boolean {
  return isEager(recipe) && (recipe.definition.alwaysEager === true || recipe.roles.has('SmartInitializingSingleton'));
}

const EAGER: Trait = { key: 'eager', of: isEager };
const STAYS_EAGER: Trait = { key: 'stays eager', of: staysEager };
const FACTORY_BEAN: Trait = { key: 'factory bean', of: ({ productType }) => productType !== undefined };

export function eagerNames(catalog: Catalog): string[] {
  return catalog.namesWith(EAGER);
}

export function factoryBeanNames(catalog: Catalog): Set<string> {
  return new Set(catalog.namesWith(FACTORY_BEAN));
}

export function namesThatStayEager(catalog: Catalog): string[] {
  return catalog.namesWith(STAYS_EAGER);
}

/** Makes singletons in their order. While one waits, it goes on with the rest; it rejects with the first failure. */
export async function createSingletons(lookups: Lookups, names: readonly string[]): Promise<void> {
  const { creator } = lookups;
  const waiting: Promise<unknown>[] = [];
  creator.singletons.reserveSlots();
  for (let next = 0; next < names.length;) {
    const run = runStretch(creator, names, next);
    const wait = run ? afterwards(run.started, nothing) : createSingleton(lookups, names[next]!);
    next += run?.count ?? 1;
    if (wait === undefined) continue;
    // If a later bean throws at once, this failure is no longer the first, and nobody awaits it.
    wait.catch(nothing);
    waiting.push(wait);
  }
  if (waiting.length > 0) await Promise.all(waiting);
}

function createSingleton(lookups: Lookups, name: string): Promise<unknown> | undefined {
  const { index, singletons } = lookups.creator;
  // An earlier bean may have replaced or removed the definition.
  const entry = index.catalog.registry.entry(name);
  if (entry === undefined || singletons.slots[entry.slot] !== undefined) return undefined;
  if (singletons.has(name) && !singletons.isFactoryBean(name)) return undefined;
  if (!isFactoryBean(index.catalog, name)) return afterwards(lookups.begin(name), nothing);
  return afterwards(lookups.begin(`&${name}`), (factoryBean) => {
    const isEagerInit =
      entry.recipe.roles.has('SmartFactoryBean') && (factoryBean as SmartFactoryBean<unknown>).isEagerInit();
    return isEagerInit ? afterwards(lookups.begin(name), nothing) : undefined;
  });
}

function isFactoryBean(catalog: Catalog, name: string): boolean {
  return catalog.derive(factoryBeanNames).has(name) && !catalog.registry.aliases.has(name);
}

function afterwards(
  started: unknown,
  next: (bean: unknown) => Promise<unknown> | undefined,
): Promise<unknown> | undefined {
  return Pending.is(started) ? started.settled().then(() => next(started.take())) : next(started);
}

function nothing(): undefined {}

/** Singletons that follow each other in a list, with all that they lack. */
interface Stretch {
  contexts: number;
  compiled: Compiled | undefined;
}

class StretchRun extends Run {
  /** How many of the list it has seen to. */
  count = this.compiled?.layout.roots ?? 0;
  /** The last of them, or a `Pending`. */
  started: unknown = undefined;

  override decline(): void {
    this.count = 0;
  }

  override goOn(exit: Exit): void {
    this.count = exit.rootIndex + 1;
    this.started = takeOver(exit);
  }
}
keepShape(new StretchRun(BLANK, BLANK, BLANK));

/** Undefined if there is no generated code that goes on from `start`. */
function runStretch(creator: Creator, names: readonly string[], start: number): StretchRun | undefined {
  const { cache } = creator;
  if (!cache.isShared) return undefined;
  const lists = cache.derive(newStretches, undefined);
  const stretches = lists.get(names) ?? lists.set(names, new Map()).get(names)!;
  const stretch = stretches.get(start) ?? stretches.set(start, { contexts: 0, compiled: undefined }).get(start)!;
  if (++stretch.contexts === CONTEXTS_BEFORE_COMPILING) stretch.compiled = compileStretch(creator, names, start);
  const { compiled } = stretch;
  if (compiled === undefined || (!creator.monitor.isIdle && isUnderWay(creator, compiled))) return undefined;
  const run = new StretchRun(creator, compiled, undefined);
  compiled.code.call(run, undefined);
  if (run.count === 0) return undefined;
  if (!run.hasLeft) creator.dependencies.addAll(compiled.layout.needs);
  return run;
}

function compileStretch(creator: Creator, names: readonly string[], start: number): Compiled | undefined {
  const { catalog } = creator.index;
  const layout = new Layout(creator, true, true);
  for (let next = start; next < names.length && layout.isOpen; next++) {
    if (isFactoryBean(catalog, names[next]!) || !layout.addSingleton(creator.route(names[next]!, false))) break;
  }
  return layout.roots === 0 ? undefined : compile(creator, layout);
}

function isUnderWay({ monitor }: Creator, { layout }: Compiled): boolean {
  return [...layout.begun.values()].some((name) => monitor.creationOf(name) !== undefined);
}

function newStretches(): WeakMap<readonly string[], Map<number, Stretch>> {
  return new WeakMap();
}
