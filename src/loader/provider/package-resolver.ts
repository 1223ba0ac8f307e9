import { basename, dirname, join, resolve, sep } from 'node:path';
import type * as Oxc from 'oxc-resolver';
import { requireLibrary } from '../../model/libraries.js';
import { witnessContent, witnessesHold, witnessLink } from '../../scan/cache/witnesses.js';
import { foldersUpFrom, readJson } from '../../scan/disk.js';
import { installedPackageOf, isInside, isInstalled } from '../../scan/file-kinds.js';
import { nodeConditions, nodeFlags } from '../../scan/resolution/node-flags.js';
import { witnessInstall } from '../../scan/resolution/plug-and-play.js';
import type { Way } from '../../scan/resolution/resolver.js';
import { packageNameOf } from '../../scan/resolution/specifiers.js';
import type { Manifest } from '../../scan/resolution/manifests.js';
import type { ModuleCache } from '../cache/module-cache.js';
import { noPackageResolutions, type PackageResolutions } from '../cache/module-table.js';
import type { Description } from '../compiler/compile.js';

/** Follows the imports of installed packages exactly as Node does, and remembers the answers until something is installed. */
export class PackageResolver {
  readonly #cache: ModuleCache;
  #known: PackageResolutions | undefined;
  #engine: Oxc.ResolverFactory | undefined;
  readonly #witnessed = new Set<string>();

  constructor(cache: ModuleCache) {
    this.#cache = cache;
  }

  /** The remembered answer. */
  recall(way: Way, fromFile: string, specifier: string): string | undefined {
    const targets = this.#resolutions[way][folderOf(fromFile)];
    return targets !== undefined && Object.hasOwn(targets, specifier) ? targets[specifier] : undefined;
  }

  /** What lies outside node_modules is the application's, and may change at any time. */
  remember(way: Way, fromFile: string, specifier: string, target: string): string {
    const folder = folderOf(fromFile);
    if (!isInstalled(target) || this.#cache.folder === undefined) return target;
    this.#witnessRoute(folder, specifier, target);
    (this.#resolutions[way][folder] ??= {})[specifier] = target;
    this.#cache.markChanged();
    return target;
  }

  /** Node has no public way to ask this for another module. */
  findImport(fromFile: string, specifier: string): string | undefined {
    const { ResolverFactory } = requireLibrary<typeof Oxc>('oxc-resolver');
    this.#engine ??= new ResolverFactory({
      conditionNames: [...nodeConditions(), 'import'],
      fullySpecified: true,
      nodePath: false,
    });
    const isLiteral = /[?#]/.test(specifier.slice(1)) && packageNameOf(specifier) === undefined;
    const place = resolve(dirname(fromFile), specifier);
    return isLiteral
      ? this.#engine.sync(dirname(place), `./${basename(place)}`).path
      : this.#engine.sync(dirname(fromFile), specifier).path;
  }

  /** What its name or its package says. Undefined where only its syntax can tell. */
  formatOf(file: string): Description['format'] | undefined {
    if (!file.endsWith('.js')) return file.endsWith('.mjs') ? 'module' : 'commonjs';
    const type = this.#typeIn(folderOf(file));
    return type === 'module' || type === 'commonjs' ? type : undefined;
  }

  get #resolutions(): PackageResolutions {
    if (this.#known !== undefined) return this.#known;
    const { table } = this.#cache;
    const symlinks = nodeFlags().includes('--preserve-symlinks') || process.env.NODE_PRESERVE_SYMLINKS;
    const signature = JSON.stringify([process.version, nodeConditions(), process.env.NODE_PATH, symlinks]);
    if (
      table.packages.signature !== signature ||
      !witnessesHold(table.packages.witnesses, () => this.#cache.markChanged())
    )
      table.packages = noPackageResolutions(signature);
    return (this.#known = table.packages);
  }

  #typeIn(folder: string): string {
    const { types, witnesses } = this.#resolutions;
    if (types[folder] !== undefined) return types[folder];
    const path = join(folder, 'package.json');
    const manifest = witnessContent(witnesses, path) ? (readJson<Manifest>(path) ?? {}) : undefined;
    const isTop = basename(dirname(folder)) === 'node_modules' || dirname(folder) === folder;
    this.#cache.markChanged();
    return (types[folder] = manifest !== undefined || isTop ? (manifest?.type ?? '') : this.#typeIn(dirname(folder)));
  }

  /** Notes each place where an install, an update or a patch could make the specifier mean another file. */
  #witnessRoute(folder: string, specifier: string, target: string): void {
    const { witnesses } = this.#resolutions;
    this.#typeIn(folder);
    const name = packageNameOf(specifier);
    const top = installedPackageOf(target);
    const place = name === undefined ? resolve(folder, specifier) : join(top ?? '', specifier.slice(name.length));
    if (
      place !== top &&
      place !== target &&
      `${place}.js` !== target &&
      (name === undefined || isInside(place, target))
    ) {
      // Node tried other names first, which a new file, or the package.json of a folder, could change.
      witnessContent(witnesses, dirname(place));
      witnessContent(witnesses, join(place, 'package.json'));
    }
    if (name === undefined) return;
    witnessInstall(witnesses, folder);
    const own = installedPackageOf(join(folder, 'index.js')) ?? folder;
    for (const above of foldersUpFrom(folder)) {
      // No package manager installs deeper inside a package, though a package may bring such a folder.
      if (
        basename(above) === 'node_modules' ||
        (isInside(own, above) && !isInside(join(above, 'node_modules'), target))
      )
        continue;
      if (this.#witnessed.size === this.#witnessed.add(`${above}\0${name}`).size) return;
      const installed = join(above, 'node_modules');
      if (!isInside(installed, target) && !witnessLink(witnesses, installed)) continue;
      const candidate = join(installed, name);
      if (!isInside(candidate, target) && !witnessLink(witnesses, candidate)) continue;
      return void witnessContent(witnesses, join(candidate, 'package.json'));
    }
  }
}

/** `dirname` for a real path, at a fraction of its cost. */
function folderOf(file: string): string {
  return file.slice(0, file.lastIndexOf(sep));
}
