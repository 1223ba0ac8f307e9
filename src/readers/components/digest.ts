import { ContainerError } from '../../errors/container-error.js';
import { constructorsOf, PLAIN_CLASS, profileOf } from '../../factory/resolution/class-profile.js';
import type { Declaration, Parameter } from '../../model/declaration.js';
import { ancestorsOf } from '../../model/hierarchy.js';
import { isOwnDeclaration } from '../../model/own-types.js';
import type { PlainComponent, ScanDigest } from '../../model/sources.js';
import type { NamedType, Type } from '../../model/types.js';
import { needsParsing } from './configuration-class.js';
import { isScannedByDefault } from './settings-classes.js';
import { canBeInstantiated, componentName } from './stereotypes.js';

const PLAIN_STEREOTYPES = new Set(['Component', 'Service', 'Repository', 'Controller']);

/** Sorts the components of a scan into those that a few ids describe in full, and the rest. */
export function digestComponents(
  classes: readonly Declaration[],
  isDirect: (declaration: Declaration) => boolean,
): ScanDigest {
  const components = classes.filter((declaration) => isScannedByDefault(declaration) && canBeInstantiated(declaration));
  return components.map((declaration) => {
    try {
      const plain = asPlainComponent(declaration);
      return plain !== undefined && isDirect(declaration) ? plain : declaration.id;
    } catch (error) {
      // Whoever reads the class in full reports it.
      if (error instanceof ContainerError) return declaration.id;
      throw error;
    }
  });
}

function asPlainComponent(declaration: Declaration): PlainComponent | undefined {
  const { annotations, type, id } = declaration;
  if (annotations.length !== 1 || !PLAIN_STEREOTYPES.has(annotations[0]!.name) || declaration.abstract)
    return undefined;
  if (profileOf(type) !== PLAIN_CLASS || needsParsing(declaration)) return undefined;

  const ancestors = ancestorsOf(declaration);
  const constructors = constructorsOf(type);
  if (
    !ancestors.every(isPlainType) ||
    !ancestors.every(hasKnownParents) ||
    constructors === undefined ||
    constructors.length > 1
  )
    return undefined;
  const parameters = constructors[0]?.parameters ?? [];
  if (!parameters.every(isPlainParameter)) return undefined;
  return {
    name: componentName(declaration),
    id,
    supertypes: ancestors.slice(1).map(idOf),
    needs: parameters.map((parameter) => idOf(parameter.type as NamedType)),
  };
}

function isPlainParameter({ type, optional, rest, annotations }: Parameter): boolean {
  return (
    !optional &&
    !rest &&
    annotations.length === 0 &&
    isPlainType(type) &&
    !type.nullable &&
    !type.aliases?.some(({ declaration }) => isOwnDeclaration(declaration))
  );
}

/** One that its id alone matches, and that means nothing to the container itself. */
function isPlainType(type: Type): boolean {
  return type.kind === 'named' && type.declaration.typeParameters.length === 0 && !isOwnDeclaration(type.declaration);
}

/** A type that cannot be followed today may be there at the next start, with no scanned file changed. */
function hasKnownParents({ declaration: { superclass, interfaces } }: NamedType): boolean {
  return superclass?.kind !== 'unresolved' && interfaces.every(({ kind }) => kind !== 'unresolved');
}

function idOf({ declaration }: NamedType): string {
  return declaration.id;
}
