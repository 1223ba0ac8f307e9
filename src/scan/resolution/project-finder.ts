import { basename, dirname, join } from 'node:path';
import { type Witnesses, witnessContent, witnessNames } from '../cache/witnesses.js';
import { foldersUpFrom, isFile } from '../disk.js';
import { isInside, isInstalled, isTypeScript } from '../file-kinds.js';
import { checksumOf } from '../node.js';
import { type Layout, layoutsOfEntries, layoutsOfNx, layoutsOfTsconfig } from './layouts.js';
import { type Package, packageAt } from './manifests.js';
import { describeProject, type Project } from './projects.js';
import { type Tsconfig, Tsconfigs, unlessBroken, type Version } from './tsconfigs.js';

/** The projects that were found, as plain data. */
export interface KnownProjects {
  readonly projects: Record<string, Project>;
  /** The key of the project, by the folder. Where that is empty, its files differ, and each has an entry. */
  readonly projectKeys: Record<string, string>;
  readonly witnesses: Witnesses;
}

/** Finds the package and the tsconfig that a file belongs to. */
export class ProjectFinder {
  readonly #known: KnownProjects;
  readonly #onChange: () => void;
  readonly #tsconfigs: Tsconfigs;
  readonly #referencedLayouts = new Map<string, Layout[]>();

  constructor(known: KnownProjects, onChange: () => void) {
    this.#known = known;
    this.#onChange = onChange;
    this.#tsconfigs = new Tsconfigs((path) => witnessContent(known.witnesses, path));
  }

  of(file: string): Project {
    return this.#known.projects[this.keyOf(file)]!;
  }

  keyOf(file: string, folder = dirname(file)): string {
    const { projectKeys } = this.#known;
    // Of an installed package only the TypeScript is compiled, so only that needs a tsconfig.
    if (isTypeScript(file) && isInstalled(file)) return (projectKeys[file] ??= this.#find(file, true));
    const isCompiled = !isInstalled(file);
    projectKeys[folder] ??= isCompiled && this.#tsconfigs.variesIn(folder) ? '' : this.#find(file, isCompiled);
    return projectKeys[folder] || (projectKeys[file] ??= this.#find(file, true));
  }

  declarationFilesOf({ tsconfig }: Project): string[] {
    this.#onChange();
    return tsconfig === undefined ? [] : this.#tsconfigs.declarationFilesOf(tsconfig);
  }

  typeScriptVersionFor(file: string): Version | undefined {
    return this.#tsconfigs.versionFor(file);
  }

  /** Those of each package above, since an output folder may have a package.json of its own. */
  layoutsAbove(folder: string): Layout[] {
    const project = unlessBroken(() => this.of(join(folder, 'package.json')), undefined);
    const top = project?.packageFolder;
    const outer = top === undefined || top === dirname(top) ? [] : this.layoutsAbove(dirname(top));
    return [...(project?.layouts ?? []), ...outer];
  }

  /** Those of a file's own project and of the projects that it refers to, which may write anywhere. */
  layoutsKnownTo(file: string): Layout[] {
    const { tsconfig, layouts } = this.of(file);
    if (tsconfig === undefined || isInstalled(file)) return [...layouts];
    if (!this.#referencedLayouts.has(tsconfig))
      this.#referencedLayouts.set(tsconfig, this.#tsconfigs.referencesOf(tsconfig).flatMap(layoutsOfTsconfig));
    return [...layouts, ...this.#referencedLayouts.get(tsconfig)!];
  }

  #find(file: string, isCompiled: boolean): string {
    const folder = packageFolderOf(file, this.#known.witnesses);
    const tsconfig = isCompiled ? this.#tsconfigs.of(file) : undefined;
    const identity = `${folder}\0${tsconfig?.path}`;
    const key = `${checksumOf(identity).toString(36)}${identity.length.toString(36)}`;
    if (this.#known.projects[key] === undefined) {
      const owner = folder === undefined ? undefined : packageAt(folder);
      const layouts = isInstalled(file) ? [] : this.#layoutsOf(owner, tsconfig);
      this.#known.projects[key] = describeProject(owner, tsconfig, layouts);
    }
    this.#onChange();
    return key;
  }

  #layoutsOf(owner: Package | undefined, tsconfig: Tsconfig | undefined): Layout[] {
    const isOwn = tsconfig !== undefined && (owner === undefined || isInside(owner.folder, tsconfig.path));
    const folder = isOwn ? dirname(tsconfig.path) : owner?.folder;
    if (folder === undefined) return [];
    witnessNames(this.#known.witnesses, folder, ['tsconfig', 'nx.json']);
    const beside = this.#tsconfigs.inFolder(folder);
    const referenced = beside.flatMap(({ path }) => this.#tsconfigs.referencesOf(path));
    const below = referenced.filter(({ path }) => isInside(folder, path));
    const all = [
      ...[...new Set([...(tsconfig ? [tsconfig] : []), ...beside, ...below])].flatMap(layoutsOfTsconfig),
      ...(owner ? layoutsOfEntries(owner, isOwn ? tsconfig : undefined) : []),
      ...(isFile(join(folder, 'nx.json')) ? layoutsOfNx(folder) : []),
    ];
    // A guess adds nothing to what a tsconfig says of the same folder.
    return all.filter(
      (layout) => layout.isStated || !all.some((other) => other.isStated && other.outDir === layout.outDir),
    );
  }
}

/** The folder of the nearest package.json. */
function packageFolderOf(file: string, witnesses: Witnesses): string | undefined {
  for (const folder of foldersUpFrom(dirname(file))) {
    if (basename(folder) === 'node_modules') return undefined;
    if (witnessContent(witnesses, join(folder, 'package.json'))) return folder;
  }
  return undefined;
}
