import { isBuiltin } from 'node:module';
import { isAbsolute } from 'node:path';
import type { OnLoadArgs, OnLoadResult, OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { isScript, isTypeScript } from '../../scan/file-kinds.js';
import { packageNameOf } from '../../scan/resolver.js';
import type { SourceStore } from '../../scan/store.js';
import { fileOfImport } from '../collect/imports.js';
import { isApplicationFile } from '../collect/ownership.js';
import type { ModuleTable } from '../module-table.js';
import type { ApplicationModules } from './application-modules.js';
import { builtInStandIn, type Externals } from './externals.js';

export interface BundleParts {
  readonly store: SourceStore;
  readonly table: ModuleTable;
  readonly modules: ApplicationModules;
  readonly externals: Externals;
}

/** Makes the bundler resolve and compile as a start from the sources does. */
export function roasteryPlugin(parts: BundleParts): Plugin {
  return {
    name: 'roastery',
    setup(build) {
      build.onResolve({ filter: /./ }, (args) => resolveImport(args, parts));
      build.onLoad({ filter: /./ }, (args) => loadModule(args, parts));
    },
  };
}

function resolveImport(
  { path, importer, kind, namespace, pluginData }: OnResolveArgs,
  { store, externals }: BundleParts,
): OnResolveResult | undefined {
  if (namespace === 'external') return { path: importer, namespace: 'external-namespace', pluginData };
  // Only a static import cannot be left as it is: the bundle is a function.
  const isStatic = kind === 'import-statement';
  if (isBuiltin(path))
    return isStatic ? { path: path.replace(/^(node:)?/, 'node:'), namespace: 'built-in' } : { path, external: true };
  if (path.startsWith('data:')) return undefined;

  const target =
    isAbsolute(path) && namespace !== 'file'
      ? path
      : fileOfImport(store, importer, path, kind === 'require-call' ? 'require' : 'import');
  if (externals.takes(path, target)) {
    return isStatic
      ? { path, namespace: 'external', pluginData: externals.standIn(path, target) }
      : { path, external: true };
  }
  if (target?.endsWith('.node')) return { errors: [{ text: `'${path}' is a native module` }] };
  if (target !== undefined) return { path: target };
  // Packages try for optional peers this way, and cope if they are missing.
  if (!isStatic && packageNameOf(path) !== undefined) return { path, external: true };
  return isStatic ? { errors: [{ text: `the import '${path}' cannot be found` }] } : undefined;
}

function loadModule(
  { path, namespace, pluginData }: OnLoadArgs,
  { table, modules }: BundleParts,
): OnLoadResult | undefined {
  if (namespace === 'built-in') return { contents: builtInStandIn(path) };
  if (namespace === 'external') return { contents: pluginData.module, pluginData };
  if (namespace === 'external-namespace') return { contents: pluginData.namespace };
  const isCompiledHere = namespace === 'file' && isScript(path) && (isApplicationFile(path) || isTypeScript(path));
  return isCompiledHere
    ? { contents: modules.contentsOf(path, table.has(path) ? table.numberOf(path) : undefined), loader: 'js' }
    : undefined;
}
