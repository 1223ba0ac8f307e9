import { join } from 'node:path';
import { statOf, writeAtomically } from './disk.js';
import { FACTS_VERSION } from './facts/format.js';
import { fs } from './node.js';
import type { SourceEntry } from './read-source.js';
import { noResolutions, type Resolutions } from './resolver.js';
import { stampOf } from './stamps.js';
import { installationStamp } from './installation.js';

const FILE_NAME = 'index.cache';

const opened = new Map<string, { stamp: string; content: WeakRef<CacheContent> }>();

/** Everything that a warm start needs, by real path. */
export interface CacheContent {
  readonly sources: Record<string, SourceEntry>;
  readonly documents: Record<string, { hash: string; parser: string; data: unknown }>;
  resolutions: Resolutions;
}

export function emptyCache(): CacheContent {
  return { sources: {}, documents: {}, resolutions: noResolutions() };
}

/** Those who use one cache in this thread share its content, or each would save over what the others have learnt. */
export function openCache(folder: string): CacheContent {
  const file = join(folder, FILE_NAME);
  const stamp = stampOfFile(file);
  const shared = opened.get(file);
  const content = (shared?.stamp === stamp && shared.content.deref()) || (stamp !== '' && read(file)) || emptyCache();
  opened.set(file, { stamp, content: new WeakRef(content) });
  return content;
}

/** Undefined if it is damaged or of another version. */
function read(file: string): CacheContent | undefined {
  try {
    const bytes = fs.readFileSync(file);
    const headerLength = bytes.indexOf('\n') + 1;
    const body = bytes.subarray(headerLength);
    if (bytes.toString('utf8', 0, headerLength) !== headerFor(body)) return undefined;
    return JSON.parse(body.toString()) as CacheContent;
  } catch {
    return undefined;
  }
}

/** Of two processes the later one wins. Each entry is checked before use, so either's content is safe. */
export function writeCache(folder: string, content: CacheContent): void {
  const body = JSON.stringify(content);
  const file = join(folder, FILE_NAME);
  writeAtomically(file, headerFor(body) + body);
  opened.set(file, { stamp: stampOfFile(file), content: new WeakRef(content) });
}

function stampOfFile(file: string): string {
  const stats = statOf(file);
  return stats === undefined ? '' : stampOf(stats);
}

function headerFor(body: string | Uint8Array): string {
  const checksum = process.getBuiltinModule('node:zlib').crc32(body);
  return `roastery ${FACTS_VERSION} ${installationStamp()} ${checksum}\n`;
}
