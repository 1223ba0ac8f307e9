import { dirname, join, relative, resolve } from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { requireLibrary } from '../../model/libraries.js';
import { isFile, readJson, statOf } from '../../scan/disk.js';
import { isAtOrInside, withForwardSlashes } from '../../scan/file-kinds.js';
import { isGlob } from '../../scan/globs.js';
import { compilerOptionsOf } from '../../scan/resolution/compiler-options.js';
import { type Tsconfig, Tsconfigs, unlessBroken, withoutWildcards } from '../../scan/resolution/tsconfigs.js';
import { CONFIG_FILE, type ConfigFile } from '../config-file.js';
import type { SampleStyle } from './sample.js';
import { dependencyOf, installedFolder, pathFrom, type Surroundings } from './surroundings.js';

const USUAL_FOLDER = 'src';

export interface TypeScriptSetup {
  /** The tsconfig.json for a package that has none. */
  readonly tsconfig: object;
  readonly style: SampleStyle;
}

/** Fits the sample to the tsconfig that will hold for it: the package's own, one from above, or a new one. */
export function typeScriptSetupFor(surroundings: Surroundings): TypeScriptSetup {
  const { folder, manifest } = surroundings;
  const tsconfigs = new Tsconfigs((path) => statOf(path) !== undefined);
  // One that extends a package which is not installed yet cannot be read.
  const configOf = (sources: string): Tsconfig | undefined =>
    unlessBroken(() => tsconfigs.of(entryIn(sources)), undefined);
  const hasOwn = isFile(join(folder, 'tsconfig.json'));

  const candidates = sourceFolders(folder, hasOwn ? configOf(join(folder, USUAL_FOLDER)) : undefined);
  const sources = candidates.find((candidate) => !hasOwn || covers(configOf(candidate), candidate)) ?? candidates[0]!;
  const found = configOf(sources);
  const inForce = hasOwn || (manifest !== undefined && covers(found, sources)) ? found : undefined;

  const name = withForwardSlashes(relative(folder, sources)) || '.';
  const compilerOptions = newOptions(surroundings);
  const path = join(folder, 'tsconfig.json');
  const tsconfig = inForce ?? {
    path,
    config: { compilerOptions },
    paths: undefined,
    version: tsconfigs.versionFor(path),
  };
  return {
    // The files that the package has already must keep their meaning.
    tsconfig: inForce
      ? { extends: pathFrom(folder, inForce.path), include: [name] }
      : { include: [name], compilerOptions },
    style: {
      folder: name,
      extension: allowsImports(tsconfig, manifest === undefined || manifest.type === 'module') ? '.ts' : '.mts',
      isErasable: Reflect.get(tsconfig.config.compilerOptions ?? {}, 'erasableSyntaxOnly') === true,
    },
  };
}

function newOptions({ folder, manifest }: Surroundings): GetTsconfig.TsConfigJson.CompilerOptions {
  const hasNodeTypes = dependencyOf(manifest, '@types/node') ?? installedFolder(folder, '@types/node');
  const types = hasNodeTypes === undefined ? {} : { types: ['node'] };
  return { target: 'es2022', module: 'nodenext', ...types, strict: true, skipLibCheck: true, noEmit: true };
}

/** Best first: those that roastery scans already, the usual one, and those that the tsconfig names. */
function sourceFolders(folder: string, tsconfig: Tsconfig | undefined): string[] {
  const scan = readJson<ConfigFile | null>(join(folder, CONFIG_FILE))?.scan;
  const scanned = (Array.isArray(scan) ? scan : []).filter((location) => /^[\w.]/.test(location) && !isGlob(location));
  const { include = [], compilerOptions: { rootDir } = {} } = tsconfig?.config ?? {};
  const named = [...(rootDir ? [rootDir] : []), ...include.map(withoutWildcards)];
  const paths = [...scanned, USUAL_FOLDER, ...named].map((path) => resolve(folder, withForwardSlashes(path)));
  const isUsual = (path: string): boolean => path === join(folder, USUAL_FOLDER);
  return paths.filter((path) => isAtOrInside(folder, path) && (isUsual(path) || !isFile(path)));
}

function covers(tsconfig: Tsconfig | undefined, sources: string): boolean {
  if (tsconfig === undefined) return false;
  const { rootDir } = tsconfig.config.compilerOptions ?? {};
  if (rootDir !== undefined && !isAtOrInside(resolve(dirname(tsconfig.path), rootDir), sources)) return false;
  const { createFilesMatcher } = requireLibrary<typeof GetTsconfig>('get-tsconfig');
  return createFilesMatcher(tsconfig)(entryIn(sources)) !== undefined;
}

function entryIn(sources: string): string {
  return join(sources, 'main.ts');
}

/** Under `verbatimModuleSyntax`, tsc refuses `import` statements in a file that is CommonJS. */
function allowsImports(tsconfig: Tsconfig, isEsPackage: boolean): boolean {
  const { module } = compilerOptionsOf(tsconfig, isEsPackage);
  return (
    module === 'es' || (module === 'node' && isEsPackage) || !tsconfig.config.compilerOptions?.verbatimModuleSyntax
  );
}
