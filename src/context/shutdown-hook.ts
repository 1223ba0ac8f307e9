import { constants } from 'node:os';
import type { ContextParts } from './parts.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
type Signal = (typeof SIGNALS)[number];

export const DEFAULT_SHUTDOWN_TIMEOUT_MS = 10_000;

interface Hook {
  readonly parts: () => ContextParts;
  readonly timeoutMs: number;
}

/** One listener a signal serves all contexts, so that the process ends only when the last has closed. */
const hooks = new Map<object, Hook>();

export function addShutdownHook(context: object, hook: Hook): void {
  if (hooks.size === 0) for (const signal of SIGNALS) process.on(signal, shutDown);
  hooks.set(context, hook);
}

export function removeShutdownHook(context: object): void {
  if (hooks.delete(context) && hooks.size === 0) stopListening();
}

/** A second signal finds no listener, and ends the process at once. */
async function shutDown(signal: Signal): Promise<void> {
  stopListening();
  let isClean = true;
  // Children register after their parents, and must close before them.
  for (const hook of [...hooks.values()].reverse()) isClean = (await closeInTime(hook)) && isClean;
  process.exit(isClean ? 128 + constants.signals[signal] : 1);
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

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, shutDown);
}
