import { dirname, join, relative, resolve, sep } from 'node:path';
import { foldersUpFrom, isFile } from '../disk.js';
import { isCommonJsFile, isInside, javaScriptName, typeScriptNames } from '../file-kinds.js';
import { type CompilerOptions, compilerOptionsOf } from './compiler-options.js';
import { type Tsconfig, withoutWildcards } from './tsconfigs.js';
import { type Manifest, matchStar } from './unbuilt-packages.js';

/** What its package.json and its tsconfig say about a file. */
export interface Project {
  readonly packageFolder?: string | undefined;
  readonly packageName?: string | undefined;
  /** The package has `"type": "module"`. */
  readonly esm: boolean;
  readonly options: CompilerOptions;
  readonly tsconfig?: string | undefined;
  readonly layout?: Layout | undefined;
  /** The package's `main` or `exports` lead into its `outDir`. */
  readonly exportsCompiled: boolean;
}

/** Where a compiler puts its output. */
export interface Layout {
  readonly outDir: string;
  /** The folders that it may mirror: its `rootDir`, then the widest first. Without one, tsc takes the one that all its inputs have in common. */
  readonly rootDirs: readonly string[];
}

export function describeProject(
  nearestPackage: { folder: string; manifest: Manifest } | undefined,
  tsconfig: Tsconfig | undefined,
): Project {
  const layout = tsconfig && layoutOf(tsconfig);
  const esm = nearestPackage?.manifest.type === 'module';
  return {
    packageFolder: nearestPackage?.folder,
    packageName: nearestPackage?.manifest.name,
    esm,
    options: compilerOptionsOf(tsconfig, esm),
    tsconfig: tsconfig?.path,
    layout,
    exportsCompiled: Boolean(layout && nearestPackage && leadsInto(layout.outDir, nearestPackage)),
  };
}

/** Whether tsc writes CommonJS for this file. */
export function isCommonJs(file: string, { esm, options }: Project): boolean {
  if (/\.[cm][jt]s$/.test(file)) return isCommonJsFile(file);
  return options.module === 'commonjs' || (options.module === 'node' && !esm);
}

/** The TypeScript that a `.js` or `.d.ts` was compiled from. */
export function sourceIn({ outDir, rootDirs }: Layout, compiled: string): string | undefined {
  if (!isInside(outDir, compiled)) return undefined;
  return rootDirs.flatMap((rootDir) => typeScriptNames(join(rootDir, relative(outDir, compiled)))).find(isFile);
}

/** The JavaScript that a source was compiled to. */
export function compiledIn(layout: Layout, source: string): string | undefined {
  const rootDirs = layout.rootDirs.filter((rootDir) => isInside(rootDir, source));
  return rootDirs.map((rootDir) => javaScriptName(join(layout.outDir, relative(rootDir, source)))).find(isFile);
}

/** The places that the `paths` of a tsconfig offer for a specifier. As in tsc, only the best pattern counts. */
export function pathCandidates({ options: { paths = {} } }: Project, specifier: string): string[] {
  for (const pattern in paths) {
    const star = matchStar(pattern, specifier);
    if (star !== undefined) return paths[pattern]!.map((place) => place.replace('*', () => star));
  }
  return [];
}

function layoutOf({ path, config: { compilerOptions = {}, include = [], files = [] } }: Tsconfig): Layout | undefined {
  const folder = dirname(path);
  const { outDir, rootDir } = compilerOptions;
  if (outDir === undefined) return undefined;
  const inputs = [...include.map(withoutWildcards), ...files.map(dirname)];
  const above = [...inputs, 'src'].flatMap((input) => [...foldersUpFrom(resolve(folder, input))]);
  const guesses = [folder, ...above.filter((input) => isInside(folder, input))].sort((a, b) => a.length - b.length);
  const rootDirs = new Set([...(rootDir === undefined ? [] : [resolve(folder, rootDir)]), ...guesses]);
  return { outDir: resolve(folder, outDir), rootDirs: [...rootDirs] };
}

function leadsInto(outDir: string, { folder, manifest }: { folder: string; manifest: Manifest }): boolean {
  const prefix = `${relative(folder, outDir).replaceAll(sep, '/')}/`;
  const entries = JSON.stringify([manifest.main, manifest.exports]);
  return entries.includes(`"./${prefix}`) || entries.includes(`"${prefix}`);
}
