import { messageOf } from '../errors/format.js';
import type { SourceOptions } from '../model/sources.js';
import { type CacheContent, emptyCache, openCache, writeCache } from './cache/cache-file.js';
import { isFile, statOf } from './disk.js';
import { DottedNames } from './dotted-names.js';
import type { ModuleFacts } from './facts/format.js';
import { isScript } from './file-kinds.js';
import type { ModuleStore } from './link/linker.js';
import { entryOf, readSourceText, type SourceEntry } from './read-source.js';
import { noResolutions, Resolver } from './resolution/resolver.js';
import { stampOf } from './cache/stamps.js';
import { markSaved, saveAtExit } from './cache/unsaved.js';
import { witnessesHold } from './cache/witnesses.js';

/** What is known of each source file. It comes from the cache where that is current, and is parsed where not. */
export class SourceStore implements ModuleStore {
  readonly resolver: Resolver;
  readonly names: DottedNames;
  readonly isFrozen: boolean;
  /** Asked for in vain. */
  readonly missingFiles = new Set<string>();
  readonly #options: SourceOptions;
  readonly #cached: CacheContent;
  /** Entries that were compared with the disk. A context sees each file as it was then. */
  readonly #current = new Map<string, SourceEntry>();
  #changed = false;

  /** `frozen` is believed in place of the cache, whatever the disk says by now. */
  constructor(options: SourceOptions, frozen?: CacheContent) {
    this.#options = options;
    this.isFrozen = frozen !== undefined;
    this.#cached = frozen ?? (options.cache === false ? emptyCache() : openCache(options.cache));
    for (const [file, entry] of frozen?.sources ?? []) this.#current.set(file, entry);
    if (!this.isFrozen && !witnessesHold(this.#cached.resolutions.witnesses))
      this.#cached.resolutions = noResolutions();
    this.resolver = new Resolver(this.#cached.resolutions);
    this.names = new DottedNames(options, this.resolver);
  }

  facts(file: string): ModuleFacts | undefined {
    return this.entry(file)?.facts;
  }

  resolve(fromFile: string, specifier: string): string | undefined {
    return this.resolver.resolve('types', fromFile, specifier);
  }

  dottedName(file: string): string {
    return this.names.nameOf(file);
  }

  /** Parses the file on this thread if it has to. Undefined if it is gone, or is no script. */
  entry(file: string): SourceEntry | undefined {
    const known = this.currentEntry(file);
    if (known !== undefined || !isScript(file)) return known;
    const source = readSourceText(file);
    if (source === undefined) this.missingFiles.add(file);
    return source && this.add(file, entryOf(source));
  }

  /** Undefined if the file would have to be parsed. */
  currentEntry(file: string): SourceEntry | undefined {
    const current = this.#current.get(file);
    if (current !== undefined) return current;
    const cached = this.#cached.sources.get(file);
    if (cached === undefined || !this.#stillDescribes(cached, file)) return undefined;
    this.#current.set(file, cached);
    return cached;
  }

  add(file: string, entry: SourceEntry): SourceEntry {
    // The linker may have asked for the file while a worker had it, and holds on to what it was told.
    if (!this.#current.has(file)) {
      this.#current.set(file, entry);
      this.#cached.sources.set(file, entry);
    }
    this.markChanged();
    return this.#current.get(file)!;
  }

  /** The files that have been looked at. */
  get files(): ReadonlyMap<string, SourceEntry> {
    return this.#current;
  }

  /** Those of other contexts that use the cache too. */
  get allEntries(): Iterable<SourceEntry> {
    return this.#cached.sources.values();
  }

  get hasChanged(): boolean {
    return this.#changed;
  }

  get documents(): CacheContent['documents'] {
    return this.#cached.documents;
  }

  /** To be called by whoever edits an entry or adds a document. */
  markChanged(): void {
    this.#changed = true;
    if (this.#options.cache !== false) saveAtExit(this, this.#options.cache);
  }

  /** A cache that cannot be written costs time, and nothing else. */
  save(): void {
    const { cache, logger } = this.#options;
    if (cache === false || this.isFrozen || !(this.#changed || this.resolver.changed)) return;
    this.#changed = this.resolver.changed = false;
    markSaved(this);
    this.#forgetRemovedFiles();
    try {
      writeCache(cache, this.#cached);
    } catch (error) {
      logger.info({ cache, reason: messageOf(error) }, 'The scan cache cannot be written');
    }
  }

  #stillDescribes(entry: SourceEntry, file: string): boolean {
    const stats = statOf(file);
    if (stats !== undefined && stampOf(stats) === entry.stamp) return true;
    const source = readSourceText(file);
    if (source?.hash !== entry.hash) return false;
    this.#changed ||= entry.stamp !== source.stamp;
    entry.stamp = source.stamp;
    return true;
  }

  #forgetRemovedFiles(): void {
    const { sources, documents } = this.#cached;
    for (const file of sources.keys()) if (!this.#current.has(file) && !isFile(file)) sources.delete(file);
    for (const file in documents) if (!isFile(file)) delete documents[file];
  }
}
