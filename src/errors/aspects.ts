import { invalid } from './advice-definitions.js';
import { ContainerError, type SourceLocation } from './container-error.js';
import { didYouMean } from './suggest.js';

const LONGEST_QUOTED = 200;

function quote(text: string): string {
  return `'${text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text}'`;
}

export function malformedPointcut(expression: string, offset: number, expected: string): ContainerError {
  const place = offset >= expression.length ? 'at its end' : `at character ${offset + 1}`;
  return invalid(
    `The pointcut ${quote(expression)} needs ${expected} ${place}.`,
    "Write it like 'execution(* shop.Till.ring(..))', 'within(shop..*)' or 'bean(*Service)', joined by &&, || and !.",
  );
}

export function unknownDesignator(expression: string, name: string, known: readonly string[]): ContainerError {
  return invalid(
    `The pointcut ${quote(expression)} uses ${quote(name)}, which roastery does not have.`,
    `${didYouMean(name, known)}Use ${known.join(', ')} or a named pointcut.`,
  );
}

export function unknownPointcutType(reference: string): ContainerError {
  return invalid(
    `A pointcut names ${quote(reference)}, but no module exports that.`,
    "Write its dotted name ('shop.till.Till' for Till in src/shop/till.ts), './till.ts#Till', or a pattern such as '*..Till'.",
  );
}

export function unknownPointcut(name: string, known: readonly string[], location?: SourceLocation): ContainerError {
  return invalid(
    `There is no pointcut named ${quote(name)}.`,
    `${didYouMean(name, known)}Define it with @Pointcut or <aop:pointcut>; one of another class is written 'shop.Layers.name()'.`,
    location,
  );
}

export function circularPointcut(names: readonly string[]): ContainerError {
  return invalid(
    `The pointcut ${quote(names.at(-1)!)} is defined by itself: ${names.join(' → ')}.`,
    'Write one of them out, without naming the others.',
  );
}

export function pointcutMissing(decorator: string, location: SourceLocation): ContainerError {
  return invalid(`@${decorator} has no pointcut.`, `Give it one as text: @${decorator}('within(shop..*)').`, location);
}

export function adviceNotAMethod(decorator: string, member: string, location: SourceLocation): ContainerError {
  return invalid(
    `@${decorator} sits on '${member}', which the container cannot call.`,
    'Put it on a method whose name does not start with #.',
    location,
  );
}

export function unknownAspectBean(bean: string, known: readonly string[], location?: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `There is no bean named '${bean}' to give the advice.`,
    fix: `${didYouMean(bean, known)}Define that bean, or name another.`,
    location,
  });
}

export function unknownAdviceMethod(
  bean: string,
  method: string,
  known: readonly string[],
  location?: SourceLocation,
): ContainerError {
  return invalid(
    `The aspect '${bean}' has no method '${method}'.`,
    `${didYouMean(method, known)}Name one of its methods as the advice.`,
    location,
  );
}

export function unknownOutcomeParameter(method: string, parameter: string, location?: SourceLocation): ContainerError {
  return invalid(
    `The advice '${method}' has no parameter '${parameter}' in first or second place, or beside those that its pointcut binds.`,
    `Declare it as ${method}(joinPoint, ${parameter}) or ${method}(${parameter}).`,
    location,
  );
}

export function invalidAspectOrder(order: string, location?: SourceLocation): ContainerError {
  return invalid(`The order ${quote(order)} is not a number.`, 'Write a number; low ones are outermost.', location);
}

export function aspectNotReady(aspect: string, method: string, location?: SourceLocation): ContainerError {
  return new ContainerError({
    code: 'BEAN_IS_ASYNC',
    summary: `The aspect '${aspect}' is made asynchronously and is not ready, and '${method}' cannot wait for it.`,
    fix: `Put @DependsOn('${aspect}') on the advised bean, or make '${method}' async.`,
    location,
  });
}

export function unknownParameterInPointcut(name: string, known: readonly string[]): ContainerError {
  return invalid(
    `A pointcut names '${name}', which is neither a parameter that it can bind nor a type.`,
    `${didYouMean(name, known)}Give the method a parameter of that name. If its source is not known, list the names in \`argNames\`.`,
  );
}

export function unboundParameter(method: string, parameter: string, location?: SourceLocation): ContainerError {
  return invalid(
    `The pointcut of '${method}' gives its parameter '${parameter}' no value.`,
    `Bind it, as in args(${parameter}) or target(${parameter}), or remove it. A join point must come first.`,
    location,
  );
}

export function cannotProceed(method: string, location?: SourceLocation): ContainerError {
  return invalid(
    `The advice '${method}' declares a ProceedingJoinPoint, but only around advice can proceed.`,
    'Declare the parameter as a JoinPoint, or make it around advice.',
    location,
  );
}

export function boundTwice(parameter: string): ContainerError {
  return invalid(`A pointcut binds '${parameter}' twice.`, 'Use a second parameter, or a type in one of the places.');
}

export function boundUnderNegation(parameter: string): ContainerError {
  return invalid(
    `A pointcut binds '${parameter}' behind a !, where it has no value.`,
    'Write a type there, and bind the parameter in another part of the pointcut.',
  );
}

export function boundUnevenly(parameter: string): ContainerError {
  return invalid(
    `A pointcut binds '${parameter}' on only one side of an ||.`,
    `Bind it on both sides, or outside them: (a() || b()) && args(${parameter}).`,
  );
}

export function severalGaps(designator: string): ContainerError {
  return invalid(`${designator}() has more than one '..'.`, "Keep one, and write '*' for each other argument.");
}

export function decoratorNotTold(parameter: string): ContainerError {
  return invalid(
    `A pointcut binds a decorator to '${parameter}', whose type does not say which.`,
    `Declare it as ${parameter}: AnnotationOf<typeof TheDecorator>.`,
  );
}

export function wrongPointcutArguments(name: string, parameters: readonly string[], given: number): ContainerError {
  return invalid(
    `The pointcut '${name}' has ${counted(parameters.length, 'parameter')}, and is given ${given}.`,
    `Write ${name}(${parameters.join(', ')}), with a name, a type or * for each.`,
  );
}

export function invalidArgumentName(name: string, location?: SourceLocation): ContainerError {
  return invalid(`${quote(name)} cannot be the name of a parameter.`, 'Put commas between the names.', location);
}

export function wrongArgumentNames(
  method: string,
  names: number,
  parameters: number,
  location?: SourceLocation,
): ContainerError {
  return invalid(
    `The advice '${method}' has ${counted(parameters, 'parameter')}, and is given ${counted(names, 'name')} for them.`,
    'Name each parameter in its order; only a leading join point may be left out.',
    location,
  );
}

export function unknownDelegate(bean: string, known: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `There is no bean named '${bean}' to answer for the interface.`,
    fix: `${didYouMean(bean, known)}Define that bean, or give a class as 'default-impl'.`,
  });
}

export function notAnInterface(name: string, location?: SourceLocation): ContainerError {
  return invalid(
    `<aop:declare-parents> can only add an interface, and ${quote(name)} is none.`,
    "Name an interface in 'implement-interface', and its class in 'default-impl'.",
    location,
  );
}

export function delegateLacksMember(
  delegate: string,
  type: string,
  member: string,
  location?: SourceLocation,
): ContainerError {
  return invalid(
    `${quote(delegate)} is to answer for ${type}, but has no '${member}'.`,
    `Have its class implement ${type}.`,
    location,
  );
}

export function classNotWoven(name: string, reason: string, location?: SourceLocation): ContainerError {
  return invalid(
    `The class ${name} is selected by a pointcut, but cannot be woven: ${reason}`,
    'Export it, unfrozen, from a module that can be imported while the context starts, or narrow the pointcut.',
    location,
  );
}

export function adviceLeftOut(aspect: string, method: string, location?: SourceLocation): ContainerError {
  return invalid(
    `${method}() ran without the advice of '${aspect}', because that aspect cannot be made until the call is over.`,
    'Move the call into an init method, give the aspect what it needs as Lazy<T>, or narrow the pointcut.',
    location,
  );
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
