// `require`, for the modules of the application. Where only a context uses the loader, all others pass by untouched.

import { isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { requiredAsyncModule } from '../../errors/loading.js';
import { installedPackageOf, isInstalled, isTypeScript } from '../../scan/file-kinds.js';
import { installationFolder, isOwnFile } from '../../scan/installation.js';
import { hashOf } from '../../scan/node.js';
import { LOADER } from '../compiler/emit/emission.js';
import { COMMONJS_END, COMMONJS_START, takesLoader } from '../compiler/forms/wrappers.js';
import { evaluate } from './evaluation.js';
import type { GraphModule, Namespace } from './graph-module.js';
import { type Importer, ModuleContext } from './module-context.js';
import {
  type CommonJsModule,
  compileByNode,
  type ExtensionHandler,
  hookRequire,
  interceptCompile,
  isCompilePatched,
  requireFor,
} from './node-internals.js';
import type { Executable, ModuleProvider } from './provider.js';
import { mapCommentOf, noteSource, wantsInlineMaps } from './stack-traces.js';
import { isFirst, runtime } from './state.js';
import { mayHaveForeignHooks } from './toolchain.js';

export interface Registry extends Importer {
  /** The ES module that a `require` of this file must give, unless Node can load it alone. */
  requiredModuleAt(file: string, provider: ModuleProvider | undefined): GraphModule | undefined;
  /** It is about to be run as a module that awaits. */
  isReserved(file: string): boolean;
  serveToNode(): void;
}

/** The packages that roastery itself has loaded. They are Node's, since packing needs some of them. */
const ownLibraries = new Set<string>();

let patches = { isResolverPatched: false, isLoaderPatched: false };

export function hookCommonJs(registry: Registry): void {
  if (!isFirst('require')) return;
  // The hook needs this, and finding it goes through `require`.
  installationFolder();
  patches = hookRequire({
    resolve,
    isFrozen: (file) => runtime.providers.get(file)?.isFrozen?.(file) === true,
    load: (module, file, loadByNode) => load(registry, module, file, loadByNode),
  });
}

function resolve(request: string, { filename }: CommonJsModule, askNode: () => string): string {
  if (isBuiltin(request)) return askNode();
  const provider = runtime.providers.get(filename) ?? adopt(filename);
  if (provider === undefined) {
    const file = askNode();
    ownLibraries.add(installedPackageOf(file) ?? file);
    return file;
  }
  // What another resolver answers for a package may depend on anything, so it is not remembered.
  const file =
    patches.isResolverPatched && isInstalled(filename)
      ? askNode()
      : provider.resolveRequire(filename, request, askNode);
  if (!runtime.providers.has(file)) runtime.providers.set(file, provider);
  return file;
}

/** A `require` that was made by hand belongs to the application too, or a package could run twice. */
function adopt(parent: string): ModuleProvider | undefined {
  return isOwnFile(parent) || ownLibraries.has(installedPackageOf(parent) ?? parent) ? undefined : runtime.application;
}

function load(registry: Registry, module: CommonJsModule, file: string, loadByNode: ExtensionHandler): unknown {
  if (isOwnFile(file) && file.endsWith('.cjs')) return loadByNode(module, file);
  const provider =
    runtime.providers.get(file) ?? (isTypeScript(file) || !isInstalled(file) ? runtime.application : undefined);
  if (provider !== undefined) runtime.providers.set(file, provider);
  const esModule = registry.requiredModuleAt(file, provider);
  if (esModule !== undefined) {
    if (!evaluate(esModule)) throw requiredAsyncModule(file);
    return (module.exports = exportsOf(esModule.namespace()));
  }
  if (!provider?.compiles(file)) return loadByNode(module, file);
  if (provider.describe(file).awaits && !registry.isReserved(file)) throw requiredAsyncModule(file);

  const executable = provider.load(file);
  const require = requireFor(module);
  if (takesLoader(executable.code))
    Object.defineProperty(module, LOADER, {
      value: new ModuleContext(registry, file, '', require),
      configurable: true,
    });
  const run = (body: ReturnType<Executable['instantiate']>): unknown =>
    Reflect.apply(body, module.exports, [module.exports, require, module, file, dirname(file)]);

  if (provider.isBuilt) return run(executable.instantiate(file));
  if (executable.isSource) {
    const isForNode = wantsInlineMaps() || isCompilePatched(module);
    noteSource(file, executable, isForNode);
    if (!isForNode) return run(executable.instantiate(file));
    return compileByNode(
      module,
      bodyOf(executable) + mapCommentOf(file, executable, { skipped: COMMONJS_START.length }),
      file,
    );
  }

  const hasMap = (process.sourceMapsEnabled || wantsInlineMaps()) && executable.code.includes('sourceMappingURL=');
  const body = hasMap || isCompilePatched(module) ? undefined : instantiate(executable, file);
  // Node's own `import()` must find the modules that have run here.
  if (body === undefined && takesLoader(executable.code) && runtime.application !== undefined) registry.serveToNode();
  if (body === undefined) return loadByNode(module, file);
  if (!patches.isLoaderPatched && !mayHaveForeignHooks()) return run(body);
  // Hooks that others have set see the module, and its compiled code is used if they leave it as it is.
  const isUnchanged = (text: string): boolean => text === bodyOf(executable) || hashOf(text) === executable.hash;
  interceptCompile(module, (text) => typeof text === 'string' && isUnchanged(text) && (run(body), true));
  return loadByNode(module, file);
}

/** Undefined for code that is no CommonJS. Node then reports the error, or finds that it is an ES module after all. */
function instantiate(executable: Executable, file: string): ReturnType<Executable['instantiate']> | undefined {
  try {
    return executable.instantiate(file);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function bodyOf({ code }: Executable): string {
  return code.slice(COMMONJS_START.length, code.lastIndexOf(COMMONJS_END));
}

/** As Node's `require` of an ES module, which marks one with a default export for the interop of compilers. */
function exportsOf(namespace: Namespace): unknown {
  if ('module.exports' in namespace) return namespace['module.exports'];
  if (!('default' in namespace) || '__esModule' in namespace) return namespace;
  const names = Object.keys(namespace).map((name) => [name, { enumerable: true, get: () => namespace[name] }]);
  const marks = { __esModule: { enumerable: true, value: true }, [Symbol.toStringTag]: { value: 'Module' } };
  return Object.preventExtensions(Object.create(null, { ...marks, ...Object.fromEntries(names) }));
}
