import { fileVanished, sourceChanged } from '../../errors/scanning.js';
import { type CopyNote, type PackNote, readSourceText } from '../../scan/read-source.js';
import type { SourceStore } from '../../scan/store.js';
import { type CompiledModule, compileModule, type CompilerSettings, mappingsOf } from '../compiler/compile.js';
import { isCopyCurrent, linksOf, notedImports, settingsOf, writeCopy } from './copy-files.js';
import { typesUsedAsValues } from '../compiler/types-as-values.js';
import { wantsInlineMaps } from '../evaluation/stack-traces.js';

/** Says where Node is to find a source. */
export type PlaceOf = (file: string) => string;

/** The JavaScript of each source. The compiler runs only where the cache has no current copy. */
export class Copies {
  readonly #store: SourceStore;
  readonly #withMaps = wantsInlineMaps();
  readonly #settings = new Map<string, CompilerSettings>();
  /** Compiled to learn their imports, and not yet used. */
  readonly #compiled = new Map<string, CompiledModule>();

  constructor(store: SourceStore) {
    this.#store = store;
  }

  /** Those that are left once the types are gone. */
  specifiersOf(file: string): readonly string[] {
    const packed = this.packNoteOf(file)?.slice(3) as string[] | undefined;
    return packed ?? this.#notedImports(file) ?? this.#compile(file).imports.map(({ specifier }) => specifier);
  }

  /** Makes the file at `path` current. With `remember`, the cache will know of it. */
  ensure(file: string, path: string, placeOf: PlaceOf, remember: boolean): CopyNote {
    const entry = this.#store.entry(file);
    const noted = this.#notedImports(file);
    const links = this.#linksOf(file, placeOf);
    if (noted !== undefined && isCopyCurrent(path, entry!.copy!, links)) return entry!.copy!;

    const module = this.#take(file);
    const note = writeCopy(path, module, links, this.#settingsOf(file));
    if (remember && entry?.hash === module.hash) {
      entry.copy = note;
      this.#store.markChanged();
    }
    return note;
  }

  hasCopy(file: string): boolean {
    return this.#notedImports(file) !== undefined;
  }

  packNoteOf(file: string): PackNote | undefined {
    const note = this.#store.entry(file)?.packed;
    return note?.[2] === this.#settingsOf(file).checksum ? note : undefined;
  }

  /** Undefined also if the source was edited after the scan, so that no note would be true of both. */
  functionOf(file: string): string | undefined {
    const module = this.#compile(file);
    return module.hash === this.#store.entry(file)?.hash ? module.asFunction() : undefined;
  }

  /** Notes that its function is the only one in that pack. */
  notePacked(file: string, pack: string): PackNote {
    const note: PackNote = [pack, 0, this.#settingsOf(file).checksum, ...this.specifiersOf(file)];
    this.#compiled.delete(file);
    this.#store.entry(file)!.packed = note;
    this.#store.markChanged();
    return note;
  }

  /** For a machine where nothing can be written. */
  inMemory(file: string, placeOf: PlaceOf): { text: string; hasDefaultExport: boolean } {
    const links = this.#linksOf(file, placeOf);
    const module = this.#take(file);
    return { text: module.asModule(links), hasDefaultExport: module.hasDefaultExport };
  }

  mappingsOf(file: string): string | undefined {
    const source = readSourceText(file);
    const isUnchanged = source !== undefined && source.hash === this.#store.entry(file)?.hash;
    return isUnchanged ? mappingsOf(source, this.#settingsOf(file)) : undefined;
  }

  #linksOf(file: string, placeOf: PlaceOf): string[] {
    return linksOf(file, this.specifiersOf(file), this.#store.resolver, placeOf);
  }

  #notedImports(file: string): readonly string[] | undefined {
    return notedImports(this.#store.entry(file)?.copy, this.#settingsOf(file));
  }

  #settingsOf(file: string): CompilerSettings {
    let settings = this.#settings.get(file);
    if (settings === undefined) {
      settings = settingsOf(this.#store.resolver.projectOf(file), this.#withMaps, typesUsedAsValues(file, this.#store));
      this.#settings.set(file, settings);
    }
    return settings;
  }

  /** The module, with just the imports that `specifiersOf` has promised. */
  #take(file: string): CompiledModule {
    const promised = this.specifiersOf(file);
    const module = this.#compile(file);
    this.#compiled.delete(file);
    if (module.imports.map(({ specifier }) => specifier).join() !== promised.join()) throw sourceChanged(file);
    return module;
  }

  #compile(file: string): CompiledModule {
    let module = this.#compiled.get(file);
    if (module === undefined) {
      const source = readSourceText(file);
      if (source === undefined) throw fileVanished(file);
      this.#compiled.set(file, (module = compileModule(source, this.#settingsOf(file))));
    }
    return module;
  }
}
