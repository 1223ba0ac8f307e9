import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { cannotBundle } from '../../errors/building.js';
import type { Provider } from '../../loader/provider/provider.js';
import { missingImport } from '../../loader/runtime/missing-import.js';
import { NONE } from '../../model/basics.js';
import { isInstalled, isRelativeSpecifier } from '../../scan/file-kinds.js';
import { ownEntryFile } from '../../scan/installation.js';
import type { Way } from '../../scan/resolution/resolver.js';
import { isRoastery, needsNoResolving } from '../../scan/resolution/specifiers.js';
import { isApplicationFile, isRoasteryFile } from '../collect/ownership.js';
import { type Externals, specifierOf } from './externals.js';
import { filesGuessedFor, packagesGuessedFor } from './guesses.js';
import { type HeldModule, readModule, type Target } from './held-module.js';
import { packageFolderOf } from './package-files.js';

/** How likely a module is to run. The sure ones lie together in the script. A guessed one may be broken. */
export const Need = { guessed: 1, possible: 2, sure: 3 } as const;
export type Need = (typeof Need)[keyof typeof Need];

/** The modules of a build, compiled and resolved as `roastery run` would. */
export class ModuleGraph {
  readonly modules = new Map<string, HeldModule>();
  /** The folders of the packages that look at their own files, or whose files others look at. */
  readonly readOwnFiles = new Set<string>();
  /** The modules of external packages that the container loads, with their paths inside node_modules. */
  readonly loadedOutside = new Map<string, string>();
  readonly #needs = new Map<HeldModule, Need>();
  readonly #pending: HeldModule[] = [];
  readonly #askedForNames = new Set<HeldModule>();

  /** `dependencies` are the packages that the application declares. */
  constructor(
    private readonly provider: Provider,
    private readonly externals: Externals,
    private readonly dependencies: ReadonlySet<string>,
  ) {}

  get startsThreads(): boolean {
    return [...this.modules.values()].some(({ late }) => late?.startsThreads);
  }

  needOf(module: HeldModule): Need {
    return this.#needs.get(module)!;
  }

  /** Takes in a file, and all that it may load. */
  add(file: string, need: Need): void {
    this.#raise(this.#moduleAt(file), need);
    this.#drain();
  }

  /** The same for a module that the container loads. That of an external package is Node's to find. */
  addLoaded(file: string): void {
    const path = isInstalled(file) ? this.externals.pathOf(specifierOf(file), file) : undefined;
    if (path === undefined) this.add(file, Need.sure);
    else this.loadedOutside.set(file, path);
  }

  /** The same for a package, as `fromFile` would `require` it. */
  addPackage(specifier: string, fromFile: string): Target {
    const file = resolveByNode(fromFile, specifier) ?? this.provider.resolve('import', fromFile, specifier);
    const target = this.#targetAt(specifier, file);
    this.#raise(target, Need.possible);
    this.#drain();
    return target;
  }

  /** Call this last: a package may load by a name that any of its modules holds. */
  addNamedPackages(): void {
    for (let size = 0; size < this.modules.size; this.#drain()) {
      const scripts = [...this.modules.values()].filter(({ late }) => late !== undefined);
      const computing = new Set(
        scripts.filter(({ late }) => late!.computed.length > 0).map(({ file }) => packageFolderOf(file)),
      );
      size = this.modules.size;
      for (const module of computing.size > 0 ? scripts : NONE) {
        const folder = packageFolderOf(module.file);
        if (this.#askedForNames.has(module) || (folder !== undefined && !computing.has(folder))) continue;
        this.#askedForNames.add(module);
        for (const specifier of packagesGuessedFor(module, this.dependencies)) {
          const file = this.#resolve('require', module.file, specifier);
          if (file !== undefined && isInstalled(file))
            this.#raise(this.#follow(module, 'require', specifier), Need.guessed);
        }
      }
    }
  }

  #drain(): void {
    for (let module = this.#pending.pop(); module !== undefined; module = this.#pending.pop()) this.#visit(module);
  }

  #raise(target: Target, need: Need): void {
    if (typeof target !== 'object' || (this.#needs.get(target) ?? 0) >= need) return;
    this.#needs.set(target, need);
    this.#pending.push(target);
  }

  #visit(module: HeldModule): void {
    const { file, kind, description, late, fault } = module;
    const need = this.needOf(module);
    const mustBeSound = need === Need.sure || (need === Need.possible && isApplicationFile(file));
    if ((fault !== undefined || file.endsWith('.node')) && need !== Need.guessed && this.externals.leavePackageOf(file))
      return;
    if (fault !== undefined && mustBeSound) throw fault;
    if (kind === 'other' || late?.usesPlace) this.#copyPackageOf(file);
    if (late === undefined) return;

    for (const specifier of description!.requests ?? NONE) {
      const target = this.#follow(module, kind === 'module' ? 'import' : 'require', specifier);
      if (target === undefined && mustBeSound && !needsNoResolving(specifier)) throw this.#missing(module, specifier);
      this.#raise(target, need);
    }
    for (const { way, specifier, isAtTop, isLocated } of late.named) {
      const target = this.#follow(module, way, specifier);
      if (isLocated && typeof target === 'object') this.#copyPackageOf(target.file);
      this.#raise(target, isAtTop ? need : (Math.min(need, isLocated ? Need.guessed : Need.possible) as Need));
    }
    for (const guessed of filesGuessedFor(module)) this.#raise(this.#moduleAt(guessed), Need.guessed);
  }

  #missing({ file, isSource }: HeldModule, specifier: string): Error {
    const { location } = isSource ? missingImport(file, specifier) : { location: { file, line: 1, column: 1 } };
    return cannotBundle(`the import '${specifier}' cannot be found`, location);
  }

  #copyPackageOf(file: string): void {
    const folder = isRoasteryFile(file) ? undefined : packageFolderOf(file);
    if (folder !== undefined) this.readOwnFiles.add(folder);
  }

  #follow({ file, targets }: HeldModule, way: Way, specifier: string): Target {
    if (!targets[way].has(specifier)) {
      const plain = way === 'import' ? specifier.replace(/\?.*/s, '') : specifier;
      const target =
        needsNoResolving(plain) || isAbsolute(plain)
          ? undefined
          : this.#targetAt(plain, this.#resolve(way, file, plain));
      targets[way].set(specifier, target).set(plain, target);
    }
    return targets[way].get(specifier);
  }

  #targetAt(specifier: string, file: string | undefined): Target {
    return this.externals.pathOf(specifier, file) ?? (file === undefined ? undefined : this.#moduleAt(file));
  }

  /** Whichever copy of roastery a package has installed, it gets the one that builds. */
  #resolve(way: Way, fromFile: string, specifier: string): string | undefined {
    if (isRoastery(specifier)) return ownEntryFile(specifier);
    if (isRoasteryFile(fromFile) && isRelativeSpecifier(specifier)) return resolveByNode(fromFile, specifier);
    if (way === 'import') return this.provider.resolve(way, fromFile, specifier);
    const byCompiler = isApplicationFile(fromFile) ? this.provider.resolve(way, fromFile, specifier) : undefined;
    try {
      return (
        byCompiler ??
        this.provider.resolveRequire(fromFile, specifier, () => createRequire(fromFile).resolve(specifier))
      );
    } catch {
      return undefined;
    }
  }

  #moduleAt(file: string): HeldModule {
    let module = this.modules.get(file);
    if (module === undefined) this.modules.set(file, (module = readModule(file, this.provider)));
    return module;
  }
}

function resolveByNode(fromFile: string, specifier: string): string | undefined {
  try {
    return createRequire(fromFile).resolve(specifier);
  } catch {
    return undefined;
  }
}
