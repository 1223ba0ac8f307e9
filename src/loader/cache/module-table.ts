import { join } from 'node:path';
import { CACHE_FILE_MODE, type CacheFolder } from '../../scan/cache/private-folder.js';
import { type Stamp, writtenStampOf } from '../../scan/cache/stamps.js';
import { noWitnesses, type Witnesses } from '../../scan/cache/witnesses.js';
import { statOf, writeAtomically } from '../../scan/disk.js';
import { installationStamp } from '../../scan/installation.js';
import { checksumOf, fs } from '../../scan/node.js';
import type { Description } from '../compiler/compile.js';
import type { Question } from '../compiler/questions.js';
import { MODULES_FOLDER, type Place } from './packs.js';

export const TABLE_FILE = 'table';

/** What is kept of one module, until its text or its settings change. */
export interface ModuleRecord extends Description {
  stamp: Stamp;
  readonly hash: string;
  /** A checksum of the compiler's options, or of what its package says of it. */
  readonly settings: number;
  /** Node loads it, so it is only described. `unreadable`: the compiler cannot take it. */
  readonly native?: true | 'unreadable' | undefined;
  /** What the compiler asked about other modules, and a checksum of the answers. */
  readonly questions?: readonly Question[] | undefined;
  readonly answers?: number | undefined;
  /** The `generation` of the consultation in which those answers were last given. */
  generation?: number | undefined;
  place?: Place | undefined;
}

/** The files that the compiler's questions were answered from. While these are the same, so are all the answers. */
export interface Consultation {
  readonly generation: number;
  /** That of the scanner's resolutions. */
  readonly epoch: number;
  /** The hash of each; empty for one that does not exist. */
  readonly files: Record<string, string>;
  readonly unresolved: [fromFile: string, specifier: string][];
}

/** Where the imports of packages lead. They are kept apart from the application's own, which change more often. */
export interface PackageResolutions {
  /** The version of Node, and those of its settings that change its answers. */
  readonly signature: string;
  /** By the importing folder, then by the specifier. */
  readonly require: Record<string, Record<string, string>>;
  readonly import: Record<string, Record<string, string>>;
  /** The `type` of the package that each folder belongs to. */
  readonly types: Record<string, string>;
  readonly witnesses: Witnesses;
}

export interface ModuleTable {
  readonly records: Record<string, ModuleRecord>;
  /** The size of each pack. */
  readonly packs: Record<string, number>;
  consultation: Consultation | undefined;
  packages: PackageResolutions;
}

export function noPackageResolutions(signature = ''): PackageResolutions {
  return { signature, require: {}, import: {}, types: {}, witnesses: noWitnesses() };
}

export function emptyTable(): ModuleTable {
  return { records: {}, packs: {}, consultation: undefined, packages: noPackageResolutions() };
}

/** Changes when the table is replaced. Undefined if there is none that can be trusted. */
export function stampOfTable(folder: CacheFolder): Stamp | undefined {
  const [inner, stats] = [statOf(join(folder.path, MODULES_FOLDER)), statOf(pathIn(folder))];
  return inner && stats && folder.trusts(inner) && folder.trusts(stats) ? writtenStampOf(stats) : undefined;
}

/** The file is a line with the version and a checksum, and then JSON. Undefined if it is damaged or of another version. */
export function readTable(folder: CacheFolder): ModuleTable | undefined {
  try {
    const bytes = fs.readFileSync(pathIn(folder));
    const body = bytes.subarray(bytes.indexOf('\n') + 1);
    const isSound = bytes.toString('latin1', 0, bytes.length - body.length) === headerOf(body);
    return isSound ? (JSON.parse(body.toString()) as ModuleTable) : undefined;
  } catch {
    return undefined;
  }
}

export function writeTable(folder: CacheFolder, table: ModuleTable): Stamp {
  const body = Buffer.from(JSON.stringify(table));
  return writtenStampOf(writeAtomically(pathIn(folder), [Buffer.from(headerOf(body)), body], CACHE_FILE_MODE));
}

function headerOf(body: Buffer): string {
  return `${installationStamp()} ${checksumOf(body)}\n`;
}

function pathIn(folder: CacheFolder): string {
  return join(folder.path, MODULES_FOLDER, TABLE_FILE);
}
