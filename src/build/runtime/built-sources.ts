import { isAbsolute, relative, resolve } from 'node:path';
import { notInBuild } from '../../errors/building.js';
import type { ContainerError } from '../../errors/container-error.js';
import { type Class, NONE } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import { declarationOfOwn } from '../../model/own-types.js';
import type { SourceOptions, Sources } from '../../model/sources.js';
import { namesIn } from '../../scan/facts/names.js';
import { isInside, withForwardSlashes } from '../../scan/file-kinds.js';
import type { Linker } from '../../scan/link/linker.js';
import { References } from '../../scan/references.js';
import type { BuiltClasses } from './built-classes.js';
import { BuiltFiles } from './built-files.js';
import { BuiltMemory } from './built-memory.js';
import type { BuiltModules } from './built-modules.js';
import type { BuiltStore } from './built-store.js';
import { scanKey } from './layout.js';

/** What all the contexts of a built application share. */
export interface Build {
  readonly store: BuiltStore;
  readonly linker: Linker;
  readonly modules: BuiltModules;
  readonly classes: BuiltClasses;
}

/** The application as it was when it was built. */
export class BuiltSources implements Sources {
  readonly root: string;
  readonly classpath: readonly string[];
  readonly files: BuiltFiles;
  readonly memory: BuiltMemory;
  readonly #build: Build;
  readonly #options: SourceOptions;
  #references: References | undefined;

  constructor(build: Build, options: SourceOptions) {
    const { store } = build;
    const { roots } = store.index;
    this.root = store.readingsOf(options.root).find((root) => roots.includes(root)) ?? roots[0]!;
    this.classpath = options.classpath.map((folder) => resolve(this.root, relative(options.root, folder)));
    this.files = new BuiltFiles(store, this.root, options.root);
    this.memory = new BuiltMemory(store, build.modules, this);
    this.#build = build;
    this.#options = options;
  }

  async scan(
    locations: readonly string[],
    options?: { base?: string; kind?: 'class' | 'interface' },
  ): Promise<Declaration[]> {
    const { store, linker } = this.#build;
    const declarations: Declaration[] = [];
    for (const number of this.filesIn(locations, options?.base)) {
      for (const found of linker.declarationsIn(store.index.files[number]!, options?.kind ?? 'class'))
        declarations.push(found);
    }
    return declarations;
  }

  lackAt(location: string, base = this.root): ContainerError | undefined {
    return this.#filesAt(location, base) === undefined ? notInBuild(location) : undefined;
  }

  find(reference: string, fromFile?: string): Declaration | undefined {
    const byId = isAbsolute(reference) ? this.#build.linker.findById(reference) : undefined;
    return byId ?? (this.#references ??= this.#openReferences()).find(reference, fromFile);
  }

  declarationOf(type: Class): Declaration | undefined {
    return declarationOfOwn(type) ?? this.#build.classes.declarationOf(type);
  }

  mayBeDecorated(type: Class): boolean {
    const declaration = this.declarationOf(type);
    return declaration !== undefined && declaration.annotations.length + declaration.annotatedMembers.length > 0;
  }

  loadClass(declaration: Declaration): Class {
    return this.#build.classes.load(declaration);
  }

  loadUnexported({ id, name, location }: Declaration): Class | undefined {
    const { store, modules } = this.#build;
    const module = id === `${location?.file}#${name}` ? store.numberOf(location!.file) : undefined;
    return module !== undefined && modules.load(module).kind === 'loaded' ? modules.announced(module, name) : undefined;
  }

  async parseDocuments<T>(files: readonly string[]): Promise<T[]> {
    return files.map((file) => {
      const json = this.#build.store.details.documents[this.files.heldAs(file) ?? file];
      if (json === undefined) throw notInBuild(file);
      return JSON.parse(json) as T;
    });
  }

  async prepare(soon: readonly Declaration[], later: readonly Declaration[] = NONE): Promise<void> {
    if (this.#build.store.index.mayAwait) await this.#build.classes.prepare([...soon, ...later]);
  }

  knownNames(): ReadonlySet<string> {
    const { store } = this.#build;
    return new Set(store.index.files.flatMap((file) => namesIn(store.facts(file))));
  }

  async flush(): Promise<void> {}

  /** Scanned files are numbered in the order of their paths. */
  filesIn(locations: readonly string[], base = this.root): number[] {
    const wanted = locations.filter((location) => !location.startsWith('!'));
    const unwanted = locations.filter((location) => location.startsWith('!'));
    const lists = wanted.map((location) => this.#filesAt(location, base) ?? throwNotInBuild(location));
    if (lists.length === 1 && unwanted.length === 0) return lists[0]!;
    const excluded = new Set(unwanted.flatMap((location) => this.#filesAt(location.slice(1), base) ?? []));
    return [...new Set(lists.flat())].filter((number) => !excluded.has(number)).sort((a, b) => a - b);
  }

  #filesAt(location: string, base: string): number[] | undefined {
    const { store } = this.#build;
    const { scans, scannedFolders, files, components } = store.index;
    const recorded = scans[scanKey(base, location)];
    if (recorded !== undefined) return recorded;
    const path = resolve(base, withForwardSlashes(location));
    for (const reading of isAbsolute(location) || base !== this.root ? store.readingsOf(path) : [path]) {
      const samePlace = scans[scanKey('', reading)];
      if (samePlace !== undefined) return samePlace;
      if (!scannedFolders.some((folder) => isInside(folder, reading))) continue;
      const inside = [...components.keys()].filter(
        (number) => files[number] === reading || isInside(reading, files[number]!),
      );
      if (inside.length > 0) return inside;
    }
    return undefined;
  }

  #openReferences(): References {
    const { store, linker } = this.#build;
    const heldAs = (path: string): string | undefined =>
      store.readingsOf(path).find((file) => store.numberOf(file) !== undefined);
    const disk = { isFile: (path: string): boolean => heldAs(path) !== undefined, realPathOf: heldAs };
    const options = { ...this.#options, root: this.root, classpath: this.classpath };
    const references = new References(options, store, linker, disk);
    // These may have led through links, which only the disk could follow.
    if (this.root === store.index.roots[0]) references.assume(new Map(store.details.references));
    return references;
  }
}

function throwNotInBuild(location: string): never {
  throw notInBuild(location);
}
