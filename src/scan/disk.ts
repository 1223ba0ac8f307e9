import { dirname, join } from 'node:path';
import type * as Tinyglobby from 'tinyglobby';
import { fileTooLarge, MAX_FILE_BYTES } from '../errors/limits.js';
import { unreadablePath } from '../errors/scanning.js';
import { requireLibrary } from '../model/libraries.js';
import type { FileSystem } from '../model/sources.js';
import { fs, type Dirent, type Stats } from './node.js';

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ELOOP', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);
const QUIETLY = { throwIfNoEntry: false } as const;

/** The application's files as they lie on disk. */
export const diskFiles: FileSystem = {
  isFile,

  read(path) {
    const stats = statOf(path);
    if (!stats?.isFile()) return undefined;
    if (stats.size > MAX_FILE_BYTES) throw fileTooLarge(path);
    return unlessAbsent(path, () => fs.readFileSync(path));
  },

  glob(folder, pattern) {
    const { globSync } = requireLibrary<typeof Tinyglobby>('tinyglobby');
    // Ant patterns have no classes, groups or negation.
    const escaped = pattern.replace(/[()[\]{}!+@|]/g, '\\$&');
    const found = globSync(escaped, { cwd: folder, dot: true, expandDirectories: false });
    return found.map((path) => join(folder, path)).sort();
  },
};

/** Undefined if nothing is there, or if a link leads nowhere or in a circle. */
export function statOf(path: string): Stats | undefined {
  try {
    return fs.statSync(path, QUIETLY);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

export function realPathOf(path: string): string | undefined {
  return statOf(path) && unlessAbsent(path, () => fs.realpathSync.native(path));
}

export function readText(file: string): string | undefined {
  return unlessAbsent(file, () => fs.readFileSync(file, 'utf8'));
}

/** Undefined also for a file that is not JSON: Node and the resolver report that where it matters. */
export function readJson<T>(file: string): T | undefined {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as T;
  } catch {
    return undefined;
  }
}

/** Returns the part of `bytes` that was filled. */
export function readInto(bytes: Buffer, file: string, position: number): Buffer {
  const descriptor = fs.openSync(file, 'r');
  try {
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, position));
  } finally {
    fs.closeSync(descriptor);
  }
}

export function listFolder(folder: string): Dirent[] {
  return unlessAbsent(folder, () => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
}

/** The folder itself and all above it, nearest first. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let below: string | undefined; below !== folder; below = folder, folder = dirname(folder)) yield folder;
}

/** Nobody ever reads half of the file. Its folder is made if need be. */
export function writeAtomically(file: string, content: string | Uint8Array[], mode?: number): Stats {
  const draft = `${file}.${Math.random().toString(36).slice(2)}.tmp`;
  if (statOf(dirname(file)) === undefined) fs.mkdirSync(dirname(file), { recursive: true });
  try {
    const stats = writeNew(draft, content, mode);
    fs.renameSync(draft, file);
    return stats;
  } catch (error) {
    if (isFile(draft)) fs.unlinkSync(draft);
    throw error;
  }
}

/** Throws if the file exists. Returns the status of what was written, whoever replaces it afterwards. */
function writeNew(file: string, content: string | Uint8Array[], mode: number | undefined): Stats {
  const descriptor = fs.openSync(file, 'wx', mode);
  try {
    for (const part of typeof content === 'string' ? [content] : content) fs.writeFileSync(descriptor, part);
    return fs.fstatSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function unlessAbsent<T>(path: string, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (ABSENT.has((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw unreadablePath(path, error);
  }
}
