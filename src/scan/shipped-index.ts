import { join, relative, sep } from 'node:path';
import { readJson } from './disk.js';
import { FACTS_VERSION, type ModuleFacts } from './facts/format.js';
import { installedPackageOf } from './file-kinds.js';
import type { Outline } from './outline/outline.js';

export const INDEX_FILE = 'roastery.index.json';

/** What `roastery index` learnt of a package's files, so that those who install it need not parse them. */
export interface ShippedIndex {
  readonly version: number;
  /** By the path inside the package, with forward slashes. */
  readonly files: Record<string, ShippedFile>;
}

export interface ShippedFile {
  /** Of the text that was read. */
  readonly hash: string;
  readonly facts: ModuleFacts;
  readonly outline: Outline;
}

/** Earlier facts say less of types that are written in place. Those of the first do not tell the compiler what is a value. */
const FIRST_VERSION = 4;

const indexes = new Map<string, Partial<ShippedIndex> | undefined>();

/** What the index of an installed package says of a file, if that was made from this very text. */
export function shippedFile(file: string, hash: string): ShippedFile | undefined {
  const folder = installedPackageOf(file);
  if (folder === undefined) return undefined;
  if (!indexes.has(folder)) indexes.set(folder, readJson<Partial<ShippedIndex>>(join(folder, INDEX_FILE)));
  const index = indexes.get(folder);
  const { version = 0, files } = index ?? {};
  const isEarlier = version === FIRST_VERSION;
  const shipped =
    version >= FIRST_VERSION && version <= FACTS_VERSION ? files?.[pathInPackage(folder, file)] : undefined;
  if (shipped?.hash !== hash || !shipped.facts || !shipped.outline) return undefined;
  return isEarlier ? { ...shipped, outline: { ...shipped.outline, hasEarlierFacts: true } } : shipped;
}

export function pathInPackage(folder: string, file: string): string {
  return relative(folder, file).replaceAll(sep, '/');
}
