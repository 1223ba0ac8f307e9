import type { Redirection, ThreadKind } from '../loader/runtime/threads.js';
import type { PlainOptions } from '../model/options.js';
import type { SourceOptions, Sources } from '../model/sources.js';
import type { TraceObserver } from '../model/trace.js';

/** What the command, a build or a host thread decides for all the contexts that the application goes on to create. */
export interface ProcessDefaults {
  /** Used where a context's own options are silent: roastery.config.json under `roastery run`. */
  fallback?: PlainOptions;
  /** Wins over a context's own options: the command's flags. `properties` are merged. */
  forced?: PlainOptions & { trace?: string };
  /** Answers in place of the disk. */
  openSources?: (options: SourceOptions) => Sources;
  /** Holds each context from its start until its beans are destroyed, so that `--watch` can close it. */
  openContexts?: Set<{ close(): Promise<void> }>;
  /** In a build: how a host's thread or process is started. */
  launchHostThread?: (kind: ThreadKind) => Redirection;
  openTrace?: (file: string) => Promise<TraceObserver>;
}

export const processDefaults: ProcessDefaults = {};
