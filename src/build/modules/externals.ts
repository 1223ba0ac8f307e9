import { relative, sep } from 'node:path';
import { listFolder } from '../../scan/disk.js';
import { isInstalled, withForwardSlashes } from '../../scan/file-kinds.js';
import type { Resolver } from '../../scan/resolution/resolver.js';
import { packageNameOf } from '../../scan/resolution/specifiers.js';
import { manifestIn } from '../collect/ownership.js';

/** A package that depends on one of these, or on builds for single platforms, loads a binary. */
const BINARY_LOADERS =
  /^(?:bindings|node-gyp-build|prebuild-install|node-addon-api|nan)$|node-pre-gyp$|-(?:linux|darwin|win32)-/;

/** The packages that stay out of the build, and are loaded from node_modules when they are first needed. */
export class Externals {
  /** Those that were met, with the version that was installed. */
  readonly used = new Map<string, string | undefined>();
  /** The names of those that were neither named nor plain to see. A peer of an external package must be the same for both. */
  readonly found = new Set<string>();
  readonly #named: readonly RegExp[];
  readonly #resolver: Resolver;
  readonly #native = new Map<string, boolean>();

  /** A name may end in `*`. */
  constructor(
    readonly named: readonly string[],
    resolver: Resolver,
  ) {
    this.#named = named.map((name) => new RegExp(`^${name.replaceAll(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`));
    this.#resolver = resolver;
  }

  /** For an import that stays outside, the path inside node_modules of `target`, which it leads to on this machine. */
  pathOf(specifier: string, target: string | undefined): string | undefined {
    const name = packageNameOf(specifier);
    if (name === undefined || name === 'roastery') return undefined;
    const folder = target && this.#folderOf(name, target);
    const isNamed = this.#named.some((pattern) => pattern.test(name) || pattern.test(specifier));
    if (!isNamed && (folder === undefined || !(this.found.has(name) || this.#isNative(name, folder)))) return undefined;
    const { version, peerDependencies = {} } = folder === undefined ? {} : manifestIn(folder);
    this.used.set(name, version ?? this.used.get(name));
    for (const peer of Object.keys(peerDependencies)) this.found.add(peer);
    return folder === undefined ? specifier : `${name}/${withForwardSlashes(relative(folder, target!))}`;
  }

  /** For a file that only Node can load. False if it is not of a package. */
  leavePackageOf(file: string): boolean {
    if (isInstalled(file)) this.found.add(packageNameOf(specifierOf(file))!);
    return isInstalled(file);
  }

  #folderOf(name: string, target: string): string | undefined {
    const installed = withForwardSlashes(target).lastIndexOf(`/node_modules/${name}/`);
    return installed === -1
      ? this.#resolver.projectOf(target).packageFolder
      : target.slice(0, installed + `/node_modules/${name}`.length);
  }

  #isNative(name: string, folder: string): boolean {
    if (!this.#native.has(folder)) {
      const { name: own, dependencies, optionalDependencies } = manifestIn(folder);
      const loadsBinary = Object.keys({ ...dependencies, ...optionalDependencies }).some((other) =>
        BINARY_LOADERS.test(other),
      );
      const holdsBinary = listFolder(folder).some((entry) => /^binding\.gyp$|^prebuilds$|\.node$/.test(entry.name));
      // With `paths`, a bare specifier may lead into the application's own package.
      this.#native.set(folder, own === name && (loadsBinary || holdsBinary));
    }
    return this.#native.get(folder)!;
  }
}

/** Of an installed file: its path inside node_modules. */
export function specifierOf(file: string): string {
  return withForwardSlashes(file.split(`node_modules${sep}`).at(-1)!);
}
