import { invalidDefinition } from '../../errors/registry.js';
import { type BeanDefinition, type ConstructorArgument, createDefinition } from '../../model/definition.js';
import { isManaged } from '../../model/values.js';

/**
 * A child definition laid over its merged parent. As in Spring, the class, scope, values and methods are inherited;
 * laziness, depends-on, autowiring, `primary` and `abstract` are not.
 */
export function mergeDefinitions(name: string, parent: BeanDefinition, child: BeanDefinition): BeanDefinition {
  const inheritsInit = child.initMethod === undefined;
  const inheritsDestroy = child.destroyMethod === undefined;
  return createDefinition({
    ...child,
    parentName: undefined,
    beanClass: child.beanClass ?? parent.beanClass,
    scope: child.scope || parent.scope,
    supplier: child.supplier ?? parent.supplier,
    factory: child.factory ?? (child.beanClass === undefined ? parent.factory : undefined),
    provides: child.provides ?? (child.beanClass === undefined ? parent.provides : undefined),
    declaredType: child.declaredType ?? (child.beanClass === undefined ? parent.declaredType : undefined),
    factoryBeanName: child.factoryBeanName ?? parent.factoryBeanName,
    factoryMethodName: child.factoryMethodName ?? parent.factoryMethodName,
    initMethod: (inheritsInit ? parent : child).initMethod,
    initMethodOptional: (inheritsInit ? parent : child).initMethodOptional,
    destroyMethod: (inheritsDestroy ? parent : child).destroyMethod,
    destroyMethodOptional: (inheritsDestroy ? parent : child).destroyMethodOptional,
    constructorArgs: mergeArguments(name, parent.constructorArgs, child.constructorArgs),
    properties: mergeProperties(name, parent.properties, child.properties),
    propertyLocations: joinMaps(parent.propertyLocations, child.propertyLocations),
    attributes: joinMaps(parent.attributes, child.attributes),
    qualifiers: child.qualifiers ?? parent.qualifiers,
    methodOverrides: parent.methodOverrides?.concat(child.methodOverrides ?? []) ?? child.methodOverrides,
  });
}

function mergeProperties(
  name: string,
  parent: Map<string, unknown>,
  child: Map<string, unknown>,
): Map<string, unknown> {
  const merged = new Map(parent);
  for (const [property, value] of child) merged.set(property, mergeValue(name, merged.get(property), value));
  return merged;
}

function mergeArguments(
  name: string,
  parent: ConstructorArgument[],
  child: ConstructorArgument[],
): ConstructorArgument[] {
  const merged = [...parent];
  for (const argument of child) {
    const position = parent.findIndex((other) => isSameArgument(other, argument));
    if (position < 0) merged.push(argument);
    else merged[position] = { ...argument, value: mergeValue(name, parent[position]!.value, argument.value) };
  }
  return merged;
}

function isSameArgument(a: ConstructorArgument, b: ConstructorArgument): boolean {
  if (a.index !== undefined || b.index !== undefined) return a.index === b.index;
  return a.name !== undefined && a.name === b.name;
}

function mergeValue(name: string, inherited: unknown, own: unknown): unknown {
  if (inherited == null || !isManaged(own) || !('merge' in own) || !own.merge) return own;
  if (isManaged(inherited) && inherited.$value === own.$value) {
    if ('items' in own && 'items' in inherited) return { ...own, items: [...inherited.items, ...own.items] };
    // A value that the child replaces is never resolved.
    if ('entries' in own && 'entries' in inherited)
      return { ...own, entries: [...new Map([...inherited.entries, ...own.entries])] };
  }
  throw invalidDefinition(
    name,
    `merges a ${own.$value} with something else in its parent`,
    'Use the same kind of collection as the parent, or remove `merge`.',
  );
}

function joinMaps<V>(
  parent?: ReadonlyMap<string, V>,
  child?: ReadonlyMap<string, V>,
): ReadonlyMap<string, V> | undefined {
  return parent && child ? new Map([...parent, ...child]) : (child ?? parent);
}
