/** Ends a step of a check that could go on only by running the application. It is no fault, and no user sees it. */
export class NeedsUserCode extends Error {}

/** The factory wraps what a creation throws. */
export function needsUserCode(error: unknown): boolean {
  return error instanceof NeedsUserCode || (error instanceof Error && needsUserCode(error.cause));
}
