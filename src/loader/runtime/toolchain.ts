import Module from 'node:module';
import { basename, dirname, join } from 'node:path';
import { jestTestFile } from '../../model/sandbox.js';
import { foldersUpFrom, isFile, readText, realPathOf } from '../../scan/disk.js';
import { isInside, isInstalled, isScript, isTypeScript } from '../../scan/file-kinds.js';
import { compiledIn, type Layout, OUTPUT_FOLDER, sourceIn } from '../../scan/resolution/layouts.js';
import { modulesAt } from '../../scan/resolution/module-paths.js';
import { valuesOfFlag } from '../../scan/resolution/node-flags.js';
import { cachedModules, hasHooksThread } from './node-internals.js';
import { runtime } from './state.js';

const OWN_PRELOAD = /(?:roastery\/register|dist[\\/]register\.js)$/;

export const isBun: boolean = process.versions.bun !== undefined;

const IMPORT_FLAGS = ['--import', '--loader', '--experimental-loader'];
const REQUIRE_FLAGS = ['-r', '--require'];

/** What Node was told to load before the entry, other than roastery. */
export function preloads(flags = [...IMPORT_FLAGS, ...REQUIRE_FLAGS]): string[] {
  return valuesOfFlag(...flags).filter((name) => !OWN_PRELOAD.test(name));
}

/**
 * Whether what ran before the entry may have imported ES modules or set hooks, which Node does not tell. CommonJS can do
 * neither without saying so in its text, so a preload such as `dotenv/config` costs nothing.
 */
export function mayHaveUsedModuleLoader(): boolean {
  if (preloads(IMPORT_FLAGS).length > 0) return true;
  const isSuspect = ({ filename, exports }: NodeJS.Module): boolean =>
    process.getBuiltinModule('node:util').types.isModuleNamespaceObject(exports) ||
    (isScript(filename ?? '') && /registerHooks|(?<![{\w])import\(/.test(readText(filename) ?? ''));
  return preloads(REQUIRE_FLAGS).length > 0 && cachedModules().some(isSuspect);
}

/** Others have module hooks on a thread, which only `import()` passes through. */
export function hasForeignHooksThread(): boolean {
  return runtime.foreignHooks.thread || (runtime.application === undefined && hasHooksThread());
}

/** Node does not tell whether there are hooks from `registerHooks`, so only a loader that was there first can be sure. */
export function mayHaveForeignHooks(): boolean {
  return 'registerHooks' in Module && (runtime.foreignHooks.inThread || runtime.application === undefined);
}

/** Such a Node may import a source by itself. */
export function runsTypeScriptItself(): boolean {
  return 'registerHooks' in Module && Boolean((process.features as { typescript?: unknown }).typescript);
}

/** The real path of the module that the process was started with or, under jest, of the test file. */
export function entryFile(): string | undefined {
  const named = runtime.entry ?? jestTestFile() ?? process.argv[1];
  if (named === undefined) return undefined;
  return isFile(named) ? realPathOf(named) : [...modulesAt(named)].at(0);
}

/** If the entry is the output of a compiler, how that mirrors the sources. `stated` is what its tsconfig says. */
export function layoutOfEntry(
  entry: string,
  stated: Layout | undefined,
  packageFolder: string | undefined,
): Layout | undefined {
  if (isTypeScript(entry) || isInstalled(entry)) return undefined;
  // The folder may be named only on tsc's command line or in a second tsconfig, or the output lies beside the sources.
  const guesses = [...foldersUpFrom(dirname(entry))].flatMap((folder) => {
    const isOutput = OUTPUT_FOLDER.test(basename(folder)) && !(packageFolder && isInside(folder, packageFolder));
    return isOutput ? { outDir: folder, rootDirs: [dirname(folder), join(dirname(folder), 'src')] } : [];
  });
  const top = packageFolder ?? dirname(entry);
  const candidates = [...(stated === undefined ? [] : [stated]), { outDir: top, rootDirs: [top] }, ...guesses];
  const exact = candidates.flatMap(({ outDir, rootDirs }) =>
    rootDirs.map((rootDir) => ({ outDir, rootDirs: [rootDir] })),
  );
  return exact.find((layout) => {
    const source = sourceIn(layout, entry);
    return source !== undefined && compiledIn(layout, source) === entry;
  });
}
