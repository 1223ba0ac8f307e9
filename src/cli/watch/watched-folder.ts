import type { Stats } from 'node:fs';
import { normalize } from 'node:path';
import { FSWatcher } from 'chokidar';
import { formatPath, messageOf } from '../../errors/format.js';
import { statOf } from '../../scan/disk.js';

export interface FolderListener {
  /** Whether a file or folder below is left unwatched. */
  skips(path: string, stats: Stats): boolean;
  /** A file that was there when the watching began. */
  found(file: string, stats: Stats): void;
  /** A file was added, changed or removed. */
  changed(file: string): void;
}

/** One folder, under its path: it may be replaced, or be missing for a while. */
export class WatchedFolder {
  readonly #path: string;
  readonly #isDeep: boolean;
  readonly #listener: FolderListener;
  #identity: string | undefined;
  #watcher: FSWatcher | undefined;
  #hasWarned = false;
  /** Settles once all that is in the folder is watched. */
  ready: Promise<void> = Promise.resolve();

  constructor(path: string, isDeep: boolean, listener: FolderListener) {
    this.#path = path;
    this.#isDeep = isDeep;
    this.#listener = listener;
    this.#open();
  }

  /** The system watches a folder and not its path, so it says nothing when one further up is swapped for another. */
  followReplacement(): boolean {
    if (identityOf(this.#path) === this.#identity) return false;
    void this.close();
    this.#open();
    return true;
  }

  async close(): Promise<void> {
    await this.#watcher?.close();
  }

  #open(): void {
    this.#identity = identityOf(this.#path);
    this.#watcher = undefined;
    if (this.#identity === undefined) return;
    const listener = this.#listener;
    const watcher = (this.#watcher = new FSWatcher({
      ignored: (path, stats) => stats !== undefined && listener.skips(normalize(path), stats),
      ...(!this.#isDeep && { depth: 0 }),
      // The application reports the real paths behind links, and an atomic save needs no other care than any burst.
      followSymlinks: false,
      atomic: false,
      ignorePermissionErrors: true,
    }));
    let isReady = false;
    this.ready = new Promise((resolve) => watcher.once('ready', () => ((isReady = true), resolve())));
    watcher.on('add', (file, stats) => (isReady || !stats ? listener.changed(file) : listener.found(file, stats)));
    watcher.on('change', (file) => listener.changed(file));
    watcher.on('unlink', (file) => listener.changed(file));
    watcher.on('error', (error) => this.#warn(error));
    watcher.add(this.#path);
  }

  #warn(error: unknown): void {
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    console.error(
      `Changes in ${formatPath(this.#path) || '.'} may go unnoticed: ${messageOf(error)}. ` +
        "Raise the system's limit of watched files, or set CHOKIDAR_USEPOLLING=1.",
    );
  }
}

function identityOf(folder: string): string | undefined {
  const stats = statOf(folder);
  return stats?.isDirectory() ? `${stats.dev}:${stats.ino}` : undefined;
}
