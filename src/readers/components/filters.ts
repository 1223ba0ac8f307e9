import { badScanPattern } from '../../errors/components.js';
import { ContainerError, type SourceLocation } from '../../errors/container-error.js';
import type { Annotation, Declaration } from '../../model/declaration.js';
import { annotationsOf, isSubtype } from '../../model/hierarchy.js';
import { declarationOfOwn, isOwnDeclaration } from '../../model/own-types.js';
import type { TypeIndex } from '../../model/sources.js';
import type { ClassFilter } from './register.js';
import { isStereotype } from './stereotypes.js';

/** Classes with a decorator, given as its function or its name. `Component` stands for every stereotype. */
export function annotatedWith(decorator: Declaration | string | Function, types?: TypeIndex): ClassFilter {
  const matches = isUseOf(decorator, types);
  return (declaration) => annotationsOf(declaration).some(matches);
}

/** The decorator is given as its declaration, its name, or the function itself. */
export function isUseOf(decorator: Declaration | string | Function, types?: TypeIndex): (used: Annotation) => boolean {
  if (typeof decorator === 'function') {
    const own = declarationOfOwn(decorator);
    return own
      ? isUseOf(own)
      : ({ declaration }) => declaration !== undefined && isDeclarationOf(decorator, declaration, types!);
  }
  const name = typeof decorator === 'string' ? decorator : decorator.dottedName;
  if (name === 'Component') return isStereotype;
  return (used) => used.declaration === decorator || used.name === name || used.declaration?.id === name;
}

function isDeclarationOf(decorator: Function, declaration: Declaration, types: TypeIndex): boolean {
  if (isOwnDeclaration(declaration) || (decorator.name !== declaration.name && decorator.name !== '')) return false;
  try {
    return types.loadClass(declaration) === decorator;
  } catch (error) {
    // It is not exported, or only another tool can import it. Then its name has to do.
    if (error instanceof ContainerError) return decorator.name !== '';
    throw error;
  }
}

export function assignableTo(type: Declaration): ClassFilter {
  return (declaration) => isSubtype(declaration, type);
}

/** Classes whose whole dotted name matches. */
export function namedLike(pattern: string, location: SourceLocation | undefined): ClassFilter {
  try {
    const wholeName = new RegExp(`^(?:${pattern})$`);
    return ({ dottedName }) => wholeName.test(dottedName);
  } catch (error) {
    throw badScanPattern(pattern, error, location);
  }
}
