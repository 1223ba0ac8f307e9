import { AsyncLocalStorage } from 'node:async_hooks';
import { Creation, type Ties } from './creation.js';

/** Generated code, which has no creations until somebody needs them. */
export interface Interruptible {
  /** Makes them, and returns the innermost. The interpreter goes on with them after the step that is under way. */
  interrupt(): Creation;
}

/** What is being made on this thread. It serves all contexts, because a chain may pass from a child into its parent. */
export const thread = {
  running: undefined as Creation | Interruptible | undefined,
  /** The instruction that generated code is at. */
  at: 0,
  /** How many creations wait for a promise of the user's. */
  waitingForUsers: 0,
};

/** Tells whose factory or init method is calling after an `await`. It slows every promise, so it is off when idle. */
const awaiting = new AsyncLocalStorage<Ties['handle']>();
let isSwitchOffQueued = false;

/** The creation on whose behalf the caller is running, if any. */
export function currentCreation(): Creation | undefined {
  const { running } = thread;
  if (running !== undefined && !Creation.is(running)) return running.interrupt();
  const creation = running ?? (thread.waitingForUsers === 0 ? undefined : awaiting.getStore()?.creation);
  return creation?.state === 'running' ? creation : undefined;
}

/** The context is about to change, so generated code must not go on. */
export function interruptGeneratedCode(): void {
  if (thread.running !== undefined) currentCreation();
}

/** Runs code of the user's that may go on after an `await`, on behalf of the handle's creation. */
export function follow<A extends unknown[], T>(handle: Ties['handle'], call: (...args: A) => T, ...args: A): T {
  switchOffWhenIdle();
  return awaiting.run(handle, call, ...args);
}

export function switchOffWhenIdle(): void {
  if (isSwitchOffQueued) return;
  isSwitchOffQueued = true;
  queueMicrotask(() => {
    isSwitchOffQueued = false;
    if (thread.waitingForUsers === 0) awaiting.disable();
  });
}
