import { noBeanNamed } from '../errors/lookup.js';
import { illegalState, invalidDefinition } from '../errors/registry.js';
import { type BeanDefinition, createDefinition } from '../model/definition.js';
import type { BeanScope } from '../model/extensions.js';
import { UNKNOWN } from '../model/types.js';
import type { Factory } from './factory.js';
import type { Processor } from './processors.js';
import { productTypeOf } from './registry/recipe.js';
import { rolesOf } from './registry/roles.js';
import { learnType, RealTypes } from './resolution/bean-types.js';

// Changes to a factory. Each drops what relied on the state before it.

export function registerDefinition(factory: Factory, name: string, partial: Partial<BeanDefinition>): void {
  if (typeof name !== 'string' || name === '')
    throw invalidDefinition(String(name), 'has no name', 'Give it a string as its name.');
  if (name.startsWith('&'))
    throw invalidDefinition(name, "starts with '&', which asks for a FactoryBean itself", 'Choose another name.');
  factory.editCatalog().register(name, createDefinition(partial));
  factory.registryChanged();
  discardUnlessOverridden(factory, name);
}

export function removeDefinition(factory: Factory, name: string): void {
  if (factory.catalog.registry.get(name) === undefined) throw noBeanNamed(name, factory.catalog.registry.names());
  factory.editCatalog().registry.delete(name);
  factory.definitionsChanged();
  discardUnlessOverridden(factory, name);
}

export function registerAlias(factory: Factory, name: string, alias: string): void {
  factory.editCatalog().addAlias(name, alias);
  factory.registryChanged();
}

export function registerSingleton(factory: Factory, name: string, instance: unknown): void {
  if (factory.singletons.has(name)) {
    throw illegalState(
      `A singleton named '${name}' exists already.`,
      'Choose another name, or use the option `overrides`.',
    );
  }
  giveSingleton(factory, name, instance);
}

/** A definition of that name keeps its declared type, so a fake is injected wherever the real bean would have been. */
export function giveSingleton(factory: Factory, name: string, instance: unknown): void {
  const real = factory.types.typeOfValue(instance);
  factory.singletons.give(name, instance);
  if (rolesOf(real).has('FactoryBean')) {
    factory.singletons.markFactoryBean(name);
    (factory.realTypes ??= new RealTypes()).add(name, productTypeOf(real));
    factory.realTypes.add(`&${name}`, real);
  } else {
    learnType(factory, name, UNKNOWN, instance);
  }
  factory.registryChanged();
}

export function registerScope(factory: Factory, name: string, scope: BeanScope): void {
  if (name === 'singleton' || name === 'prototype')
    throw illegalState(`The scope '${name}' cannot be replaced.`, 'Choose another name.');
  factory.addScope(name, scope);
}

export function addProcessor(factory: Factory, processor: Processor, followsAnnotations = false): void {
  // This hook may edit the definition that it is shown.
  if (processor.postProcessMergedBeanDefinition !== undefined && factory.catalog.registry.isFrozen) {
    for (const name of factory.catalog.registry.names()) factory.editDefinition(name);
  }
  factory.processors.add(processor, followsAnnotations);
  factory.registryChanged();
}

function discardUnlessOverridden(factory: Factory, name: string): void {
  const { singletons, settings } = factory;
  const underWay = singletons.creationOf(name);
  if (underWay !== undefined) underWay.isOutdated = !underWay.onStack;
  else if (singletons.has(name) && !settings.isOverridden(name)) singletons.discard(name);
}
