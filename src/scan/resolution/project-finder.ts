import { basename, dirname, join } from 'node:path';
import { type Witnesses, witnessContent } from '../cache/witnesses.js';
import { foldersUpFrom, readJson } from '../disk.js';
import { isInstalled, isTypeScript } from '../file-kinds.js';
import { checksumOf } from '../node.js';
import { describeProject, type Project } from './projects.js';
import { Tsconfigs } from './tsconfigs.js';
import type { Manifest } from './unbuilt-packages.js';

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

  #find(file: string, isCompiled: boolean): string {
    const folder = packageFolderOf(file, this.#known.witnesses);
    const tsconfig = isCompiled ? this.#tsconfigs.of(file) : undefined;
    const identity = `${folder}\0${tsconfig?.path}`;
    const key = `${checksumOf(identity).toString(36)}${identity.length.toString(36)}`;
    this.#known.projects[key] ??= describeProject(
      folder === undefined ? undefined : { folder, manifest: readJson<Manifest>(join(folder, 'package.json')) ?? {} },
      tsconfig,
    );
    this.#onChange();
    return key;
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
