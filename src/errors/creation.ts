import { type BeanNote, ContainerError, type SourceLocation } from './container-error.js';
import { formatLocation, formatNames, messageOf } from './format.js';
import { didYouMean } from './suggest.js';

export function userCodeFailed(what: string, cause: unknown, chain?: readonly BeanNote[]): ContainerError {
  const summary = `${what} threw: ${messageOf(cause)}`;
  const fix = 'See `cause` for the error itself, and its stack.';
  return new ContainerError({ code: 'BEAN_CREATION_FAILED', summary, chain, fix }, { cause });
}

export type CycleKind = 'constructor' | 'prototype' | 'switched-off';

/** `chain` ends with the bean that asks for `members[0]` again. */
export function circularDependency(
  kind: CycleKind,
  members: readonly string[],
  chain: readonly BeanNote[],
): ContainerError {
  const names = formatNames(members);
  const last = chain.at(-1);
  const where = last?.location ? ` at ${formatLocation(last.location)}` : '';
  const defer = `Defer one link, for example with Lazy<> where '${last?.bean ?? members.at(-1)}' needs '${members[0]}'${where},`;
  const summaries: Record<CycleKind, string> = {
    constructor: `The constructors of ${names} form a cycle, so none can run first.`,
    prototype: `The beans ${names} form a cycle, and '${members[0]}' is not a singleton, so making it would never end.`,
    'switched-off': `The beans ${names} form a cycle, and \`allowCircularReferences\` is off.`,
  };
  return new ContainerError({
    code: 'CIRCULAR_DEPENDENCY',
    summary: summaries[kind],
    chain: last ? chain.with(-1, { ...last, note: `${last.note}, which closes the cycle` }) : chain,
    fix: `${defer}\nor move what they use of each other into a bean of its own.`,
  });
}

export function circularDependsOn(name: string, other: string): ContainerError {
  return new ContainerError({
    code: 'CIRCULAR_DEPENDENCY',
    summary: `'${name}' is to be made after '${other}', which itself depends on '${name}'.`,
    fix: 'Remove one of the depends-on links.',
  });
}

export function wrappedAfterInjection(name: string, holders: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'CIRCULAR_DEPENDENCY',
    summary: `A post-processor replaced '${name}' after its raw form was injected into ${formatNames(holders)}.`,
    fix: 'Have the processor wrap it in `getEarlyBeanReference`, or break the cycle with Lazy<>.',
  });
}

/** `callable` is "constructor of Cup" or "static method make of Lamps". */
export function noMatchingSignature(
  callable: string,
  problem: string,
  signatures: readonly BeanNote[],
): ContainerError {
  return new ContainerError({
    code: 'NO_MATCHING_CONSTRUCTOR',
    summary: `No ${callable} fits: ${problem}.`,
    candidates: signatures,
    fix: 'Give the arguments of one signature, by index, name or type, or mark an overload with the doc tag `@autowired`.',
  });
}

export function tooFewDependencies(className: string, given: number, needed: number): ContainerError {
  return new ContainerError({
    code: 'NO_MATCHING_CONSTRUCTOR',
    summary: `The constructor of ${className} takes ${needed} argument(s), but its definition gives ${given}.`,
    fix: 'List them all in `deps`, give the others a default value, or scan the file so that their types are known.',
  });
}

export function noFactoryMethod(
  owner: string,
  method: string,
  isStatic: boolean,
  known: Iterable<string>,
): ContainerError {
  return new ContainerError({
    code: 'NO_MATCHING_CONSTRUCTOR',
    summary: `${owner} has no ${isStatic ? 'static' : 'instance'} method '${method}'.`,
    fix: `${didYouMean(method, known)}A factory method is static with \`class\`, and is not with \`factory-bean\`.`,
  });
}

export function notInstantiable(name: string, what: string): ContainerError {
  return new ContainerError({
    code: 'NO_MATCHING_CONSTRUCTOR',
    summary: `${name} is ${what}, so it cannot be constructed.`,
    fix: 'Name a concrete class, or a factory method.',
  });
}

export function noSuchProperty(owner: string, property: string, known: Iterable<string>): ContainerError {
  return new ContainerError({
    code: 'INVALID_PROPERTY',
    summary: `${owner} has no property '${property}' that can be set.`,
    fix: `${didYouMean(property, known)}Declare a field, a setter or a set method for it.`,
  });
}

export function brokenPropertyPath(path: string, problem: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_PROPERTY',
    summary: `Cannot set '${path}': ${problem}.`,
    fix: 'Give each step of the path a value first, in the class or in an earlier property.',
  });
}

export function noSuchMethod(role: string, method: string, owner: string, known: Iterable<string>): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${owner} has no method '${method}' to be its ${role}.`,
    fix: `${didYouMean(method, known)}Name a method that the class has.`,
  });
}

export function conflictingConstructors(className: string, location: SourceLocation | undefined): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `${className} has a required \`@autowired\` constructor beside another marked one.`,
    location,
    fix: 'Keep one mark, or make them all `@autowired optional`.',
  });
}

export function misplacedDecorator(
  decorator: string,
  member: string,
  problem: string,
  location?: SourceLocation,
): ContainerError {
  return new ContainerError({
    code: 'INVALID_DEFINITION',
    summary: `@${decorator} cannot act on ${member}: ${problem}.`,
    location,
    fix: 'Use it on an instance member that is public, protected or `private`, or take a constructor parameter instead.',
  });
}

export function wrongBeanReferred(bean: string, actual: string, wanted: string): ContainerError {
  return new ContainerError({
    code: 'TYPE_MISMATCH',
    summary: `The bean '${bean}' is of type ${actual}, where ${wanted} is needed.`,
    fix: `Refer to a bean that extends or implements ${wanted}.`,
  });
}

export function propertiesNotSet(names: readonly string[], check: string): ContainerError {
  return new ContainerError({
    code: 'INVALID_PROPERTY',
    summary: `Nothing sets ${formatNames(names)}, and the definition has dependency-check="${check}".`,
    fix: 'Give each a value, or remove `dependency-check`.',
  });
}

export function beanMethodReplaced(
  method: string,
  wanted: string,
  found: string,
  location?: SourceLocation,
): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: `${method}() was called for a ${wanted}, but another definition has replaced its bean with a ${found}.`,
    location,
    fix: 'Rename one of the two beans.',
  });
}
