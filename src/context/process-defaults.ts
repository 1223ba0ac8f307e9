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
  /** In a build: how a host's thread or process is started. */
  launchHostThread?: (kind: ThreadKind) => Redirection;
  /** Told of each context as it starts, so that `--watch` can close it. */
  onContext?: (context: { close(): Promise<void> }) => void;
  openTrace?: (file: string) => Promise<TraceObserver>;
}

export const processDefaults: ProcessDefaults = {};
