import { join, relative } from 'node:path';
import { formatPath } from '../../errors/format.js';
import { foldersUpFrom, isFile, readJson } from '../../scan/disk.js';
import { isInside, withForwardSlashes } from '../../scan/file-kinds.js';
import type { Manifest } from '../../scan/resolution/manifests.js';
import { workspacePatterns } from '../../scan/resolution/workspaces.js';
import { UsageError } from '../usage-error.js';

export interface FullManifest extends Manifest {
  devDependencies?: Record<string, string>;
  packageManager?: string;
}

/** What lies in and above the folder that is to be set up. */
export interface Surroundings {
  readonly folder: string;
  /** Undefined if the folder is no package yet. */
  readonly manifest: FullManifest | undefined;
  /** The root of the workspace that the folder is, or lies in. */
  readonly workspace: string | undefined;
}

export function surroundingsOf(folder: string): Surroundings {
  const workspace = [...foldersUpFrom(folder)].find((above) => workspacePatterns(above) !== undefined);
  return { folder, manifest: manifestIn(folder), workspace };
}

export function isInWorkspace({ folder, workspace }: Surroundings): boolean {
  return workspace !== undefined && isInside(workspace, folder);
}

export function manifestIn(folder: string): FullManifest | undefined {
  const file = join(folder, 'package.json');
  if (!isFile(file)) return undefined;
  const manifest = readJson<FullManifest | null>(file);
  if (typeof manifest === 'object' && manifest !== null && !Array.isArray(manifest)) return manifest;
  throw new UsageError(`${formatPath(file)} holds no JSON object. Mend it, and run roastery init again.`);
}

/** The version that a package asks for. */
export function dependencyOf(manifest: FullManifest | undefined, name: string): string | undefined {
  return manifest?.dependencies?.[name] ?? manifest?.devDependencies?.[name];
}

/** By the link in node_modules, which stays when the version behind it changes. */
export function installedFolder(from: string, name: string): string | undefined {
  const places = [...foldersUpFrom(from)].map((folder) => join(folder, 'node_modules', name));
  return places.find((place) => isFile(join(place, 'package.json')));
}

/** As configuration files write it. */
export function pathFrom(folder: string, to: string): string {
  const path = withForwardSlashes(relative(folder, to));
  return path.startsWith('../') ? path : `./${path}`;
}
