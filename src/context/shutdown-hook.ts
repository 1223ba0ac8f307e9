import { AsyncResource } from 'node:async_hooks';
import { constants } from 'node:os';
import type { ContextParts } from './parts.js';
import { onStopSignal, STOP_SIGNALS, type StopSignal } from './signals.js';

export const DEFAULT_SHUTDOWN_TIMEOUT_MS = 10_000;
/** A timer with a longer delay fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** How long a slow reader of the output may put off the exit. */
const FLUSH_MS = 1000;

interface Context {
  readonly parent: Context | undefined;
}

interface Hook {
  readonly parts: () => ContextParts;
  readonly timeoutMs: number;
}

/** One listener a signal serves all contexts, so that the process ends only when the last has closed. */
const hooks = new Map<Context, Hook>();
let stopListening: (() => void) | undefined;
let isShuttingDown = false;
/** The longest of the hooks' limits. It is kept apart, because the application's handler may close their contexts first. */
let handlerTimeoutMs = 0;

/**
 * Node calls a signal's listeners in the async context of whoever first listened. If that was a bean during the refresh,
 * `close()` would count as its call, and not wait. It still works once it is destroyed, and jest then sees no open handle.
 */
const outsideAnyBean = new AsyncResource('roastery.shutdown').emitDestroy();

export function addShutdownHook(context: Context, hook: Hook): void {
  const timeoutMs = Math.min(hook.timeoutMs, LONGEST_TIMER_MS);
  if (hooks.size === 0 && !isShuttingDown) stopListening = onStopSignal(outsideAnyBean.bind(shutDown));
  hooks.set(context, { ...hook, timeoutMs });
  handlerTimeoutMs = Math.max(handlerTimeoutMs, timeoutMs);
}

export function removeShutdownHook(context: Context): void {
  if (hooks.delete(context) && hooks.size === 0) stopListening?.();
}

async function shutDown(signal: StopSignal, isHandled: boolean): Promise<void> {
  if (isShuttingDown) return;
  isShuttingDown = true;
  exitOnSecondSignal();
  if (!(await closeAll())) await exit(1);
  else if (isHandled) leaveToHandler(statusFor(signal));
  else await exit(statusFor(signal));
}

/** With no listener the system ends the process, even while a destroy method blocks the thread. */
function exitOnSecondSignal(): void {
  for (const signal of STOP_SIGNALS)
    if (process.listenerCount(signal) > 0) process.on(signal, () => process.exit(statusFor(signal)));
}

/** Children before their parents, and otherwise the last to register first. A hook may be added meanwhile. */
async function closeAll(): Promise<boolean> {
  let isClean = true;
  while (hooks.size > 0) {
    const [context, hook] = [...hooks].findLast(([candidate]) => !hasHookedDescendant(candidate))!;
    isClean = (await closeInTime(hook)) && isClean;
    hooks.delete(context);
  }
  return isClean;
}

function hasHookedDescendant(ancestor: Context): boolean {
  const descends = ({ parent }: Context): boolean => parent !== undefined && (parent === ancestor || descends(parent));
  return [...hooks.keys()].some(descends);
}

function closeInTime({ parts, timeoutMs }: Hook): Promise<boolean> {
  const { facade, factory, lifecycle, logger } = parts();
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      const bean = factory.singletons.destroying ?? lifecycle.stopping ?? factory.creator.stillStarting;
      const culprit = bean === undefined ? 'a listener' : `the bean '${bean}'`;
      logger.error({ bean }, `The context did not close within ${timeoutMs} ms: it is waiting for ${culprit}`);
      resolve(false);
    }, timeoutMs);
    void facade.close().finally(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

/** The application's own handler may still be at work, and may choose the status. One that only logs must not keep the process alive. */
function leaveToHandler(status: number): void {
  process.once('beforeExit', () => (process.exitCode ??= status));
  setTimeout(() => void exit(Number(process.exitCode ?? status)), handlerTimeoutMs).unref();
}

/** `process.exit` drops what a pipe has not taken yet. */
async function exit(status: number): Promise<void> {
  setTimeout(() => process.exit(status), FLUSH_MS);
  for (const stream of [process.stdout, process.stderr])
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  process.exit(status);
}

function statusFor(signal: StopSignal): number {
  return 128 + constants.signals[signal];
}
