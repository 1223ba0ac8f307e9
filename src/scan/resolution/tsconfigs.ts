import { basename, dirname, join, normalize, resolve } from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { blankJsonExtras } from '../../environment/formats/json.js';
import { ContainerError } from '../../errors/container-error.js';
import { invalidTsconfig } from '../../errors/scanning.js';
import { requireLibrary } from '../../model/libraries.js';
import { foldersUpFrom, isFolder, listFolder, readJson, readText } from '../disk.js';
import { isDeclarationFile } from '../facts/format.js';
import { installedPackageOf, isInside } from '../file-kinds.js';
import type { Manifest } from './manifests.js';
import { byPrecedence } from './patterns.js';
import { dependencyFolder } from './plug-and-play.js';

export type Version = readonly [major: number, minor: number];

/** A tsconfig with all that it extends. */
export interface Tsconfig {
  readonly path: string;
  readonly config: GetTsconfig.TsConfigJsonResolved;
  readonly paths: Record<string, string[]> | undefined;
  /** Of the TypeScript that is installed for it. */
  readonly version: Version | undefined;
}

type Options = GetTsconfig.TsConfigJson.CompilerOptions;

interface Loaded extends Tsconfig {
  includes(file: string): boolean;
}

/** The library notes each file that it reads in its cache, under such a key. */
const READ_FILE = /^readFileSync:(.*):utf-?8$/s;

/** The options that take one of a few words. The patterns admit the words that later versions will add. */
const CHOICES = {
  module: {
    pattern: /^(?:none|commonjs|amd|umd|system|preserve|es(?:\d+|next)|node(?:\d+|next))$/i,
    example: 'nodenext',
  },
  target: { pattern: /^es(?:\d+|next)$/i, example: 'es2022' },
  jsx: { pattern: /^(?:preserve|react(?:-jsx|-jsxdev|-native)?)$/i, example: 'react-jsx' },
  moduleDetection: { pattern: /^(?:auto|legacy|force)$/i, example: 'force' },
};

/** Finds the tsconfig under which tsc compiles a file. */
export class Tsconfigs {
  readonly #witness: (path: string) => boolean;
  readonly #loaded = new Map<string, Loaded>();
  readonly #above = new Map<string, Loaded[]>();

  /** `witness` is told of each file that an answer rests on, and says whether it exists. */
  constructor(witness: (path: string) => boolean) {
    this.#witness = witness;
  }

  /** The nearest, unless that leaves the file out and some project that is referenced takes it in. */
  of(file: string): Tsconfig | undefined {
    const above = this.#configsAbove(dirname(file));
    if (!this.variesIn(dirname(file))) return above[0];
    const [nearest] = above as [Loaded];
    const owner = (config: Loaded): Loaded | undefined =>
      this.#referencedBy(config).find(({ includes }) => includes(file));
    return owner(nearest) ?? (nearest.includes(file) ? nearest : (above.map(owner).find(Boolean) ?? nearest));
  }

  /** Whether two files of this folder may belong to different projects. */
  variesIn(folder: string): boolean {
    return this.#configsAbove(folder).some(({ config }) => (config.references?.length ?? 0) > 0);
  }

  /** The tsconfigs of a folder, such as tsconfig.build.json, whether or not another refers to them. */
  inFolder(folder: string): Tsconfig[] {
    const names = listFolder(folder).filter(({ name }) => /^tsconfig.*\.json$/.test(name));
    return names.flatMap(({ name }) => unlessBroken(() => [this.#load(join(folder, name))], []));
  }

  /** The projects that it refers to, directly or not. */
  referencesOf(path: string): Tsconfig[] {
    return this.#referencedBy(this.#load(path));
  }

  /** Of the TypeScript that is installed for this file. */
  versionFor(path: string): Version | undefined {
    const folders = [...foldersUpFrom(dirname(path))].filter(
      (folder) => !isInside(installedPackageOf(path) ?? '\0', folder),
    );
    const places = folders.map(
      (folder) => dependencyFolder(folder, 'typescript') ?? join(folder, 'node_modules/typescript'),
    );
    const manifest = places.map((place) => join(place, 'package.json')).find(this.#witness);
    if (manifest === undefined) return undefined;
    const [, major, minor = 0] = /^(\d+)(?:\.(\d+))?/.exec(readJson<Manifest>(manifest)?.version ?? '') ?? [];
    return Number(major) > 0 ? [Number(major), Number(minor)] : undefined;
  }

  /** The declaration files that a tsconfig takes in. Each folder where one could be added is witnessed. */
  declarationFilesOf(path: string): string[] {
    const { config, includes } = this.#load(path);
    const { files = [], include = config.files ? [] : ['.'], compilerOptions: { outDir } = {} } = config;
    const absolute = (name: string): string => resolve(dirname(path), name);
    const places = new Set([...files, ...include.map(withoutWildcards)].map(absolute));
    for (const place of places) {
      if (!this.#witness(place) || (outDir !== undefined && place === absolute(outDir))) continue;
      for (const entry of isFolder(place) ? listFolder(place) : []) {
        const isEntered = entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.');
        if (isEntered || isDeclarationFile(entry.name)) places.add(join(place, entry.name));
      }
    }
    return [...places].filter((place) => isDeclarationFile(place) && includes(place)).sort();
  }

  /** Nearest first. An installed package has its own; failing that, it is compiled as part of the application. */
  #configsAbove(folder: string): Loaded[] {
    let above = this.#above.get(folder);
    if (above !== undefined) return above;
    const parent = dirname(folder);
    const outer = (): Loaded[] => (parent === folder ? [] : this.#configsAbove(parent));
    const path = join(folder, 'tsconfig.json');
    if (basename(folder) === 'node_modules' || !this.#witness(path)) above = outer();
    else if (installedPackageOf(path) === undefined) above = [this.#load(path), ...unlessBroken(outer, [])];
    // What it extends may have stayed behind in its repository.
    else above = unlessBroken(() => [this.#load(path)], undefined) ?? outer();
    this.#above.set(folder, above);
    return above;
  }

  #referencedBy(root: Loaded): Loaded[] {
    const reached = new Set([root]);
    for (const { path, config } of reached) {
      for (const reference of config.references ?? []) {
        const named = resolve(dirname(path), reference.path);
        const file = isFolder(named) ? join(named, 'tsconfig.json') : named;
        const referenced = this.#witness(file) && unlessBroken(() => this.#load(file), undefined);
        if (referenced) reached.add(referenced);
      }
    }
    return [...reached].slice(1);
  }

  #load(path: string): Loaded {
    let loaded = this.#loaded.get(path);
    if (loaded === undefined) this.#loaded.set(path, (loaded = this.#read(path)));
    return loaded;
  }

  #read(path: string): Loaded {
    const library = requireLibrary<typeof GetTsconfig>('get-tsconfig');
    const reads = new Map<string, string>();
    try {
      const config = library.parseTsconfig(path, reads);
      const written = [...reads.keys()].map((key) => this.#checkRead(READ_FILE.exec(key)?.[1]));
      // The library fills in the default of a recent TypeScript, which may not be that of the installed one.
      if (!statesFieldsOption(written)) delete config.compilerOptions?.useDefineForClassFields;
      checkChoices(config.compilerOptions ?? {});
      let matches: GetTsconfig.FileMatcher | undefined;
      const includes = (file: string): boolean =>
        (matches ??= library.createFilesMatcher({ path, config }))(file) !== undefined;
      const paths = pathsOf(config, library.createPathsMatcher({ path, config }));
      return { path, config, paths, includes, version: this.versionFor(path) };
    } catch (error) {
      throw invalidTsconfig(path, error);
    }
  }

  /** The library reads as much of broken JSON as it can, and says nothing. Returns the file's own options. */
  #checkRead(file: string | undefined): Options | undefined {
    if (file === undefined || !this.#witness(normalize(file))) return undefined;
    const json = blankJsonExtras(readText(file)!).trim();
    return json === '' ? undefined : (JSON.parse(json) as GetTsconfig.TsConfigJson | null)?.compilerOptions;
  }
}

/** A file is read before those that it overrides, so the first to name the option decides. Its null resets it. */
function statesFieldsOption(written: readonly (Options | undefined)[]): boolean {
  const values = written.map((options) => options?.useDefineForClassFields);
  return typeof values.find((value) => value !== undefined) === 'boolean';
}

function checkChoices(options: Partial<Record<keyof typeof CHOICES, unknown>>): void {
  for (const [name, { pattern, example }] of Object.entries(CHOICES)) {
    const value = options[name as keyof typeof CHOICES] ?? example;
    if (typeof value !== 'string' || !pattern.test(value))
      throw new Error(`tsc knows no "${name}": ${JSON.stringify(value)}, but such values as "${example}"`);
  }
}

/** The folder that a pattern of `include` starts from. */
export function withoutWildcards(pattern: string): string {
  return pattern.replace(/(?:^|[\\/])[^\\/]*[*?].*$/, '');
}

function pathsOf(config: Tsconfig['config'], match: GetTsconfig.PathsMatcher | null): Tsconfig['paths'] {
  const patterns = byPrecedence(Object.keys(config.compilerOptions?.paths ?? {}));
  if (patterns.length === 0 || match === null) return undefined;
  return Object.fromEntries(patterns.map((pattern) => [pattern, match(pattern).map(normalize)]));
}

export function unlessBroken<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof ContainerError) return fallback;
    throw error;
  }
}
