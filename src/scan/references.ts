import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Declaration } from '../model/declaration.js';
import type { SourceOptions } from '../model/sources.js';
import { isInstalled, isRelativeSpecifier, withForwardSlashes } from './file-kinds.js';
import type { Linker, ModuleStore } from './link/linker.js';
import { DISK, modulesAt, type PathProbe } from './resolution/module-paths.js';

/** The import by which a package's declaration was named, and so the one that loads it. */
export interface Route {
  readonly fromFile: string;
  readonly specifier: string;
  readonly exportPath: string[];
}

const DOTTED_NAME = /^[\p{ID_Continue}$-]+(?:\.[\p{ID_Continue}$-]+)*$/u;

export function isDottedName(text: string): boolean {
  return DOTTED_NAME.test(text);
}

/** Follows the names that options and bean files give to types. */
export class References {
  readonly #options: SourceOptions;
  readonly #store: ModuleStore;
  readonly #linker: Linker;
  readonly #probe: PathProbe;
  readonly #found = new Map<string, Declaration>();
  readonly #routes = new Map<Declaration, Route>();
  #assumed: ReadonlyMap<string, string> | undefined;

  constructor(options: SourceOptions, store: ModuleStore, linker: Linker, probe: PathProbe = DISK) {
    this.#probe = probe;
    this.#options = options;
    this.#store = store;
    this.#linker = linker;
  }

  /** By the reference that led to each. */
  get found(): ReadonlyMap<string, Declaration> {
    return this.#found;
  }

  /** Takes the ids that references led to earlier, in place of a look at the disk. */
  assume(ids: ReadonlyMap<string, string>): void {
    this.#assumed = ids;
  }

  /** Makes finding it by its id a map read. */
  remember(declaration: Declaration): void {
    this.#found.set(declaration.id, declaration);
  }

  find(reference: string, fromFile?: string): Declaration | undefined {
    const dependsOnFile = fromFile !== undefined && reference.includes('#') && !isAbsolute(reference);
    const key = dependsOnFile ? `${dirname(fromFile)}\0${reference}` : reference;
    let declaration = this.#found.get(key);
    if (declaration === undefined) {
      const id = this.#assumed?.get(key);
      // A package's declaration is looked for again, to learn the route to it.
      if (id !== undefined && !isInstalled(id)) declaration = this.#linker.findById(id);
      declaration ??= reference.includes('#') ? this.#findExport(reference, fromFile) : this.#findDotted(reference);
      if (declaration !== undefined) this.#found.set(key, declaration);
    }
    return declaration;
  }

  routeTo(declaration: Declaration): Route | undefined {
    return this.#routes.get(declaration);
  }

  #findExport(reference: string, fromFile: string | undefined): Declaration | undefined {
    const mark = reference.lastIndexOf('#');
    const name = reference.slice(mark + 1);
    const written = reference.slice(0, mark);
    const module = written.startsWith('file:') ? fileURLToPath(written) : withForwardSlashes(written);
    const origins = [...(fromFile === undefined ? [] : [fromFile]), join(this.#options.root, 'package.json')];
    const inFiles = (): Declaration | undefined =>
      firstOf(origins, (origin) => this.#exportOf(resolve(dirname(origin), module), name));
    if (isAbsolute(module)) return inFiles() ?? this.#linker.findById(reference);
    if (isRelativeSpecifier(module)) return inFiles();
    if (/^(?:roastery(?:\/host)?|global|node:.+)$/.test(module)) {
      return this.#linker.findById(`${module.replace('roastery/host', 'roastery')}#${name}`);
    }
    return firstOf(origins, (origin) => this.#exportOfPackage(origin, module, name)) ?? inFiles();
  }

  #exportOfPackage(fromFile: string, specifier: string, name: string): Declaration | undefined {
    const file = this.#store.resolve(fromFile, specifier);
    const declaration = file === undefined ? undefined : this.#linker.findExport(file, name);
    if (declaration !== undefined) this.#routes.set(declaration, { fromFile, specifier, exportPath: name.split('.') });
    return declaration;
  }

  /** `a.b.C` is the export `C` of a/b/C or of a/b. As in Java, `a.b.C$D` or `a.b.C.D` is a `D` inside that `C`. */
  #findDotted(reference: string): Declaration | undefined {
    if (!isDottedName(reference)) return undefined;
    const segments = reference.split('.');
    const name = segments.pop()!;
    const [outer, ...inner] = name.split(/(?<=.)\$(?=.)/);
    const found = firstOf(this.#options.classpath, (root) => {
      const folder = join(root, ...segments);
      const find = (stem: string, exported: string): Declaration | undefined =>
        this.#exportOf(join(folder, stem), exported) ??
        this.#exportOf(segments.length > 0 ? folder : join(folder, 'index'), exported);
      const nested = (): Declaration | undefined =>
        inner.length > 0 ? find(outer!, [outer, ...inner].join('.')) : undefined;
      return find(name, name) ?? this.#exportOf(join(folder, name), 'default') ?? nested();
    });
    if (found !== undefined || !/^\p{Lu}/u.test(segments.at(-1) ?? '')) return found;
    return this.#findDotted(`${segments.join('.')}$${name}`);
  }

  #exportOf(path: string, name: string): Declaration | undefined {
    return firstOf(modulesAt(path, this.#probe), (file) => this.#linker.findExport(file, name));
  }
}

function firstOf<T, R>(items: Iterable<T>, find: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}
