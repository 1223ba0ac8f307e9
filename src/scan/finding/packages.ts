import { join } from 'node:path';
import type * as Yaml from 'yaml';
import { requireLibrary } from '../../model/libraries.js';
import { foldersUpFrom, isFile, readJson, readText } from '../disk.js';
import { expandGlob } from './globs.js';
import type { Manifest } from '../resolution/unbuilt-packages.js';
import { packageNameOf } from '../resolution/specifiers.js';

/** The places that `name`, `name/folder` or `@scope/*` means: installed or linked above `base`, or in its workspace. */
export function findPackagePaths(base: string, location: string): string[] {
  const name = packageNameOf(location);
  if (name === undefined) return [];
  const installed = findInstalled(base, name);
  // pnpm links a workspace package only into those that depend on it.
  const linksSuffice = installed.length > 0 && !name.includes('*');
  const folders = linksSuffice ? installed : [...installed, ...findInWorkspace(base, name)];
  const below = location.slice(name.length + 1);
  return below === '' ? folders : folders.flatMap((folder) => expandGlob(folder, below));
}

function findInstalled(base: string, name: string): string[] {
  if (name.startsWith('*')) return [];
  for (const folder of foldersUpFrom(base)) {
    const found = expandGlob(join(folder, 'node_modules'), name).filter((path) => isFile(join(path, 'package.json')));
    if (found.length > 0) return found;
  }
  return [];
}

function findInWorkspace(base: string, name: string): string[] {
  const [before = '', after] = name.split('*');
  const isWanted = (folder: string): boolean => {
    const own = readJson<Manifest>(join(folder, 'package.json'))?.name;
    return after === undefined
      ? own === name
      : before !== '' && own?.startsWith(before) === true && own.endsWith(after);
  };
  for (const folder of foldersUpFrom(base)) {
    const patterns = workspacePatterns(folder);
    if (patterns === undefined) continue;
    const excluded = patterns.flatMap((pattern) =>
      pattern.startsWith('!') ? expandGlob(folder, pattern.slice(1)) : [],
    );
    const members = patterns.flatMap((pattern) => (pattern.startsWith('!') ? [] : expandGlob(folder, pattern)));
    return members.filter((member) => !excluded.includes(member) && isWanted(member));
  }
  return [];
}

function workspacePatterns(folder: string): string[] | undefined {
  const pnpm = readText(join(folder, 'pnpm-workspace.yaml'));
  if (pnpm !== undefined) {
    const settings = requireLibrary<typeof Yaml>('yaml').parseDocument(pnpm).toJS() as { packages?: string[] } | null;
    return settings?.packages;
  }
  const workspaces = readJson<Manifest>(join(folder, 'package.json'))?.workspaces;
  return Array.isArray(workspaces) ? workspaces : workspaces?.packages;
}
