import { syntaxError } from '../../errors/linking.js';
import type { Declaration, DeclarationKind } from '../../model/declaration.js';
import { isDeclarationFile, type ModuleFacts, writtenName } from '../facts/format.js';
import { exportedNames } from './barrels.js';
import { tryToEvaluate } from './constants.js';
import type { Entity, Via } from './entities.js';
import { exportPathOf } from './exports.js';
import { externalDeclaration } from './externals.js';
import { LinkedDeclaration } from './linked-declaration.js';
import { Modules } from './modules.js';
import { resolveName, resolvePath, wholeOf } from './names.js';
import type { Binding, Scope } from './scope.js';
import type { ModuleStore } from './store.js';

export type { ModuleStore } from './store.js';

/** Where the value of a declaration is at run time. */
export interface Runtime {
  /** A source or JavaScript file; a .d.ts, for which `via` finds the code; or 'roastery', 'global' or 'node:…'. */
  readonly file: string;
  /** The properties that lead to it from the module; `module.exports` itself is 'default'. Undefined if not exported. */
  readonly exportPath: string[] | undefined;
  readonly via?: Via | undefined;
}

/** Turns the facts of files into declarations, following names from file to file only as they are asked for. */
export class Linker {
  readonly #modules: Modules;
  readonly #classIndexes = new WeakMap<readonly string[], Map<string, Binding[]>>();

  constructor(store: ModuleStore) {
    this.#modules = new Modules(store);
  }

  /** In the order of the source. Throws if the file has a syntax error. */
  declarationsIn(file: string, kind: DeclarationKind): Declaration[] {
    const module = this.#soundModule(file);
    if (module === undefined) return [];
    // Compiled JavaScript has lost its interfaces.
    const scope = kind === 'interface' && file.endsWith('js') ? (this.#modules.twinOf(file) ?? module) : module;
    return scope.collect(kind, []).map((binding) => binding.declaration);
  }

  /** `name` may be dotted, to reach into a namespace. Throws if the file has a syntax error. */
  findExport(file: string, name: string): Declaration | undefined {
    const module = this.#soundModule(file);
    if (module === undefined) return undefined;
    const twin = file.endsWith('js') ? this.#modules.twinOf(file) : undefined;
    for (const scope of [module, ...(twin ? [twin] : []), ...this.#modules.blocksIn(file)]) {
      const found = declarationOf(resolvePath(scope, name.split('.'))) ?? defaultNamed(scope, name);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** Also finds a declaration that is not exported. */
  findById(id: string): Declaration | undefined {
    const hash = id.lastIndexOf('#');
    if (hash === -1) return undefined;
    const [file, path] = [id.slice(0, hash), id.slice(hash + 1)];
    const external = externalDeclaration(file, path);
    const module = external === undefined ? this.#modules.at(file) : undefined;
    if (module === undefined) return external;
    const segments = path.split('.');
    const blocks = this.#modules.blocksIn(file);
    const scopes = /^\d+$/.test(segments[0]!) ? blocks.slice(Number(segments.shift())) : [module, ...blocks];
    const [first, ...rest] = segments;
    const outermost = scopes.map((scope) => scope.local(first!)).find(Boolean);
    const binding = rest.reduce((outer, name) => outer?.inner?.local(name), outermost);
    return binding === undefined || binding.facts.kind === undefined
      ? this.findExport(file, path)
      : binding.declaration;
  }

  /** The classes in these files that have this name at run time. The index is kept for as long as `files` is. */
  classesNamed(name: string, files: readonly string[]): Declaration[] {
    let index = this.#classIndexes.get(files);
    if (index === undefined) this.#classIndexes.set(files, (index = this.#indexClasses(files)));
    return index.get(name)?.map((binding) => binding.declaration) ?? [];
  }

  /** The value of a constant as this file sees it; undefined if it cannot be read. */
  constantIn(file: string, name: string): unknown {
    const module = this.#modules.at(file);
    return module && tryToEvaluate(['name', name], module);
  }

  /** All the declarations that a module exports. */
  exportsOf(file: string): Declaration[] {
    const module = this.#modules.at(file);
    return module === undefined
      ? []
      : exportedNames(module).flatMap((name) => declarationOf(resolvePath(module, [name])) ?? []);
  }

  /** The classes that a file imports by name from `specifier`. */
  importedClasses(file: string, specifier: string): Declaration[] {
    const module = this.#modules.at(file);
    const locals =
      module?.facts.imports?.filter((_, index, all) => index % 3 === 0 && all[index + 1] === specifier) ?? [];
    return locals
      .flatMap((name) => declarationOf(resolveName(module!, name)) ?? [])
      .filter(({ kind }) => kind === 'class');
  }

  /** The module that declares an export, and exports it under its own name. */
  originOf(file: string, name: string): { file: string; name: string } | undefined {
    const module = this.#modules.at(file);
    const found = module && resolvePath(module, [name]);
    const isDirect =
      found?.is === 'binding' && found.facts.exported && found.scope === this.#modules.at(found.scope.file);
    return isDirect ? { file: found.scope.file, name: found.facts.name } : undefined;
  }

  runtimeOf(declaration: Declaration): Runtime {
    if (!(declaration instanceof LinkedDeclaration)) {
      return { file: declaration.id.slice(0, declaration.id.indexOf('#')), exportPath: declaration.name.split('.') };
    }
    const { via } = declaration.binding;
    // A package may have several builds, and only the application's own import says which is used. A component need
    // not be among its package's exports, so that is loaded from where the scan found it.
    const isLoadedVia = via !== undefined && !isDeclarationFile(via.fromFile) && declaration.annotations.length === 0;
    const binding = isLoadedVia ? declaration.binding : (declaration.implementation ?? declaration.binding);
    return { file: binding.scope.file, exportPath: exportPathOf(binding), via };
  }

  #soundModule(file: string): Scope | undefined {
    const module = this.#modules.at(file);
    const error = (module?.facts as ModuleFacts | undefined)?.syntaxError;
    if (error !== undefined) throw syntaxError(error.message, { file, line: error.line, column: error.column });
    return module;
  }

  #indexClasses(files: readonly string[]): Map<string, Binding[]> {
    const index = new Map<string, Binding[]>();
    for (const file of files) {
      for (const binding of this.#modules.at(file)?.collect('class', []) ?? []) {
        const name = writtenName(binding.facts.name);
        index.set(name, [...(index.get(name) ?? []), binding]);
      }
    }
    return index;
  }
}

function declarationOf(found: Entity): Declaration | undefined {
  const entity = wholeOf(found);
  if (entity.is === 'external') return entity.declaration;
  const isDeclared = entity.is === 'binding' && (entity.facts.kind !== undefined || entity.facts.tags !== undefined);
  return isDeclared ? entity.declaration : undefined;
}

/** `a.b.Till` also means a class Till that a/b/Till.ts exports as its default. */
function defaultNamed(module: Scope, name: string): Declaration | undefined {
  const declaration = declarationOf(resolvePath(module, ['default']));
  return declaration?.name === name ? declaration : undefined;
}
