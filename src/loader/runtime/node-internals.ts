// All that the loader takes from Node's private means. test/loading/node-internals.test.js fails when one of them changes.

import NodeModule from 'node:module';

export interface CommonJsModule extends NodeJS.Module {
  _compile(code: string, file: string, format?: string): unknown;
  load(file: string): void;
}

export type ExtensionHandler = (module: CommonJsModule, file: string) => unknown;
type ResolveFilename = (
  request: string,
  parent: CommonJsModule | null | undefined,
  isMain?: boolean,
  options?: object,
) => string;

const Module = NodeModule as unknown as {
  new (file: string): CommonJsModule;
  readonly prototype: CommonJsModule;
  readonly _cache: NodeJS.Dict<CommonJsModule>;
  readonly _extensions: NodeJS.Dict<ExtensionHandler>;
  _resolveFilename: ResolveFilename;
  _resolveLookupPaths(request: string, parent: CommonJsModule): string[] | null;
  _nodeModulePaths(folder: string): string[];
  wrap(code: string): string;
  _load(request: string, parent: undefined | null, isMain: boolean): unknown;
};

export interface RequireHooks {
  /** `askNode` gives the answer of Node, and of the hooks that were there before. */
  resolve(request: string, parent: CommonJsModule, askNode: () => string): string;
  /** Node must not look for this file on the disk. */
  isFrozen(file: string): boolean;
  load(module: CommonJsModule, file: string, loadByNode: ExtensionHandler): unknown;
}

/** Sits below `Module._load` and `Module#require`, so agents that wrap those see every `require` as before. */
export function hookRequire(hooks: RequireHooks): { isResolverPatched: boolean; isLoaderPatched: boolean } {
  const { _resolveFilename: resolveFilename } = Module;
  const handler = Module._extensions['.js']!;
  Module._resolveFilename = function (this: unknown, request, parent, isMain, options) {
    if (!parent && hooks.isFrozen(request)) return request;
    const askNode = (): string => resolveFilename.call(this, request, parent, isMain, options);
    const isUsual = parent?.filename && (options as { paths?: unknown } | undefined)?.paths === undefined;
    return isUsual ? hooks.resolve(request, parent, askNode) : askNode();
  };
  // Node gives this handler every file whose extension has none of its own.
  Module._extensions['.js'] = (module, file) => hooks.load(module, file, handler);
  return {
    isResolverPatched: !isOwn(resolveFilename, '_findPath'),
    isLoaderPatched: !isOwn(handler, 'getRequireESMError'),
  };
}

/** Node then tries these extensions too, and libraries see that they can `require` such files. */
export function addExtensions(extensions: readonly string[]): void {
  const handler = Module._extensions['.js']!;
  for (const extension of extensions) Module._extensions[extension] ??= handler;
}

/** Another tool has taught `require` to compile TypeScript. Some versions of Node have such a handler of their own. */
export function hasTypeScriptHandler(): boolean {
  const handler = Module._extensions['.ts'];
  return handler !== undefined && !isOwn(handler, 'getMaybeCachedSource');
}

/** `require` takes these JSON files from their texts, and not from the disk. */
export function serveJson(texts: Pick<ReadonlyMap<string, string>, 'get'>): void {
  const readByNode = Module._extensions['.json']!;
  Module._extensions['.json'] = (module, file) => {
    const text = texts.get(file);
    return text === undefined ? readByNode(module, file) : (module.exports = JSON.parse(text.replace(/^\uFEFF/, '')));
  };
}

const NODES_WRAPPER = '(function (exports, require, module, __filename, __dirname) { \n});';
let nodesCompile: unknown;

/** Somebody wants to see or change the code of this module, as coverage tools and tracing agents do. */
export function isCompilePatched({ _compile: compile }: CommonJsModule): boolean {
  if (compile !== nodesCompile && isOwn(compile, 'wrapSafe')) nodesCompile = compile;
  return compile !== nodesCompile || Module.wrap('') !== NODES_WRAPPER;
}

export function compileByNode(module: CommonJsModule, code: string, file: string): unknown {
  return module._compile(code, file, 'commonjs');
}

/** Node may forget the source map of a module that nothing refers to. */
const modulesAside: CommonJsModule[] = [];

/** Runs text as CommonJS under this file's name, but outside `require.cache`, and gives what it returns. */
export function compileAside(code: string, file: string): unknown {
  const module = new Module(file);
  modulesAside.push(module);
  return compileByNode(module, code, file);
}

/** Calls `run` in place of compiling the module, if that returns true for the text that Node and its hooks arrive at. */
export function interceptCompile(module: CommonJsModule, run: (text: string) => boolean): void {
  module._compile = (text, ...rest) => {
    delete (module as Partial<CommonJsModule>)._compile;
    return (!isCompilePatched(module) && run(text)) || module._compile(text, ...rest);
  };
}

/** The `require` that Node would give the module. */
export function requireFor(module: CommonJsModule): NodeJS.Require {
  function require(request: string): unknown {
    return module.require(request);
  }
  function resolve(request: string, options?: object): string {
    return Module._resolveFilename(request, module, false, options);
  }
  resolve.paths = (request: string): string[] | null => Module._resolveLookupPaths(request, module);
  require.resolve = resolve;
  require.main = process.mainModule;
  require.extensions = Module._extensions;
  require.cache = Module._cache;
  return require as unknown as NodeJS.Require;
}

export function cachedModule(file: string): CommonJsModule | undefined {
  return Module._cache[file];
}

export function cachedModules(): CommonJsModule[] {
  return Object.values(Module._cache) as CommonJsModule[];
}

/** Loads a file as Node does for an `import` or for the entry: with no parent. */
export function loadCommonJs(file: string, isMain: boolean): unknown {
  return Module._load(file, isMain ? null : undefined, isMain);
}

/** Puts a module into `require.cache` before it can run, so that a cycle finds it. The returned function runs it. */
export function reserveCommonJs(file: string, isMain: boolean): () => CommonJsModule {
  const module = (Module._cache[file] = new Module(file));
  Object.assign(module, { filename: file, paths: Module._nodeModulePaths(module.path) });
  // Without the mark, Node warns of each name that a cycle reads too early.
  Object.defineProperty(module.exports, '__esModule', { value: true });
  if (isMain) Object.assign((process.mainModule = module), { id: '.' });
  return () => (module.load(file), module);
}

/**
 * Evaluates text as the ES module at `path`, so that later imports of that path get it. This is the last step of
 * `require`, without the search for a file.
 */
export function evaluateAsModule(path: string, text: string): Record<string, unknown> {
  const module = new Module(path);
  module._compile(text, path, 'module');
  return module.exports as Record<string, unknown>;
}

/** The `import()` that Node would give a module in this file. */
export function importFunctionOf(file: string): (specifier: string, options?: ImportCallOptions) => Promise<unknown> {
  const module = new Module(file);
  module._compile('module.exports = (specifier, options) => import(specifier, options);', file, 'commonjs');
  return module.exports as ReturnType<typeof importFunctionOf>;
}

/** Somebody has called `module.register`, or given `--loader`. */
export function hasHooksThread(): boolean {
  return hasLoaded('internal/modules/esm/hooks');
}

/** Somebody has asked for node:inspector, which takes milliseconds to load. */
export function hasLoadedInspector(): boolean {
  return hasLoaded('inspector');
}

/** Node has stripped the types of some module by itself. */
export function hasStrippedTypes(): boolean {
  return hasLoaded('internal/deps/amaro/dist/index');
}

function hasLoaded(internalModule: string): boolean {
  return (process as unknown as { moduleLoadList: string[] }).moduleLoadList.includes(`NativeModule ${internalModule}`);
}

/** Node's own function, by a name that only its text holds. */
function isOwn(candidate: unknown, name: string): boolean {
  return Function.prototype.toString.call(candidate).includes(name);
}
