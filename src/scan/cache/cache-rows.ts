import { fileVanished } from '../../errors/scanning.js';
import type { ModuleFacts } from '../facts/format.js';
import type { Outline } from '../outline/outline.js';
import { entryOf, readSourceText, type SourceEntry } from '../read-source.js';
import type { Steps } from './saving.js';
import type { Stamp } from './stamps.js';

// Facts are most of the cache, and a start that finds its plans needs few of them. So they lie in an appendix that is
// read at need, and a row holds only their length.

export type Row = [file: string, stamp: Stamp, hash: string, factBytes: number, outline: Outline];

/** Undefined if it can no longer be read. */
export type Appendix = () => Buffer | undefined;

export function* toRows(entries: ReadonlyMap<string, SourceEntry>): Steps<{ rows: Row[]; appendix: Buffer }> {
  const parts: Buffer[] = [];
  const rows: Row[] = [];
  for (const [file, entry] of entries) {
    const facts = (entry instanceof CachedEntry && entry.factBytes) || Buffer.from(JSON.stringify(entry.facts));
    parts.push(facts);
    rows.push([file, entry.stamp, entry.hash, facts.length, entry.outline]);
    yield;
  }
  return { rows, appendix: Buffer.concat(parts) };
}

export function fromRows(rows: readonly Row[], appendix: Appendix): Map<string, SourceEntry> {
  const entries = new Map<string, SourceEntry>();
  let offset = 0;
  for (const row of rows) {
    entries.set(row[0], new CachedEntry(row, appendix, offset));
    offset += row[3];
  }
  return entries;
}

/** The facts of an entry as JSON. Undefined if they can no longer be had without its file. */
export function factsTextOf(entry: SourceEntry): string | undefined {
  return entry instanceof CachedEntry ? entry.factBytes?.toString() : JSON.stringify(entry.facts);
}

class CachedEntry implements SourceEntry {
  stamp: Stamp;
  readonly hash: string;
  readonly outline: Outline;
  readonly #row: Row;
  readonly #appendix: Appendix;
  readonly #offset: number;
  #facts: ModuleFacts | undefined;

  constructor(row: Row, appendix: Appendix, offset: number) {
    this.stamp = row[1];
    this.hash = row[2];
    this.outline = row[4];
    this.#row = row;
    this.#appendix = appendix;
    this.#offset = offset;
  }

  get facts(): ModuleFacts {
    if (this.#facts !== undefined) return this.#facts;
    const json = this.#appendix()?.toString('utf8', this.#offset, this.#offset + this.#row[3]);
    return (this.#facts = json === undefined ? this.#parseAgain() : (JSON.parse(json) as ModuleFacts));
  }

  get factBytes(): Buffer | undefined {
    return this.#appendix()?.subarray(this.#offset, this.#offset + this.#row[3]);
  }

  /** Another process has replaced the cache since it was opened. */
  #parseAgain(): ModuleFacts {
    const source = readSourceText(this.#row[0]);
    if (source === undefined) throw fileVanished(this.#row[0]);
    return entryOf(source).facts;
  }
}
