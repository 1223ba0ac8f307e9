import { isSubtype } from '../../model/hierarchy.js';
import type { Type } from '../../model/types.js';
import type { Factory } from '../factory.js';
import type { Recipe } from '../registry/recipe.js';
import { type Roles, rolesOf } from '../registry/roles.js';

/** The type whose members and roles apply to an object that was made. */
export type Identity = Pick<Recipe, 'type' | 'roles'>;

/** What `new` gave is of the declared class. What a factory gave goes by its real class, as far as that is known. */
export function identify(factory: Factory, recipe: Recipe, bean: unknown): Identity {
  return recipe.isConstructed && recipe.definition.proxyFor === undefined
    ? recipe
    : identifyByClass(factory, recipe, bean);
}

export function identifyByClass(factory: Factory, declared: Identity, bean: unknown): Identity {
  if (bean == null) return { type: { kind: 'unknown' }, roles: new Set() };
  const real = factory.types.typeOfValue(bean);
  if (real.kind !== 'named') return declared;
  const roles: Roles = rolesOf(real, declared.roles);
  return { type: saysMore(real, declared.type) ? real : declared.type, roles };
}

function saysMore(real: Type & { kind: 'named' }, declared: Type): boolean {
  if (declared.kind !== 'named') return true;
  // The declared type has the type arguments.
  if (real.declaration === declared.declaration) return false;
  return !real.declaration.opaque || isSubtype(real.declaration, declared.declaration);
}
