import { setTimeout as sleep } from 'node:timers/promises';

/** Half of the shutdown hook's default limit, which leaves the other beans time to close. */
const CONNECTED_MS = 5000;
/** Enough to finish a connection that is being made. */
const UNCONNECTED_MS = 1000;
const POLL_MS = 5;

/** Waits for a client's pending work, and says whether it ended in time. The clients have no event for that. */
export async function drain(isDone: () => boolean, isConnected = (): boolean => true): Promise<boolean> {
  const start = process.uptime();
  while (!isDone()) {
    if ((process.uptime() - start) * 1000 > (isConnected() ? CONNECTED_MS : UNCONNECTED_MS)) return false;
    await sleep(POLL_MS);
  }
  return true;
}

/** As `drain`, for one request. An error is an answer too. */
export function isAnswered(request: Promise<unknown>, isConnected?: () => boolean): Promise<boolean> {
  let isSettled = false;
  void Promise.allSettled([request]).then(() => (isSettled = true));
  return drain(() => isSettled, isConnected);
}

export function stillBusy(outcome: string): Error {
  return new Error(
    `The client was still busy after ${CONNECTED_MS / 1000} s, so ${outcome}. ` +
      "End its work in a destroy method of the bean that uses it, or give it `destroyMethod: ''` if it is shared.",
  );
}
