import { dirname, resolve } from 'node:path';
import { NONE } from '../../model/basics.js';
import { addsToOthers, isDeclarationFile, type ModuleFacts, typeSpecifiers } from '../facts/format.js';
import { isInstalled, isRelativeSpecifier } from '../file-kinds.js';
import type { External } from './entities.js';
import { externalModule } from './externals.js';
import { Scope } from './scope.js';
import type { ModuleStore } from './store.js';

/** The one scope of each file, and the blocks in which files add to other modules. */
export class Modules {
  readonly #scopes = new Map<string, Scope | undefined>();
  /** The blocks `declare module 'name'` of each file that has been read. */
  readonly #blocks = new Map<string, Scope[]>();
  /** The first of each name, which is the module if no file is. */
  readonly #ambient = new Map<string, Scope>();
  /** The scopes that add to another, by each name that they declare. */
  readonly #additions = new Map<string, Scope[]>();
  readonly #readAround = new Set<string>();
  #augmentersRead = 0;

  constructor(readonly store: ModuleStore) {}

  at(file: string): Scope | undefined {
    const known = this.#scopes.get(file);
    if (known !== undefined || this.#scopes.has(file)) return known;
    const facts = this.store.facts(file);
    const scope = facts && new Scope(this, file, facts);
    this.#scopes.set(file, scope);
    if (facts !== undefined && (facts.references !== undefined || addsToOthers(facts))) this.#addBlocks(scope!, facts);
    return scope;
  }

  imported(fromFile: string, specifier: string): Scope | External | undefined {
    const external = externalModule(specifier);
    if (external !== undefined) return external;
    const file = this.store.resolve(fromFile, specifier);
    const scope = file === undefined ? undefined : this.at(file);
    const { ambient, references } = (scope?.facts ?? {}) as ModuleFacts;
    if (scope !== undefined && ambient === undefined && references === undefined) return scope;
    if (scope === undefined) this.#readAugmenters();
    return this.#ambient.get(specifier) ?? scope;
  }

  /** The blocks `declare module` in this file. */
  blocksIn(file: string): readonly Scope[] {
    return this.#blocks.get(file) ?? NONE;
  }

  /** The scopes that may add this name to another. */
  additionsNaming(name: string): readonly Scope[] {
    this.#readAugmenters();
    return this.#additions.get(name) ?? NONE;
  }

  /** Reads the files that the compiler would take in along with this one. False if that has been done. */
  readAround(file: string): boolean {
    if (this.#readAround.has(file)) return false;
    this.#readAround.add(file);
    // A package names many a global of the browser, and may import hundreds of files.
    const specifiers = isInstalled(file) ? NONE : typeSpecifiers(this.at(file)!.facts);
    const imported = specifiers.flatMap((specifier) => this.store.resolve(file, specifier) ?? NONE);
    const files = new Set([file, ...(this.store.declarationFilesFor?.(file) ?? NONE), ...imported]);
    for (const next of files) {
      const { effects = NONE } = (this.at(next)?.facts ?? {}) as ModuleFacts;
      for (const specifier of effects) files.add(this.store.resolve(next, specifier) ?? next);
    }
    return true;
  }

  /** The JavaScript beside a declaration file, or the declaration file beside JavaScript. */
  twinOf(file: string): Scope | undefined {
    if (isDeclarationFile(file)) return this.at(file.replace(/\.d\.([cm]?)ts$/, '.$1js'));
    return file.endsWith('js') ? this.at(file.replace(/\.([cm]?)js$/, '.d.$1ts')) : undefined;
  }

  #readAugmenters(): void {
    const { augmenters = NONE } = this.store;
    while (this.#augmentersRead < augmenters.length) this.at(augmenters[this.#augmentersRead++]!);
  }

  #addBlocks(module: Scope, { ambient, augments, references = [], isGlobal }: ModuleFacts): void {
    const { file } = module;
    const blocks = (ambient ?? augments ?? NONE).map(([specifier, facts]) =>
      Object.assign(new Scope(this, file, facts), { specifier, isAddition: true }),
    );
    this.#blocks.set(file, blocks);
    for (const block of blocks) {
      if (!isRelativeSpecifier(block.specifier) && !this.#ambient.has(block.specifier))
        this.#ambient.set(block.specifier, block);
      this.#index(block);
    }
    if (isGlobal) this.#index(Object.assign(module, { isAddition: true }));
    else if (module.local('global')?.inner !== undefined) this.#index(module.local('global')!.inner!);
    for (const path of references) this.at(resolve(dirname(file), path));
  }

  #index(scope: Scope): void {
    const { bindings = [], exports = [] } = scope.facts;
    for (const name of new Set([...bindings.map(({ name }) => name), ...exports.filter((_, at) => at % 2 === 0)]))
      if (this.#additions.get(name)?.push(scope) === undefined) this.#additions.set(name, [scope]);
    for (const facts of bindings) if (facts.scope !== undefined) this.#index(scope.local(facts.name)!.inner!);
  }
}
