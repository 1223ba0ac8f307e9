import { join, relative, sep } from 'node:path';
import type { FileSystem } from '../../model/sources.js';
import { diskFiles } from '../../scan/disk.js';
import { isInside } from '../../scan/file-kinds.js';
import type { BuiltStore } from './built-store.js';

const WILDCARDS: Readonly<Record<string, string>> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/**
 * The resources that a build holds. The disk is asked only for what belongs to the machine and not to the application:
 * `.env`, and absolute paths outside the project.
 */
export class BuiltFiles implements FileSystem {
  readonly #store: BuiltStore;
  readonly #root: string;
  readonly #presentRoot: string;

  /** `root` is the context's root when it was built, `presentRoot` the one that it has now. */
  constructor(store: BuiltStore, root: string, presentRoot: string) {
    this.#store = store;
    this.#root = root;
    this.#presentRoot = presentRoot;
  }

  isFile(path: string): boolean {
    const onDisk = this.#onDisk(path);
    return this.#positionOf(path) !== -1 || (onDisk !== undefined && diskFiles.isFile(onDisk));
  }

  read(path: string): Uint8Array | undefined {
    const position = this.#positionOf(path);
    if (position !== -1) return Buffer.from(this.#store.details.resources[position]!, 'base64');
    const onDisk = this.#onDisk(path);
    return onDisk === undefined ? undefined : diskFiles.read(onDisk);
  }

  glob(folder: string, pattern: string): string[] {
    const source = pattern.replaceAll(
      /\*\*\/?|\W/g,
      (token) => WILDCARDS[token] ?? token.replace(/[$()+.[\\\]^{|}]/, '\\$&'),
    );
    const matcher = new RegExp(`^${source}$`);
    const matchesIn = (base: string): string[] =>
      this.#store.index.resources.filter(
        (file) => isInside(base, file) && matcher.test(relative(base, file).replaceAll(sep, '/')),
      );
    return (
      this.#store
        .readingsOf(folder)
        .map(matchesIn)
        .find((files) => files.length > 0) ?? []
    );
  }

  /** The name under which the build holds a file, if it does. */
  heldAs(path: string): string | undefined {
    return this.#store.index.resources[this.#positionOf(path)];
  }

  #positionOf(path: string): number {
    const { resources } = this.#store.index;
    if (resources.length === 0) return -1;
    return (
      this.#store
        .readingsOf(path)
        .map((reading) => resources.indexOf(reading))
        .find((position) => position !== -1) ?? -1
    );
  }

  #onDisk(path: string): string | undefined {
    if (path === join(this.#root, '.env')) return join(this.#presentRoot, '.env');
    return this.#store.index.roots.some((root) => isInside(root, path)) ? undefined : path;
  }
}
