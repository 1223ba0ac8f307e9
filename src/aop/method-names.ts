// Looking up a name that is missing from the global object is slow.
import type { Declaration } from '../model/declaration.js';
import type { InheritedMember } from '../model/substitution.js';
import { madeMember } from '../model/surfaces.js';
import { UNKNOWN } from '../model/types.js';

const GLOBAL_NAMES = new Set(Object.getOwnPropertyNames(globalThis));

/** The names of the methods along a prototype chain. Those of the platform's classes, such as Map, are not advised. */
export function methodNamesOf(prototype: object | null): string[] {
  const names: string[] = [];
  for (let level = prototype; level !== null && !isPlatformPrototype(level); level = Object.getPrototypeOf(level)) {
    for (const name of ownMethodNamesOf(level)) {
      if (level === prototype || !names.includes(name)) names.push(name);
    }
  }
  return names;
}

/** No getter is run to tell. */
export function ownMethodNamesOf(holder: object): string[] {
  return Object.getOwnPropertyNames(holder).filter(
    (name) => name !== 'constructor' && typeof Object.getOwnPropertyDescriptor(holder, name)!.value === 'function',
  );
}

function isPlatformPrototype(prototype: object): boolean {
  if (prototype === Object.prototype) return true;
  const type: unknown = prototype.constructor;
  return (
    typeof type === 'function' &&
    GLOBAL_NAMES.has(type.name) &&
    (globalThis as Record<string, unknown>)[type.name] === type
  );
}

/** A method whose source was not read. It has no signature, so only `(..)` selects it. */
export function undeclaredMethod(name: string, owner: Declaration): InheritedMember {
  return { ...madeMember({ name, kind: 'method', type: UNKNOWN }), owner };
}
