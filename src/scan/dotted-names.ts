import { basename, dirname, join, relative } from 'node:path';
import type { SourceOptions } from '../model/sources.js';
import { realPathOf } from './disk.js';
import { isInside, isInstalled } from './file-kinds.js';
import type { Resolver } from './resolution/resolver.js';

/** Names modules as Java names packages: `shop.billing` for shop/billing.ts below a classpath root. */
export class DottedNames {
  readonly #roots: readonly string[];
  readonly #resolver: Resolver;
  readonly #folderNames = new Map<string, string[]>();

  constructor({ classpath }: Pick<SourceOptions, 'classpath'>, resolver: Resolver) {
    // The deepest root wins, so that src/ is in no name.
    this.#roots = classpath.map((root) => realPathOf(root) ?? root).sort((a, b) => b.length - a.length);
    this.#resolver = resolver;
  }

  nameOf(file: string): string {
    const folder = dirname(file);
    let above = this.#folderNames.get(folder);
    if (above === undefined) this.#folderNames.set(folder, (above = this.#segmentsAbove(file)));
    const stem = basename(file).replace(/(?:\.d)?\.\w+$/, '');
    return (stem === 'index' ? above : [...above, stem]).join('.');
  }

  #segmentsAbove(file: string): string[] {
    const root = this.#roots.find((folder) => isInside(folder, file) && !isInstalled(file.slice(folder.length)));
    if (root !== undefined) return segmentsOf(relative(root, dirname(file)));
    const { packageFolder, packageName = '' } = this.#resolver.projectOf(file);
    if (packageFolder === undefined) return [];
    const top = ['src', 'dist', 'lib']
      .map((name) => join(packageFolder, name))
      .find((folder) => isInside(folder, file));
    return [...segmentsOf(packageName.replace(/^@/, '')), ...segmentsOf(relative(top ?? packageFolder, dirname(file)))];
  }
}

function segmentsOf(path: string): string[] {
  return path.split(/[\\/]/).filter((segment) => segment !== '');
}
