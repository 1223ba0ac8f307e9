import { join } from 'node:path';
import { readJson } from '../../scan/disk.js';
import { isInside, isInstalled } from '../../scan/file-kinds.js';
import { installationFolder } from '../../scan/installation.js';
import type { Resolver } from '../../scan/resolution/resolver.js';

export interface PackageManifest {
  readonly name?: string;
  readonly version?: string;
  readonly dependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
}

const manifests = new Map<string, PackageManifest>();

export function manifestIn(folder: string): PackageManifest {
  if (!manifests.has(folder)) manifests.set(folder, readJson<PackageManifest>(join(folder, 'package.json')) ?? {});
  return manifests.get(folder)!;
}

/** Of the roastery that is running, which may be linked and not installed. */
export function isRoasteryFile(file: string): boolean {
  return isInside(join(installationFolder(), 'dist'), file);
}

export function isApplicationFile(file: string): boolean {
  return !isInstalled(file) && !isRoasteryFile(file);
}

/** Whether a module may hold decorators, registrars or references: the application's, or a library's for roastery. */
export function mayUseRoastery(file: string, resolver: Resolver): boolean {
  // Of roastery itself that is the integrations, which lie apart from its bundled core.
  if (isRoasteryFile(file)) return isInside(join(installationFolder(), 'dist/src'), file);
  if (!isInstalled(file)) return true;
  const { packageFolder } = resolver.projectOf(file);
  const { dependencies, peerDependencies } = packageFolder === undefined ? {} : manifestIn(packageFolder);
  return (dependencies?.['roastery'] ?? peerDependencies?.['roastery']) !== undefined;
}
