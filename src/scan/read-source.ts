import type { Stats } from 'node:fs';
import { fileTooLarge, MAX_FILE_BYTES } from '../errors/limits.js';
import { readText, statOf } from './disk.js';
import { addsToOthers, type ModuleFacts, type ScopeFacts, writtenName } from './facts/format.js';
import type { ParsedSource } from './facts/parse.js';
import { extractFacts, outlineOf, parseSource } from './front-end.js';
import { hashOf } from './node.js';
import type { Outline } from './outline/outline.js';
import { shippedFile } from './shipped-index.js';
import { settledStampOf, type Stamp, stampOf } from './cache/stamps.js';

/** All that is kept of one source file, until its text changes. */
export interface SourceEntry {
  stamp: Stamp;
  readonly hash: string;
  readonly facts: ModuleFacts;
  readonly outline: Outline;
}

export interface SourceText {
  readonly file: string;
  readonly text: string;
  readonly stamp: Stamp;
  readonly hash: string;
}

/** Undefined if the file is gone. */
export function readSourceText(file: string): SourceText | undefined {
  const stats = statOf(file);
  if (!stats?.isFile()) return undefined;
  if (stats.size > MAX_FILE_BYTES) throw fileTooLarge(file);
  const stamp = settledStampOf(stats);
  const text = readText(file);
  return text === undefined ? undefined : { file, text, stamp, hash: hashOf(text) };
}

/** Whether a file has the text that `kept` was made from. If only its stamp has changed, `kept` gets the new one. */
export function hasSameText(
  file: string,
  stats: Stats | undefined,
  kept: Pick<SourceEntry, 'stamp' | 'hash'>,
  cache: { markChanged(): void },
): boolean {
  if (stats !== undefined && stampOf(stats) === kept.stamp) return true;
  const source = readSourceText(file);
  if (source?.hash !== kept.hash) return false;
  if (kept.stamp !== source.stamp) cache.markChanged();
  kept.stamp = source.stamp;
  return true;
}

export function entryOf(source: SourceText, given?: ParsedSource): SourceEntry {
  const { file, text, stamp, hash } = source;
  const shipped = shippedFile(file, hash);
  if (shipped !== undefined) return { stamp, hash, facts: shipped.facts, outline: shipped.outline };
  const parsed = given ?? parseSource(file, text);
  const facts = extractFacts(file, text, parsed);
  const outline = outlineOf(file, text, parsed);
  const classes = classNamesIn(facts);
  if (classes.length > 0) outline.classes = classes;
  if (addsToOthers(facts)) outline.addsToOthers = true;
  return { stamp, hash, facts, outline };
}

function classNamesIn({ bindings = [] }: ScopeFacts): string[] {
  return bindings.flatMap(({ kind, name, scope }) => [
    ...(kind === 'class' ? [writtenName(name)] : []),
    ...(scope ? classNamesIn(scope) : []),
  ]);
}
