import { dirname, resolve } from 'node:path';
import { isDeclarationFile, type ModuleFacts } from '../facts/format.js';
import type { External } from './entities.js';
import { externalModule } from './externals.js';
import { Scope } from './scope.js';
import type { ModuleStore } from './store.js';

/** The one scope of each file. */
export class Modules {
  readonly #scopes = new Map<string, Scope | undefined>();
  /** The blocks `declare module 'name'` of the files read so far. */
  readonly #ambient = new Map<string, Scope>();

  constructor(readonly store: ModuleStore) {}

  at(file: string): Scope | undefined {
    const known = this.#scopes.get(file);
    if (known !== undefined || this.#scopes.has(file)) return known;
    const facts = this.store.facts(file);
    const scope = facts && new Scope(this, file, facts);
    this.#scopes.set(file, scope);
    if (facts?.ambient !== undefined || facts?.references !== undefined) this.#addAmbient(file, facts);
    return scope;
  }

  imported(fromFile: string, specifier: string): Scope | External | undefined {
    const external = externalModule(specifier);
    if (external !== undefined) return external;
    const file = this.store.resolve(fromFile, specifier);
    const scope = file === undefined ? undefined : this.at(file);
    if (scope === undefined) return this.#ambient.get(specifier);
    const { ambient, references } = scope.facts as ModuleFacts;
    return ambient === undefined && references === undefined ? scope : (this.#ambient.get(specifier) ?? scope);
  }

  /** The blocks `declare module` in this file. */
  ambientIn(file: string): Scope[] {
    return [...this.#ambient.values()].filter((scope) => scope.file === file);
  }

  /** The JavaScript beside a declaration file, or the declaration file beside JavaScript. */
  twinOf(file: string): Scope | undefined {
    if (isDeclarationFile(file)) return this.at(file.replace(/\.d\.([cm]?)ts$/, '.$1js'));
    return file.endsWith('js') ? this.at(file.replace(/\.([cm]?)js$/, '.d.$1ts')) : undefined;
  }

  #addAmbient(file: string, { ambient = [], references = [] }: ModuleFacts): void {
    for (const [name, facts] of ambient) {
      if (!this.#ambient.has(name)) this.#ambient.set(name, new Scope(this, file, facts));
    }
    for (const path of references) this.at(resolve(dirname(file), path));
  }
}
