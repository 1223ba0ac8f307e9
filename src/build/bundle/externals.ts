import { createRequire } from 'node:module';
import { relative } from 'node:path';
import { listFolder } from '../../scan/disk.js';
import type { Resolver } from '../../scan/resolution/resolver.js';
import { packageNameOf } from '../../scan/resolution/specifiers.js';
import { manifestIn } from '../collect/ownership.js';
import { HOST } from '../runtime/layout.js';

/** A package that depends on one of these, or on builds for single platforms, loads a binary. */
const BINARY_LOADERS =
  /^(?:bindings|node-gyp-build|prebuild-install|node-addon-api|nan)$|node-pre-gyp$|-(?:linux|darwin|win32)-/;
/** These read files that lie beside their code. */
const READ_OWN_FILES = new Set(['@electric-sql/pglite']);

/** The packages that stay out of the bundle, and are loaded from node_modules when they are first needed. */
export class Externals {
  /** Those that were met, with the version that was installed. */
  readonly used = new Map<string, string | undefined>();
  readonly #named: readonly RegExp[];
  readonly #resolver: Resolver;
  readonly #native = new Map<string, boolean>();

  /** A name may end in `*`. */
  constructor(named: readonly string[], resolver: Resolver) {
    this.#named = named.map((name) => new RegExp(`^${name.replaceAll(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`));
    this.#resolver = resolver;
  }

  /** Whether the import stays outside. `target` is what it leads to on this machine. */
  takes(specifier: string, target: string | undefined): boolean {
    const name = packageNameOf(specifier);
    if (name === undefined || name === 'roastery') return false;
    const folder = this.#folderOf(name, target);
    const isExternal =
      this.#named.some((pattern) => pattern.test(name) || pattern.test(specifier)) ||
      (folder !== undefined && this.#isNative(name, folder));
    if (isExternal) this.used.set(name, folder && manifestIn(folder).version);
    return isExternal;
  }

  /** A module that stands for `import … from specifier`. A real import would load the package at every start. */
  standIn(specifier: string, target: string | undefined): { namespace: string; module: string } {
    const name = packageNameOf(specifier)!;
    const folder = this.#folderOf(name, target);
    const file = folder === undefined ? undefined : `${name}/${relative(folder, target!).replaceAll('\\', '/')}`;
    const load = `${HOST}.external(${JSON.stringify(specifier)}, ${JSON.stringify(file)})`;
    return {
      namespace: `module.exports = ${load};`,
      module: `export * from 'namespace:';\nexport default ${load}.default;`,
    };
  }

  #folderOf(name: string, target: string | undefined): string | undefined {
    if (target === undefined) return undefined;
    const path = target.replaceAll('\\', '/');
    const installed = path.lastIndexOf(`/node_modules/${name}/`);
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
      this.#native.set(folder, own === name && (READ_OWN_FILES.has(name) || loadsBinary || holdsBinary));
    }
    return this.#native.get(folder)!;
  }
}

/** A module that stands for one of Node's. Only the names that are used remain of it, so no lazy getter is run. */
export function builtInStandIn(specifier: string): string {
  const names = Object.keys(createRequire(import.meta.url)(specifier)).filter(
    (name) => /^[A-Za-z_$][\w$]*$/.test(name) && name !== 'default',
  );
  return [
    `const builtIn = process.getBuiltinModule(${JSON.stringify(specifier)});`,
    'export default builtIn;',
    ...names.map(
      (name) => `const $${name} = /* @__PURE__ */ Reflect.get(builtIn, '${name}'); export { $${name} as ${name} };`,
    ),
  ].join('\n');
}
