import type { Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { PlainOptions } from '../../model/options.js';
import { isFolder, realPathOf, statOf } from '../../scan/disk.js';
import { isAtOrInside, isScript, withForwardSlashes } from '../../scan/file-kinds.js';
import type { Inputs } from './protocol.js';
import { reaches, sourceOrSettingsTest } from './relevance.js';
import { type FolderListener, WatchedFolder } from './watched-folder.js';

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
  readonly #timer = setInterval(() => this.#followReplacements().forEach(this.#onChange), REPLACEMENT_CHECK_MS);
  /** When the application was last started, and when it has failed since. */
  #startedAt = Infinity;
  #failedAt = Infinity;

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

  async ready(): Promise<void> {
    await Promise.all([...this.#trees.values()].map(({ ready }) => ready));
  }

  noteStart(): void {
    // This start sees a folder that has just been replaced, which then needs no other.
    this.#followReplacements();
    this.#startedAt = Date.now();
    this.#failedAt = Infinity;
  }

  noteFailure(): void {
    this.#failedAt = Date.now();
  }

  include({ files, folders }: Inputs): void {
    for (const folder of folders) this.#watchTree(folder);
    for (const file of files) this.#watchInput(file);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await Promise.all([...this.#trees.values(), ...this.#folders.values()].map((folder) => folder.close()));
  }

  #watchTree(named: string): void {
    const tree = realPathOf(named) ?? named;
    if (this.#isInTree(tree)) return;
    const skipsFolder = (folder: string): boolean => folder === this.#cache || !reaches(tree, folder);
    this.#trees.set(tree, new WatchedFolder(tree, true, this.#listener(tree, skipsFolder)));
  }

  #watchInput(file: string): void {
    if (this.#inputs.has(file)) return;
    this.#inputs.add(file);
    const folder = dirname(file);
    const isInTree = this.#isInTree(folder);
    if (isInTree && isScript(file)) return;
    if (!isInTree && !this.#folders.has(folder)) {
      const listener = this.#listener(folder, () => true);
      this.#folders.set(folder, new WatchedFolder(folder, false, listener));
    }
    const real = realPathOf(file);
    if (real === undefined) return;
    this.#noticeIfNewer(file, statOf(file));
    this.#watchInput(real);
  }

  /** Every file is watched, since any may turn out to be an input. */
  #listener(top: string, skipsFolder: (folder: string) => boolean): FolderListener {
    return {
      skips: (path, stats) => stats.isDirectory() && !isAtOrInside(path, top) && skipsFolder(path),
      found: (file, stats) => this.#noticeIfNewer(file, stats),
      changed: (file) => this.#notice(file),
    };
  }

  /** For a file that comes to be watched only after the application may have read it. */
  #noticeIfNewer(file: string, stats: Stats | undefined): void {
    if (stats !== undefined && stats.ctimeMs > this.#startedAt) this.#notice(file);
  }

  #notice(file: string): void {
    const counts =
      this.#inputs.has(file) ||
      (this.#isSourceOrSettings(file) && this.#isInTree(dirname(file))) ||
      this.#mayMendFailure(file);
    if (counts) this.#onChange(file);
  }

  /** An import that has led nowhere is no input, so any module that is written afterwards may be the missing one. */
  #mayMendFailure(file: string): boolean {
    return (isScript(file) || file.endsWith('.json')) && (statOf(file)?.ctimeMs ?? 0) > this.#failedAt;
  }

  #isInTree(folder: string): boolean {
    for (const tree of this.#trees.keys()) if (reaches(tree, folder)) return true;
    return false;
  }

  #followReplacements(): string[] {
    const all = [...this.#trees, ...this.#folders];
    return all.filter(([, folder]) => folder.followReplacement()).map(([path]) => path);
  }
}
