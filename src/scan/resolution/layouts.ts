import { dirname, join, relative, resolve, sep } from 'node:path';
import { foldersUpFrom, isFile } from '../disk.js';
import { isDeclarationFile } from '../facts/format.js';
import {
  isAtOrInside,
  isInside,
  isScript,
  javaScriptName,
  TYPESCRIPT_EXTENSIONS,
  typeScriptNames,
} from '../file-kinds.js';
import { entryPaths, type Package } from './manifests.js';
import { type Tsconfig, withoutWildcards } from './tsconfigs.js';

/** Where a compiler or a bundler puts its output. */
export interface Layout {
  readonly outDir: string;
  /** The folders that it may mirror, the likeliest first. Without a `rootDir`, tsc takes the one that all its inputs have in common. */
  readonly rootDirs: readonly string[];
  /** It is the `outDir` of a tsconfig, so it holds nothing but output. */
  readonly isStated?: boolean;
  /** A source may be JavaScript. */
  readonly allowJs?: boolean | undefined;
}

/** The usual names of an output folder. */
export const OUTPUT_FOLDER = /^\.?(?:dist|build|out|output|lib|compiled)(?:$|[-_.])/;
/** The usual names of a folder for one of several builds, as in dist/esm. */
const FORMAT_FOLDER = /^_?(?:f?esm?\d*|esnext|[cm]js|commonjs|module|main|import|require|node|umd|types|typings|dts)$/;
/** The extension of a bundle, which may name its format, as in index.esm.js. */
const BUNDLE_EXTENSION = /(?:\.(?:esm?|cjs|umd))?(?:\.d)?\.[cm]?[jt]sx?$/;

/** Its `outDir` first, if it has one, and then its `declarationDir`. */
export function layoutsOfTsconfig(tsconfig: Tsconfig): Layout[] {
  const { outDir, declarationDir, allowJs } = tsconfig.config.compilerOptions ?? {};
  const layout = (folder: string, isStated: boolean): Layout => ({
    outDir: resolve(dirname(tsconfig.path), folder),
    rootDirs: rootDirsOf(tsconfig),
    isStated,
    allowJs,
  });
  return [...(outDir ? [layout(outDir, true)] : []), ...(declarationDir ? [layout(declarationDir, false)] : [])];
}

/** A bundler's configuration is code, so its output is known only by the names of the folders that a package exports. */
export function layoutsOfEntries(owner: Package, tsconfig: Tsconfig | undefined): Layout[] {
  const { folder } = owner;
  const outDirs = new Set<string>();
  for (const path of entryPaths(owner, () => true).flatMap(([, paths]) => paths)) {
    const [top = '', next = ''] = relative(folder, path).split(sep);
    if (!OUTPUT_FOLDER.test(top) && !FORMAT_FOLDER.test(top)) continue;
    if (!isScript(top)) outDirs.add(join(folder, top));
    if (FORMAT_FOLDER.test(next)) outDirs.add(join(folder, top, next));
  }
  const stated = tsconfig ? rootDirsOf(tsconfig).filter((rootDir) => isInside(folder, rootDir)) : [];
  const rootDirs = [...new Set([join(folder, 'src'), ...stated, folder])];
  return [...outDirs].map((outDir) => ({ outDir, rootDirs }));
}

/** Nx's executors mirror the whole workspace, whatever the tsconfig of a project says. */
export function layoutsOfNx(root: string): Layout[] {
  return ['dist/out-tsc', 'dist'].map((name) => ({ outDir: join(root, name), rootDirs: [root] }));
}

/** Those whose output holds a path. The deepest comes first, since dist/esm may be an output of its own within dist. */
export function layoutsAround(layouts: readonly Layout[], path: string): Layout[] {
  return layouts
    .filter((layout) => isAtOrInside(layout.outDir, path))
    .sort((a, b) => b.outDir.length - a.outDir.length);
}

/** The source of a `.js` or `.d.ts`, which need not exist, and may be named without its extension or by its folder. */
export function sourceIn(layout: Layout, compiled: string, exists = isFile): string | undefined {
  if (!isAtOrInside(layout.outDir, compiled)) return undefined;
  const completed = (stem: string): string[] => TYPESCRIPT_EXTENSIONS.map((extension) => stem + extension);
  const candidates = layout.rootDirs.flatMap((rootDir, index) => {
    const mirrored = join(rootDir, relative(layout.outDir, compiled));
    const stem = mirrored.replace(BUNDLE_EXTENSION, '');
    return [
      ...typeScriptNames(mirrored),
      ...(mirrored === rootDir ? [] : completed(stem)),
      ...completed(join(stem, 'index')),
      ...(isDeclarationFile(mirrored) ? [mirrored] : []),
      ...(layout.allowJs && index === 0 && isScript(mirrored) ? [javaScriptName(mirrored)] : []),
    ];
  });
  return candidates.find((candidate) => exists(candidate));
}

/** The JavaScript that a source was compiled to. `extension` is for a build that renames its files. */
export function compiledIn({ outDir, rootDirs }: Layout, source: string, extension?: string): string | undefined {
  const above = rootDirs.filter((rootDir) => isInside(rootDir, source));
  const paths = above.map((rootDir) => javaScriptName(join(outDir, relative(rootDir, source))));
  return [...(extension ? paths.map((path) => path.replace(/\.\w+$/, extension)) : []), ...paths].find(isFile);
}

function rootDirsOf({ path, paths = {}, config }: Tsconfig): string[] {
  const { compilerOptions: { rootDir } = {}, include = [], files = [] } = config;
  const folder = dirname(path);
  const inputs = [...include.map(withoutWildcards), ...files.map(dirname)].map((input) => resolve(folder, input));
  const within = [...inputs, join(folder, 'src')].flatMap((input) => foldersBetween(folder, input));
  const guesses = [folder, ...within.sort((a, b) => a.length - b.length)];
  if (rootDir !== undefined) return [...new Set([resolve(folder, rootDir), ...guesses])];
  // The sources that it imports through `paths` are inputs too.
  const widest = commonFolder([folder, ...Object.values(paths).flat()]);
  return [...new Set([commonFolder(inputs) ?? folder, ...guesses, ...foldersBetween(widest ?? folder, folder)])];
}

function commonFolder(paths: readonly string[]): string | undefined {
  const above = paths[0] === undefined ? [] : [...foldersUpFrom(paths[0])];
  return above.find((folder) => paths.every((path) => isAtOrInside(folder, path)));
}

function foldersBetween(top: string, bottom: string): string[] {
  return [...foldersUpFrom(bottom)].filter((folder) => isAtOrInside(top, folder));
}
