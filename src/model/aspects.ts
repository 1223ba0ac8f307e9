import type { Annotation, Declaration } from './declaration.js';
import { isSubtype } from './hierarchy.js';
import type { InheritedMember } from './substitution.js';

/** The call that advice is running for. */
export interface JoinPoint {
  /** The object without its advice. */
  readonly target: object;
  /** Empty for an object that is no bean. */
  readonly beanName: string;
  readonly method: string;
  /** The method as the source declares it, with its decorators and types. The same object at every call. */
  readonly member: InheritedMember;
  readonly args: readonly unknown[];
}

/** What around advice gets. */
export interface ProceedingJoinPoint extends JoinPoint {
  /** Runs the remaining advice and the method, with other arguments if given. */
  proceed(args?: unknown[]): unknown;
}

/** The type of an advice parameter that a pointcut binds a decorator to: `AnnotationOf<typeof Timed>`. */
export interface AnnotationOf<D extends (...args: never[]) => unknown> extends Annotation {
  readonly args: Readonly<Parameters<D>>;
}

/**
 * The name of the abstract definition that `<context:load-time-weaver>` leaves.
 * @internal
 */
export const LOAD_TIME_WEAVER = 'roastery.loadTimeWeaver';

/**
 * By the prototype of some stand-ins: the interfaces that they have beyond those of their class.
 * @internal
 */
export const introducedInterfaces: WeakMap<object, readonly Declaration[]> = new WeakMap();

/** @internal */
export function hasIntroduced(value: unknown, wanted: Declaration): boolean {
  const isObject = typeof value === 'object' && value !== null;
  const introduced = isObject ? introducedInterfaces.get(Object.getPrototypeOf(value)) : undefined;
  return introduced?.some((declaration) => isSubtype(declaration, wanted)) ?? false;
}
