import { isPromise } from 'node:util/types';
import type { MaybeAsync } from './basics.js';

/** Work that yields what users' code returned, and gets it back settled. */
export type Task<T = void> = Generator<unknown, T, unknown>;

/** Runs a task synchronously for as long as it yields no promise. An object that merely has a `then` is none. */
export function runTask<T>(task: Task<T>, step: IteratorResult<unknown, T> = task.next()): MaybeAsync<T> {
  let current = step;
  while (!current.done && !isPromise(current.value)) current = task.next(current.value);
  if (current.done) return current.value;
  return (current.value as Promise<unknown>).then(
    (value) => runTask(task, task.next(value)),
    (error) => runTask(task, task.throw(error)),
  );
}
