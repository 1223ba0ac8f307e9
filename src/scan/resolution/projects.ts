import { isCommonJsFile } from '../file-kinds.js';
import { type CompilerOptions, compilerOptionsOf } from './compiler-options.js';
import { type Layout, layoutsOfTsconfig } from './layouts.js';
import type { Package } from './manifests.js';
import { targetsOfMatch } from './patterns.js';
import type { Tsconfig } from './tsconfigs.js';

/** What its package.json and its tsconfig say about a file. */
export interface Project {
  readonly packageFolder?: string | undefined;
  readonly packageName?: string | undefined;
  /** The package has `"type": "module"`. */
  readonly esm: boolean;
  readonly options: CompilerOptions;
  readonly tsconfig?: string | undefined;
  /** That of the tsconfig's `outDir`. */
  readonly layout?: Layout | undefined;
  /** Those of all the builds of its package. */
  readonly layouts: readonly Layout[];
}

export function describeProject(
  owner: Package | undefined,
  tsconfig: Tsconfig | undefined,
  layouts: readonly Layout[],
): Project {
  const esm = owner?.manifest.type === 'module';
  return {
    packageFolder: owner?.folder,
    packageName: owner?.manifest.name,
    esm,
    options: compilerOptionsOf(tsconfig, esm),
    tsconfig: tsconfig?.path,
    layout: tsconfig && layoutsOfTsconfig(tsconfig).find(({ isStated }) => isStated),
    layouts,
  };
}

/** Whether tsc writes CommonJS for this file. */
export function isCommonJs(file: string, { esm, options }: Project): boolean {
  if (/\.[cm][jt]s$/.test(file)) return isCommonJsFile(file);
  return options.module === 'commonjs' || (options.module === 'node' && !esm);
}

/** The places that the `paths` of a tsconfig offer for a specifier. As in tsc, only the best pattern counts. */
export function pathCandidates({ options: { paths = {} } }: Project, specifier: string): string[] {
  return targetsOfMatch(Object.keys(paths), specifier, (pattern) => paths[pattern]!);
}
