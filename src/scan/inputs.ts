/** What an application rests on beside the modules that it runs. Nobody listens but `--watch`. */
export interface InputListener {
  /** A file that was read, or looked for in vain. */
  file(path: string): void;
  /** A folder whose sources were listed. */
  folder(path: string): void;
}

/** The environment variable in which the watcher gives the application its own process id. */
export const WATCHED = 'ROASTERY_WATCHED';

export const inputs: { listener?: InputListener } = {};

/** This process is the application that `--watch` has started. */
export function isWatched(): boolean {
  return process.env[WATCHED] === String(process.ppid);
}
