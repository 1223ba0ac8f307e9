import type { BindingFacts, ModuleFacts } from './facts/format.js';
import type { Outline } from './outline.js';
import { type CopyNote, entryOf, type PackNote, readSourceText, type SourceEntry } from './read-source.js';
import type { Stamp } from './stamps.js';

// The members of classes and interfaces are most of the facts, and a start needs few of them. So the cache keeps them
// in an appendix that is read at need, and a row holds only the length of each.

export type Row = [
  file: string,
  stamp: Stamp,
  hash: string,
  facts: ModuleFacts,
  outline: Outline,
  packed: PackNote | null,
  copy: CopyNote | null,
];

/** Undefined if it can no longer be read. */
export type Appendix = () => string | undefined;

export function toRows(entries: ReadonlyMap<string, SourceEntry>): { rows: Row[]; appendix: string } {
  let appendix = '';
  const withoutMembers = (binding: BindingFacts): object => {
    if (binding.members === undefined) return binding;
    const text = String(binding.members);
    appendix += text;
    return { ...binding, members: text.length };
  };
  const rows = [...entries].map(([file, { stamp, hash, facts, outline, packed, copy }]): Row => {
    const lean = { ...facts, bindings: facts.bindings?.map(withoutMembers) } as ModuleFacts;
    return [file, stamp, hash, lean, outline, packed ?? null, copy ?? null];
  });
  return { rows, appendix };
}

export function fromRows(rows: readonly Row[], appendix: Appendix): Map<string, SourceEntry> {
  const entries = new Map<string, SourceEntry>();
  let offset = 0;
  for (const row of rows) {
    const file = row[0];
    const facts = row[3];
    facts.bindings?.forEach((binding) => {
      const length = binding.members as unknown;
      if (typeof length === 'number')
        binding.members = new AppendedMembers(appendix, offset, (offset += length), file, binding.name);
    });
    entries.set(file, {
      stamp: row[1],
      hash: row[2],
      facts,
      outline: row[4],
      packed: row[5] ?? undefined,
      copy: row[6] ?? undefined,
    });
  }
  return entries;
}

class AppendedMembers {
  constructor(
    private readonly appendix: Appendix,
    private readonly start: number,
    private readonly end: number,
    private readonly file: string,
    private readonly name: string,
  ) {}

  toString(): string {
    return this.appendix()?.slice(this.start, this.end) ?? this.parseAgain();
  }

  toJSON(): string {
    return this.toString();
  }

  /** Another process has replaced the cache since it was opened. */
  private parseAgain(): string {
    const source = readSourceText(this.file);
    const binding = source && entryOf(source).facts.bindings?.find(({ name }) => name === this.name);
    return String(binding?.members ?? '[]');
  }
}
