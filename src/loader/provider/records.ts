import { ContainerError } from '../../errors/container-error.js';
import { fileVanished } from '../../errors/scanning.js';
import { settledStampOf, UNSETTLED } from '../../scan/cache/stamps.js';
import { type Stats } from '../../scan/node.js';
import { statOf } from '../../scan/disk.js';
import { isInstalled, isTypeScript } from '../../scan/file-kinds.js';
import { hasSameText, readSourceText } from '../../scan/read-source.js';
import type { SourceStore } from '../../scan/store.js';
import type { ModuleCache, StoredCode } from '../cache/module-cache.js';
import type { ModuleRecord } from '../cache/module-table.js';
import type { Description } from '../compiler/compile.js';
import { compilePackaged, describeNative } from './compilers.js';
import type { Consultant } from './consultant.js';
import type { PackageResolver } from './package-resolver.js';
import { type CompiledRecord, compileToRecord, settingsOf } from './source-records.js';

const PACKAGE_SETTINGS = { module: 1, commonjs: 2, unstated: 3 };

interface Parts {
  readonly store: SourceStore;
  readonly cache: ModuleCache;
  readonly packages: PackageResolver;
  readonly consultant: Consultant;
}

/** TypeScript, or the application's own JavaScript. */
export function isSource(file: string): boolean {
  return !isInstalled(file) || isTypeScript(file);
}

/** The current record of each module. The compiler runs only where the cache has none. */
export class Records {
  readonly #parts: Parts;
  /** Compared with the disk, and not yet run. */
  readonly #current = new Map<string, ModuleRecord>();
  /** One of these may be loaded again after an edit, if it was taken out of `require.cache`. */
  readonly #taken = new Set<string>();
  /** Taken on trust, also after they have run. */
  readonly #assumed = new Map<string, ModuleRecord>();
  #lastStatus: { file: string; stats: Stats | undefined } | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The status is kept for the comparison that comes next. */
  exists(file: string): boolean {
    return (
      this.#current.has(file) ||
      this.#taken.has(file) ||
      (this.#lastStatus = { file, stats: statOf(file) }).stats !== undefined
    );
  }

  /** With `isNative`, a description is enough. */
  of(file: string, isNative: boolean): ModuleRecord {
    const isEnough = (record: ModuleRecord | undefined): record is ModuleRecord =>
      record !== undefined && (isNative || record.native !== true);
    const known = this.#assumed.get(file) ?? this.#current.get(file);
    if (isEnough(known)) return known;
    const cached = this.#parts.cache.table.records[file];
    const record = isEnough(cached) && this.#holds(file, cached) ? cached : this.#make(file, isNative);
    this.#parts.cache.markSeen(record);
    this.#current.set(file, record);
    return record;
  }

  /** The code of a module that is about to run. */
  take(file: string): { record: ModuleRecord; stored: StoredCode } {
    if (this.#taken.has(file)) this.#current.delete(file);
    const taken = this.codeOf(file);
    this.#current.delete(file);
    this.#taken.add(file);
    return taken;
  }

  codeOf(file: string): { record: ModuleRecord; stored: StoredCode } {
    const { cache } = this.#parts;
    let record = this.of(file, false);
    const stored = cache.read(record);
    if (stored !== undefined) return { record, stored };
    this.#current.set(file, (record = this.#make(file, false)));
    return { record, stored: cache.read(record)! };
  }

  /** Takes in what a scanner has compiled while it had the syntax tree. */
  offer(file: string, { record, code }: CompiledRecord): void {
    if (!this.#current.has(file) && !this.#taken.has(file)) this.#parts.cache.put(file, record, code);
  }

  /** Takes a record on trust, whatever the disk says by now. */
  assume(file: string, { record, code }: CompiledRecord): void {
    this.#assumed.set(file, this.#parts.cache.put(file, record, code));
  }

  #holds(file: string, record: ModuleRecord): boolean {
    const { store, consultant } = this.#parts;
    if (record.settings !== this.#settingsOf(file, record.native !== undefined)) return false;
    const isScanned = store.files.get(file)?.hash === record.hash && !this.#taken.has(file);
    return (isScanned || this.#hasSameText(file, record)) && consultant.confirms(file, record);
  }

  #hasSameText(file: string, record: ModuleRecord): boolean {
    const stats = this.#lastStatus?.file === file ? this.#lastStatus.stats : statOf(file);
    this.#lastStatus = undefined;
    return hasSameText(file, stats, record, this.#parts.cache);
  }

  #settingsOf(file: string, isNative: boolean): number {
    const { store, packages } = this.#parts;
    return isSource(file) && !isNative
      ? settingsOf(store.resolver.projectOf(file))
      : PACKAGE_SETTINGS[packages.formatOf(file) ?? 'unstated'];
  }

  #make(file: string, isNative: boolean): ModuleRecord {
    if (isTypeScript(file)) return this.#makeSource(file);
    try {
      return isSource(file) && !isNative ? this.#makeSource(file) : this.#makePackaged(file, isNative);
    } catch (error) {
      if (error instanceof ContainerError) return this.#makeUnreadable(file);
      throw error;
    }
  }

  #makeSource(file: string): ModuleRecord {
    const { store, cache, consultant } = this.#parts;
    const source = store.parse(file);
    if (source === undefined) throw fileVanished(file);
    const { record, code } = compileToRecord(source, store.resolver.projectOf(file), () =>
      consultant.questionsFor(file),
    );
    if (record.questions !== undefined) record.generation = consultant.generation;
    return cache.put(file, record, code);
  }

  #makePackaged(file: string, isNative: boolean): ModuleRecord {
    const { cache, packages } = this.#parts;
    const source = readSourceText(file);
    if (source === undefined) throw fileVanished(file);
    const { stamp, hash, text } = source;
    const compile = isNative ? describeNative : compilePackaged;
    const { code, ...description }: Description & { code?: string } = compile(file, text, packages.formatOf(file));
    const settings = this.#settingsOf(file, true);
    return cache.put(file, { stamp, hash, settings, ...description, native: isNative || undefined }, code);
  }

  /** JavaScript that the parser cannot take is left to Node and its hooks, which run it or say what is wrong. */
  #makeUnreadable(file: string): ModuleRecord {
    const { cache, packages } = this.#parts;
    const stats = statOf(file);
    const stamp = stats === undefined ? UNSETTLED : settledStampOf(stats);
    const format = packages.formatOf(file) ?? 'commonjs';
    return cache.put(
      file,
      { stamp, hash: '', settings: this.#settingsOf(file, true), format, native: 'unreadable' },
      undefined,
    );
  }
}
