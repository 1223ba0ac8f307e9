import { fileURLToPath, pathToFileURL } from 'node:url';
import { ContainerError } from '../../errors/container-error.js';
import { readText } from '../../scan/disk.js';
import { ownEntryFile } from '../../scan/installation.js';
import { isRoastery, needsNoResolving } from '../../scan/resolution/specifiers.js';
import type { CopyNote } from '../../scan/read-source.js';
import type { Resolver } from '../../scan/resolution/resolver.js';
import type { SourceStore } from '../../scan/store.js';
import { Copies, type PlaceOf } from '../output/copies.js';
import {
  copyPathOf,
  homeIn,
  isWritable,
  notesDefaultExport,
  targetOf,
  temporaryHome,
  touch,
} from '../output/copy-files.js';
import { servePlacedModules } from './hooks.js';
import { evaluateAs, facadeOf } from './in-memory.js';
import { ModuleGraph } from '../graph/module-graph.js';
import { isSystemError, Packs } from '../output/packs.js';
import { closureOf } from '../graph/reachability.js';
import { type Importer, type Placement, runtime } from './runtime.js';
import { mapStackTraces, wantsInlineMaps } from './stack-traces.js';
import { runsTypeScriptItself } from './toolchain.js';

/** Gives each source the one path from which Node loads it in this thread. */
export class Placer implements Importer {
  readonly graph: ModuleGraph;
  readonly #copies: Copies;
  readonly #resolver: Resolver;
  readonly #cache: string | false;
  readonly #keepsRealPaths = runsTypeScriptItself();
  readonly #store: SourceStore;
  #packs: Packs | undefined;
  #home: string | undefined;
  #canWrite: boolean | undefined;

  constructor(store: SourceStore, cache: string | false) {
    this.graph = new ModuleGraph(store);
    this.#copies = new Copies(store);
    this.#resolver = store.resolver;
    this.#store = store;
    this.#cache = cache;
  }

  /** Where copies go unless they must lead to modules that another context placed elsewhere. */
  get home(): string | undefined {
    return (this.#home ??= (this.#cache !== false && homeIn(this.#cache)) || temporaryHome());
  }

  /** False on a read-only machine, where compiled modules stay in memory. */
  get canWrite(): boolean {
    return (this.#canWrite ??= isWritable(this.home) || temporaryHome() !== undefined);
  }

  /** Undefined where modules are to be files of their own: for a debugger, and in a snapshot, which has those ready. */
  get packs(): Packs | undefined {
    if (this.#packs === undefined && !wantsInlineMaps() && !this.#store.isFrozen && this.home !== undefined) {
      this.#packs = new Packs(this.#store, this.#copies, this.home, this.#cache !== false);
    }
    return this.#packs;
  }

  savePacks(): void {
    this.#packs?.save();
  }

  /** Not if Node has it, or may have loaded it by itself. */
  mayRunFromPack(file: string): boolean {
    return (
      !runtime.isCompiled(file) &&
      this.graph.needsCompiler(file) &&
      !(this.#keepsRealPaths && this.graph.mayRunUncompiled(file))
    );
  }

  specifiersOf(file: string): readonly string[] {
    return this.#copies.specifiersOf(file);
  }

  targetOf(file: string, specifier: string): string | undefined {
    return targetOf(file, specifier, this.#resolver);
  }

  /** After this, Node can load the returned path and all that it imports. */
  place(file: string): string {
    if (this.#isUnplaced(file)) this.#placeWithImports(file);
    else keepFindable(file);
    return this.#settledPathOf(file);
  }

  /** The files that a module really imports. Unlike the graph's answer, this may need the compiler. */
  importsOf(file: string): readonly string[] {
    if (!this.graph.needsCompiler(file)) return this.graph.possibleImportsOf(file);
    const specifiers = this.#copies.specifiersOf(file).filter((specifier) => !isRoastery(specifier));
    return specifiers.flatMap((specifier) => targetOf(file, specifier, this.#resolver) ?? []);
  }

  /** Writes a second set of copies, for other threads. A module that cannot be compiled is left to fail there. */
  copyInto(home: string, files: readonly string[]): Map<string, CopyNote> {
    const isCopied = (file: string): boolean => this.graph.needsCompiler(file);
    const placeOf: PlaceOf = (file) =>
      isCopied(file) && !this.#keepsRealPaths ? copyPathOf(home, file) : (this.graph.twinOf(file) ?? file);
    const notes = new Map<string, CopyNote>();
    const wanted = new Set(files.filter(isCopied));
    for (const file of wanted) {
      try {
        for (const imported of this.importsOf(file).filter(isCopied)) wanted.add(imported);
        notes.set(file, this.#copies.ensure(file, copyPathOf(home, file), placeOf, false));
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

  mappingsOf(file: string): string | undefined {
    return this.#copies.mappingsOf(file);
  }

  #follow(purpose: 'import' | 'require', fromFile: string, specifier: string): string | undefined {
    if (needsNoResolving(specifier)) return undefined;
    if (isRoastery(specifier)) return ownEntryFile(specifier);
    return this.#resolver.resolve(
      purpose,
      fromFile,
      specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier,
    );
  }

  #isUnplaced(file: string): boolean {
    return !runtime.placements.has(file) && (runtime.packed.has(file) || this.graph.needsCompiler(file));
  }

  #settledPathOf(file: string): string {
    return runtime.placements.get(file)?.path ?? this.graph.twinOf(file) ?? file;
  }

  #placeWithImports(start: string): void {
    let leadsElsewhere = false;
    const group = closureOf(start, (file) => {
      const imports = runtime.packed.has(file) ? [] : this.importsOf(file);
      imports.forEach(keepFindable);
      leadsElsewhere ||= imports.some((target) => (runtime.placements.get(target)?.home ?? this.home) !== this.home);
      return imports.filter((target) => this.#isUnplaced(target));
    });
    // A copy in the cache is shared with other processes, and so must not lead to one that only this process chose.
    const placements =
      (leadsElsewhere ? undefined : this.#tryToPlace(group, this.home)) ??
      this.#tryToPlace(group, temporaryHome()) ??
      this.#placeInMemory(group);

    mapStackTraces();
    for (const [file, placement] of placements) {
      runtime.placements.set(file, placement);
      runtime.sourcesByPath.set(placement.path, file);
      if (placement.text !== undefined) servePlacedModules();
      else if (runtime.packed.has(file)) evaluateAs(placement.path, this.#facadeOf(file).text);
    }
  }

  /** Undefined if the folder cannot be written. */
  #tryToPlace(group: ReadonlySet<string>, home: string | undefined): [string, Placement][] | undefined {
    if (home === undefined) return undefined;
    const placeOf: PlaceOf = (file) =>
      group.has(file) && !this.#keepsRealPaths ? copyPathOf(home, file) : this.#settledPathOf(file);
    try {
      return [...group].map((file) => {
        const copy = copyPathOf(home, file);
        const facade = runtime.packed.has(file) ? this.#facadeOf(file) : undefined;
        // Node looks for the file before it finds the facade in its memory.
        if (facade !== undefined && !this.#keepsRealPaths) touch(copy);
        const hasDefaultExport =
          facade?.hasDefaultExport ?? notesDefaultExport(this.#copies.ensure(file, copy, placeOf, home === this.home));
        return this.#keepsRealPaths
          ? [file, { path: file, text: facade?.text ?? readText(copy), hasDefaultExport, importer: this }]
          : [file, { path: copy, home, hasDefaultExport, importer: this }];
      });
    } catch (error) {
      if (isSystemError(error)) return undefined;
      throw error;
    }
  }

  #placeInMemory(group: ReadonlySet<string>): [string, Placement][] {
    const placeOf: PlaceOf = (file) => this.#settledPathOf(file);
    return [...group].map((file) => {
      const module = runtime.packed.has(file) ? this.#facadeOf(file) : this.#copies.inMemory(file, placeOf);
      return [file, { path: file, ...module, importer: this }];
    });
  }

  #facadeOf(file: string): { text: string; hasDefaultExport: boolean } {
    const exports = runtime.packedExportsOf(file) ?? {};
    return { text: facadeOf(file, exports), hasDefaultExport: 'default' in exports };
  }
}

/** Node looks for the file even of a module that it has loaded, and the cache may have been deleted since. */
function keepFindable(file: string): void {
  const placement = runtime.placements.get(file);
  if (placement?.home !== undefined) touch(placement.path);
}
