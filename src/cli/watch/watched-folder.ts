// The usual libraries each lose some kind of replaced folder: see "Watching" in docs/architecture.md.

import { type FSWatcher, lstatSync, readdirSync, type Stats, watch } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { formatPath, messageOf } from '../../errors/format.js';
import { type Stamp, stampOf } from '../../scan/cache/stamps.js';
import { statOf } from '../../scan/disk.js';

/** The folder is gone again, or is somebody else's. */
const NOT_WORTH_A_WARNING = new Set(['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM']);

export interface FolderListener {
  /** Whether a folder below is watched too. */
  enters(folder: string): boolean;
  /** A file that was there when the watching began. */
  found(file: string, stats: Stats): void;
  /** A file or link was added, changed or removed. */
  changed(file: string): void;
}

interface Listing {
  readonly watcher: FSWatcher | undefined;
  /** By path. */
  readonly files: Map<string, Stamp>;
  readonly folders: Set<string>;
}

type Visit = (file: string, stats: Stats) => void;

/**
 * What lies at a path and below it. The system watches a folder and not its path, so whenever a folder's name comes up,
 * all below it is watched anew and compared with what was there.
 */
export class WatchedFolder {
  readonly #top: string;
  readonly #listener: FolderListener;
  readonly #listings = new Map<string, Listing>();
  #identity: string | undefined;
  #hasWarned = false;

  constructor(top: string, listener: FolderListener) {
    this.#top = top;
    this.#listener = listener;
    this.#open(top, listener.found);
  }

  /** Nothing tells of a folder further up that is swapped for another, or of the top's return, so this is called now and then. */
  followReplacement(): void {
    if (identityOf(statOf(this.#top)) !== this.#identity) this.#renew(this.#top);
  }

  close(): void {
    this.#close(this.#top, new Map());
  }

  /** Lists a folder only once it is watched, so that no file slips between the two. */
  #open(path: string, visit: Visit): void {
    const isTop = path === this.#top;
    const stats = isTop ? statOf(path) : linkStatOf(path);
    if (isTop) this.#identity = identityOf(stats);
    if (stats === undefined) return;
    const parent = this.#listings.get(dirname(path));
    if (!stats.isDirectory()) {
      parent?.files.set(path, stampOf(stats));
      return visit(path, stats);
    }
    if (!isTop && !this.#listener.enters(path)) return;
    parent?.folders.add(path);
    this.#listings.set(path, { watcher: this.#watch(path), files: new Map(), folders: new Set() });
    for (const name of namesIn(path)) this.#open(join(path, name), visit);
  }

  /** Adds the files that it forgets to `forgotten`. */
  #close(path: string, forgotten: Map<string, Stamp>): void {
    const [parent, listing] = [this.#listings.get(dirname(path)), this.#listings.get(path)];
    const stamp = parent?.files.get(path);
    if (stamp !== undefined) forgotten.set(path, stamp);
    parent?.files.delete(path);
    parent?.folders.delete(path);
    if (listing === undefined) return;
    listing.watcher?.close();
    for (const inner of [...listing.files.keys(), ...listing.folders]) this.#close(inner, forgotten);
    this.#listings.delete(path);
  }

  #renew(path: string): void {
    const before = new Map<string, Stamp>();
    this.#close(path, before);
    this.#open(path, (file, stats) => {
      if (before.get(file) !== stampOf(stats)) this.#listener.changed(file);
      before.delete(file);
    });
    for (const file of before.keys()) this.#listener.changed(file);
  }

  #notice(folder: string, kind: string, name: string | null): void {
    // A folder that is removed or moved tells of that under its own name, and only the top has no parent to tell too.
    const isOfItself = name === null || (folder === this.#top && kind === 'rename' && name === basename(folder));
    const path = isOfItself ? folder : join(folder, name);
    // Windows tells of a change in a folder to its parent as well.
    if (isOfItself || kind === 'rename' || !this.#listings.has(path)) this.#renew(path);
  }

  #watch(folder: string): FSWatcher | undefined {
    try {
      const watcher = watch(folder, (kind, name) => this.#notice(folder, kind, name));
      return watcher.on('error', () => this.#renew(folder));
    } catch (error) {
      if (this.#hasWarned || NOT_WORTH_A_WARNING.has((error as NodeJS.ErrnoException).code ?? '')) return undefined;
      this.#hasWarned = true;
      const reason = messageOf(error);
      console.error(`Changes in ${formatPath(folder)} go unnoticed: ${reason}. Raise the system's limit of watches.`);
      return undefined;
    }
  }
}

function identityOf(stats: Stats | undefined): string | undefined {
  return stats && `${stats.dev}:${stats.ino}`;
}

function linkStatOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
