import type * as extensions from '../../model/extensions.js';
import { ancestorsOf } from '../../model/hierarchy.js';
import { isOwnDeclaration } from '../../model/own-types.js';
import type { Type } from '../../model/types.js';

/** The name of an extension interface. */
export type Role = keyof typeof extensions | 'ApplicationContextAware';
export type Roles = ReadonlySet<Role>;

export const NO_ROLES: Roles = new Set();

/** `known`, and the extension interfaces that `type` implements. */
export function rolesOf(type: Type, known: Roles = NO_ROLES): Roles {
  if (type.kind === 'intersection') return type.members.reduce((roles, member) => rolesOf(member, roles), known);
  if (type.kind !== 'named') return known;
  let roles = known;
  for (const { declaration } of ancestorsOf(type.declaration)) {
    const role = declaration.name as Role;
    if (isOwnDeclaration(declaration) && !roles.has(role)) roles = new Set(roles).add(role);
  }
  return roles;
}
