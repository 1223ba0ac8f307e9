import { isSubtype } from '../../model/hierarchy.js';
import type { Type } from '../../model/types.js';
import type { Recipe } from '../registry/recipe.js';
import { rolesOf } from '../registry/roles.js';

/** The type whose members and roles apply to an object that was made. */
export type Identity = Pick<Recipe, 'type' | 'roles'>;

/** What a factory gave goes by its real type, as far as that is known. */
export function identify(declared: Identity, real: Type): Identity {
  if (real.kind !== 'named') return declared;
  return { type: saysMore(real, declared.type) ? real : declared.type, roles: rolesOf(real, declared.roles) };
}

function saysMore(real: Type & { kind: 'named' }, declared: Type): boolean {
  if (declared.kind !== 'named') return true;
  // The declared type has the type arguments.
  if (real.declaration === declared.declaration) return false;
  return !real.declaration.opaque || isSubtype(real.declaration, declared.declaration);
}
