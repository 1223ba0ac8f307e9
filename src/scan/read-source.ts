import { fileTooLarge, MAX_FILE_BYTES } from '../errors/limits.js';
import { readText, statOf } from './disk.js';
import { extractFacts } from './facts/extract.js';
import type { ModuleFacts } from './facts/format.js';
import { type ParsedSource, parseSource } from './facts/parse.js';
import { hashOf } from './node.js';
import { type Outline, outlineOf } from './outline.js';
import { settledStampOf } from './stamps.js';

/** All that is kept of one source file, until its text changes. */
export interface SourceEntry {
  stamp: string;
  readonly hash: string;
  readonly facts: ModuleFacts;
  readonly outline: Outline;
  /** The loader's note of the JavaScript that it made of this text. */
  copy?: CopyNote | undefined;
}

export interface CopyNote {
  /** What the JavaScript really imports. */
  readonly imports: readonly string[];
  readonly hasDefaultExport: boolean;
  /** A digest of the compiler's options. */
  readonly settings: string;
  /** A digest of where the imports were pointed. */
  readonly links: string;
  /** Of the written file, which another process may replace. */
  readonly stamp: string;
}

export interface SourceText {
  readonly file: string;
  readonly text: string;
  readonly stamp: string;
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

export function entryOf(
  { file, text, stamp, hash }: SourceText,
  parsed: ParsedSource = parseSource(file, text),
): SourceEntry {
  return { stamp, hash, facts: extractFacts(file, text, parsed), outline: outlineOf(file, text, parsed) };
}
