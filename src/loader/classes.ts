import { ContainerError } from '../errors/container-error.js';
import {
  exportMissing,
  moduleThrew,
  noImplementation,
  notExported,
  notImportedAhead,
  stillAwaiting,
} from '../errors/loading.js';
import type { Class, UserValue } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { requireLibrary } from '../model/libraries.js';

import { isDeclarationFile } from '../scan/facts/format.js';
import { isInstalled } from '../scan/file-kinds.js';
import type { Linker } from '../scan/link/linker.js';
import type { References } from '../scan/references.js';
import type { SourceStore } from '../scan/store.js';
import type { Modules } from './modules.js';
import type { Provider } from './provider/provider.js';
import { runtime } from './runtime/state.js';
import { refuseSecondEvaluation } from './second-evaluation.js';
import { refuseSecondInstallation } from './second-installation.js';

/** The module that exports a declaration at run time, and the names that lead to it there. */
interface Address {
  readonly file: string;
  readonly exportPath: readonly string[] | undefined;
}

/** The way from a declaration to its class. */
export class ClassLoader {
  /** The way back, for those that were loaded. */
  readonly declarations = new WeakMap<object, Declaration>();
  readonly #classes = new Map<Declaration, Class>();
  readonly #modules: Modules;
  readonly #provider: Provider;
  readonly #linker: Linker;
  readonly #references: References;
  readonly #store: SourceStore;

  constructor(parts: {
    modules: Modules;
    provider: Provider;
    linker: Linker;
    references: References;
    store: SourceStore;
  }) {
    this.#modules = parts.modules;
    this.#provider = parts.provider;
    this.#linker = parts.linker;
    this.#references = parts.references;
    this.#store = parts.store;
  }

  load(declaration: Declaration): Class {
    let type = this.#classes.get(declaration);
    if (type === undefined) {
      type = builtInValueOf(declaration) ?? this.#import(declaration);
      this.#classes.set(declaration, type);
      this.declarations.set(type, declaration);
    }
    return type;
  }

  async prepare(declarations: readonly Declaration[]): Promise<void> {
    const ahead = new Map<Declaration, string>();
    for (const declaration of declarations) {
      const address = this.addressOf(declaration);
      if (address?.exportPath && this.#modules.mustImportAhead(address.file)) ahead.set(declaration, address.file);
    }
    if (ahead.size === 0) return;
    await this.#modules.importAhead(new Set(ahead.values()));
    // The application may now ask by class, and another library's decorator may have given that another name.
    for (const declaration of ahead.keys()) this.tryToLoad(declaration);
  }

  /** For callers who only want to recognise a class. Whoever needs it gets the error from `load`. */
  tryToLoad(declaration: Declaration): Class | undefined {
    try {
      return this.load(declaration);
    } catch (error) {
      if (error instanceof ContainerError) return undefined;
      throw error;
    }
  }

  /** Undefined for a type that has no code, and for the platform's and roastery's own. */
  addressOf(declaration: Declaration): Address | undefined {
    if (declaration.kind === 'interface' || declaration.kind === 'alias' || declaration.location === undefined)
      return undefined;
    const { file, exportPath, via } = this.#linker.runtimeOf(declaration);
    if (!isDeclarationFile(file) && !isInstalled(file))
      return this.#inBundle(declaration, file) ?? { file, exportPath };
    // A package may have several builds, and the import that named the type says which the application uses.
    const route = via ?? this.#references.routeTo(declaration);
    const imported = route && this.#modules.targetOf(route.fromFile, route.specifier);
    if (route && imported) return { file: imported, exportPath: route.exportPath };
    return isDeclarationFile(file) ? undefined : { file, exportPath };
  }

  /** The application has the class of the bundle, which the source would declare a second time. */
  #inBundle(declaration: Declaration, source: string): Address | undefined {
    const { name } = declaration;
    const file = this.#modules
      .bundlesWith(source, name)
      .find((entry) => this.#linker.findExport(entry, name) === declaration);
    return file === undefined ? undefined : { file, exportPath: [name] };
  }

  #import(declaration: Declaration): Class {
    const address = this.addressOf(declaration);
    if (address === undefined) throw noImplementation(declaration);
    const { file, exportPath } = address;
    if (exportPath === undefined) throw notExported(declaration);
    if (!this.#modules.isForeign) refuseSecondEvaluation(declaration, file, this.#provider);
    const outcome = this.#modules.load(file);
    switch (outcome.kind) {
      case 'threw':
        throw isOwnFault(outcome.error) ? outcome.error : moduleThrew(declaration, file, outcome.error);
      case 'blocked':
        throw stillAwaiting(declaration, file, outcome.entry);
      case 'asynchronous':
        throw notImportedAhead(declaration, file);
      case 'loaded': {
        if (!runtime.sources.has(file)) refuseSecondInstallation(file, this.#store);
        const value = exportAt(outcome.exportsWith(exportPath[0] ?? 'default'), exportPath);
        if (Object(value) !== value) throw exportMissing(declaration, file);
        return value as Class;
      }
    }
  }
}

/** One of the loader's own, which already says what is wrong and where. */
function isOwnFault(error: unknown): boolean {
  return error instanceof ContainerError && error.path.length === 0 && error.location !== undefined;
}

/** CommonJS and ES modules see each other through one `default` more or less. */
export function exportAt(exports: UserValue, path: readonly string[]): unknown {
  const follow = (start: UserValue, names: readonly string[]): unknown =>
    names.reduce((value, name) => (Object(value) === value && name in value ? value[name] : undefined), start);
  const found = follow(exports, path) ?? follow(exports, ['default', ...path]);
  if (found === undefined && path[0] === 'default') return follow(exports, path.slice(1));
  return typeof found === 'object' ? (follow(found, ['default']) ?? found) : found;
}

export function builtInValueOf({ id, name, location }: Declaration): Class | undefined {
  if (location !== undefined) return undefined;
  const module = id.slice(0, id.lastIndexOf('#'));
  const holder =
    module === 'global' ? globalThis : /^node:|^roastery$/.test(module) ? requireLibrary(module) : undefined;
  const value = exportAt(holder, name.split('.'));
  return typeof value === 'function' ? (value as Class) : undefined;
}
