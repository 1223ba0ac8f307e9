import { dirname, join } from 'node:path';
import type { SourceOptions } from '../../model/sources.js';
import { foldersUpFrom, realPathOf, statOf } from '../disk.js';
import { fs, type Stats } from '../node.js';

export const DEFAULT_CACHE = join('node_modules', '.cache', 'roastery');
export const CACHE_FILE_MODE = 0o644;

const GROUP_WRITES = 0o020;
const OTHERS_WRITE = 0o002;
/** In such a folder, as in /tmp, nobody can replace what another user has made. */
const STICKY = 0o1000;

/** The cache holds code that will run, so it lies only where no other user can write. */
export class CacheFolder {
  readonly path: string;
  readonly #root: Stats | undefined;

  constructor(path: string, root: string) {
    this.path = path;
    this.#root = statOf(root);
  }

  /** The folder on the way to it that others can change. A link counts both where it lies and where it leads. */
  findExposure(): string | undefined {
    if (process.geteuid === undefined) return undefined;
    const existing = [...foldersUpFrom(this.path)].filter((folder) => statOf(folder) !== undefined);
    const real = realPathOf(existing[0]!) ?? existing[0]!;
    const folders = new Set([...existing, ...foldersUpFrom(real)]);
    const own = existing[0] === this.path ? [this.path, real] : [];
    return [...folders].find((folder) => !this.#isSafe(statOf(folder), own.includes(folder)));
  }

  /** Makes the folder or one inside, readable by no more users than the project is. False if it cannot be had. */
  make(inner = '.'): boolean {
    const path = join(this.path, inner);
    try {
      if (statOf(path) === undefined) {
        fs.mkdirSync(dirname(this.path), { recursive: true, mode: 0o755 });
        fs.mkdirSync(path, { recursive: true, mode: 0o700 | ((this.#root?.mode ?? 0) & 0o055) });
      }
      return this.holds(inner);
    } catch {
      return false;
    }
  }

  /** Whether the folder or one inside exists, and is still private. */
  holds(inner = '.'): boolean {
    const stats = statOf(join(this.path, inner));
    return stats !== undefined && stats.isDirectory() && this.trusts(stats) && this.findExposure() === undefined;
  }

  /** For a file or folder inside. */
  trusts(stats: Stats): boolean {
    return process.geteuid === undefined || this.#isSafe(stats, true);
  }

  /** The owner of the project can change its sources anyway. A group of the user's own number holds that user alone. */
  #isSafe(stats: Stats | undefined, isPartOfCache: boolean): boolean {
    if (stats === undefined) return true;
    const { uid, gid, mode } = stats;
    if (uid !== 0 && uid !== process.geteuid!() && uid !== this.#root?.uid) return false;
    const isShared = (mode & OTHERS_WRITE) !== 0 || ((mode & GROUP_WRITES) !== 0 && gid !== uid);
    return !isShared || (!isPartOfCache && (mode & STICKY) !== 0);
  }
}

/** Undefined without a cache, and for one that is not safe. */
export function privateFolder({ cache, root, logger }: SourceOptions): CacheFolder | undefined {
  if (cache === false) return undefined;
  const folder = new CacheFolder(cache, root);
  const exposure = folder.findExposure();
  if (exposure === undefined) return folder;
  logger.warn(
    { cache, folder: exposure },
    'The cache is not used, because other users can write to this folder. Take that right from them, or set `cache` to a private folder',
  );
  return undefined;
}
