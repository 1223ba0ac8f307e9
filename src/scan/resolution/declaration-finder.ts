import { basename, dirname, join } from 'node:path';
import { type Witnesses, witnessContent } from '../cache/witnesses.js';
import { isDeclarationFile } from '../facts/format.js';
import { isInstalled, isTypeScript } from '../file-kinds.js';
import type { Engines, EngineSettings } from './engines.js';
import { conditionsNamed, type Package, packageAt, promisedPaths, withoutExports } from './manifests.js';
import { isPlugAndPlay } from './plug-and-play.js';
import type { ProjectFinder } from './project-finder.js';
import { packageNameOf, typesNameOf } from './specifiers.js';
import type { Version } from './tsconfigs.js';
import { linkedFolder } from './workspaces.js';

interface TypedPackage extends Package {
  /** Of the TypeScript that is installed above it, if its types depend on that. */
  readonly version: Version | undefined;
}

/** Finds the file that declares a module's types, where tsc would. */
export class DeclarationFinder {
  readonly #engines: Engines;
  readonly #projects: ProjectFinder;
  readonly #witnesses: Witnesses;
  readonly #packages = new Map<string, TypedPackage>();

  constructor(engines: Engines, projects: ProjectFinder, witnesses: Witnesses) {
    this.#engines = engines;
    this.#projects = projects;
    this.#witnesses = witnesses;
  }

  /**
   * Whoever imports a package gets the same file, or its types would have two identities. So `import` is tried before
   * `require` also in CommonJS, and the TypeScript that counts is the one that is installed above the package.
   */
  find(fromFile: string, folder: string, request: string, conditions: readonly string[]): string | undefined {
    const name = packageNameOf(request);
    if (name === undefined) return this.#ask(folder, request, { conditions });
    const { ignoresExports, typeRoots = [] } = this.#projects.of(fromFile).options;
    const subpath = `.${request.slice(name.length)}`;
    const own = this.#packageAbove(folder, name);
    const typed = this.#packageAbove(folder, `@types/${typesNameOf(name)}`);
    const version = own?.version ?? typed?.version;
    const inPackage = (owner: Package | undefined, specifier: string, way: string): string | undefined => {
      const settings = { conditions: [...conditions, way], version };
      const asked = (): string | undefined => this.#ask(folder, specifier, settings);
      const promised = (): string | undefined => owner && this.#promised(owner, subpath, settings.conditions);
      // Unlike the engine, tsc goes on to the next condition where one leads to no types, and takes the most exact pattern.
      if (owner?.manifest.exports !== undefined) return asked() ?? promised();
      const hasPatterns = subpath !== '.' && Object.keys(owner?.manifest.typesVersions ?? {})[0] === '*';
      // For types, the engine looks only in node_modules.
      return (hasPatterns || isPlugAndPlay ? promised() : undefined) ?? asked();
    };
    // The declarations of an installed package may have been written for `moduleResolution: node10`.
    const looksPastExports = own !== undefined && (ignoresExports || isInstalled(fromFile));
    return (
      inPackage(own, request, 'import') ??
      inPackage(own, request, 'require') ??
      (looksPastExports ? this.#promised(withoutExports(own), subpath, ['types']) : undefined) ??
      inPackage(typed, `@types/${typesNameOf(request)}`, 'import') ??
      this.#inTypeRoots(typeRoots, request)
    );
  }

  #packageAbove(from: string, name: string): TypedPackage | undefined {
    const folder = linkedFolder(from, name, this.#witnesses);
    if (folder === undefined) return undefined;
    if (!this.#packages.has(folder)) {
      const { manifest } = packageAt(folder);
      const variesByVersion = /"types(?:Versions"|@)/.test(JSON.stringify(manifest));
      const version = variesByVersion ? this.#projects.typeScriptVersionFor(join(folder, 'package.json')) : undefined;
      this.#packages.set(folder, { folder, manifest, version });
    }
    return this.#packages.get(folder);
  }

  #promised(owner: Package, subpath: string, conditions: readonly string[]): string | undefined {
    return this.#firstAt(promisedPaths(owner, subpath, conditionsNamed(conditions)));
  }

  #inTypeRoots(typeRoots: readonly string[], specifier: string): string | undefined {
    const roots = typeRoots.filter((root) => witnessContent(this.#witnesses, root));
    return this.#firstAt(
      roots.map((root) => join(root, basename(root) === '@types' ? typesNameOf(specifier) : specifier)),
    );
  }

  #firstAt(paths: readonly string[]): string | undefined {
    return paths.map((path) => this.#ask(dirname(path), `./${basename(path)}`, { conditions: [] })).find(Boolean);
  }

  #ask(folder: string, request: string, settings: EngineSettings): string | undefined {
    const { path } = this.#engines.for(settings).resolveDtsSync(join(folder, 'index.ts'), request);
    return path !== undefined && (isDeclarationFile(path) || isTypeScript(path)) ? path : undefined;
  }
}
