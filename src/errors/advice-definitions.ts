// Mistakes in how advice is asked for. Those in what it says are in aspects.ts, which only an application with aspects loads.

import { ContainerError, type SourceLocation } from './container-error.js';
import { quote } from './properties.js';
import { didYouMean } from './suggest.js';

export function invalid(summary: string, fix: string, location?: SourceLocation): ContainerError {
  return new ContainerError({ code: 'INVALID_DEFINITION', summary, fix, location });
}

export function unknownAdviceKind(kind: string, known: readonly string[], location?: SourceLocation): ContainerError {
  return invalid(
    `There is no advice of the kind ${quote(kind)}.`,
    `${didYouMean(kind, known)}Use one of ${known.join(', ')}.`,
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

export function aspectWithoutBean(location: SourceLocation): ContainerError {
  return invalid(
    "<aop:aspect> has advice, and so needs the attribute 'ref'.",
    'Name the bean that has the methods.',
    location,
  );
}

export function needsDelegate(location: SourceLocation): ContainerError {
  return invalid(
    '<aop:declare-parents> does not say who implements the interface.',
    "Give it a class as 'default-impl', or a bean as 'delegate-ref'.",
    location,
  );
}

export function noCurrentProxy(): ContainerError {
  return new ContainerError({
    code: 'ILLEGAL_STATE',
    summary: 'There is no current proxy: the caller is not within a call on an advised bean that exposes it.',
    fix: 'Set expose-proxy="true" on <aop:config> or <aop:aspectj-autoproxy>, and see that a pointcut selects the bean.',
  });
}

export function notProxyable(what: 'target' | 'advice', given: unknown): ContainerError {
  return new ContainerError({
    code: 'TYPE_MISMATCH',
    summary: `The ${what} of a ProxyFactory must be ${what === 'target' ? 'an object' : 'a function'}, and not ${given === null ? 'null' : typeof given}.`,
    fix: 'Write new ProxyFactory(object).addAdvice((point) => point.proceed()).',
  });
}
