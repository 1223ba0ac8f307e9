import { join, relative, sep } from 'node:path';
import { readJson } from './disk.js';
import { FACTS_VERSION, type ModuleFacts } from './facts/format.js';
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

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+(?=[\\/])/;
const indexes = new Map<string, Partial<ShippedIndex> | undefined>();

/** What the index of an installed package says of a file, if that was made from this very text. */
export function shippedFile(file: string, hash: string): ShippedFile | undefined {
  const folder = PACKAGE_FOLDER.exec(file)?.[0];
  if (folder === undefined) return undefined;
  if (!indexes.has(folder)) indexes.set(folder, readJson<Partial<ShippedIndex>>(join(folder, INDEX_FILE)));
  const index = indexes.get(folder);
  const shipped = index?.version === FACTS_VERSION ? index.files?.[pathInPackage(folder, file)] : undefined;
  return shipped?.hash === hash && shipped.facts && shipped.outline ? shipped : undefined;
}

export function pathInPackage(folder: string, file: string): string {
  return relative(folder, file).replaceAll(sep, '/');
}
