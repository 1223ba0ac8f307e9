import { locate } from '../../errors/container-error.js';
import { noSuchMethod, notInstantiable } from '../../errors/creation.js';
import { invalidDefinition } from '../../errors/registry.js';
import { NONE } from '../../model/basics.js';
import type { MethodOverride } from '../../model/definition.js';
import { isOpen } from '../../model/hierarchy.js';
import { describeType } from '../../model/type-text.js';
import type { Type } from '../../model/types.js';
import { findMethod, memberNames } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import type { BeanIndex } from '../resolution/bean-index.js';
import { profileOf } from '../resolution/class-profile.js';
import { NO_FACTS, planCall } from './calls.js';
import type { Make } from './plan.js';
import { type Planner, unlessEmpty } from './planner.js';

/** By supplier, else by factory method, else by constructor. */
export function planMake(planner: Planner): Make {
  const { beans, recipe } = planner;
  const { definition, declaration, name } = recipe;
  const { factoryBeanName: owner, factoryMethodName: method } = definition;
  if (recipe.fault) throw recipe.fault;
  if (definition.proxyFor !== undefined) return { by: 'proxy', target: definition.proxyFor };
  if (definition.supplier ?? definition.factory) return { by: 'code', call: planCall(planner, NO_FACTS) };
  if (method !== undefined && owner !== undefined) {
    refuseBadFactoryBean(beans, recipe);
    return { by: 'method', call: planCall(planner, NO_FACTS) };
  }
  if (declaration === undefined) {
    const fix = 'Give it a class, a factory or a parent, or make it abstract.';
    throw invalidDefinition(name, 'does not say how to make its bean', fix);
  }
  if (method !== undefined) return { by: 'static method', call: planCall(planner, NO_FACTS) };
  if (declaration.kind === 'function') return { by: 'function', call: planCall(planner, NO_FACTS) };

  const overrides = unlessEmpty([...profileOf(recipe.type).lookups, ...(definition.methodOverrides ?? NONE)]);
  if (declaration.kind !== 'class') throw notInstantiable(declaration.name, `an ${declaration.kind}`);
  if (declaration.abstract && overrides === undefined) throw notInstantiable(declaration.name, 'abstract');
  for (const override of overrides ?? NONE) refuseMissingOverride(recipe.type, override);
  const isDirect =
    declaration.id === idOf(recipe.type) &&
    typeof definition.beanClass === 'string' &&
    beans.types.sources.memory?.isDirect(declaration);
  return { by: 'constructor', call: planCall(planner, NO_FACTS), isDirect: isDirect || undefined, overrides };
}

export function refuseBadFactoryBean(
  beans: BeanIndex,
  { name, definition: { factoryBeanName, location } }: Recipe,
): void {
  if (factoryBeanName === undefined) return;
  if (beans.canonicalName(factoryBeanName) === name) {
    throw invalidDefinition(name, 'is its own factory bean', 'Name another bean, or use a static method.', location);
  }
  if (beans.ownerOf(factoryBeanName) === undefined && !beans.canRefer(factoryBeanName))
    throw locate(beans.noSuchBean(factoryBeanName), location);
}

export function idOf(type: Type): string {
  return type.kind === 'named' ? type.declaration.id : '';
}

function refuseMissingOverride(type: Type, { method, kind }: MethodOverride): void {
  if (findMethod(type, method) !== undefined || (type.kind === 'named' && isOpen(type))) return;
  throw noSuchMethod(
    kind === 'replace' ? 'replaced method' : 'lookup method',
    method,
    describeType(type),
    memberNames(type),
  );
}
