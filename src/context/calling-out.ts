import { AsyncLocalStorage } from 'node:async_hooks';

/** A step of refresh or close that is waiting for the user's listeners, `Lifecycle` beans or destroy methods. */
interface Call {
  /** Emptied at the end, since timers and sockets keep this object alive. */
  context: object | undefined;
  readonly outer: Call | undefined;
}

/** It slows every promise, so it is off when idle. */
const calls = new AsyncLocalStorage<Call>();
let running = 0;

export async function callOut(context: object, step: () => Promise<void>): Promise<void> {
  const call: Call = { context, outer: calls.getStore() };
  running++;
  try {
    await calls.run(call, step);
  } finally {
    call.context = undefined;
    if (--running === 0) calls.disable();
  }
}

/** Whether the context is waiting for the caller, which therefore must not wait for the context. */
export function isCalledBy(context: object): boolean {
  for (let call = calls.getStore(); call !== undefined; call = call.outer) if (call.context === context) return true;
  return false;
}
