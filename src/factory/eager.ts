import type { SmartFactoryBean } from '../model/extensions.js';
import { Pending } from './creation/creation.js';
import type { Factory } from './factory.js';
import { PlainSingletons } from './fast/plain-singletons.js';
import { beginFetch } from './lookup.js';
import type { Catalog } from './registry/catalog.js';
import type { Recipe } from './registry/recipe.js';

/** A singleton that refresh makes, unless the option `lazy` puts it off. */
export function isEager({ definition, isSingleton }: Recipe): boolean {
  return isSingleton && !definition.lazyInit && !definition.abstract;
}

/** What the option `lazy` leaves eager: a bean that asked for it, and one that exists to be called at the end of refresh. */
export function staysEager(recipe: Recipe): boolean {
  return isEager(recipe) && (recipe.definition.alwaysEager === true || recipe.roles.has('SmartInitializingSingleton'));
}

export function eagerNames(catalog: Catalog): string[] {
  const { registry } = catalog;
  return [...registry.names()].filter(
    (name) => registry.digested(name) !== undefined || isEager(catalog.recipe(name)!),
  );
}

export function namesThatStayEager({ writtenRecipes }: Catalog): string[] {
  return writtenRecipes.filter(staysEager).map(({ name }) => name);
}

/** Makes singletons in their order. While one waits, it goes on with the rest; it rejects with the first failure. */
export async function createSingletons(factory: Factory, names: readonly string[]): Promise<void> {
  const { singletons } = factory;
  const plain = (factory.plainSingletons =
    factory.trace === undefined ? new PlainSingletons(factory, names) : undefined);
  const waiting: Promise<unknown>[] = [];
  for (let index = 0; index < names.length; index++) {
    if (plain !== undefined) index = plain.makeFrom(index);
    const name = names[index];
    if (name === undefined || (singletons.has(name) && !singletons.isFactoryBean(name))) continue;
    // An earlier bean may have replaced or removed the definition.
    const recipe = factory.catalog.recipe(name);
    if (recipe === undefined) continue;
    const wait = createSingleton(factory, recipe);
    if (wait === undefined) continue;
    // If a later bean throws at once, this failure is no longer the first, and nobody awaits it.
    wait.catch(() => {});
    waiting.push(wait);
  }
  if (waiting.length > 0) await Promise.all(waiting);
}

/** The beans of these names, started in their order and waited for together. */
export async function fetchAll(factory: Factory, names: readonly string[]): Promise<unknown[]> {
  const beans = names.map((name) => beginFetch(factory, name));
  for (const [index, bean] of beans.entries()) {
    if (!Pending.is(bean)) continue;
    await bean.settled();
    beans[index] = bean.take();
  }
  return beans;
}

function createSingleton(factory: Factory, { name, productType, roles }: Recipe): Promise<unknown> | undefined {
  if (productType === undefined) return afterwards(beginFetch(factory, name), () => undefined);
  return afterwards(beginFetch(factory, `&${name}`), (factoryBean) => {
    const isEagerInit = roles.has('SmartFactoryBean') && (factoryBean as SmartFactoryBean<unknown>).isEagerInit();
    return isEagerInit ? afterwards(beginFetch(factory, name), () => undefined) : undefined;
  });
}

function afterwards(
  started: unknown,
  next: (bean: unknown) => Promise<unknown> | undefined,
): Promise<unknown> | undefined {
  return Pending.is(started) ? started.settled().then(() => next(started.take())) : next(started);
}
