import { inconsistentNames } from '../../errors/components.js';
import { type Annotation, type Declaration, findAnnotation } from '../../model/declaration.js';
import { defaultBeanName } from '../../model/definition.js';
import { isOptions, optionalTextOf, optionsOf } from './arguments.js';

const OWN_STEREOTYPES = new Set(['Component', 'Service', 'Repository', 'Controller', 'Configuration']);

/** Whether a decorator makes its class a component. */
export function isStereotype(annotation: Annotation): boolean {
  return OWN_STEREOTYPES.has(annotation.name) || annotation.declaration?.tags['component'] !== undefined;
}

export function isComponent(declaration: Declaration): boolean {
  return declaration.annotations.some(isStereotype);
}

/** An abstract class can be a bean only if the container has methods to fill in. */
export function canBeInstantiated(declaration: Declaration): boolean {
  return (
    !declaration.abstract || declaration.annotatedMembers.some((member) => findAnnotation(member.annotations, 'Lookup'))
  );
}

export function componentName(declaration: Declaration): string {
  return givenName(declaration) ?? defaultBeanName(declaration.name);
}

export function qualifiedName(declaration: Declaration): string {
  return givenName(declaration) ?? declaration.dottedName;
}

/** The name that a class's stereotypes give its bean, if they give one. */
export function givenName(declaration: Declaration): string | undefined {
  let name: string | undefined;
  for (const annotation of declaration.annotations) {
    const given = isStereotype(annotation) ? nameIn(annotation) : undefined;
    if (!given) continue;
    if (name !== undefined && name !== given) throw inconsistentNames(declaration, [name, given]);
    name = given;
  }
  return name;
}

function nameIn(stereotype: Annotation): string | undefined {
  const first = stereotype.args[0];
  if (first === undefined || typeof first === 'string') return first;
  if (OWN_STEREOTYPES.has(stereotype.name)) {
    return optionalTextOf(stereotype, optionsOf(stereotype, 0, 'name')['name'], 'the name');
  }
  // A custom stereotype may take anything, so only what looks like a name is one.
  return isOptions(first) && typeof first['name'] === 'string' ? first['name'] : undefined;
}
