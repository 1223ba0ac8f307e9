// What a factory does to all its singletons at once. Refresh and close are built on these.
import { validate } from '../factory/check/walk.js';
import { createSingletons, eagerNames } from '../factory/eager.js';
import { refuseBadFactoryBean } from '../factory/planning/instantiation.js';
import type { Trait } from '../factory/registry/catalog-memory.js';
import type { Catalog } from '../factory/registry/catalog.js';
import { withoutPrefix } from '../factory/resolution/bean-index.js';
import type { BeanDefinition } from '../model/definition.js';
import type { SmartInitializingSingleton } from '../model/extensions.js';
import { ownDeclaration } from '../model/own-types.js';
import { callBack, watched } from './callbacks.js';
import { callOut } from './calling-out.js';
import type { FactoryParts } from './factory-parts.js';

const SMART_SINGLETON = ownDeclaration('SmartInitializingSingleton');

const DOUBTFUL: Trait = {
  key: 'doubtful',
  of: ({ fault, definition }) => fault !== undefined || definition.factoryBeanName !== undefined,
};

/** Makes the singletons that `namesIn` picks. */
export async function preInstantiate(parts: FactoryParts, namesIn: (catalog: Catalog) => string[]): Promise<void> {
  const { lookups, catalog } = parts.factory;
  const starting = lookups.revealProducts();
  if (starting.length > 0) await lookups.getAll(starting);
  // Putting beans off must hide no fault that making them would have shown.
  if (namesIn !== eagerNames) validate(parts.factory.creator, catalog.derive(eagerNames));
  await createSingletons(lookups, catalog.derive(namesIn));
  refuseUnknownClasses(parts);
}

/** As in Spring, an object that was handed in is not told. */
export async function tellSingletonsExist(
  { factory, facade, logger }: FactoryParts,
  isNew = (_: string): boolean => true,
): Promise<void> {
  for (const name of factory.index.namesForRole(SMART_SINGLETON)) {
    const beanName = withoutPrefix(name);
    if (!factory.catalog.registry.has(beanName) || !isNew(beanName)) continue;
    const bean = factory.singletons.get(beanName) as Partial<SmartInitializingSingleton> | undefined;
    const what = `The method afterSingletonsInstantiated() of '${name}'`;
    await callOut(facade, () => callBack(logger, name, what, () => bean?.afterSingletonsInstantiated?.()));
  }
}

/** It leaves the factory in the state 'destroying'. */
export function destroySingletons({ factory, logger }: FactoryParts): Promise<void> {
  return factory.destroySingletons((destroyed) =>
    watched(logger, () => `Destroying the bean '${factory.singletons.destroying}'`, destroyed),
  );
}

/** Spring asks for the type of every definition at this point, so a wrong class or factory bean fails the refresh even if it is lazy. */
function refuseUnknownClasses({ factory }: FactoryParts): void {
  const { catalog, singletons, index } = factory;
  for (const name of catalog.derive(doubtfulNames)) {
    if (singletons.has(name)) continue;
    const recipe = catalog.recipe(name)!;
    if (recipe.fault !== undefined) throw recipe.fault;
    refuseBadFactoryBean(index, recipe);
  }
}

/** A `@Bean` method's owner was there when it was read, and that is checked without linking either. */
export function doubtfulNames(catalog: Catalog): string[] {
  const { registry } = catalog;
  const isSound = ({ origin, factoryBeanName }: Partial<BeanDefinition>): boolean =>
    origin === 'method' && registry.has(factoryBeanName ?? '');
  return catalog.namesWith(DOUBTFUL).filter((name) => !isSound(registry.entry(name)!.written));
}
