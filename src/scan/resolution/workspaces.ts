import { join } from 'node:path';
import type * as Yaml from 'yaml';
import { requireLibrary } from '../../model/libraries.js';
import { noWitnesses, type Witnesses, witnessLink } from '../cache/witnesses.js';
import { foldersUpFrom, readText, realPathOf } from '../disk.js';
import { expandGlob } from '../globs.js';
import { type Package, packageAt } from './manifests.js';
import { dependencyFolder, witnessInstall } from './plug-and-play.js';

/** pnpm installs an injected dependency as a copy, in a folder that is named for where it came from. */
const INJECTED = /^(.*)[\\/]node_modules[\\/]\.pnpm[\\/](?:[^\\/]+@)?file\+(?![^\\/]*\.(?:tgz|tar))/;

/** The real folder of the package that is installed or linked above `from`. */
export function linkedFolder(from: string, name: string, witnesses: Witnesses = noWitnesses()): string | undefined {
  witnessInstall(witnesses, from);
  const declared = dependencyFolder(from, name);
  if (declared !== undefined) return declared;
  for (const folder of foldersUpFrom(from)) {
    const installed = join(folder, 'node_modules');
    if (witnessLink(witnesses, installed) && witnessLink(witnesses, join(installed, name)))
      return witnesses.links[join(installed, name)]!;
  }
  return undefined;
}

/** The package of the workspace that this folder is a copy of. */
export function originalOf(folder: string, name: string): Package | undefined {
  const root = INJECTED.exec(folder)?.[1];
  return root === undefined ? undefined : membersOf(root)?.find(({ manifest }) => manifest.name === name);
}

/** The packages of an npm, pnpm or Yarn workspace. Undefined if the folder is not the root of one. */
export function membersOf(root: string): Package[] | undefined {
  const patterns = workspacePatterns(root);
  if (patterns === undefined) return undefined;
  const excluded = patterns.flatMap((pattern) => (pattern.startsWith('!') ? expandGlob(root, pattern.slice(1)) : []));
  const members = patterns.flatMap((pattern) => (pattern.startsWith('!') ? [] : expandGlob(root, pattern)));
  return members
    .filter((member) => !excluded.includes(member))
    .map((member) => packageAt(realPathOf(member) ?? member));
}

export function workspacePatterns(folder: string): string[] | undefined {
  const pnpm = readText(join(folder, 'pnpm-workspace.yaml'));
  if (pnpm !== undefined) {
    const settings = requireLibrary<typeof Yaml>('yaml').parseDocument(pnpm).toJS() as { packages?: string[] } | null;
    return settings?.packages;
  }
  const { workspaces } = packageAt(folder).manifest;
  return Array.isArray(workspaces) ? workspaces : workspaces?.packages;
}
