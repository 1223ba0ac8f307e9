import { join, relative } from 'node:path';
import { foldersUpFrom, isFile, realPathOf } from '../disk.js';
import { withForwardSlashes } from '../file-kinds.js';
import { expandGlob } from '../globs.js';
import { matchStar } from '../resolution/patterns.js';
import { dependencyFolder, dependencyNamesAt } from '../resolution/plug-and-play.js';
import { packageNameOf } from '../resolution/specifiers.js';
import { membersOf, originalOf } from '../resolution/workspaces.js';

/** The places that `name`, `name/folder` or `@scope/*` means: installed or linked above `base`, or in its workspace. */
export function findPackagePaths(base: string, location: string): string[] {
  const name = packageNameOf(location);
  if (name === undefined || name.startsWith('*')) return [];
  const installed = findInstalled(base, name);
  // pnpm links a workspace package only into those that depend on it.
  const linksSuffice = installed.length > 0 && !name.includes('*');
  const folders = linksSuffice ? installed : [...installed, ...findInWorkspace(base, name)];
  const below = location.slice(name.length + 1);
  return below === '' ? folders : folders.flatMap((folder) => expandGlob(folder, below));
}

function findInstalled(base: string, name: string): string[] {
  const declared = dependencyNamesAt(base).filter((other) => matchStar(name, other) !== undefined);
  if (declared.length > 0) return declared.flatMap((other) => dependencyFolder(base, other) ?? []);
  for (const folder of foldersUpFrom(base)) {
    const installed = join(folder, 'node_modules');
    const found = expandGlob(installed, name).filter((path) => isFile(join(path, 'package.json')));
    const original = (path: string): string =>
      originalOf(realPathOf(path)!, withForwardSlashes(relative(installed, path)))?.folder ?? path;
    if (found.length > 0) return found.map(original);
  }
  return [];
}

function findInWorkspace(base: string, name: string): string[] {
  for (const folder of foldersUpFrom(base)) {
    const members = membersOf(folder)?.filter(({ manifest }) => matchStar(name, manifest.name ?? '') !== undefined);
    if (members !== undefined) return members.map((member) => member.folder);
  }
  return [];
}
