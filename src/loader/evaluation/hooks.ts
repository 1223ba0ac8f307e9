import Module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type ErrorRecord, toErrorRecord } from '../../errors/record.js';
import { workerFile } from '../../model/libraries.js';
import { isInstalled, isScript, isTypeScript } from '../../scan/file-kinds.js';
import { type Importer, runtime } from './runtime.js';
import { runsTypeScriptItself } from './toolchain.js';
import { isCommonJsFile } from '../compiler/transpile.js';

export interface ServedModule {
  readonly format: 'module' | 'commonjs';
  readonly source: string;
  readonly shortCircuit: true;
}

/** Between this thread and that of Node's asynchronous hooks. */
export interface LoadRequest {
  readonly id: number;
  readonly url: string;
}
export interface LoadReply {
  readonly id: number;
  readonly served?: ServedModule | undefined;
  readonly failure?: ErrorRecord;
}

interface SynchronousHooks {
  resolve(specifier: string, context: HookContext, next: (specifier: string, context: HookContext) => object): object;
  load(url: string, context: object, next: (url: string, context: object) => object): object;
}
interface HookContext {
  readonly parentURL?: string | undefined;
  readonly conditions: Iterable<string>;
}

const { registerHooks } = Module as { registerHooks?: (hooks: SynchronousHooks) => void };

let hooked = false;
/** Set once the application's own imports are to be compiled too. */
let application: (() => Importer & { place(file: string): string }) | undefined;

/** Sends the application's own imports of TypeScript to the modules that the container loads. */
export function takeAllImports(importer: NonNullable<typeof application>): void {
  application ??= importer;
  runtime.takesAllImports = true;
  if (!runsTypeScriptItself()) takeRequires();
  servePlacedModules();
}

/** Lets Node load the modules whose text is in memory. */
export function servePlacedModules(): void {
  if (hooked) return;
  hooked = true;
  if (runsTypeScriptItself()) hookThisThread();
  else hookLoaderThread();
}

/** Without synchronous hooks, a module that no file holds can only be had by `import()`. */
export function servesSynchronously(): boolean {
  return runsTypeScriptItself();
}

/** Asynchronous hooks do not see `require`. */
function takeRequires(): void {
  const require = Module.createRequire(import.meta.url);
  for (const extension of ['.ts', '.tsx', '.mts', '.cts']) {
    require.extensions[extension] ??= (module, file) => (module.exports = require(application!().place(file)));
  }
}

function hookThisThread(): void {
  registerHooks!({
    resolve(specifier, context, next) {
      try {
        return next(specifier, context);
      } catch (error) {
        const parent = context.parentURL?.startsWith('file:') ? fileURLToPath(context.parentURL) : undefined;
        const url =
          parent === undefined || isInstalled(parent) ? undefined : application?.().resolve(parent, specifier);
        if (url === undefined) throw error;
        return { url, shortCircuit: true };
      }
    },
    load: (url, context, next) => serve(url) ?? next(url, context),
  });
}

/** This thread alone decides where a module lives, so the hooks' thread asks it. */
function hookLoaderThread(): void {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', ({ id, url }: LoadRequest) => {
    try {
      port1.postMessage({ id, served: serve(url) } satisfies LoadReply);
    } catch (error) {
      port1.postMessage({ id, failure: toErrorRecord(error) } satisfies LoadReply);
    }
  });
  port1.unref();
  Module.register(pathToFileURL(workerFile('import-hooks')), { data: port2, transferList: [port2] });
}

function serve(url: string): ServedModule | undefined {
  if (!url.startsWith('file:')) return undefined;
  const file = fileURLToPath(url);
  if (isScript(file) && (isTypeScript(file) || !isInstalled(file)) && !isCompiled(url, file))
    application?.().place(file);
  const placement = runtime.placements.get(file);
  if (placement === undefined) return undefined;
  if (placement.text !== undefined) {
    return { format: isCommonJsFile(file) ? 'commonjs' : 'module', source: placement.text, shortCircuit: true };
  }
  const copy = JSON.stringify(pathToFileURL(placement.path).href + new URL(url).search);
  const source = `export * from ${copy};${placement.hasDefaultExport ? ` export { default } from ${copy};` : ''}`;
  return { format: 'module', source, shortCircuit: true };
}

/** A copy, or a part of roastery itself. */
function isCompiled(url: string, file: string): boolean {
  return runtime.sourcesByPath.has(file) || (url.startsWith(OWN_OUTPUT) && !isTypeScript(file));
}

const OWN_OUTPUT = import.meta.url.replace(/(?<=\/dist\/)(?!.*\/dist\/).*$/, '');
