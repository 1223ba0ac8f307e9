import { dirname, resolve } from 'node:path';
import type { Tsconfig, Version } from './tsconfigs.js';

/** The options of a tsconfig that change what a program does, with the defaults of the project's TypeScript. */
export interface CompilerOptions {
  /** `node`: the package's `type` decides, as under `nodenext`. */
  readonly module: 'commonjs' | 'node' | 'es';
  readonly esModuleInterop: boolean;
  /** A file with no import or export is a module too. */
  readonly isAlwaysModule: boolean;
  readonly alwaysStrict: boolean;
  readonly strictNullChecks: boolean;
  /** `useDefineForClassFields`. */
  readonly definesFields: boolean;
  /** The target is one without class fields. */
  readonly lowersFields: boolean;
  /** An import is kept even if none of its names is a value. */
  readonly keepsImports: boolean;
  readonly isolatedModules: boolean;
  readonly preservesConstEnums: boolean;
  /** roastery's decorators are not erased, since a later tool would drop the comment that stands for them. */
  readonly runsOwnDecorators?: boolean;
  readonly experimentalDecorators: boolean;
  readonly emitDecoratorMetadata: boolean;
  readonly allowJs: boolean;
  readonly jsx?: string | undefined;
  readonly jsxFactory?: string | undefined;
  readonly jsxFragmentFactory?: string | undefined;
  readonly jsxImportSource?: string | undefined;
  /** These hold absolute paths. The patterns are in the order in which tsc prefers them. */
  readonly paths?: Readonly<Record<string, readonly string[]>> | undefined;
  readonly baseUrl?: string | undefined;
  readonly rootDirs?: readonly string[] | undefined;
  readonly moduleSuffixes?: readonly string[] | undefined;
  readonly customConditions?: readonly string[] | undefined;
  readonly typeRoots?: readonly string[] | undefined;
  /** tsc looks for a package's types as if it had no `exports`. */
  readonly ignoresExports: boolean;
}

/** The first version of TypeScript whose defaults are ES modules, a recent target, `strict` and `esModuleInterop`. */
const MODERN_DEFAULTS: Version = [6, 0];

/** The first version of TypeScript that defines fields unasked, where the target has them. */
const DEFINED_FIELDS: Version = [4, 3];

export const JAVASCRIPT_OPTIONS: CompilerOptions = compilerOptionsOf(undefined, true);

/** `isEsPackage`: the package has `"type": "module"`. */
export function compilerOptionsOf(tsconfig: Tsconfig | undefined, isEsPackage: boolean): CompilerOptions {
  const given = tsconfig?.config.compilerOptions ?? {};
  const isModern = isAtLeast(tsconfig?.version, MODERN_DEFAULTS);
  const target = given.target?.toLowerCase() ?? (isModern ? 'esnext' : 'es5');
  // Node could not run the CommonJS that an older tsc writes by default in such a package.
  const defaultModule = /^es[35]$/.test(target) && !isModern && !isEsPackage ? 'commonjs' : 'esnext';
  const module = given.module?.toLowerCase() ?? defaultModule;
  const isNode = module.startsWith('node');
  const strict = given.strict ?? isModern;
  const lowersFields = /^es(?:[356]|201\d|202[01])$/.test(target);
  const isolatedModules = Boolean(given.isolatedModules ?? given.verbatimModuleSyntax);
  const resolution = given.moduleResolution?.toLowerCase() ?? (module === 'commonjs' && !isModern ? 'node10' : '');
  const absolute = (path: string): string => resolve(dirname(tsconfig!.path), path);
  return {
    module: isNode ? 'node' : module === 'commonjs' || module === 'umd' ? 'commonjs' : 'es',
    esModuleInterop: given.esModuleInterop ?? (isModern || isNode || module === 'preserve'),
    isAlwaysModule: (given.moduleDetection?.toLowerCase() ?? (isNode ? 'force' : 'auto')) === 'force',
    alwaysStrict: given.alwaysStrict ?? (isModern || strict),
    strictNullChecks: given.strictNullChecks ?? strict,
    definesFields: given.useDefineForClassFields ?? (!lowersFields && isAtLeast(tsconfig?.version, DEFINED_FIELDS)),
    lowersFields,
    keepsImports: Boolean(
      given.verbatimModuleSyntax ||
      given.preserveValueImports ||
      (given.importsNotUsedAsValues ?? 'remove') !== 'remove',
    ),
    isolatedModules,
    preservesConstEnums: tsconfig === undefined || isolatedModules || given.preserveConstEnums === true,
    experimentalDecorators: given.experimentalDecorators === true,
    emitDecoratorMetadata: given.emitDecoratorMetadata === true,
    allowJs: given.allowJs ?? given.checkJs ?? false,
    jsx: given.jsx?.toLowerCase(),
    jsxFactory: given.jsxFactory,
    jsxFragmentFactory: given.jsxFragmentFactory,
    jsxImportSource: given.jsxImportSource,
    paths: tsconfig?.paths,
    baseUrl: given.baseUrl && absolute(given.baseUrl),
    rootDirs: given.rootDirs?.map(absolute),
    moduleSuffixes: given.moduleSuffixes,
    customConditions: given.customConditions,
    typeRoots: given.typeRoots?.map(absolute),
    ignoresExports: /^node(?:10)?$/.test(resolution) || given.resolvePackageJsonExports === false,
  };
}

/** A project with no TypeScript installed has the defaults of the newest. */
function isAtLeast(installed: Version | undefined, [major, minor]: Version): boolean {
  return installed === undefined || installed[0] > major || (installed[0] === major && installed[1] >= minor);
}
