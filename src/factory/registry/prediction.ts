import { NONE } from '../../model/basics.js';
import type { Signature } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import { sameType } from '../../model/hierarchy.js';
import { awaitedType, type Type, UNKNOWN } from '../../model/types.js';
import type { Catalog } from './catalog.js';
import { findMethod } from './members.js';
import type { Recipe } from './recipe.js';

/** Tells a recipe what it will make, from the sources alone. */
export function predictTypes(catalog: Catalog, recipe: Recipe): void {
  const { beanClass, location, provides } = recipe.definition;
  if (beanClass !== undefined) recipe.declaration = catalog.types.ofKey(beanClass, location);
  const provided = provides?.map((key) => catalog.types.ofKey(key, location).type) ?? NONE;
  recipe.describe(madeType(catalog, recipe), provided);
}

function madeType(catalog: Catalog, { definition, declaration }: Recipe): Type {
  const { declaredType, proxyFor, factoryBeanName, factoryMethodName } = definition;
  if (declaredType !== undefined) return declaredType;
  if (proxyFor !== undefined) return catalog.typeOfBean(proxyFor);
  if (factoryMethodName !== undefined) {
    const isStatic = factoryBeanName === undefined;
    const owner = isStatic ? (declaration?.type ?? UNKNOWN) : catalog.typeOfBean(factoryBeanName);
    return returnType(findMethod(owner, factoryMethodName, isStatic)?.signatures ?? NONE, definition);
  }
  if (declaration?.kind === 'function') return returnType(declaration.signatures, definition);
  return declaration?.type ?? UNKNOWN;
}

/** What the overloads that could take the definition's arguments all return. */
function returnType(signatures: readonly Signature[], { constructorArgs }: BeanDefinition): Type {
  const possible = signatures.filter(({ parameters }) => parameters.length >= constructorArgs.length);
  const [first, ...others] = possible.map((signature) => awaitedType(signature.returns));
  return first !== undefined && others.every((other) => sameType(first, other)) ? first : UNKNOWN;
}
