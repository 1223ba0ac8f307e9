import type { InheritedMember } from './substitution.js';

/** The call that advice is running for. */
export interface JoinPoint {
  /** The object without its advice. */
  readonly target: object;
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
