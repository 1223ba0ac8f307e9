import type { ContainerError, SourceLocation } from '../errors/container-error.js';
import type { Type } from '../model/types.js';
import type { AspectBean } from './aspect-bean.js';
import type { Matcher } from './pointcut/matcher.js';
import type { NameUse } from './pointcut/type-patterns.js';

/** In the order in which the advice of one aspect is nested, outermost first. */
export const ADVICE_KINDS = ['around', 'before', 'after', 'afterReturning', 'afterThrowing'] as const;

/** When advice runs, named as its decorator is. */
export type AdviceKind = (typeof ADVICE_KINDS)[number];

/** A method of an aspect, and the calls that it runs for. */
export interface Advice {
  readonly kind: AdviceKind;
  readonly pointcut: Matcher;
  /** The types and decorators that its pointcut names. Those of one class are all in one list. */
  readonly names: readonly NameUse[];
  readonly method: string;
  readonly static?: boolean;
  /** The declared type of the result or error that it takes. It runs only for those of that type. */
  readonly outcomeType: Type | undefined;
  /** The position of the parameter that takes the result or error. */
  readonly outcomeAt: number | undefined;
  /** Its first parameter takes the join point. */
  readonly takesPoint: boolean;
  /** Of a parameter that cannot get what it is declared for, where the pointcut binds none. The advice runs all the same. */
  readonly warning: ContainerError | undefined;
  readonly location: SourceLocation | undefined;
}

/** One bean's advice, outermost first. */
export interface Aspect {
  readonly bean: AspectBean;
  readonly advice: readonly Advice[];
  /** Together with this context's sources, it tells what the pointcuts select. Undefined for an ancestor's aspect. */
  readonly key: string | undefined;
}

/** Advice together with the bean that gives it. */
export interface BoundAdvice extends Advice {
  readonly bean: AspectBean;
}
