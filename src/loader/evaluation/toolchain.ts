import Module from 'node:module';
import { basename, dirname, join } from 'node:path';
import { foldersUpFrom, isFile, realPathOf } from '../../scan/disk.js';
import { isInside, isInstalled, isTypeScript } from '../../scan/file-kinds.js';
import { type Layout, sourceIn } from '../../scan/resolution/projects.js';
import { modulesAt } from '../../scan/references.js';
import { runtime } from './runtime.js';

/** Where `roastery/vitest` leaves the `import()` of vitest's own module graph. */
export const FOREIGN_IMPORT_KEY = 'roastery.import';

const OUTPUT_FOLDER = /^\.?(?:dist|build|out|output|lib|compiled)(?:$|[-_.])/;
const OTHER_LOADERS = /(?:^|[\s=/\\])(?:tsx|ts-node|@swc-node|esbuild-register|jiti|@oxc-node)(?:$|[\s/\\])/;
const LOADER_FLAG = /^(?:-r|--require|--import|--loader|--experimental-loader)(?:=|$)/;

export type ForeignImport = (url: string) => Promise<unknown>;

/** Where another tool runs the application's TypeScript, its modules can be had only through that tool's `import()`. */
export function foreignImport(): ForeignImport | undefined {
  const provided = (globalThis as { [key: symbol]: ForeignImport | undefined })[Symbol.for(FOREIGN_IMPORT_KEY)];
  if (provided !== undefined || runtime.takesAllImports) return provided;
  const words = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(/\s+/) ?? [])];
  const loaders = words.filter((word, index) => LOADER_FLAG.test(word) || LOADER_FLAG.test(words[index - 1] ?? ''));
  return loaders.some((loader) => OTHER_LOADERS.test(loader)) ? (url) => import(url) : undefined;
}

/** Such a Node may have loaded a source by itself, so modules keep their real URLs and a hook supplies their text. */
export function runsTypeScriptItself(): boolean {
  return 'registerHooks' in Module && Boolean((process.features as { typescript?: unknown }).typescript);
}

/** The real path of the module that the process was started with. */
export function entryFile(): string | undefined {
  const named = runtime.entry ?? process.argv[1];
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
  return exact.find((layout) => sourceIn(layout, entry) !== undefined);
}
