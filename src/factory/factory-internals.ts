import type { Type } from '../model/types.js';
import { convertValue } from './creation/text.js';
import type { Factory } from './factory.js';
import type { FactoryInternals } from './internals.js';
import { visibleNames } from './lookup.js';
import { namesForType } from './resolution/bean-types.js';
import { rankOf } from './resolution/order.js';

export function internalsOf(factory: Factory): FactoryInternals {
  const { settings } = factory;
  return {
    factory: settings.facade,
    sources: factory.types.sources,
    environment: settings.environment,
    resources: settings.resources,
    logger: settings.logger,
    parent: factory.parent?.internals,
    allowsOverriding: factory.catalog.registry.allowOverriding,
    namesOfType: (type) => namesIncludingAncestors(factory, type),
    noteSkipped: (skipped) => void factory.editCatalog().skipped.push(skipped),
    registerDigested(component) {
      if (factory.ownerOf(component.name) === factory || component.name.startsWith('&')) return false;
      factory.editCatalog().registerDigested(component);
      factory.shortcuts.clear();
      return true;
    },
    writtenNames: () => visibleNames(factory, factory.catalog.registry.writtenNames()),
    isNameInUse: (name) => factory.isNameInUse(name),
    peekDefinition: (name) => factory.catalog.registry.get(name),
    declarationOfBean(name) {
      const type = factory.catalog.recipe(factory.canonicalName(name))?.type;
      return type?.kind === 'named' ? type.declaration : undefined;
    },
    declarationOfInstance: (instance) => factory.types.ofInstance(instance),
    loadClass: (declaration) => factory.types.load(declaration),
    orderOf: (name, instance) => rankOf(factory, name, instance).order,
    convert: (value, type) => convertValue(factory, value, type, undefined),
    fillPlaceholders: (resolve) => factory.placeholders.use(resolve),
  };
}

function namesIncludingAncestors(factory: Factory, type: Type): string[] {
  const names: string[] = [];
  for (let owner: Factory | undefined = factory; owner !== undefined; owner = owner.parent) {
    names.push(...namesForType(owner, type, factory).filter((name) => factory.ownerOf(name) === owner));
  }
  return names;
}
