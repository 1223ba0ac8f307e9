// Gives each file its one module in this thread: packed, required, or Node's.

import { isBuiltin } from 'node:module';
import { NONE } from '../../model/basics.js';
import { isInstalled, isTypeScript } from '../../scan/file-kinds.js';
import { isOwnFile } from '../../scan/installation.js';
import { needsNoResolving, packageNameOf } from '../../scan/resolution/specifiers.js';
import { hookCommonJs, type Registry } from './commonjs.js';
import { evaluateAsync } from './evaluation.js';
import { facadeOf, publish } from './facades.js';
import { pathOf, suffixOf, urlOf } from './file-urls.js';
import type { GraphModule } from './graph-module.js';
import { missingImport } from './missing-import.js';
import { hasHooksInThread, hookLoading, hookNode } from './node-hooks.js';
import { cachedModule, hasStrippedTypes } from './node-internals.js';
import { namespaceFrom, NodeModule, type NodeRequest, resolveByNode } from './node-module.js';
import { PackedModule, type StaticImporter } from './packed-module.js';
import type { ModuleProvider } from './provider.js';
import { RequiredModule } from './required-module.js';
import { runtime } from './state.js';
import { hasForeignHooksThread, mayHaveForeignHooks, runsTypeScriptItself } from './toolchain.js';

/** The import by which a module is first reached. */
interface Route {
  readonly fromFile: string;
  readonly specifier?: string;
  readonly options?: ImportCallOptions | undefined;
}

const NOT_LOADED = new Error('Node has not loaded this module.');
/** The URL that Node is being asked for, only to learn whether it has the module. */
let probed: string | undefined;

export function moduleAt(
  file: string,
  provider: ModuleProvider,
  suffix = '',
  route: Route = { fromFile: file },
): GraphModule {
  let module = runtime.modules.get(file + suffix);
  if (module === undefined) {
    hookCommonJs(registry);
    if (!runtime.providers.has(file)) runtime.providers.set(file, provider);
    runtime.modules.set(file + suffix, (module = makeModule(file, suffix, runtime.providers.get(file)!, route)));
  }
  return module;
}

/** From now on the application's own imports come to the loader, whoever makes them. */
export function takeAllImports(provider: ModuleProvider): void {
  runtime.application = provider;
  hookCommonJs(registry);
  hookLoading(serve);
}

/** From now on Node's own loader gets facades of our modules. */
export function serveToNode(): void {
  hookNode(serve);
}

function serve(url: string): string | undefined {
  if (url === probed) throw NOT_LOADED;
  const [file, suffix] = [pathOf(url), suffixOf(url)];
  const provider = runtime.providers.get(file) ?? runtime.application;
  const known = runtime.modules.get(file + suffix);
  const isOurs = known instanceof PackedModule || (!(known instanceof NodeModule) && isServed(file, provider));
  return isOurs ? facadeOf(moduleAt(file, provider!, suffix), true) : undefined;
}

function isServed(file: string, provider: ModuleProvider | undefined): boolean {
  if (provider === undefined || (runtime.application === undefined && !runtime.sources.has(file))) return false;
  if (isTypeScript(file)) return true;
  // Node hands JavaScript that is CommonJS to `require` by itself. A package that it finds first is its own.
  if (!isInstalled(file) && provider.compiles(file) && provider.formatOf(file) === 'module') return true;
  runtime.loadedByNode.add(file);
  return false;
}

function makeModule(file: string, suffix: string, provider: ModuleProvider, route: Route): GraphModule {
  const format = provider.formatOf(file);
  if (provider.compiles(file) && !isLoadedByNode(file)) {
    if (runtime.application === undefined && runsTypeScriptItself() && !isInstalled(file)) serveToNode();
    if (format === 'module') return new PackedModule(file, suffix, provider, registry);
    if (isTypeScript(file) || !isInstalled(file)) return makeRequiredSource(file, provider);
  }
  const isHooked = isInstalled(file) && (hasForeignHooksThread() || mayHaveForeignHooks());
  const isRequired = /\.(?:json|node)$/.test(file) || (format === 'commonjs' && !isHooked && !isTypeScript(file));
  if (isRequired) return new RequiredModule(file);

  const isNamed = isHooked && route.specifier !== undefined && packageNameOf(route.specifier) !== undefined;
  const specifiers = [...(isNamed ? [route.specifier!] : []), urlOf(file) + suffix];
  const request: NodeRequest = { ...route, specifiers, prefersImport: !isOwnFile(file) };
  if (runtime.application === undefined || isOwnFile(file)) return new NodeModule(file, request);
  const module: NodeModule = new NodeModule(file, {
    ...request,
    dependencies: () => (runtime.ownsModules ? packedImportsOf(file, provider) : NONE),
    handOver(isSynchronous) {
      if (isSynchronous && !hasHooksInThread) module.dependencies.forEach(publish);
      if (format === 'module') serveToNode();
    },
  });
  return module;
}

/** CommonJS cannot wait, so the imports of a source that must are evaluated ahead of it, as an ES module's are. */
function makeRequiredSource(file: string, provider: ModuleProvider): RequiredModule {
  if (cachedModule(file) !== undefined || !provider.reachesAwait(file)) return new RequiredModule(file);
  const { awaits = false, requests = NONE } = provider.describe(file);
  const targets = requests.flatMap((specifier) => provider.targetOf(file, specifier) ?? []);
  return new RequiredModule(file, { awaits, dependencies: () => targets.map((target) => moduleAt(target, provider)) });
}

/** The packed modules that one of Node's imports, directly or through others of Node's. */
function packedImportsOf(start: string, provider: ModuleProvider): GraphModule[] {
  const natives = new Set([start]);
  const packed = new Set<GraphModule>();
  for (const file of natives) {
    for (const specifier of provider.formatOf(file) === 'module' ? (provider.describe(file).requests ?? NONE) : NONE) {
      const target = provider.targetOf(file, specifier);
      if (target === undefined || isOwnFile(target) || provider.formatOf(target) !== 'module') continue;
      if (runtime.modules.get(target) instanceof PackedModule || provider.compiles(target))
        packed.add(moduleAt(target, provider));
      else natives.add(target);
    }
  }
  return [...packed];
}

/** A Node that strips types may have loaded a source for the application's own import. Only asking it can tell. */
export function isLoadedByNode(file: string): boolean {
  if (runtime.loadedByNode.has(file)) return !runtime.sources.has(file);
  if (runtime.application !== undefined || isInstalled(file) || !runsTypeScriptItself() || !hasStrippedTypes())
    return false;
  serveToNode();
  try {
    return Boolean(namespaceFrom(file, (probed = urlOf(file))));
  } catch (error) {
    return error !== NOT_LOADED;
  } finally {
    probed = undefined;
  }
}

/** Undefined if no file is there. */
function moduleFor(route: Route & { specifier: string }): GraphModule | undefined {
  const { fromFile, specifier } = route;
  if (needsNoResolving(specifier)) {
    const url = isBuiltin(specifier) ? specifier.replace(/^(?:node:)?/, 'node:') : specifier;
    if (!isBuiltin(specifier) && runtime.application !== undefined) serveToNode();
    if (!runtime.modules.has(url))
      runtime.modules.set(url, new NodeModule(url, requestOf(route, !isBuiltin(specifier))));
    return runtime.modules.get(url);
  }
  const provider = runtime.providers.get(fromFile)!;
  const found = locate(provider, fromFile, specifier);
  return found && moduleAt(found.file, provider, found.suffix, route);
}

function requestOf(route: Route & { specifier: string }, mayAwait: boolean): NodeRequest {
  return { ...route, specifiers: [route.specifier], prefersImport: mayAwait || hasForeignHooksThread() };
}

/** An import is a URL to Node, but a path to tsc. */
function locate(
  provider: ModuleProvider,
  fromFile: string,
  specifier: string,
): { file: string; suffix: string } | undefined {
  const isPlain = !/[?%]|.#|^file:/.test(specifier);
  const suffix = isPlain ? '' : suffixOf(specifier);
  const bare = specifier.slice(0, specifier.length - suffix.length);
  const decoded = isPlain ? bare : bare.startsWith('file:') ? pathOf(bare) : decodePath(bare);
  const file = provider.resolve('import', fromFile, decoded);
  if (file !== undefined || isPlain) return file === undefined ? undefined : { file, suffix };
  const literal = provider.resolve('import', fromFile, specifier);
  return literal === undefined ? undefined : { file: literal, suffix: '' };
}

function decodePath(path: string): string {
  return path.replaceAll(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

const registry: Registry & StaticImporter = {
  serveToNode,

  dependencyOf(fromFile, specifier) {
    const route = { fromFile, specifier };
    const found = moduleFor(route);
    if (found !== undefined) return found;
    // Node has the last word on what a package imports, and the hooks of others may know more modules.
    const { thread, inThread } = runtime.foreignHooks;
    if (!runtime.sources.has(fromFile) || thread || inThread || hasForeignHooksThread())
      return new NodeModule(specifier, requestOf(route, true));
    throw missingImport(fromFile, specifier);
  },

  async importFrom(fromFile, specifier, options) {
    // The importing module may still be running, and what it asks for may import it.
    await undefined;
    const route = { fromFile, specifier, options };
    const module = moduleFor(route) ?? new NodeModule(specifier, requestOf(route, true));
    await evaluateAsync(module);
    return module;
  },

  prepareRequire(fromFile, specifier) {
    const provider = runtime.providers.get(fromFile)!;
    const target = provider.targetOf(fromFile, specifier);
    return target !== undefined && provider.reachesAwait(target)
      ? evaluateAsync(moduleAt(target, provider))
      : undefined;
  },

  urlFrom(fromFile, specifier) {
    if (isBuiltin(specifier)) return specifier.replace(/^(?:node:)?/, 'node:');
    if (/^(?:\.{0,2}\/|[a-z][a-z\d+.-]+:)/.test(specifier)) return new URL(specifier, urlOf(fromFile)).href;
    const found = locate(runtime.providers.get(fromFile)!, fromFile, specifier);
    return found === undefined ? resolveByNode(fromFile, specifier) : urlOf(found.file) + found.suffix;
  },

  requiredModuleAt(file, provider) {
    const known = runtime.modules.get(file);
    if (known instanceof PackedModule) return known;
    if (provider?.formatOf(file) !== 'module') return undefined;
    // Node refuses to `require` a module that awaits even when it is done.
    if (known?.state === 'done' && !isOwnFile(file)) return known;
    return provider.compiles(file) || (runtime.ownsModules && !isOwnFile(file)) ? moduleAt(file, provider) : undefined;
  },

  isReserved(file) {
    const module = runtime.modules.get(file);
    return module instanceof RequiredModule && module.isReserved;
  },
};
