import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { UserValue } from '../model/basics.js';
import { DECORATOR_HELPERS } from './decorator-helpers.js';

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
  readonly classes = new WeakMap<object, { file: string; name: string }>();
  /** The entry, where the command runs it. */
  entry: string | undefined;
  /** The application's own imports come to the loader. */
  takesAllImports = false;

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

  describe(meta: ImportMeta, file: string): void {
    const url = pathToFileURL(file).href;
    const { importer } = this.placements.get(file)!;
    const resolveNatively = meta.resolve;
    const resolve = (specifier: string): string =>
      IS_PATH.test(specifier)
        ? new URL(specifier, url).href
        : (importer.resolve(file, specifier) ?? resolveNatively(specifier));
    Object.assign(
      meta,
      { url, filename: file, dirname: dirname(file), resolve },
      file === this.entry && { main: true },
    );
  }

  async import(file: string, request: unknown, options?: ImportCallOptions): Promise<unknown> {
    const specifier = String(request);
    const query = /\?.*$/.exec(specifier)?.[0] ?? '';
    const bare = specifier.slice(0, specifier.length - query.length);
    const path = this.placements.get(file)!.importer.locate('import', file, bare);
    const asWritten = IS_PATH.test(specifier) ? new URL(specifier, pathToFileURL(file)).href : specifier;
    const url = path === undefined ? asWritten : pathToFileURL(path).href + query;
    const isJson = options?.with?.type === 'json' || path?.endsWith('.json');
    return isJson ? import(url, { with: { type: 'json' } }) : import(url);
  }

  commonJs(file: string): Record<string, unknown> {
    const { importer } = this.placements.get(file)!;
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
