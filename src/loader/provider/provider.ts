import { dirname, isAbsolute } from 'node:path';
import { NONE } from '../../model/basics.js';
import { installedPackageOf, isInstalled, isRelativeSpecifier, isScript, isTypeScript } from '../../scan/file-kinds.js';
import { isOwnFile, ownEntryFile } from '../../scan/installation.js';
import type { Way } from '../../scan/resolution/resolver.js';
import { isRoastery, isWorthResolving, needsNoResolving, packageNameOf } from '../../scan/resolution/specifiers.js';
import { linkedFolder } from '../../scan/resolution/workspaces.js';
import type { SourceStore } from '../../scan/store.js';
import { ModuleCache } from '../cache/module-cache.js';
import type { Description } from '../compiler/compile.js';
import { prologueLengthOf } from '../compiler/forms/wrappers.js';
import type { Executable, ModuleProvider } from '../runtime/provider.js';
import { runtime } from '../runtime/state.js';
import { Consultant } from './consultant.js';
import { FrozenModules, type ModulesSnapshot } from './frozen-modules.js';
import { LeftPackages } from './left-packages.js';
import { PackageResolver } from './package-resolver.js';
import { PlainJavaScript } from './plain-javascript.js';
import { Reachability } from './reachability.js';
import { isSource, Records } from './records.js';
import { Twins } from './twins.js';

const vm = process.getBuiltinModule('node:vm');

/** The modules of an application on disk, compiled through its cache. */
export class Provider implements ModuleProvider {
  readonly records: Records;
  readonly consultant: Consultant;
  readonly #store: SourceStore;
  readonly #cache: ModuleCache;
  readonly #packages: PackageResolver;
  readonly #twins: Twins;
  readonly #plain: PlainJavaScript;
  readonly #left: LeftPackages;
  /** Compiled output that stands for a source, and that Node runs as it is. */
  readonly #outputs = new Set<string>();
  readonly #awaits = new Reachability(
    (file) => this.importsOf(file),
    (file) => this.#peek(file)?.awaits === true,
  );
  readonly #packaged = new Reachability((file) => this.importsOf(file), isInstalled);
  #frozen: FrozenModules | undefined;

  constructor(store: SourceStore, leftToNode: readonly string[] = NONE) {
    const cache = ModuleCache.open(store.folder, store.logger);
    this.#store = store;
    this.#cache = cache;
    this.#left = new LeftPackages([...leftToNode, ...runtime.leftToNode], (file) => this.#packageImportsOf(file));
    this.#packages = new PackageResolver(cache);
    this.#twins = new Twins(store.resolver);
    this.#plain = new PlainJavaScript(store, this.#twins);
    this.consultant = new Consultant(store, cache);
    this.records = new Records({ store, cache, packages: this.#packages, consultant: this.consultant });
  }

  /** Takes these modules on trust, whatever the disk says by now. */
  assume(snapshot: ModulesSnapshot): void {
    this.#frozen = new FrozenModules(snapshot, this.records);
  }

  isFrozen(file: string): boolean {
    return this.#frozen?.holds(file) === true;
  }

  /** The file that runs for a source: itself, or what a compiler has made of it. */
  runningFileOf(file: string): string {
    const running = this.#frozen?.runningFileOf(file) ?? this.#twins.of(file) ?? file;
    if (running !== file) this.#outputs.add(running);
    return running;
  }

  /** For JavaScript: the TypeScript or the declarations that it was compiled from or with. */
  sourceOf(file: string): string | undefined {
    return this.#twins.sourceOf(file);
  }

  bundlesWith(file: string, name: string): readonly string[] {
    return this.#twins.bundlesWith(file, name);
  }

  resolve(way: Way, fromFile: string, specifier: string): string | undefined {
    const frozen = this.#frozen?.targetOf(way, fromFile, specifier);
    if (frozen !== undefined) return frozen;
    if (!isSource(fromFile) || this.#outputs.has(fromFile)) return this.#resolveAsNode(fromFile, specifier);
    // Whichever copy of roastery a package has installed, its sources get the one that runs them.
    if (isRoastery(specifier)) return ownEntryFile(specifier);
    const { resolver } = this.#store;
    let target = resolver.resolve(way, fromFile, specifier);
    if (target === undefined && (isRelativeSpecifier(specifier) || isAbsolute(specifier))) {
      resolver.forgetFailures();
      target = resolver.resolve(way, fromFile, specifier);
    }
    target ??= way === 'require' ? resolver.resolve('import', fromFile, specifier) : undefined;
    return target && this.runningFileOf(target);
  }

  resolveRequire(fromFile: string, request: string, askNode: () => string): string {
    if (this.#frozen?.isPlain(fromFile)) return this.#frozen.targetOf('require', fromFile, request) ?? askNode();
    if (isSource(fromFile)) {
      const isCompiled = runtime.sources.has(fromFile) || runtime.application !== undefined;
      return (isCompiled ? this.resolve('require', fromFile, request) : undefined) ?? askNode();
    }
    if (this.#left.includes(fromFile)) return askNode();
    const known = this.#packages.recall('require', fromFile, request);
    if (known !== undefined && this.records.exists(known)) return known;
    return (
      this.#workspaceSource('require', fromFile, request) ??
      this.#packages.remember('require', fromFile, request, askNode())
    );
  }

  compiles(file: string): boolean {
    if (isTypeScript(file)) return true;
    const frozen = this.#frozen?.compiles(file);
    if (frozen !== undefined) return frozen;
    if (!isScript(file) || isOwnFile(file) || this.#outputs.has(file)) return false;
    if (!isInstalled(file))
      return (
        (this.#packsModules || this.#plain.needsCompiler(file)) && this.records.of(file, false).native === undefined
      );
    if (this.#left.includes(file) || (this.#packsModules && this.#left.isInCycleWith(file))) return false;
    const isPackable =
      this.#packsModules ||
      this.#store.files.get(file)?.outline.needsCompiler ||
      (this.#packages.formatOf(file) ?? this.records.of(file, false).format) === 'commonjs';
    return isPackable && this.records.of(file, false).native === undefined;
  }

  /** Of the application's own modules: Node could not load it as it is. */
  needsCompiler(file: string): boolean {
    return isTypeScript(file) || (!this.#outputs.has(file) && this.#plain.needsCompiler(file));
  }

  formatOf(file: string): Description['format'] | undefined {
    if (!isScript(file)) return undefined;
    if (isOwnFile(file)) return 'module';
    return (isSource(file) ? undefined : this.#packages.formatOf(file)) ?? this.describe(file).format;
  }

  describe(file: string): Description {
    return this.records.of(file, !this.compiles(file));
  }

  targetOf(file: string, specifier: string): string | undefined {
    if (needsNoResolving(specifier)) return undefined;
    const isRequired = this.describe(file).format === 'commonjs' && isSource(file);
    return this.resolve(
      isRequired ? 'require' : 'import',
      file,
      isRequired ? specifier : specifier.replace(/\?.*/s, ''),
    );
  }

  /** The scripts that a module imports statically. None if it cannot be compiled, which running it will report. */
  importsOf(file: string): string[] {
    const requests = this.#peek(file)?.requests ?? NONE;
    return requests.flatMap((specifier) => (specifier === 'roastery' ? [] : (this.targetOf(file, specifier) ?? [])));
  }

  reachesAwait(file: string): boolean {
    const description = this.#peek(file);
    return description?.requests === undefined ? description?.awaits === true : this.#awaits.from(file);
  }

  /** The modules beyond these that were found not to reach an `await`, as far as that has been asked. */
  synchronousImportsOf(files: ReadonlySet<string>): string[] {
    const imported = [...files].flatMap((file) => (this.#awaits.isCleared(file) ? this.importsOf(file) : []));
    return [...new Set(imported)].filter((file) => !files.has(file));
  }

  reachesPackage(file: string): boolean {
    return this.#packaged.from(file);
  }

  exportNamesOf(file: string): string[] {
    return this.consultant.exportNamesOf(file);
  }

  load(file: string): Executable {
    const { record, stored } = this.records.take(file);
    const { code, cachedData } = stored;
    const isOwnCode = isSource(file);
    // A package's first line keeps its columns. Those of a source are put right by its anchors.
    const columnOffset = isOwnCode ? 0 : -prologueLengthOf(code);
    const instantiate: Executable['instantiate'] = (filename) => {
      // The last resort of an `import()` in text that was put together at run time.
      const importModuleDynamically = isOwnCode ? undefined : vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
      const script = new vm.Script(code, { filename, cachedData, columnOffset, importModuleDynamically });
      if (cachedData === undefined || script.cachedDataRejected) this.#cache.keepScript(record, code, script);
      return script.runInThisContext() as ReturnType<Executable['instantiate']>;
    };
    return { code, hash: record.hash, isSource: isOwnCode, instantiate };
  }

  /** Hooks that others set while the application runs must see the ES modules that are imported afterwards. */
  get #packsModules(): boolean {
    return runtime.ownsModules && !runtime.foreignHooks.thread && !runtime.foreignHooks.inThread;
  }

  /** Undefined for what is no script, imports nothing statically, or cannot be compiled. */
  #peek(file: string): Description | undefined {
    try {
      return isScript(file) && !isOwnFile(file) && (isSource(file) || this.formatOf(file) === 'module')
        ? this.describe(file)
        : undefined;
    } catch {
      return undefined;
    }
  }

  #resolveAsNode(fromFile: string, specifier: string): string | undefined {
    const known = this.#packages.recall('import', fromFile, specifier);
    if (known !== undefined && this.records.exists(known)) return known;
    const target =
      this.#workspaceSource('import', fromFile, specifier) ?? this.#packages.findImport(fromFile, specifier);
    if (target !== undefined && this.#outputs.has(fromFile)) this.#outputs.add(target);
    return target && (isInstalled(fromFile) ? this.#packages.remember('import', fromFile, specifier, target) : target);
  }

  /** An installed package may import one of the workspace, as a plug-in does, and must get the application's classes. */
  #workspaceSource(way: Way, fromFile: string, specifier: string): string | undefined {
    const name = runtime.prefersSources && isWorthResolving(specifier) ? packageNameOf(specifier) : undefined;
    const folder = name && linkedFolder(installedPackageOf(fromFile) ?? dirname(fromFile), name);
    const target = folder && !isInstalled(folder) ? this.#store.resolver.resolve(way, fromFile, specifier) : undefined;
    return target && isTypeScript(target) ? target : undefined;
  }

  #packageImportsOf(file: string): string[] {
    if (isSource(file) || !isScript(file) || this.#packages.formatOf(file) === 'commonjs') return [];
    const requests = this.records
      .of(file, this.#left.includes(file))
      .requests?.filter((request) => !needsNoResolving(request));
    return requests?.flatMap((request) => this.#resolveAsNode(file, request) ?? []) ?? [];
  }
}
