import { isPromise } from 'node:util/types';
import { ContainerError } from '../errors/container-error.js';
import { userCodeFailed } from '../errors/creation.js';
import { SLOW_AFTER_MS } from '../factory/machine/watchdog.js';
import type { Logger } from '../model/sources.js';

/** Calls a bean that exists, for a step of refresh. `what` is "The method start() of 'pump'". */
export async function callBack(logger: Logger, bean: string, what: string, call: () => unknown): Promise<void> {
  try {
    const result = call();
    if (isPromise(result)) await watched(logger, () => what, result);
  } catch (error) {
    throw error instanceof ContainerError ? error : userCodeFailed(what, error, bean === '' ? [] : [{ bean }]);
  }
}

/** Nothing hangs silently: a wait that goes on for long is logged. */
export async function watched<T>(logger: Logger, what: () => string, promise: Promise<T>): Promise<T> {
  const timer = setTimeout(
    () => logger.warn({}, `${what()} is still running after ${SLOW_AFTER_MS / 1000} s`),
    SLOW_AFTER_MS,
  );
  try {
    return await promise;
  } finally {
    clearTimeout(timer);
  }
}
