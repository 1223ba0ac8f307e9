// What the name of a type means, with all that other files declare for it.

import { type Entity, GLOBAL } from './entities.js';
import { addedTo, hostOf, resolveName, resolvePath, wholeOf } from './names.js';
import type { Binding, Scope } from './scope.js';

/** A name that is not found may be declared in a file that no import of it leads to. Only then are those read. */
export function findType(scope: Scope, name: string): Entity {
  const find = (): Entity => {
    const entity = wholeOf(resolveName(scope, name, 'type'));
    if (entity.is !== 'missing' || !entity.id?.startsWith('global#')) return entity;
    const [first, ...rest] = name.split('.');
    const global = addedTo(GLOBAL, scope.modules, first!);
    return global === undefined ? entity : resolvePath(global, rest);
  };
  const entity = find();
  return entity.is === 'missing' && scope.modules.readAround(scope.file) ? find() : entity;
}

/** The same for one thing under any name. Undefined if nothing is known of it. */
export function idOf(entity: Entity): string | undefined {
  if (entity.is === 'binding') return entity.declaration.id;
  if (entity.is === 'scope') return `${entity.file}#${entity.specifier ?? ''}`;
  return entity.is === 'missing' ? entity.id : entity.declaration?.id;
}

export function isGlobal({ scope }: Binding): boolean {
  const host = scope.isAddition ? hostOf(scope) : undefined;
  return host === GLOBAL || (host?.is === 'binding' && isGlobal(host));
}
