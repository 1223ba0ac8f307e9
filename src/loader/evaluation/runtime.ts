import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { UserValue } from '../../model/basics.js';
import { DECORATOR_HELPERS } from '../compiler/decorator-helpers.js';
import type { PackMember } from '../output/pack-files.js';

export const RUNTIME_KEY = 'roastery.modules';

const IS_PATH = /^\.{0,2}\//;

/** Where a compiled module lives in this thread. It is decided once, so that the module is evaluated once. */
export interface Placement {
  /** What Node is asked to load: a copy, or the source's own path where a hook supplies the text. */
  readonly path: string;
  /** The folder of the copy. */
  readonly home?: string;
  readonly hasDefaultExport: boolean;
  /** The JavaScript, where no file holds it. */
  readonly text?: string | undefined;
  readonly importer: Importer;
}

export interface PackedModule {
  readonly importer: Importer;
  exports: Record<string, unknown> | undefined;
  failure: { error: unknown } | undefined;
}

/** Answers the imports that a compiled module makes while it runs. */
export interface Importer {
  /** The URL that the specifier means to its author. */
  resolve(fromFile: string, specifier: string): string | undefined;
  /** The path to give Node, or undefined to leave the specifier to it. */
  locate(purpose: 'import' | 'require', fromFile: string, specifier: string): string | undefined;
  /** Undefined if the source is no longer the one that was compiled. */
  mappingsOf(file: string): string | undefined;
}

/** What compiled modules call. It hangs on the global object, so all copies of roastery in a thread share the first. */
class ModuleRuntime {
  readonly helpers = DECORATOR_HELPERS;
  /** By the real path of the source. */
  readonly placements = new Map<string, Placement>();
  /** The sources of the same, by their `path`. */
  readonly sourcesByPath = new Map<string, string>();
  /** The modules that have run from packs, by source. */
  readonly packed = new Map<string, PackedModule>();
  /** By the path of the script. */
  readonly packs = new Map<string, readonly PackMember[]>();
  readonly classes = new WeakMap<object, { file: string; name: string }>();
  /** The entry, where the command runs it. */
  entry: string | undefined;
  /** The application's own imports come to the loader. */
  takesAllImports = false;

  /** It has been compiled, and evaluated or handed to Node. */
  isCompiled(file: string): boolean {
    return this.packed.has(file) || this.placements.has(file);
  }

  importerOf(file: string): Importer {
    return (this.packed.get(file) ?? this.placements.get(file))!.importer;
  }

  /** As with an ES module, one that has thrown throws the same again. */
  packedExportsOf(file: string): Record<string, unknown> | undefined {
    const module = this.packed.get(file);
    if (module?.failure !== undefined) throw module.failure.error;
    return module?.exports;
  }

  /** The source of a compiled module, by the path or URL that Node has for it. */
  sourceAt(name: string): string | undefined {
    return this.sourcesByPath.get(name.startsWith('file:') ? fileURLToPath(name) : name);
  }

  declare(file: string, classes: Record<string, unknown>): void {
    for (const name in classes) {
      const type = classes[name];
      if (typeof type === 'function') this.classes.set(type, { file, name });
    }
  }

  metaOf(file: string): object {
    const url = pathToFileURL(file).href;
    const resolve = (specifier: string): string =>
      IS_PATH.test(specifier)
        ? new URL(specifier, url).href
        : (this.importerOf(file).resolve(file, specifier) ?? import.meta.resolve(specifier));
    return { __proto__: null, dirname: dirname(file), filename: file, main: file === this.entry, resolve, url };
  }

  async import(file: string, request: unknown, options?: ImportCallOptions): Promise<unknown> {
    const specifier = String(request);
    const query = /\?.*$/.exec(specifier)?.[0] ?? '';
    const bare = specifier.slice(0, specifier.length - query.length);
    // The importing module may still be running, and what it asks for may import it.
    await Promise.resolve();
    const path = this.importerOf(file).locate('import', file, bare);
    const asWritten = IS_PATH.test(specifier) ? new URL(specifier, pathToFileURL(file)).href : specifier;
    const url = path === undefined ? asWritten : pathToFileURL(path).href + query;
    const isJson = options?.with?.type === 'json' || path?.endsWith('.json');
    return isJson ? import(url, { with: { type: 'json' } }) : import(url);
  }

  commonJs(file: string): Record<string, unknown> {
    const importer = this.importerOf(file);
    const natively = createRequire(file);
    const require = (specifier: string): UserValue =>
      natively(importer.locate('require', file, specifier) ?? specifier);
    const exports = {};
    return {
      require: Object.assign(require, natively),
      __filename: file,
      __dirname: dirname(file),
      module: { exports },
      exports,
    };
  }
}

const shared = globalThis as { [key: symbol]: ModuleRuntime | undefined };

export const runtime: ModuleRuntime = (shared[Symbol.for(RUNTIME_KEY)] ??= new ModuleRuntime());
