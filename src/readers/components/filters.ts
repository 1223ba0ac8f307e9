import { badScanPattern } from '../../errors/components.js';
import type { SourceLocation } from '../../errors/container-error.js';
import type { Declaration } from '../../model/declaration.js';
import { isSubtype } from '../../model/hierarchy.js';
import type { ClassFilter } from './register.js';
import { isComponent } from './stereotypes.js';

/** Classes with a decorator, given as its function or its name. `Component` stands for every stereotype. */
export function annotatedWith(decorator: Declaration | string): ClassFilter {
  const name = typeof decorator === 'string' ? decorator : decorator.dottedName;
  if (name === 'Component') return isComponent;
  return ({ annotations }) => annotations.some((used) => used.declaration === decorator || used.name === name);
}

export function assignableTo(type: Declaration): ClassFilter {
  return (declaration) => isSubtype(declaration, type);
}

/** Classes whose whole dotted name matches. */
export function namedLike(pattern: string, location: SourceLocation): ClassFilter {
  try {
    const wholeName = new RegExp(`^(?:${pattern})$`);
    return ({ dottedName }) => wholeName.test(dottedName);
  } catch (error) {
    throw badScanPattern(pattern, error, location);
  }
}
