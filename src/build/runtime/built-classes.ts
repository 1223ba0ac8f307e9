import { classNotInBuild } from '../../errors/building.js';
import { exportMissing, moduleThrew, notExported, notImportedAhead, stillAwaiting } from '../../errors/loading.js';
import { inSourceOrder } from '../../loader/class-finder.js';
import { builtInValueOf, exportAt } from '../../loader/classes.js';
import { introducedClasses } from '../../loader/runtime/module-context.js';
import type { Class } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type { Linker } from '../../scan/link/linker.js';
import type { BuiltModules, Outcome } from './built-modules.js';
import type { BuiltStore } from './built-store.js';
import type { Address } from './layout.js';

/** The way from a declaration to its class in the bundle, and back. */
export class BuiltClasses {
  readonly #store: BuiltStore;
  readonly #linker: Linker;
  readonly #modules: BuiltModules;
  /** Of the classes that were not announced. */
  readonly #declarations = new WeakMap<Class, Declaration>();
  readonly #addresses: ReadonlyMap<string, Address>;
  #idsByName: Map<string, string[]> | undefined;

  constructor(store: BuiltStore, linker: Linker, modules: BuiltModules) {
    this.#store = store;
    this.#linker = linker;
    this.#modules = modules;
    this.#addresses = new Map(store.index.addresses);
  }

  load(declaration: Declaration): Class {
    const module = this.#moduleOf(declaration);
    if (module === undefined) return builtInValueOf(declaration) ?? fail(classNotInBuild(declaration));
    if (!declaration.exported) throw notExported(declaration);
    const { files, entry } = this.#store.index;
    const outcome = this.#modules.load(module);
    switch (outcome.kind) {
      case 'absent':
        throw classNotInBuild(declaration);
      case 'threw':
        throw moduleThrew(declaration, files[module]!, outcome.error);
      case 'blocked':
        throw stillAwaiting(declaration, files[module]!, entry!);
      case 'asynchronous':
        throw notImportedAhead(declaration, files[module]!);
    }
    const address = this.#addresses.get(declaration.id);
    if (address === undefined)
      return this.#modules.announced(module, declaration.name) ?? fail(classNotInBuild(declaration));
    const type = exportIn(outcome, address);
    if (Object(type) !== type) throw exportMissing(declaration, files[module]!);
    this.#declarations.set(type, declaration);
    return type;
  }

  async prepare(declarations: readonly Declaration[]): Promise<void> {
    for (const module of new Set(declarations.map((declaration) => this.#moduleOf(declaration)))) {
      if (module !== undefined) await this.#modules.importAhead(module);
    }
  }

  declarationOf(type: Class): Declaration | undefined {
    const id = this.#modules.idOf(type);
    if (id !== undefined) return this.#linker.findById(id);
    return this.#declarations.get(type) ?? this.#byPlace(type) ?? this.#byName(type);
  }

  #byPlace(type: Class): Declaration | undefined {
    const place = introducedClasses.get(type);
    if (place === undefined) return undefined;
    const namesakes = this.#linker.classesNamed(place.name, [this.#modules.nameOf(place.file) ?? '']);
    return namesakes.length === place.count ? inSourceOrder(namesakes)[place.position] : undefined;
  }

  /** A package's class that the application imported by itself is recognised by loading those of its name. */
  #byName(type: Class): Declaration | undefined {
    this.#idsByName ??= idsByName([...this.#addresses.keys()]);
    for (const id of this.#idsByName.get(type.name) ?? []) {
      const address = this.#addresses.get(id)!;
      const outcome = this.#modules.load(address[0]);
      if (outcome.kind === 'loaded' && exportIn(outcome, address) === type) return this.#linker.findById(id);
    }
    return undefined;
  }

  #moduleOf(declaration: Declaration): number | undefined {
    const { location } = declaration;
    if (location === undefined) return undefined;
    return this.#addresses.get(declaration.id)?.[0] ?? this.#store.numberOf(location.file);
  }
}

function exportIn({ exportsWith }: Outcome & { kind: 'loaded' }, [, ...path]: Address): Class {
  return exportAt(exportsWith(path[0] ?? 'default'), path) as Class;
}

function idsByName(ids: readonly string[]): Map<string, string[]> {
  const byName = new Map<string, string[]>();
  for (const id of ids) {
    const name = /[^#.]*$/.exec(id)![0];
    byName.set(name, [...(byName.get(name) ?? []), id]);
  }
  return byName;
}

function fail(error: Error): never {
  throw error;
}
