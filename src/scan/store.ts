import type { Logger, SourceOptions } from '../model/sources.js';
import { type CacheContent, emptyCache, openCache, writeCache } from './cache/cache-file.js';
import { factsTextOf } from './cache/cache-rows.js';
import { isFile, statOf } from './disk.js';
import { DottedNames } from './dotted-names.js';
import type { ModuleFacts } from './facts/format.js';
import { isInstalled, isScript, isTypeScript } from './file-kinds.js';
import { inputs } from './inputs.js';
import type { ModuleStore } from './link/linker.js';
import type { ParsedSource } from './facts/parse.js';
import { declaresAlike, parseSource } from './front-end.js';
import { entryOf, hasSameText, readSourceText, type SourceEntry, type SourceText } from './read-source.js';
import { nodeConditions } from './resolution/node-flags.js';
import { noResolutions, Resolver } from './resolution/resolver.js';
import { type CacheFolder, privateFolder } from './cache/private-folder.js';
import { type Savable, saveLater, type Steps } from './cache/saving.js';
import { witnessesHold } from './cache/witnesses.js';

/** Syntax trees are large, and those of files that hold only types are never claimed. */
const MOST_UNCLAIMED = 512;

export type Parsed = SourceText & { readonly parsed: ParsedSource };

/** What is known of each source file. It comes from the cache where that is current, and is parsed where not. */
export class SourceStore implements ModuleStore, Savable {
  readonly resolver: Resolver;
  readonly names: DottedNames;
  readonly isFrozen: boolean;
  /** The files whose facts the linker has asked for, also in vain. */
  readonly linkedFiles = new Set<string>();
  readonly augmenters: string[] = [];
  /** What the cache had for the files that have turned out to be edited. */
  readonly edited = new Map<string, SourceEntry>();
  /** Adds to the cache what is worked out only once it is about to be written. */
  beforeSaving: (() => void) | undefined;
  /** Undefined without a cache, and where others could write to it. */
  readonly folder: CacheFolder | undefined;
  readonly logger: Logger;
  /** Sources that were parsed for the linker, and that the compiler may want next. */
  readonly #unclaimed = new Map<string, Parsed>();
  readonly #cached: CacheContent;
  /** Entries that were compared with the disk. A context sees each file as it was then. */
  readonly #current = new Map<string, SourceEntry>();

  /** `frozen` is believed in place of the cache, whatever the disk says by now. */
  constructor(options: SourceOptions, frozen?: CacheContent) {
    this.logger = options.logger;
    this.folder = frozen === undefined ? privateFolder(options) : undefined;
    this.isFrozen = frozen !== undefined;
    this.#cached = frozen ?? (this.folder === undefined ? emptyCache() : openCache(this.folder));
    for (const [file, entry] of frozen?.sources ?? []) this.#accept(file, entry);
    const { conditions, witnesses } = this.#cached.resolutions;
    if (
      !this.isFrozen &&
      (conditions.join() !== nodeConditions().join() || !witnessesHold(witnesses, () => this.markChanged()))
    )
      this.#cached.resolutions = noResolutions();
    this.resolver = new Resolver(this.#cached.resolutions, () => this.markChanged());
    this.names = new DottedNames(options, this.resolver);
  }

  facts(file: string): ModuleFacts | undefined {
    this.linkedFiles.add(file);
    return this.entry(file)?.facts;
  }

  resolve(fromFile: string, specifier: string): string | undefined {
    return this.resolver.resolve('types', fromFile, specifier);
  }

  dottedName(file: string): string {
    return this.names.nameOf(file);
  }

  declarationFilesFor(file: string): readonly string[] {
    return isInstalled(file) ? [] : this.resolver.declarationFilesOf(this.resolver.projectOf(file));
  }

  /** Parses the file on this thread if it has to. Undefined if it is gone, or is no script. */
  entry(file: string): SourceEntry | undefined {
    const known = this.currentEntry(file);
    if (known !== undefined || !isScript(file)) return known;
    const source = readSourceText(file);
    if (source === undefined || !isTypeScript(file)) return source && this.add(file, entryOf(source));
    const parsed = parseSource(file, source.text);
    if (this.#unclaimed.size === MOST_UNCLAIMED) this.#unclaimed.delete(this.#unclaimed.keys().next().value!);
    this.#unclaimed.set(file, { ...source, parsed });
    return this.add(file, entryOf(source, parsed));
  }

  /** The syntax tree of a source, which is parsed once for both the linker and the compiler. Undefined if it is gone. */
  parse(file: string): Parsed | undefined {
    const unclaimed = this.#unclaimed.get(file);
    if (this.#unclaimed.delete(file)) return unclaimed;
    const source = readSourceText(file);
    if (source === undefined) return undefined;
    const parsed = parseSource(file, source.text);
    if (this.currentEntry(file) === undefined) this.add(file, entryOf(source, parsed));
    return { ...source, parsed };
  }

  /** Undefined if the file would have to be parsed. */
  currentEntry(file: string): SourceEntry | undefined {
    const current = this.#current.get(file);
    if (current !== undefined) return current;
    const cached = this.#cached.sources.get(file);
    if (cached === undefined || !hasSameText(file, statOf(file), cached, this)) return undefined;
    this.#accept(file, cached);
    return cached;
  }

  add(file: string, entry: SourceEntry): SourceEntry {
    // The linker may have asked for the file while a worker had it, and holds on to what it was told.
    if (!this.#current.has(file)) {
      const before = this.#cached.sources.get(file);
      if (before !== undefined && before.hash !== entry.hash) this.edited.set(file, before);
      this.#accept(file, entry);
      this.#cached.sources.set(file, entry);
    }
    this.markChanged();
    return this.#current.get(file)!;
  }

  /** Whether the edit of a file has left its declarations as they were, wherever they stand now. */
  hasKeptDeclarations(file: string): boolean {
    const facts = factsTextOf(this.edited.get(file)!);
    const source = facts === undefined ? undefined : this.parse(file);
    return source?.hash === this.#current.get(file)!.hash && declaresAlike(facts!, file, source.text, source.parsed);
  }

  /** The files that have been looked at. */
  get files(): ReadonlyMap<string, SourceEntry> {
    return this.#current;
  }

  get documents(): CacheContent['documents'] {
    return this.#cached.documents;
  }

  /** To be called by whoever edits an entry or adds a document. */
  markChanged(): void {
    saveLater(this);
  }

  *save(): Steps {
    this.#unclaimed.clear();
    this.beforeSaving?.();
    yield* this.#forgetRemovedFiles();
    yield* writeCache(this.folder!.path, this.#cached);
  }

  #accept(file: string, entry: SourceEntry): void {
    this.#current.set(file, entry);
    inputs.listener?.file(file);
    if (entry.outline.addsToOthers) this.augmenters.push(file);
  }

  *#forgetRemovedFiles(): Steps {
    const { sources, documents } = this.#cached;
    for (const file of sources.keys()) {
      if (!this.#current.has(file) && !isFile(file)) sources.delete(file);
      yield;
    }
    for (const file in documents) if (!isFile(file)) delete documents[file];
  }
}
