import { syncBuiltinESMExports } from 'node:module';
import { join, resolve } from 'node:path';
import type { PlainOptions } from '../model/options.js';
import type { Logger } from '../model/sources.js';
import { DEFAULT_CACHE } from '../scan/cache/private-folder.js';
import { foldersUpFrom, isFile, isFolder } from '../scan/disk.js';
import { isInstalled } from '../scan/file-kinds.js';
import { nodeFlags } from '../scan/resolution/node-flags.js';
import { SourceStore } from '../scan/store.js';
import { Provider } from './provider/provider.js';
import { evaluateAsync } from './runtime/evaluation.js';
import { watchForeignHooks } from './runtime/node-hooks.js';
import { addExtensions } from './runtime/node-internals.js';
import { moduleAt, serveToNode, takeAllImports } from './runtime/registry.js';
import { RequiredModule } from './runtime/required-module.js';
import { wantsInlineMaps } from './runtime/stack-traces.js';
import { runtime } from './runtime/state.js';
import { launchThreadsWith } from './runtime/threads.js';
import { entryFile } from './runtime/toolchain.js';
import { foreignRuntime } from './tools/foreign-loader.js';

export type LoaderOptions = Pick<PlainOptions, 'cache' | 'leaveToNode'> & { readonly root: string };

const ignore = (): void => {};
const LOGGER: Logger = {
  debug: ignore,
  info: ignore,
  warn: (details, message) => process.emitWarning(`${message}: ${JSON.stringify(details)}`),
  error: ignore,
};

/** Runs a module as the entry of this thread. */
export async function runEntry(entry: string, options: LoaderOptions): Promise<void> {
  runtime.entry = entry;
  const foreign = foreignRuntime();
  if (foreign !== undefined) return void (await foreign.import(entry));
  if (runtime.application === undefined) takeOver(options, true);
  if (options.leaveToNode?.length) serveToNode();
  const module = moduleAt(entry, runtime.application!);
  if (!(module instanceof RequiredModule) || runtime.application!.reachesAwait(entry)) return evaluateAsync(module);
  // Node runs CommonJS outside any promise, so its ticks come first, and what it throws is an uncaught exception.
  // Nothing here may catch it, since Node shows the line of the last `throw`.
  await new Promise<void>((done) => process.nextTick(() => (module.run(), done())));
}

/** For a thread whose entry Node loads: from now on the application can import TypeScript. */
export function registerLoader(options: LoaderOptions): void {
  if (runtime.application !== undefined || foreignRuntime() !== undefined) return;
  const entry = entryFile();
  // A test runner has loaded its own ES modules by the time that it imports the application's.
  const isApplication = entry !== undefined && !isInstalled(entry);
  if (isApplication) runtime.entry = entry;
  takeOver(options, isApplication);
  serveToNode();
}

function takeOver({ root, cache, leaveToNode }: LoaderOptions, isFirst: boolean): void {
  const folder = cache === undefined ? defaultCache(root) : cache && resolve(root, cache.replaceAll('\\', '/'));
  const store = new SourceStore({ root, classpath: [], workers: 0, cache: folder, logger: LOGGER });
  // Node would know ES modules by other paths, or would look for their source maps in vain.
  const needsNode = process.sourceMapsEnabled || wantsInlineMaps() || nodeFlags().includes('--preserve-symlinks');
  runtime.prefersSources = true;
  runtime.leftToNode = leaveToNode ?? [];
  watchForeignHooks();
  const { thread, inThread } = runtime.foreignHooks;
  runtime.ownsModules = isFirst && store.folder !== undefined && !thread && !inThread && !needsNode;
  takeAllImports(new Provider(store));
  addExtensions(['.ts', '.tsx', '.mts', '.cts']);
  launchThreadsWith({ root, cache: folder, leaveToNode });
  syncBuiltinESMExports();
}

/** That of a context in the same package. None where the process was merely started in some folder. */
function defaultCache(root: string): string | false {
  const isPackage = (folder: string): boolean =>
    isFile(join(folder, 'package.json')) || isFolder(join(folder, 'node_modules'));
  const folder = [...foldersUpFrom(root)].find(isPackage);
  return folder !== undefined && join(folder, DEFAULT_CACHE);
}
