// What the watcher and the application's process say to each other.

import type { StopSignal } from '../../context/signals.js';

/** How long the application's own signal handler may take. */
export const HANDLER_TIME_MS = 10_000;
/** How long an application may take to end. Its contexts get what a handler that hangs has left of it. */
export const ENDING_TIME_MS = HANDLER_TIME_MS + 2000;

export interface Inputs {
  readonly files: readonly string[];
  /** Those that were scanned. */
  readonly folders: readonly string[];
}

export type WatcherMessage =
  | { readonly roastery: 'start'; readonly folder: string }
  | { readonly roastery: 'end'; readonly signal: StopSignal };

export type ApplicationMessage = Inputs & { readonly roastery: 'inputs' };
