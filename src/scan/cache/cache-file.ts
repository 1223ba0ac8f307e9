import { join } from 'node:path';
import { type Appendix, fromRows, type Row, toRows } from './cache-rows.js';
import { readInto, statOf, writeAtomically } from '../disk.js';
import { FACTS_VERSION } from '../facts/format.js';
import { installationStamp } from '../installation.js';
import { checksumOf, fs } from '../node.js';
import type { SourceEntry } from '../read-source.js';
import { noResolutions, type Resolutions } from '../resolution/resolver.js';
import { CACHE_FILE_MODE, type CacheFolder } from './private-folder.js';
import type { Steps } from './saving.js';
import { type Stamp, writtenStampOf } from './stamps.js';

const FILE_NAME = 'index.cache';
const HEADER_BYTES = 200;

/** Everything that a warm start needs, by real path. */
export interface CacheContent {
  readonly sources: Map<string, SourceEntry>;
  readonly documents: Record<string, { hash: string; parser: string; data: unknown }>;
  resolutions: Resolutions;
}

/** The file is a header, a body of JSON, and the appendix. */
interface Header {
  readonly version: string;
  readonly body: Section;
  readonly appendix: Section;
}
type Section = [bytes: number, checksum: number];
type Body = Omit<CacheContent, 'sources'> & { rows: Row[] };

const opened = new Map<string, { stamp: Stamp | undefined; content: WeakRef<CacheContent> }>();
const appendices = new WeakMap<CacheContent, Appendix>();

export function emptyCache(): CacheContent {
  return { sources: new Map(), documents: {}, resolutions: noResolutions() };
}

/** Those who use one cache in this thread share its content, or each would save over what the others have learnt. */
export function openCache(folder: CacheFolder): CacheContent {
  const file = join(folder.path, FILE_NAME);
  const stats = statOf(file);
  const stamp = stats && writtenStampOf(stats);
  const shared = opened.get(file);
  const content =
    (shared?.stamp === stamp && shared?.content.deref()) ||
    (stats && folder.trusts(stats) && read(file, stats.size)) ||
    emptyCache();
  opened.set(file, { stamp, content: new WeakRef(content) });
  return content;
}

/** Of two processes either may win. Each entry is checked before use, so the content of both is safe. */
export function* writeCache(folder: string, content: CacheContent): Steps {
  const file = join(folder, FILE_NAME);
  if (appendices.has(content) && appendices.get(content)!() === undefined) return;
  const { rows, appendix } = yield* toRows(content.sources);
  const body: Body = { rows, documents: content.documents, resolutions: content.resolutions };
  const parts = [Buffer.from(JSON.stringify(body)), appendix] as const;
  const header: Header = { version: version(), body: sectionOf(parts[0]), appendix: sectionOf(parts[1]) };
  const stats = writeAtomically(
    file,
    [Buffer.from(JSON.stringify(header).padEnd(HEADER_BYTES)), ...parts],
    CACHE_FILE_MODE,
  );
  opened.set(file, { stamp: writtenStampOf(stats), content: new WeakRef(content) });
}

/** Undefined if it is damaged or of another version. */
function read(file: string, size: number): CacheContent | undefined {
  try {
    const header = readHeader(file);
    if (header.version !== version() || HEADER_BYTES + header.body[0] + header.appendix[0] !== size) return undefined;
    const { rows, documents, resolutions } = JSON.parse(
      readSection(file, HEADER_BYTES, header.body).toString(),
    ) as Body;
    let bytes: Buffer | undefined | null = null;
    const appendix: Appendix = () => (bytes === null ? (bytes = readAppendix(file, header)) : bytes);
    const content = { sources: fromRows(rows, appendix), documents, resolutions };
    appendices.set(content, appendix);
    return content;
  } catch {
    return undefined;
  }
}

function readAppendix(file: string, header: Header): Buffer | undefined {
  try {
    return readSection(file, HEADER_BYTES + header.body[0], header.appendix);
  } catch {
    discardIfDamaged(file, header);
    return undefined;
  }
}

/** If the header is another, the file is not damaged but newer. */
function discardIfDamaged(file: string, header: Header): void {
  try {
    if (JSON.stringify(readHeader(file)) === JSON.stringify(header)) fs.unlinkSync(file);
  } catch {
    opened.delete(file);
  }
}

function readHeader(file: string): Header {
  return JSON.parse(readInto(Buffer.alloc(HEADER_BYTES), file, 0).toString()) as Header;
}

function readSection(file: string, position: number, [length, checksum]: Section): Buffer {
  const bytes = readInto(Buffer.allocUnsafe(length), file, position);
  if (checksumOf(bytes) !== checksum) throw new Error(`${file} is damaged.`);
  return bytes;
}

function sectionOf(bytes: Buffer): Section {
  return [bytes.length, checksumOf(bytes)];
}

function version(): string {
  return `${FACTS_VERSION} ${installationStamp()}`;
}
