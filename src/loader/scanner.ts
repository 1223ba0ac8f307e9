import { ContainerError } from '../errors/container-error.js';
import { type ErrorRecord, fromErrorRecord } from '../errors/record.js';
import type { Declaration } from '../model/declaration.js';
import type { SourceOptions } from '../model/sources.js';
import { readText } from '../scan/disk.js';
import { isDeclarationFile } from '../scan/facts/format.js';
import type { Linker } from '../scan/link/linker.js';
import { findSourceFiles } from '../scan/finding/locations.js';
import type { ScanPool } from '../scan/pool.js';
import type { Resolutions } from '../scan/resolution/resolver.js';
import type { SourceStore } from '../scan/store.js';
import type { Records } from './provider/records.js';
import { scanBatch, type ScanResult } from './scan-batch.js';

const MAY_HOLD_COMPONENT = /\bclass\b|^\s*@[A-Z]|@mapper\b|Repository\b/m;

interface Parts {
  readonly options: SourceOptions;
  readonly store: SourceStore;
  readonly linker: Linker;
  readonly pool: ScanPool;
  /** Takes what is compiled while this file and its neighbours are scanned. Undefined where that would go unused. */
  recordsFor(file: string): Records | undefined;
}

/** Finds the sources in some locations, has those parsed that the cache lacks, and lists what they declare. */
export class Scanner {
  /** The files that were found, by the question. A context that scans a place twice sees the same. */
  readonly listings = new Map<string, readonly string[]>();
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  async scan(
    locations: readonly string[],
    base: string,
    kind: 'class' | 'interface',
    onFault = rethrow,
  ): Promise<Declaration[]> {
    return this.declarationsIn(await this.read(locations, base, onFault), kind, onFault);
  }

  /** After this the store has the returned files, unless they have been removed. */
  async read(locations: readonly string[], base: string, onFault = rethrow): Promise<readonly string[]> {
    const found = this.#allButMissing(locations, base, onFault);
    const files = this.#list(found, base);
    await this.#parse(
      files.filter((file) => this.#parts.store.currentEntry(file) === undefined),
      onFault,
    );
    for (const file of this.declarationFilesIn(found, base)) this.#parts.store.entry(file);
    return files;
  }

  lackAt(location: string, base: string): ContainerError | undefined {
    try {
      return void this.#list([location], base);
    } catch (error) {
      if (error instanceof ContainerError && error.code === 'RESOURCE_NOT_FOUND') return error;
      throw error;
    }
  }

  /** Those that lie among the sources of a place that has been read. They hold no components, but may add to types. */
  declarationFilesIn(locations: readonly string[], base: string): readonly string[] {
    return this.listings.get(JSON.stringify([base, locations, 'declarations']))!;
  }

  /** All sources that were found and could be parsed. */
  get soundFiles(): string[] {
    const { files } = this.#parts.store;
    const isSound = (file: string): boolean =>
      files.has(file) && !isDeclarationFile(file) && !files.get(file)!.facts.syntaxError;
    return [...new Set([...this.listings.values()].flat())].filter(isSound);
  }

  declarationsIn(files: readonly string[], kind: 'class' | 'interface', onFault = rethrow): Declaration[] {
    const { store, linker } = this.#parts;
    const declarations: Declaration[] = [];
    for (const file of files) {
      const facts = store.files.get(file)?.facts;
      if (facts === undefined || (facts.syntaxError !== undefined && this.#canDoWithout(file))) continue;
      try {
        for (const declaration of linker.declarationsIn(file, kind)) declarations.push(declaration);
      } catch (error) {
        onFault(error);
      }
    }
    return declarations;
  }

  #allButMissing(locations: readonly string[], base: string, onFault: (error: unknown) => void): readonly string[] {
    try {
      this.#list(locations, base);
      return locations;
    } catch {
      // Which of them are at fault shows when each is listed alone.
      return locations.filter((location) => {
        try {
          return this.#list([location], base);
        } catch (error) {
          return onFault(error);
        }
      });
    }
  }

  #list(locations: readonly string[], base: string): readonly string[] {
    const { options, store } = this.#parts;
    const question = JSON.stringify([base, locations]);
    if (!this.listings.has(question)) {
      const declarationFiles: string[] = [];
      this.listings.set(question, findSourceFiles(locations, base, options, store.resolver, declarationFiles));
      this.listings.set(JSON.stringify([base, locations, 'declarations']), declarationFiles);
    }
    return this.listings.get(question)!;
  }

  /** Faults are told in the order of the files, whichever thread finished first. */
  async #parse(files: readonly string[], onFault: (error: unknown) => void): Promise<void> {
    if (files.length === 0) return;
    const { store, pool } = this.#parts;
    const records = this.#parts.recordsFor(files[0]!);
    const compiles = records !== undefined;
    const failures = new Map<string, ErrorRecord>();
    const take = (results: ScanResult[]): void => {
      for (const { file, entry, compiled, failure } of results) {
        if (entry !== undefined) store.add(file, entry);
        if (compiled !== undefined) records!.offer(file, compiled);
        if (failure !== undefined) failures.set(file, failure);
      }
    };
    await pool.run<string>(files, {
      name: 'scanSources',
      input: { compiles, conditions: store.resolver.known.conditions },
      runHere: (batch) => take(scanBatch(batch, store.resolver, compiles)),
      accept(json) {
        const { results, resolutions } = JSON.parse(json) as { results: ScanResult[]; resolutions: Resolutions };
        take(results);
        store.resolver.absorb(resolutions);
      },
    });
    for (const file of files) if (failures.has(file)) onFault(fromErrorRecord(failures.get(file)!));
  }

  /** A broken file that cannot hold a component is the business of whoever imports it. */
  #canDoWithout(file: string): boolean {
    if (MAY_HOLD_COMPONENT.test(readText(file) ?? '')) return false;
    const { options, store } = this.#parts;
    options.logger.warn({ file, ...store.facts(file)?.syntaxError }, 'A scanned file has a syntax error');
    return true;
  }
}

function rethrow(error: unknown): void {
  throw error;
}
