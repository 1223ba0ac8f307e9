import { type FSWatcher, watch } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { PlainOptions } from '../model/options.js';
import { isFolder, listFolder, realPathOf } from '../scan/disk.js';
import { isInstalled, isScript, withForwardSlashes } from '../scan/file-kinds.js';

/** An editor or a checkout changes several files in a burst. */
const QUIET_MS = 100;
const SETTINGS = /\.(?:xml|ya?ml|properties)$|^\.env|^(?:package|[jt]sconfig.*|roastery\.config|application.*)\.json$/;
const IGNORED_FOLDER = /^(?:node_modules|coverage|\..*)$/;

/** Watches folder by folder: Node's recursive watching would descend into node_modules, and on Linux opens every file. */
export class FolderWatcher {
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #cache: string | undefined;
  /** Other JSON is not watched, since the application may write it. */
  readonly #beanFiles: RegExp[];
  #changed: string | undefined;
  #wake: (() => void) | undefined;

  constructor({ root, cache, scan = [], config = [], classpath = [] }: PlainOptions & { root: string }) {
    this.#cache = cache ? resolve(root, cache) : undefined;
    this.#beanFiles = config.map((location) => {
      const name = basename(withForwardSlashes(location).replace(/^classpath\*?:/, ''));
      return new RegExp(`^${name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`);
    });
    const fixedParts = [...scan, ...config, ...classpath].map((location) =>
      withForwardSlashes(location).replace(/[^/]*[*?{].*$/, ''),
    );
    for (const path of ['.', ...fixedParts]) this.#watchTree(realPathOf(resolve(root, path)) ?? root);
  }

  /** Also watches the folders of these files. */
  include(files: readonly string[]): void {
    for (const file of files) if (!isInstalled(file)) this.#watchTree(dirname(file));
  }

  /** The first file that has changed since the last call, once the changes have paused. */
  async nextChange(): Promise<string> {
    if (this.#changed === undefined) await new Promise<void>((wake) => (this.#wake = wake));
    const first = this.#changed!;
    while (this.#changed !== undefined) {
      this.#changed = undefined;
      await delay(QUIET_MS);
    }
    return first;
  }

  close(): void {
    for (const watcher of this.#watchers.values()) watcher.close();
  }

  #watchTree(folder: string): void {
    if (this.#watchers.has(folder) || folder === this.#cache || !isFolder(folder)) return;
    const watcher = watch(folder, (_, name) => this.#notice(join(folder, name ?? '')));
    this.#watchers.set(
      folder,
      watcher.on('error', () => this.#forget(folder)),
    );
    for (const entry of listFolder(folder)) {
      if (entry.isDirectory() && !IGNORED_FOLDER.test(entry.name)) this.#watchTree(join(folder, entry.name));
    }
  }

  #forget(folder: string): void {
    this.#watchers.get(folder)?.close();
    this.#watchers.delete(folder);
  }

  #notice(path: string): void {
    const name = basename(path);
    let matters = isScript(name) || SETTINGS.test(name) || this.#beanFiles.some((pattern) => pattern.test(name));
    if (this.#watchers.has(path) && !isFolder(path)) {
      this.#forget(path);
      matters = true;
    } else if (!this.#watchers.has(path) && !IGNORED_FOLDER.test(name) && isFolder(path)) {
      this.#watchTree(path);
      matters = path !== this.#cache && listFolder(path).some((entry) => entry.isDirectory() || isScript(entry.name));
    }
    if (!matters) return;
    this.#changed ??= path;
    this.#wake?.();
  }
}
