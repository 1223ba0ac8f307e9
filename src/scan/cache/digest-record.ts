import type { ScanDigest } from '../../model/sources.js';

/** A scan's digest as the cache keeps it, with all that it rests on. */
export interface DigestRecord extends DigestTable {
  /** Of the paths and texts of the scanned files and of `consulted`. */
  readonly checksum: number;
  /** The files outside the scan that linking has asked for, whether they exist or not. */
  readonly consulted: readonly string[];
  /** The modules outside the scan that its components import, and that could be loaded without waiting. */
  readonly synchronous: readonly string[];
  readonly unresolved: readonly (readonly [fromFile: string, specifier: string])[];
}

/** Each id is written once, and its index elsewhere. */
interface DigestTable {
  readonly ids: readonly string[];
  readonly rows: readonly (number | readonly [name: string, id: number, supertypes: number[], needs: number[]])[];
}

export function toTable(digest: ScanDigest): DigestTable {
  const indices = new Map<string, number>();
  const indexOf = (id: string): number => indices.get(id) ?? indices.set(id, indices.size).size - 1;
  const rows = digest.map((entry) =>
    typeof entry === 'string'
      ? indexOf(entry)
      : ([entry.name, indexOf(entry.id), entry.supertypes.map(indexOf), entry.needs.map(indexOf)] as const),
  );
  return { ids: [...indices.keys()], rows };
}

export function fromTable({ ids, rows }: DigestTable): ScanDigest {
  const idAt = (index: number): string => ids[index]!;
  return rows.map((row) =>
    typeof row === 'number'
      ? idAt(row)
      : { name: row[0], id: idAt(row[1]), supertypes: row[2].map(idAt), needs: row[3].map(idAt) },
  );
}
