import { dirname, join, relative, sep } from 'node:path';
import type { Tsconfig, TsconfigCompilerOptions } from 'oxc-resolver';
import { foldersUpFrom, isFile } from '../disk.js';
import { isInside, javaScriptName, typeScriptNames } from '../file-kinds.js';
import { matchStar } from './unbuilt-packages.js';

/** What the nearest package.json and tsconfig.json say about the files of a folder. */
export interface Project {
  readonly packageFolder?: string | undefined;
  readonly packageName?: string | undefined;
  /** The package has `"type": "module"`. */
  readonly esm: boolean;
  readonly options: TsconfigCompilerOptions;
  readonly layout?: Layout | undefined;
  /** The package's `main` or `exports` lead into its `outDir`. */
  readonly exportsCompiled: boolean;
}

/** Where a compiler puts its output. */
export interface Layout {
  readonly outDir: string;
  /** The folders that it may mirror, widest first. tsc takes the one that all its inputs have in common. */
  readonly rootDirs: readonly string[];
}

export interface Manifest {
  name?: string;
  type?: string;
  main?: string;
  exports?: unknown;
  workspaces?: string[] | { packages?: string[] };
}

export function describeProject(
  nearestPackage: { folder: string; manifest: Manifest } | undefined,
  nearestTsconfig: { file: string; tsconfig: Tsconfig } | undefined,
): Project {
  const layout = nearestTsconfig && layoutOf(dirname(nearestTsconfig.file), nearestTsconfig.tsconfig);
  return {
    packageFolder: nearestPackage?.folder,
    packageName: nearestPackage?.manifest.name,
    esm: nearestPackage?.manifest.type === 'module',
    options: nearestTsconfig?.tsconfig.compilerOptions ?? {},
    layout,
    exportsCompiled: Boolean(layout && nearestPackage && leadsInto(layout.outDir, nearestPackage)),
  };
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

/** The places that the `paths` of a tsconfig offer for a specifier. */
export function pathCandidates({ options }: Project, specifier: string): string[] {
  return Object.entries(options.paths ?? {}).flatMap(([pattern, places]) => {
    const star = matchStar(pattern, specifier);
    return star === undefined ? [] : places.map((place) => place.replace('*', () => star));
  });
}

function layoutOf(
  folder: string,
  { compilerOptions: { outDir }, include = [], files = [] }: Tsconfig,
): Layout | undefined {
  if (outDir === undefined) return undefined;
  const inputs = [...include.map((pattern) => pattern.replace(/[\\/][^\\/]*[*?].*$/, '')), ...files.map(dirname)];
  const above = [...inputs, join(folder, 'src')].flatMap((input) => [...foldersUpFrom(input)]);
  const rootDirs = new Set([folder, ...above.filter((path) => isInside(folder, path))]);
  return { outDir, rootDirs: [...rootDirs].sort((a, b) => a.length - b.length) };
}

function leadsInto(outDir: string, { folder, manifest }: { folder: string; manifest: Manifest }): boolean {
  const prefix = `${relative(folder, outDir).replaceAll(sep, '/')}/`;
  const entries = JSON.stringify([manifest.main, manifest.exports]);
  return entries.includes(`"./${prefix}`) || entries.includes(`"${prefix}`);
}
