import type { Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { PlainOptions } from '../../model/options.js';
import { isFolder, realPathOf, statOf } from '../../scan/disk.js';
import { isScript, withForwardSlashes } from '../../scan/file-kinds.js';
import type { Inputs } from './protocol.js';
import { reaches, sourceOrSettingsTest } from './relevance.js';
import { WatchedFolder } from './watched-folder.js';

const REPLACEMENT_CHECK_MS = 500;

export type WatchOptions = PlainOptions & { readonly root: string };

/** Watches the sources and settings below the root and the scanned folders, and each file that the application has read. */
export class ProjectFiles {
  /** With all that lies below them. */
  readonly #trees = new Map<string, WatchedFolder>();
  /** Those of the inputs that lie in no tree. */
  readonly #folders = new Map<string, WatchedFolder>();
  readonly #inputs = new Set<string>();
  readonly #cache: string | undefined;
  readonly #isSourceOrSettings: (file: string) => boolean;
  readonly #onChange: (path: string) => void;
  readonly #timer = setInterval(() => this.#all.forEach((folder) => folder.followReplacement()), REPLACEMENT_CHECK_MS);
  /** When the application was last started, and when it has failed since. */
  #startedAt = Infinity;
  #failedAt = Infinity;
  #isClosed = false;

  constructor({ root, cache, scan = [], config = [], classpath = [] }: WatchOptions, onChange: (path: string) => void) {
    const realRoot = realPathOf(root) ?? root;
    this.#cache = cache ? resolve(realRoot, cache) : undefined;
    this.#isSourceOrSettings = sourceOrSettingsTest(config);
    this.#onChange = onChange;
    const fixedParts = [...scan, ...config, ...classpath].map((location) =>
      withForwardSlashes(location).replace(/[^/]*[*?{].*$/, ''),
    );
    for (const path of ['.', ...fixedParts]) if (isFolder(resolve(root, path))) this.#watchTree(resolve(root, path));
  }

  noteStart(): void {
    this.#startedAt = Date.now();
    this.#failedAt = Infinity;
  }

  noteFailure(): void {
    this.#failedAt = Date.now();
  }

  include({ files, folders }: Inputs): void {
    // The application reports once more as it ends.
    if (this.#isClosed) return;
    for (const folder of folders) this.#watchTree(folder);
    // A file may be a link, or lie in a folder that has become one.
    for (const file of files) for (const path of [file, realPathOf(file) ?? file]) this.#watchInput(path);
  }

  close(): void {
    clearInterval(this.#timer);
    for (const folder of this.#all) folder.close();
    this.#isClosed = true;
  }

  get #all(): WatchedFolder[] {
    return [...this.#trees.values(), ...this.#folders.values()];
  }

  #watchTree(named: string): void {
    const tree = realPathOf(named) ?? named;
    if (this.#isInTree(tree)) return;
    const enters = (folder: string): boolean => folder !== this.#cache && reaches(tree, folder);
    this.#trees.set(tree, this.#watchFolder(tree, enters));
  }

  #watchInput(file: string): void {
    if (this.#inputs.has(file)) return;
    this.#inputs.add(file);
    const folder = dirname(file);
    const isInTree = this.#isInTree(folder);
    if (isInTree && this.#isSourceOrSettings(file)) return;
    if (!isInTree && !this.#folders.has(folder)) this.#folders.set(folder, this.#watchFolder(folder));
    if (this.#isNewer(statOf(file))) this.#notice(file);
  }

  #watchFolder(top: string, enters: (folder: string) => boolean = () => false): WatchedFolder {
    // A file's name counts only inside a tree, and this one is noted as such after it has been listed.
    const found = (file: string, stats: Stats): void =>
      void (this.#isNewer(stats) && queueMicrotask(() => this.#notice(file)));
    return new WatchedFolder(top, { enters, found, changed: (file) => this.#notice(file) });
  }

  /** For a file that comes to be watched only after the application may have read it. */
  #isNewer(stats: Stats | undefined): boolean {
    return stats !== undefined && stats.ctimeMs > this.#startedAt;
  }

  #notice(file: string): void {
    const counts =
      this.#inputs.has(file) ||
      (this.#isSourceOrSettings(file) && this.#isInTree(dirname(file))) ||
      this.#isLinkToSources(file) ||
      this.#mayMendFailure(file);
    if (counts) this.#onChange(file);
  }

  /** What lies behind a link is watched by its real path, once the application has read it. */
  #isLinkToSources(path: string): boolean {
    return isFolder(path) && this.#isInTree(path);
  }

  /** An import that has led nowhere is no input, so any module that is written afterwards may be the missing one. */
  #mayMendFailure(file: string): boolean {
    return (isScript(file) || file.endsWith('.json')) && (statOf(file)?.ctimeMs ?? 0) > this.#failedAt;
  }

  #isInTree(folder: string): boolean {
    for (const tree of this.#trees.keys()) if (reaches(tree, folder)) return true;
    return false;
  }
}
