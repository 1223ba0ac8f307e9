import { ContainerError, type SourceLocation } from './container-error.js';
import { formatLocation, formatNames } from './format.js';
import { didYouMean } from './suggest.js';

export function invalidDefinition(
  name: string,
  problem: string,
  fix: string,
  location?: SourceLocation,
): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The definition '${name}' ${problem}.`,
    location,
    fix,
  });
}

export function overridingRefused(name: string, first?: SourceLocation, second?: SourceLocation): ContainerError {
  const problem = `exists already${first ? `, at ${formatLocation(first)}` : ''}, and overriding is off`;
  return invalidDefinition(name, problem, 'Rename one of the two, or set `allowBeanDefinitionOverriding`.', second);
}

export function aliasTaken(alias: string, owner: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The alias '${alias}' stands for '${owner}' already, and overriding is off.`,
    fix: 'Choose another alias, or set `allowBeanDefinitionOverriding`.',
  });
}

export function aliasCycle(name: string, alias: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `'${alias}' cannot be an alias of '${name}', which leads back to it.`,
    fix: 'Point one of the aliases at a bean.',
  });
}

export function parentCycle(names: readonly string[], location: SourceLocation | undefined): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The definitions ${formatNames(names)} are each other's parents.`,
    location,
    fix: 'Remove one `parent`.',
  });
}

export function missingParent(
  name: string,
  parent: string,
  known: Iterable<string>,
  location?: SourceLocation,
): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `The parent '${parent}' of the definition '${name}' does not exist.`,
    location,
    fix: `${didYouMean(parent, known)}Define it, or remove \`parent\`.`,
  });
}

export function brokenNameReference(name: string, known: Iterable<string>): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `An idref names '${name}', which is no bean.`,
    fix: `${didYouMean(name, known)}Define the bean, or give the text as a plain value.`,
  });
}

export function illegalState(summary: string, fix: string): ContainerError {
  return new ContainerError({ code: 'ILLEGAL_STATE', summary, fix });
}

export function invalidOption(option: string, problem: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The option \`${option}\` is not valid.`,
    fix: problem,
  });
}

export function notForOneContext(option: string, allowed: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `The option \`${option}\` cannot differ between the contexts of a blueprint.`,
    fix: `Give it to \`loadBlueprint\`. One context may have its own ${allowed.map((name) => `\`${name}\``).join(', ')}.`,
  });
}

export function notResolvableAs(type: string, found: string): ContainerError {
  return new ContainerError({
    code: 'BEAN_NOT_OF_TYPE',
    summary: `The resolvable dependency for ${type} is of type ${found}.`,
    fix: `Give a ${type}, or an object whose getObject() returns one.`,
  });
}

export function wrongArgument(callee: string, expected: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${callee} needs ${expected}.`,
    fix: 'Correct the argument.',
  });
}
