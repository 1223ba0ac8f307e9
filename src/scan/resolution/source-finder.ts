import { basename, dirname, join, relative } from 'node:path';
import { type Witnesses, witnessContent } from '../cache/witnesses.js';
import { foldersUpFrom, isFile, isFolder, realPathOf } from '../disk.js';
import { isInside, isInstalled, isScript, isTypeScript } from '../file-kinds.js';
import { type Layout, layoutsAround, sourceIn } from './layouts.js';
import { type Conditions, type Package, packageAt, promisedPaths, withoutExports } from './manifests.js';
import { modulesAt } from './module-paths.js';
import type { ProjectFinder } from './project-finder.js';
import { packageNameOf } from './specifiers.js';
import { linkedFolder, originalOf } from './workspaces.js';

/** The conditions by which a package may tell its sources, or declarations that are named as those are. */
const namesSource: Conditions = (name) => /source|^(?:types|development|import|require|node|default)$/.test(name);

/** An import, and the file that it leads to as the disk is now. */
export interface Lead {
  readonly fromFile: string;
  readonly conditions: Conditions;
  readonly found: string | undefined;
}

/** Leads an import of the workspace's own output to its source, whether that output is there or not. */
export class SourceFinder {
  readonly #projects: ProjectFinder;
  readonly #witnesses: Witnesses;
  /** By the real folder, which may be that of a copy. */
  readonly #packages = new Map<string, Package | undefined>();

  constructor(projects: ProjectFinder, witnesses: Witnesses) {
    this.#projects = projects;
    this.#witnesses = witnesses;
  }

  /** For an import of a file or folder. It gives what was found if that has no source. */
  atPath(path: string, lead: Lead): string | undefined {
    const { found, fromFile } = lead;
    if (found !== undefined && isSettled(found, path)) return found;
    if (isInstalled(path)) return found && (this.#ofOutput(found, fromFile) ?? found);
    const promised = found === undefined || isInside(path, found) ? this.#ofFolder(path, lead) : undefined;
    return promised ?? this.#ofOutput(found ?? path, fromFile) ?? found;
  }

  /** For an import by a package's name, or by `#name`. It gives what was found if that has no source. */
  inPackage(specifier: string, lead: Lead): string | undefined {
    const { found, fromFile } = lead;
    const name = packageNameOf(specifier)!;
    const folder = this.#folderOf(name, fromFile);
    const owner = folder === undefined ? undefined : this.#workspacePackage(folder, name);
    if (folder === undefined || owner === undefined) return found;
    if (found !== undefined && folder === owner.folder && isSettled(found, folder)) return found;
    const promised = this.#ofEntry(owner, name.startsWith('#') ? specifier : `.${specifier.slice(name.length)}`, lead);
    if (promised !== undefined || found === undefined) return promised;
    const original = isInside(folder, found) ? realPathOf(join(owner.folder, relative(folder, found))) : undefined;
    return this.#ofOutput(original ?? found, fromFile) ?? original ?? found;
  }

  #folderOf(name: string, fromFile: string): string | undefined {
    const { packageFolder, packageName } = this.#projects.of(fromFile);
    if (name.startsWith('#')) return packageFolder;
    const linked = linkedFolder(dirname(fromFile), name, this.#witnesses);
    if (name !== packageName) return linked;
    // Only a package with `exports` can import itself by name.
    return packageAt(packageFolder!).manifest.exports === undefined ? (linked ?? packageFolder) : packageFolder;
  }

  #workspacePackage(folder: string, name: string): Package | undefined {
    if (!this.#packages.has(folder))
      this.#packages.set(folder, isInstalled(folder) ? originalOf(folder, name) : packageAt(folder));
    return this.#packages.get(folder);
  }

  /** A folder with a package.json may be imported by its path, which takes no notice of `exports`. */
  #ofFolder(path: string, lead: Lead): string | undefined {
    if (!isFile(join(path, 'package.json'))) return undefined;
    return this.#ofEntry(withoutExports(packageAt(realPathOf(path)!)), '.', lead);
  }

  #ofEntry(owner: Package, subpath: string, lead: Lead): string | undefined {
    const { layouts } = this.#projects.of(join(owner.folder, 'package.json'));
    const sourceOf = (path: string): string | undefined =>
      this.#firstSource(layouts, path) ??
      [...modulesAt(path)].find(isTypeScript) ??
      this.#ofOutput(path, lead.fromFile);
    const [promised] = promisedPaths(owner, subpath, lead.conditions);
    if (promised === undefined) return undefined;
    const source = sourceOf(promised) ?? (subpath === '.' ? undefined : this.#ofFolder(promised, lead));
    if (source !== undefined) return source;
    witnessContent(this.#witnesses, dirname(promised));
    return namesOfBundle(owner, subpath, promised, layouts)
      .map(sourceOf)
      .find((other) => other !== undefined && isTypeScript(other));
  }

  #ofOutput(path: string, fromFile: string): string | undefined {
    if (isInstalled(path) || isTypeScript(path)) return undefined;
    const folder = [...foldersUpFrom(dirname(path))].find(isFolder)!;
    return this.#firstSource(
      [...this.#projects.layoutsAbove(folder), ...this.#projects.layoutsKnownTo(fromFile)],
      path,
    );
  }

  #firstSource(layouts: readonly Layout[], path: string): string | undefined {
    const exists = (file: string): boolean => witnessContent(this.#witnesses, dirname(file)) && isFile(file);
    const around = layoutsAround(layouts, path);
    // TypeScript that lies in such a folder is a source itself.
    if (around.length === 0 || [...modulesAt(path)].some(isTypeScript)) return undefined;
    for (const layout of around) {
      const source = sourceIn(layout, path, exists);
      if (source !== undefined) return realPathOf(source);
    }
    return undefined;
  }
}

/** For a bundle that is not named after its source: the other paths that may be. */
function namesOfBundle(owner: Package, subpath: string, bundle: string, layouts: readonly Layout[]): string[] {
  // A folder named lib may well be written by hand.
  const around = layoutsAround(layouts, bundle).filter(
    ({ isStated, outDir }) => isStated || basename(outDir) !== 'lib',
  );
  if (around.length === 0 || !isScript(bundle)) return [];
  return [
    ...promisedPaths(owner, subpath, namesSource),
    ...(subpath === '.'
      ? promisedPaths(withoutExports(owner), subpath, (name) => /^(?:source|types)$/.test(name))
      : []),
    ...(around[0]!.outDir === dirname(bundle) ? [join(dirname(bundle), subpath)] : []),
  ];
}

/** It is no output of the workspace, nor the index.ts that a package falls back on while its `main` is not built. */
function isSettled(found: string, folder: string): boolean {
  return isInstalled(found) || !isScript(found) || (isTypeScript(found) && dirname(found) !== folder);
}
