// What a context tells about its beans, beside handing them out.

import type { TypeKey } from '../model/basics.js';
import type { Annotation } from '../model/declaration.js';
import type { BeanDefinition } from '../model/definition.js';
import type { FactoryBean } from '../model/extensions.js';
import { ancestorsOf } from '../model/hierarchy.js';
import type { Type } from '../model/types.js';
import type { Lookups } from './lookups.js';
import { interruptGeneratedCode } from './machine/thread.js';
import { copyDefinition } from './registry/definition-text.js';
import { type BeanIndex, withoutPrefix } from './resolution/bean-index.js';

/** All but the container's own. */
export function visibleNames({ catalog }: BeanIndex, names: Iterable<string>): string[] {
  return [...names].filter((name) => !catalog.registry.entry(withoutPrefix(name))?.written.infrastructure);
}

export function getBeanNamesForType(index: BeanIndex, key: TypeKey): string[] {
  return visibleNames(index, index.namesForType(index.types.ofKey(key).type));
}

/** As in Spring, a bean that is being made and cannot be had yet is left out. */
export function getBeansOfType(lookups: Lookups, key: TypeKey): Map<string, unknown> {
  const { creator } = lookups;
  creator.assertOpen();
  interruptGeneratedCode();
  lookups.revealProducts();
  const beans = new Map<string, unknown>();
  for (const name of getBeanNamesForType(creator.index, key)) {
    const underWay = creator.monitor.creationOf(withoutPrefix(name));
    if (!underWay?.onStack || underWay.earlyReference !== undefined) beans.set(name, lookups.getNow(name));
  }
  return beans;
}

export function getAliases(index: BeanIndex, name: string): string[] {
  const prefix = name.startsWith('&') ? '&' : '';
  const beanName = index.canonicalName(name);
  const others = [beanName, ...index.catalog.registry.aliases.of(beanName)].map((other) => prefix + other);
  const inherited = index.ownerOf(name) !== index && index.parent ? getAliases(index.parent, prefix + beanName) : [];
  return [...others, ...inherited].filter((other) => other !== name);
}

/** The scope that a name's bean has; for a FactoryBean's product, 'prototype' unless the factory keeps it. */
export function scopeOf(lookups: Lookups, name: string): string {
  const { index } = lookups.creator;
  const owner = index.ownerOf(name);
  if (owner === undefined && index.canRefer(name)) return 'singleton';
  if (owner === undefined) throw index.noSuchBean(name);
  const beanName = owner.canonicalName(index.canonicalName(name));
  const exists = owner.singletons.has(beanName);
  const scope = exists ? 'singleton' : owner.catalog.recipe(beanName)!.definition.scope;
  const isFactory = exists ? owner.singletons.isFactoryBean(beanName) : owner.hasFactoryBean(beanName);
  if (name.startsWith('&')) return isFactory ? scope : '';
  if (!isFactory || scope !== 'singleton') return scope;
  const factoryBean = lookups.of(owner).getNow(`&${beanName}`) as FactoryBean<unknown>;
  return (factoryBean.isSingleton?.() ?? true) ? 'singleton' : 'prototype';
}

export function getMergedBeanDefinition(index: BeanIndex, name: string): BeanDefinition {
  const beanName = index.canonicalName(name);
  const recipe = index.catalog.recipe(beanName);
  if (recipe === undefined && index.parent !== undefined) return getMergedBeanDefinition(index.parent, beanName);
  if (recipe === undefined) throw index.noSuchBean(beanName);
  // It keeps its parent's name only if merging has failed.
  if (recipe.definition.parentName !== undefined) throw recipe.fault;
  return copyDefinition(recipe.definition);
}

/** As in Spring, the decorators of a `@Bean` method do not count. */
export function getBeanNamesForAnnotation(index: BeanIndex, matches: (annotation: Annotation) => boolean): string[] {
  const { catalog, learnt } = index;
  const isMarked = (type: Type | undefined): boolean =>
    type?.kind === 'named' &&
    ancestorsOf(type.declaration).some(({ declaration }) => declaration.annotations.some(matches));
  const defined = catalog.recipes.filter(
    ({ name, type, isConstructed }) => isMarked(index.typeOf(name)) || (isConstructed && isMarked(type)),
  );
  const given = [...(learnt?.names() ?? [])].filter(
    (name) => !catalog.registry.has(withoutPrefix(name)) && !name.startsWith('&'),
  );
  return visibleNames(index, [
    ...defined.map(({ name }) => name),
    ...given.filter((name) => isMarked(learnt!.get(name))),
  ]);
}
