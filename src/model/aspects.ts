/** The call that advice is running for. */
export interface JoinPoint {
  /** The object without its advice. */
  readonly target: object;
  readonly beanName: string;
  readonly method: string;
  readonly args: readonly unknown[];
}

/** What around advice gets. */
export interface ProceedingJoinPoint extends JoinPoint {
  /** Runs the remaining advice and the method, with other arguments if given. */
  proceed(args?: unknown[]): unknown;
}
