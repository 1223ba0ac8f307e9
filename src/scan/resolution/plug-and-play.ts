// Under Yarn's Plug'n'Play there is no node_modules. One generated file says where each package's dependencies lie.

import Module from 'node:module';
import { join, relative, resolve, sep } from 'node:path';
import { type Witnesses, witnessContent } from '../cache/witnesses.js';
import { isAtOrInside, isInstalled } from '../file-kinds.js';

/** The part of Yarn's `pnpapi` that is used. */
interface PnpApi {
  findPackageLocator(path: string): object | null;
  getPackageInformation(locator: object): { packageLocation: string; packageDependencies: Map<string, unknown> };
  resolveVirtual?(path: string): string | null;
  resolveToUnqualified(request: string, issuer: string | null, options?: { considerBuiltins: boolean }): string | null;
}

export const isPlugAndPlay: boolean = process.versions.pnp !== undefined;

/** The names of the packages that code in this folder may import. */
export function dependencyNamesAt(folder: string): string[] {
  const api = apiFor(folder);
  const locator = api?.findPackageLocator(folder + sep);
  return locator ? [...api!.getPackageInformation(locator).packageDependencies.keys()] : [];
}

/** The folder of a package, as code in `from` gets it. */
export function dependencyFolder(from: string, name: string): string | undefined {
  try {
    const folder = apiFor(from)?.resolveToUnqualified(name, from + sep, { considerBuiltins: false });
    return folder ? resolve(folder) : undefined;
  } catch {
    // Yarn throws for a package that is not declared.
    return undefined;
  }
}

/**
 * A workspace with peer dependencies is imported through a virtual folder, and Node takes a module there for another
 * than the one on disk. This is the path by which the application in `root` reaches a file or folder.
 */
export function asImportedFrom(root: string, path: string): string {
  const api = apiFor(root);
  const owner = api?.findPackageLocator(path + sep);
  if (!owner) return path;
  const own = resolve(api!.getPackageInformation(owner).packageLocation);
  const workspaces = new Set([root]);
  for (const folder of workspaces) {
    if (api!.resolveVirtual?.(folder) === own && !isAtOrInside(own, root)) return join(folder, relative(own, path));
    for (const name of dependencyNamesAt(folder)) {
      const dependency = dependencyFolder(folder, name);
      if (dependency !== undefined && !isInstalled(dependency)) workspaces.add(dependency);
    }
  }
  return path;
}

/** Every install writes that file anew, and with it may move any package. */
export function witnessInstall(witnesses: Witnesses, folder: string): void {
  const file = apiFor(folder)?.resolveToUnqualified('pnpapi', null);
  if (file) witnessContent(witnesses, file);
}

function apiFor(folder: string): PnpApi | undefined {
  const { findPnpApi } = Module as { findPnpApi?(path: string): PnpApi | null };
  return (isPlugAndPlay && findPnpApi?.(folder + sep)) || undefined;
}
