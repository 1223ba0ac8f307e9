import { ContainerError, type SourceLocation } from './container-error.js';
import { didYouMean } from './suggest.js';

const LONGEST_QUOTED = 200;

function quote(text: string): string {
  return `'${text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text}'`;
}

function invalid(summary: string, fix: string, location?: SourceLocation): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location });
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
    `${didYouMean(name, known)}Use ${known.join(', ')} or a named pointcut without parameters; advice finds the arguments on its JoinPoint.`,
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

export function unknownAdviceKind(kind: string, known: readonly string[], location?: SourceLocation): ContainerError {
  return invalid(
    `There is no advice of the kind ${quote(kind)}.`,
    `${didYouMean(kind, known)}Use one of ${known.join(', ')}.`,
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
    `The advice '${method}' has no parameter '${parameter}' in first or second place.`,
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

export function needsOnePointcut(element: string, location: SourceLocation): ContainerError {
  return invalid(
    `<aop:${element}> needs exactly one pointcut.`,
    "Give it either 'pointcut' or 'pointcut-ref'.",
    location,
  );
}

export function misplacedAopElement(element: string, location: SourceLocation): ContainerError {
  return invalid(
    `aop:${element} cannot stand here.`,
    'Put <aop:config> and <aop:aspectj-autoproxy> among the beans, and <aop:scoped-proxy> inside a <bean>.',
    location,
  );
}

export function invalidInclusion(pattern: string, location: SourceLocation): ContainerError {
  return invalid(
    `The name ${quote(pattern)} of <aop:include> is not a regular expression.`,
    "Write it like 'audit.*'.",
    location,
  );
}
