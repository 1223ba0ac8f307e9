import type { Class } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { ancestorsOf } from '../model/hierarchy.js';
import type { TypeIndex } from '../model/sources.js';
import type { Type } from '../model/types.js';

/**
 * Whether after advice that declares `type` for the result or error is meant for this one.
 * What cannot be told at run time passes, and no module is imported to tell.
 */
export function fitsOutcome(value: unknown, type: Type, types: TypeIndex): boolean {
  if (type.nullable && value == null) return true;
  switch (type.kind) {
    case 'primitive':
      return typeof value === (type.name === 'void' ? 'undefined' : type.name);
    case 'literal':
      return value === type.value;
    case 'array':
      return Array.isArray(value);
    case 'set':
      return value instanceof Set;
    case 'map':
      return value instanceof Map;
    case 'union':
      return type.members.some((member) => fitsOutcome(value, member, types));
    case 'intersection':
      return type.members.every((member) => fitsOutcome(value, member, types));
    case 'named':
      return fitsDeclaration(value, type.declaration, types);
    default:
      return true;
  }
}

function fitsDeclaration(value: unknown, wanted: Declaration, types: TypeIndex): boolean {
  if (wanted.kind === 'enum') return [...wanted.enumValues.values()].some((member) => member === value);
  if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return false;
  const classes = classesOf(value);
  if (wanted.kind === 'class') {
    return classes.some((type) => {
      const known = wanted.opaque ? undefined : types.declarationOf(type);
      return known === undefined || known.opaque ? type.name === wanted.name : known.id === wanted.id;
    });
  }
  const real = classes[0] && types.declarationOf(classes[0]);
  return real === undefined || real.opaque || ancestorsOf(real).some(({ declaration }) => declaration.id === wanted.id);
}

export function classesOf(value: object): Class[] {
  const classes: Class[] = [];
  for (let level = Object.getPrototypeOf(value); level !== null; level = Object.getPrototypeOf(level)) {
    if (typeof level.constructor === 'function') classes.push(level.constructor);
  }
  return classes;
}
