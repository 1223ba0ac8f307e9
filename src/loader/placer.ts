import { fileURLToPath, pathToFileURL } from 'node:url';
import { ContainerError } from '../errors/container-error.js';
import { fileVanished, sourceChanged } from '../errors/scanning.js';
import { readText } from '../scan/disk.js';
import { ownEntryFile } from '../scan/installation.js';
import { isRoastery, needsNoResolving } from '../scan/outline.js';
import { type CopyNote, readSourceText } from '../scan/read-source.js';
import type { SourceStore } from '../scan/store.js';
import { type CompiledModule, compileModule, linkModule } from './compile.js';
import {
  copyPathOf,
  homeIn,
  isCopyCurrent,
  isWritable,
  linksOf,
  settingsOf,
  targetOf,
  temporaryHome,
  writeCopy,
} from './copy-files.js';
import { servePlacedModules } from './hooks.js';
import { ModuleGraph } from './module-graph.js';
import { closureOf } from './reachability.js';
import { type Importer, type Placement, runtime } from './runtime.js';
import { mapStackTraces } from './stack-traces.js';
import { runsTypeScriptItself } from './toolchain.js';

/** Gives each source the one path from which Node loads it in this thread, compiling what has no current copy. */
export class Placer implements Importer {
  readonly graph: ModuleGraph;
  readonly #store: SourceStore;
  readonly #cache: string | false;
  readonly #keepsRealPaths = runsTypeScriptItself();
  /** Compiled to learn their imports, and not yet placed. */
  readonly #compiled = new Map<string, CompiledModule>();
  #home: string | undefined;
  #canWrite: boolean | undefined;

  constructor(store: SourceStore, cache: string | false) {
    this.#store = store;
    this.#cache = cache;
    this.graph = new ModuleGraph(store);
  }

  /** Where copies go unless they must lead to modules that another context placed elsewhere. */
  get home(): string | undefined {
    return (this.#home ??= (this.#cache !== false && homeIn(this.#cache)) || temporaryHome());
  }

  /** False on a read-only machine, where compiled modules stay in memory. */
  get canWrite(): boolean {
    return (this.#canWrite ??= isWritable(this.home) || temporaryHome() !== undefined);
  }

  /** After this, Node can load the returned path and all that it imports. */
  place(file: string): string {
    if (this.#isUnplaced(file)) this.#placeWithImports(file);
    return this.#settledPathOf(file);
  }

  /** The files that a module really imports. Unlike the graph's answer, this may need the compiler. */
  importsOf(file: string): readonly string[] {
    if (!this.graph.needsCompiler(file)) return this.graph.possibleImportsOf(file);
    return this.#specifiersOf(file).flatMap((specifier) =>
      isRoastery(specifier) ? [] : (targetOf(file, specifier, this.#store.resolver) ?? []),
    );
  }

  /** Writes a second set of copies, for other threads. A module that cannot be compiled is left to fail there. */
  copyInto(home: string, files: readonly string[]): Map<string, CopyNote> {
    const { resolver } = this.#store;
    const isCopied = (file: string): boolean => this.graph.needsCompiler(file);
    const placeOf = (file: string): string =>
      isCopied(file) && !this.#keepsRealPaths ? copyPathOf(home, file) : (this.graph.twinOf(file) ?? file);
    const notes = new Map<string, CopyNote>();
    const wanted = new Set(files.filter(isCopied));
    for (const file of wanted) {
      try {
        for (const imported of this.importsOf(file).filter(isCopied)) wanted.add(imported);
        const links = linksOf(file, this.#specifiersOf(file), resolver, placeOf);
        notes.set(file, writeCopy(copyPathOf(home, file), this.#compile(file), links, resolver.projectOf(file)));
        this.#compiled.delete(file);
      } catch (error) {
        if (!(error instanceof ContainerError)) throw error;
      }
    }
    return notes;
  }

  resolve(fromFile: string, specifier: string): string | undefined {
    const target = this.#follow('import', fromFile, specifier);
    return target && pathToFileURL(target).href;
  }

  locate(purpose: 'import' | 'require', fromFile: string, specifier: string): string | undefined {
    const target = this.#follow(purpose, fromFile, specifier);
    return target === undefined || isRoastery(specifier) ? target : this.place(target);
  }

  #follow(purpose: 'import' | 'require', fromFile: string, specifier: string): string | undefined {
    if (needsNoResolving(specifier)) return undefined;
    if (isRoastery(specifier)) return ownEntryFile(specifier);
    return this.#store.resolver.resolve(
      purpose,
      fromFile,
      specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier,
    );
  }

  #isUnplaced(file: string): boolean {
    return !runtime.placements.has(file) && this.graph.needsCompiler(file);
  }

  #settledPathOf(file: string): string {
    return runtime.placements.get(file)?.path ?? this.graph.twinOf(file) ?? file;
  }

  #placeWithImports(start: string): void {
    let leadsElsewhere = false;
    const group = closureOf(start, (file) => {
      const imports = this.importsOf(file);
      leadsElsewhere ||= imports.some((target) => (runtime.placements.get(target)?.home ?? this.home) !== this.home);
      return imports.filter((target) => this.#isUnplaced(target));
    });
    // A copy in the cache is shared with other processes, and so must not lead to one that only this process chose.
    const placements =
      (leadsElsewhere ? undefined : this.#tryToPlace(group, this.home)) ??
      this.#tryToPlace(group, temporaryHome()) ??
      this.#placeIn(group, undefined);

    mapStackTraces();
    for (const [file, placement] of placements) {
      runtime.placements.set(file, placement);
      runtime.sourcesByFrame.set(pathToFileURL(placement.path).href, file).set(placement.path, file);
      this.#compiled.delete(file);
      if (placement.text !== undefined) servePlacedModules();
    }
  }

  /** Undefined if the folder cannot be written. */
  #tryToPlace(group: ReadonlySet<string>, home: string | undefined): Map<string, Placement> | undefined {
    try {
      return home === undefined ? undefined : this.#placeIn(group, home);
    } catch (error) {
      if (error instanceof ContainerError || !(error instanceof Error && 'syscall' in error)) throw error;
      return undefined;
    }
  }

  #placeIn(group: ReadonlySet<string>, home: string | undefined): Map<string, Placement> {
    const isServed = home === undefined || this.#keepsRealPaths;
    const placeOf = (file: string): string => {
      if (!group.has(file)) return this.#settledPathOf(file);
      return isServed ? file : copyPathOf(home, file);
    };
    const placements = new Map<string, Placement>();
    for (const file of group) {
      const links = linksOf(file, this.#specifiersOf(file), this.#store.resolver, placeOf);
      const copy = home === undefined ? undefined : copyPathOf(home, file);
      const { hasDefaultExport } = copy === undefined ? this.#compile(file) : this.#ensureCopy(file, copy, links);
      const served = (): string | undefined =>
        copy === undefined ? linkModule(this.#compile(file), links) : readText(copy);
      const path = isServed ? file : copy!;
      placements.set(file, {
        path,
        home: isServed ? undefined : home,
        hasDefaultExport,
        text: isServed ? served() : undefined,
        importer: this,
      });
    }
    return placements;
  }

  #ensureCopy(file: string, path: string, links: readonly string[]): CopyNote {
    const noted = this.#noteOf(file);
    if (noted !== undefined && isCopyCurrent(path, noted, links)) return noted;
    const module = this.#compile(file);
    const currentImports = module.imports.map(({ specifier }) => specifier);

    if (noted !== undefined && currentImports.join() !== noted.imports.join()) throw sourceChanged(file);
    const note = writeCopy(path, module, links, this.#store.resolver.projectOf(file));
    const entry = this.#store.entry(file);
    if (entry?.hash === module.hash && path.startsWith(this.home!)) {
      entry.copy = note;
      this.#store.markChanged();
    }
    return note;
  }

  #specifiersOf(file: string): readonly string[] {
    return this.#noteOf(file)?.imports ?? this.#compile(file).imports.map(({ specifier }) => specifier);
  }

  #noteOf(file: string): CopyNote | undefined {
    const note = this.#store.entry(file)?.copy;
    return note?.settings === settingsOf(this.#store.resolver.projectOf(file)) ? note : undefined;
  }

  #compile(file: string): CompiledModule {
    let module = this.#compiled.get(file);
    if (module === undefined) {
      const source = readSourceText(file);
      if (source === undefined) throw fileVanished(file);
      this.#compiled.set(file, (module = compileModule(source, this.#store.resolver.projectOf(file))));
    }
    return module;
  }
}
