import { join } from 'node:path';
import { CACHE_FILE_MODE, type CacheFolder } from '../../scan/cache/private-folder.js';
import { readInto, statOf, writeAtomically } from '../../scan/disk.js';
import { checksumOf } from '../../scan/node.js';

export const MODULES_FOLDER = 'modules';

/** A pack is written in one go, so its size bounds how long that takes. */
const PACK_BYTES = 2 * 1024 * 1024;
/** Modules lie in the order in which they ran, so one read serves many. */
const WINDOW_BYTES = 256 * 1024;
/** V8 copies a code cache that is not aligned. */
const ALIGNMENT = 8;

/** Where a module lies in a pack: first V8's code cache, which may be empty, and then the code. */
export type Place = readonly [pack: string, offset: number, cacheBytes: number, codeBytes: number, checksum: number];

export function sizeOf(place: Place): number {
  return Math.ceil((place[2] + place[3]) / ALIGNMENT) * ALIGNMENT;
}

/** Reads modules from the packs of a cache, through one small buffer. */
export class PackReader {
  readonly #folder: CacheFolder;
  readonly #trusted = new Map<string, boolean>();
  #buffer: Buffer | undefined;
  #window: { pack: string; offset: number; bytes: Buffer } | undefined;

  constructor(folder: CacheFolder) {
    this.#folder = folder;
  }

  /** The bytes last until the next call. Undefined if they are gone or damaged: V8 trusts that a code cache is whole. */
  read([pack, offset, cacheBytes, codeBytes, checksum]: Place): Buffer | undefined {
    const length = cacheBytes + codeBytes;
    let window = this.#window;
    if (window?.pack !== pack || offset < window.offset || offset + length > window.offset + window.bytes.length) {
      const bytes = this.#fill(pack, offset, length);
      window = this.#window = bytes && { pack, offset, bytes };
    }
    const bytes = window?.bytes.subarray(offset - window.offset, offset - window.offset + length);
    return bytes?.length === length && checksumOf(bytes) === checksum ? bytes : undefined;
  }

  #fill(pack: string, offset: number, length: number): Buffer | undefined {
    const path = join(this.#folder.path, MODULES_FOLDER, pack);
    if (!this.#trusted.has(pack)) this.#trusted.set(pack, this.#isTrusted(path));
    try {
      const buffer =
        length > WINDOW_BYTES
          ? Buffer.allocUnsafeSlow(length)
          : (this.#buffer ??= Buffer.allocUnsafeSlow(WINDOW_BYTES));
      return this.#trusted.get(pack) ? readInto(buffer, path, offset) : undefined;
    } catch {
      return undefined;
    }
  }

  #isTrusted(path: string): boolean {
    const stats = statOf(path);
    return stats !== undefined && this.#folder.trusts(stats);
  }
}

/** Fills new packs. A pack never changes: an edited module goes into another. */
export class PackWriter {
  readonly #folder: string;
  /** The size of each pack that has been written. */
  readonly #sizes: Record<string, number>;
  #name = newName();
  #parts: Buffer[] = [];
  #length = 0;
  /** Told of their places once the pack is on the disk. */
  #waiting: (() => void)[] = [];

  constructor(folder: CacheFolder, sizes: Record<string, number>) {
    this.#folder = join(folder.path, MODULES_FOLDER);
    this.#sizes = sizes;
  }

  add(bytes: Buffer, cacheBytes: number, onWritten: (place: Place) => void): void {
    const place: Place = [this.#name, this.#length, cacheBytes, bytes.length - cacheBytes, checksumOf(bytes)];
    this.#parts.push(bytes, Buffer.alloc(sizeOf(place) - bytes.length));
    this.#length += sizeOf(place);
    this.#waiting.push(() => onWritten(place));
    if (this.#length >= PACK_BYTES) this.flush();
  }

  flush(): void {
    if (this.#length === 0) return;
    writeAtomically(join(this.#folder, this.#name), [Buffer.concat(this.#parts, this.#length)], CACHE_FILE_MODE);
    this.#sizes[this.#name] = this.#length;
    for (const tell of this.#waiting) tell();
    [this.#name, this.#parts, this.#length, this.#waiting] = [newName(), [], 0, []];
  }
}

function newName(): string {
  return `${Math.random().toString(36).slice(2, 12)}.pack`;
}
