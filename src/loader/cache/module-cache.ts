import type { Script } from 'node:vm';
import type { Logger } from '../../model/sources.js';
import type { CacheFolder } from '../../scan/cache/private-folder.js';
import { type Savable, saveLater, type Steps } from '../../scan/cache/saving.js';
import type { Stamp } from '../../scan/cache/stamps.js';
import { isFile } from '../../scan/disk.js';
import {
  emptyTable,
  type ModuleRecord,
  type ModuleTable,
  readTable,
  stampOfTable,
  writeTable,
} from './module-table.js';
import { MODULES_FOLDER, PackReader, PackWriter } from './packs.js';
import { dropUnusedPacks, repack, sweep } from './upkeep.js';

/** A module's code, and V8's code cache for it. Those bytes last only until the next module is read. */
export interface StoredCode {
  readonly code: string;
  readonly cachedData?: Buffer | undefined;
}

/** Code that no pack holds yet, or that has run and has no code cache. */
interface Unsaved {
  readonly code: string;
  readonly script?: Script;
}

const opened = new Map<string, WeakRef<ModuleCache>>();

/** The compiled modules of one cache folder: a table, and the packs that it points into. Without a folder, memory alone. */
export class ModuleCache implements Savable {
  readonly folder: CacheFolder | undefined;
  readonly logger: Logger;
  readonly table: ModuleTable;
  readonly #reader: PackReader | undefined;
  readonly #unsaved = new Map<ModuleRecord, Unsaved>();
  /** The records that were compared with their files. */
  readonly #seen = new WeakSet<ModuleRecord>();
  #stamp: Stamp | undefined;

  /** Those who use one folder in this thread share its content, or each would save over what the others have learnt. */
  static open(folder: CacheFolder | undefined, logger: Logger): ModuleCache {
    if (folder === undefined) return new ModuleCache(undefined, logger, undefined);
    const stamp = stampOfTable(folder);
    const shared = opened.get(folder.path)?.deref();
    if (shared !== undefined && shared.#stamp === stamp) return shared;
    const cache = new ModuleCache(folder, logger, stamp);
    opened.set(folder.path, new WeakRef(cache));
    return cache;
  }

  private constructor(folder: CacheFolder | undefined, logger: Logger, stamp: Stamp | undefined) {
    this.folder = folder;
    this.logger = logger;
    this.table = (stamp !== undefined && readTable(folder!)) || emptyTable();
    this.#reader = folder && new PackReader(folder);
    this.#stamp = stamp;
  }

  markChanged(): void {
    saveLater(this);
  }

  markSeen(record: ModuleRecord): void {
    this.#seen.add(record);
  }

  put(file: string, record: ModuleRecord, code: string | undefined): ModuleRecord {
    const replaced = this.table.records[file];
    if (replaced !== undefined) this.#unsaved.delete(replaced);
    this.table.records[file] = record;
    if (code !== undefined) this.#unsaved.set(record, { code });
    this.markSeen(record);
    this.markChanged();
    return record;
  }

  /** Undefined if its pack is gone or damaged. */
  read(record: ModuleRecord): StoredCode | undefined {
    const { place } = record;
    const unsaved = this.#unsaved.get(record);
    const bytes = unsaved === undefined && place !== undefined ? this.#reader!.read(place) : undefined;
    if (bytes === undefined) return unsaved;
    return {
      code: bytes.toString('utf8', place![2]),
      cachedData: place![2] === 0 ? undefined : bytes.subarray(0, place![2]),
    };
  }

  /** Its code cache is taken when the start is over, so that it holds just the functions that a start calls. */
  keepScript(record: ModuleRecord, code: string, script: Script): void {
    if (this.folder === undefined) return;
    // Added anew, so that modules are packed in the order in which they ran.
    this.#unsaved.delete(record);
    this.#unsaved.set(record, { code, script });
    this.markChanged();
  }

  *save(isLate: () => boolean): Steps {
    const { table } = this;
    const folder = this.folder!;
    if (!folder.make(MODULES_FOLDER)) return;
    const writer = new PackWriter(folder, table.packs);
    // What is loaded meanwhile waits for the next save.
    const due = [...this.#unsaved];
    for (const [record, unsaved] of due) {
      const cachedData = isLate() ? undefined : unsaved.script?.createCachedData();
      if (cachedData === undefined && record.place !== undefined) continue;
      writer.add(joinBytes(cachedData, unsaved.code), cachedData?.length ?? 0, (place) => {
        record.place = place;
        if (this.#unsaved.get(record) === unsaved) this.#unsaved.delete(record);
      });
      yield;
    }
    writer.flush();
    this.#takeInOthers(folder);
    for (const [file, record] of Object.entries(table.records)) {
      if (!this.#seen.has(record) && !isFile(file)) delete table.records[file];
      yield;
    }
    yield* repack(folder, table, this.#reader!, writer, isLate);
    const unused = dropUnusedPacks(table);
    this.#stamp = writeTable(folder, table);
    yield* sweep(folder, table, unused);
  }

  /** Another process or thread may have saved since the table was read. Each record is checked before use anyway. */
  #takeInOthers(folder: CacheFolder): void {
    const stamp = stampOfTable(folder);
    const other = stamp === undefined || stamp === this.#stamp ? undefined : readTable(folder);
    if (other === undefined) return;
    const { records, packs } = this.table;
    Object.assign(packs, other.packs);
    for (const [file, record] of Object.entries(other.records)) {
      const own = records[file];
      const isGone =
        own?.place !== undefined &&
        !(own.place[0] in other.packs) &&
        !isFile(`${folder.path}/${MODULES_FOLDER}/${own.place[0]}`);
      // Its answers rest on files that this table's consultation may not list.
      if (own === undefined || isGone) records[file] = { ...record, generation: undefined };
    }
  }
}

function joinBytes(cachedData: Buffer | undefined, code: string): Buffer {
  const bytes = Buffer.allocUnsafe((cachedData?.length ?? 0) + Buffer.byteLength(code));
  bytes.write(code, cachedData?.copy(bytes) ?? 0);
  return bytes;
}
