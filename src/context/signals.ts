// Listening for SIGINT and SIGTERM beside the application's own listeners, and those of its libraries.

import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
export type StopSignal = (typeof STOP_SIGNALS)[number];

/** One signal may arrive twice: `npm run` passes on the Ctrl+C that its child got too, and some handlers raise it again. */
const ECHO_MS = 25;

const ownListeners = new WeakSet<object>();

/**
 * Calls `stop` for the first signal, and listens no more. `isHandled` says that the application listens too,
 * so that without us it would have gone on. Returns the function that calls it off.
 */
export function onStopSignal(stop: (signal: StopSignal, isHandled: boolean) => void): () => void {
  let isHandled: boolean | undefined;
  const stopListening = (): void => STOP_SIGNALS.forEach((signal) => process.off(signal, listener));
  const listener = async (signal: StopSignal): Promise<void> => {
    const isEcho = isHandled !== undefined;
    isHandled = hasHandler(signal);
    if (isEcho) return;
    // The listener stays meanwhile: signal-exit ends the process at once if it finds itself alone.
    await sleep(ECHO_MS);
    await nextTurn(); // A handler may have blocked for longer, and Node runs timers before it reads signals.
    stopListening();
    stop(signal, isHandled);
  };
  for (const signal of STOP_SIGNALS) listenFirst(signal, listener);
  return () => isHandled ?? stopListening();
}

/** Tells of a signal that somebody listens for, and changes nothing of what it does. */
export function noticeStopSignal(notice: () => void): void {
  const listener = (signal: StopSignal): void => {
    process.off(signal, listener);
    notice();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  // Not from the start, because a process with no listener can be ended even in an endless loop.
  process.on('newListener', (event: string | symbol, added: object) => {
    const signal = STOP_SIGNALS.find((known) => known === event);
    if (signal && added !== listener && !process.listeners(signal).includes(listener as never))
      listenFirst(signal, listener);
  });
}

/** First, because a `once` listener is gone as soon as it has been called, and could not be counted. */
function listenFirst(signal: StopSignal, listener: (signal: StopSignal) => unknown): void {
  ownListeners.add(listener);
  process.prependListener(signal, listener as NodeJS.SignalsListener);
}

/** The listeners of signal-exit do not count, since they only watch. Versions 3 and 4 each publish their number. */
export function hasHandler(signal: StopSignal): boolean {
  const emitters: ({ count?: number } | undefined)[] = [
    Reflect.get(process, '__signal_exit_emitter__'),
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
  ];
  const watching = emitters.reduce((sum, emitter) => sum + (emitter?.count ?? 0), 0);
  return process.listeners(signal).filter((listener) => !ownListeners.has(listener)).length > watching;
}
