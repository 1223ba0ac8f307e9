import type { PackNote } from '../../scan/read-source.js';
import type { SourceStore } from '../../scan/store.js';
import { markSaved, saveAtExit } from '../../scan/cache/unsaved.js';
import type { Copies } from './copies.js';
import { Pack, type PackMember, removeUnusedPacks, writePack } from './pack-files.js';

/** Finds the function of each module in the cache's packs, and packs those that the scan has not. */
export class Packs {
  readonly #store: SourceStore;
  readonly #copies: Copies;
  readonly #home: string;
  /** False for a temporary folder. */
  readonly #isKept: boolean;
  readonly #opened = new Map<string, Pack | undefined>();

  constructor(store: SourceStore, copies: Copies, home: string, isKept: boolean) {
    this.#isKept = isKept;
    this.#store = store;
    this.#copies = copies;
    this.#home = home;
  }

  /** Undefined if the module must run as an ES module. */
  find(file: string): { pack: Pack; member: PackMember } | undefined {
    const noted = this.#copies.packNoteOf(file);
    const found = noted && this.#read(file, noted);
    if (found !== undefined) return found;
    // A module with only a copy cannot be packed, or is one that the application imports by itself.
    const added = noted !== undefined || !this.#copies.hasCopy(file) ? this.#add(file) : undefined;
    return added && this.#read(file, added);
  }

  /** Like the rest of the cache, this is only worth a try. */
  save(): void {
    if (!this.#isKept) return;
    markSaved(this);
    try {
      for (const pack of this.#opened.values()) pack?.saveCodeCache();
      if (this.#store.hasChanged)
        removeUnusedPacks(this.#home, new Set([...this.#store.allEntries].map(({ packed }) => packed?.[0])));
    } catch (error) {
      if (!isSystemError(error)) throw error;
    }
  }

  #read(file: string, note: PackNote): { pack: Pack; member: PackMember } | undefined {
    const name = note[0];
    if (!this.#opened.has(name)) {
      this.#opened.set(name, Pack.open(this.#home, name));
      if (this.#isKept) saveAtExit(this, this.#home);
    }
    const pack = this.#opened.get(name);
    const member = pack?.members[note[1]];
    return pack && member?.[0] === file ? { pack, member } : undefined;
  }

  #add(file: string): PackNote | undefined {
    const text = this.#copies.functionOf(file);
    if (text === undefined) return undefined;
    try {
      const name = writePack(this.#home, [{ file, text }]);
      this.#opened.delete(name);
      return this.#copies.notePacked(file, name);
    } catch (error) {
      if (isSystemError(error)) return undefined;
      throw error;
    }
  }
}

export function isSystemError(error: unknown): boolean {
  return error instanceof Error && 'syscall' in error;
}
