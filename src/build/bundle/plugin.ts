import { isBuiltin } from 'node:module';
import { isAbsolute } from 'node:path';
import type { OnLoadArgs, OnLoadResult, OnResolveArgs, OnResolveResult, Plugin } from 'esbuild';
import { readText } from '../../scan/disk.js';
import { isScript, isTypeScript } from '../../scan/file-kinds.js';
import { packageNameOf } from '../../scan/resolution/specifiers.js';
import type { SourceStore } from '../../scan/store.js';
import { fileOfImport } from '../collect/imports.js';
import { isApplicationFile } from '../collect/ownership.js';
import type { ModuleTable } from '../module-table.js';
import type { ApplicationModules } from './application-modules.js';
import { pinClassNames, pinConstructorFunctions } from './class-names.js';
import { builtInStandIn, type Externals } from './externals.js';

export interface BundleParts {
  readonly store: SourceStore;
  readonly table: ModuleTable;
  readonly modules: ApplicationModules;
  readonly externals: Externals;
}

/**
 * The bundler reads no package.json for a path that a plugin gives it. This ending tells it that a file is an ES module
 * to Node, which decides what a default import of CommonJS means.
 */
const ES_MODULE_MARK = '.as-esm.mjs';

export function withoutMarks(text: string): string {
  return text.replaceAll(ES_MODULE_MARK, '');
}

/** Makes the bundler resolve and compile as a start from the sources does. */
export function roasteryPlugin(parts: BundleParts): Plugin {
  return {
    name: 'roastery',
    setup(build) {
      build.onResolve({ filter: /./ }, (args) =>
        resolveImport({ ...args, importer: withoutMarks(args.importer) }, parts),
      );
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
      : fileOfImport(store, importer, path, kind === 'require-call' ? 'require' : undefined);
  if (externals.takes(path, target)) {
    return isStatic
      ? { path, namespace: 'external', pluginData: externals.standIn(path, target) }
      : { path, external: true };
  }
  if (target?.endsWith('.node')) return { errors: [{ text: `'${path}' is a native module` }] };
  if (target !== undefined) {
    const isEsModule = /\.[jt]sx?$/.test(target) && store.resolver.projectOf(target).esm;
    return { path: isEsModule ? target + ES_MODULE_MARK : target };
  }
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
  const file = withoutMarks(path);
  if (namespace !== 'file' || !isScript(file)) return undefined;
  const isOwnCode = isApplicationFile(file) || isTypeScript(file);
  const code = isOwnCode
    ? pinConstructorFunctions(modules.contentsOf(file, table.has(file) ? table.numberOf(file) : undefined))
    : readText(file)!;
  return { contents: pinClassNames(code), loader: 'js' };
}
