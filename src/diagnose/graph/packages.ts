import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';

const NO_FILE = '(code)';

/** Names the group of each file: its npm package or, if all are in one package, its folder. */
export function groupNames(files: readonly (string | undefined)[], root: string): string[] {
  const known = new Map<string, string>();
  const packageOf = (folder: string): string => {
    if (!known.has(folder)) {
      const isTop = folder === root || folder === dirname(folder);
      known.set(folder, manifestName(folder) ?? (isTop ? '.' : packageOf(dirname(folder))));
    }
    return known.get(folder)!;
  };
  const folders = files.map((file) => file && dirname(file));
  const packages = new Set(folders.flatMap((folder) => (folder ? packageOf(folder) : [])));
  const groupOf = packages.size > 1 ? packageOf : (folder: string): string => pathFrom(root, folder) || '.';
  return folders.map((folder) => (folder ? groupOf(folder) : NO_FILE));
}

/** With forward slashes, so that a graph is the same on every system. */
export function pathFrom(root: string, path: string): string {
  return relative(root, path).replaceAll(sep, '/');
}

function manifestName(folder: string): string | undefined {
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest)) return undefined;
  try {
    const { name } = JSON.parse(readFileSync(manifest, 'utf8')) as { name?: unknown };
    return typeof name === 'string' ? name : undefined;
  } catch {
    // A broken manifest only costs its beans a group of their own.
    return undefined;
  }
}
