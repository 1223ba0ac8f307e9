import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { readOnlyImport } from '../../errors/loading.js';
import { urlOf } from './file-urls.js';
import { HELPERS } from './helpers.js';
import { expressionFor, type NamedClasses, runtime } from './state.js';

/** Strings and comments are matched only to be passed over. */
const IMPORT_CALL = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`$]*`|\/\/.*|(?<![\w$.])import(?=\s*\()/g;

/** Which class of a module each is, where `count` of them have its name. */
export const introducedClasses: WeakMap<object, { file: string; name: string; position: number; count: number }> =
  new WeakMap();

/** The loader, as far as a running module calls on it. */
export interface Importer {
  /** In a box, because a module that exports `then` would be taken for a promise. */
  importFrom(file: string, specifier: string, options?: ImportCallOptions): Promise<{ namespace(): unknown }>;
  /** Waits until `require` can have the module. */
  prepareRequire(file: string, specifier: string): Promise<void> | undefined;
  /** As `import.meta.resolve`. */
  urlFrom(file: string, specifier: string): string;
}

/** What compiled code knows as `$roastery`. Few modules use any of its parts, so each is made when it is asked for. */
export class ModuleContext {
  /** Of a CommonJS module with top-level await. */
  completion: Promise<void> | undefined;
  readonly #importer: Importer;
  readonly #file: string;
  readonly #suffix: string;
  readonly #require: NodeJS.Require | undefined;
  #unlisted: Record<string, unknown> | undefined;
  #meta: object | undefined;
  #importExpression: string | undefined;

  constructor(importer: Importer, file: string, suffix = '', require?: NodeJS.Require) {
    this.#importer = importer;
    this.#file = file;
    this.#suffix = suffix;
    this.#require = require;
  }

  get helpers(): typeof HELPERS {
    return HELPERS;
  }

  /** The const enums of a CommonJS module, which are not among its exports. */
  get unlisted(): Record<string, unknown> {
    return (this.#unlisted ??= Object.create(null) as Record<string, unknown>);
  }

  get meta(): object {
    const file = this.#file;
    return (this.#meta ??= {
      __proto__: null,
      dirname: dirname(file),
      filename: file,
      main: file === runtime.entry && this.#suffix === '',
      resolve: (specifier: unknown): string => this.#importer.urlFrom(file, String(specifier)),
      url: urlOf(file) + this.#suffix,
    });
  }

  get import(): (specifier: unknown, options?: ImportCallOptions) => Promise<unknown> {
    return async (specifier, options) =>
      (await this.#importer.importFrom(this.#file, `${specifier}`, options)).namespace();
  }

  /** `import()` under `module: commonjs`. */
  get requireLater(): (specifier: unknown) => Promise<unknown> {
    return (specifier) => this.#requireLater(`${specifier}`, (exports) => exports);
  }

  /** The same with `esModuleInterop`. */
  get requireNamespace(): (specifier: unknown) => Promise<unknown> {
    return (specifier) => this.#requireLater(`${specifier}`, HELPERS.importStar);
  }

  get redirectImports(): (code: unknown) => unknown {
    const name = (): string => (this.#importExpression ??= expressionFor(this.import));
    return (code) =>
      typeof code === 'string' ? code.replaceAll(IMPORT_CALL, (match) => (match === 'import' ? name() : match)) : code;
  }

  /** Stands for an import on the left of an assignment. */
  get constant(): never {
    throw readOnlyImport();
  }

  set constant(_: never) {
    throw readOnlyImport();
  }

  /** For an ES module that was written in a CommonJS package. */
  commonJs(): Record<string, unknown> {
    const exports = {};
    const file = this.#file;
    return { require: createRequire(file), __filename: file, __dirname: dirname(file), module: { exports }, exports };
  }

  announce(classes: NamedClasses): void {
    runtime.announced.push(this.#file, classes);
    runtime.classesByFile.set(this.#file, classes);
  }

  /** In a build, a class calls this as it is defined if it may be handed over without having been announced. */
  introduce(type: object, name: string, position: number, count: number): void {
    introducedClasses.set(type, { file: this.#file, name, position, count });
  }

  #requireLater(specifier: string, wrap: (exports: never) => unknown): Promise<unknown> {
    // Only an ES module can be had a second time under a query, and only by `import()`.
    if (specifier.includes('?') || /^(?:file|data):/.test(specifier)) return this.import(specifier);
    const load = (): unknown => wrap(this.#require!(specifier) as never);
    return Promise.resolve().then(() => this.#importer.prepareRequire(this.#file, specifier)?.then(load) ?? load());
  }
}
