import { sourceTooDeep } from '../../errors/limits.js';

/** Memory that cannot be had is a RangeError too, so only the message tells them apart. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

/** Runs work that recurses over the syntax tree of `file`, and turns a stack overflow into `LIMIT_EXCEEDED`. */
export function refusingOverflow<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw isStackOverflow(error) ? sourceTooDeep(file) : error;
  }
}
