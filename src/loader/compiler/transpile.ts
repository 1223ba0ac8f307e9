import type * as Esbuild from 'esbuild';
import type { Program } from 'oxc-parser';
import type { TsconfigCompilerOptions } from 'oxc-resolver';
import type * as Oxc from 'oxc-transform';
import { syntaxError } from '../../errors/linking.js';
import { requireLibrary } from '../../model/libraries.js';
import { positionAt } from '../../scan/outline/syntax-walk.js';
import { DECORATOR_HELPERS } from './decorator-helpers.js';
import { dropOwnDecorators } from './own-decorators.js';

const TARGET = 'node20.19';

export type TranspileOptions = TsconfigCompilerOptions & { readonly withMap: boolean };

export interface Transpiled {
  readonly code: string;
  /** The `mappings` of its source map; empty unless it was asked for. */
  readonly mappings: string;
}

export function isCommonJsFile(file: string): boolean {
  return /\.c[jt]s$/.test(file);
}

/** Makes JavaScript that Node runs. oxc does it where it can, as esbuild takes many times as long. */
export function transpile(file: string, source: string, program: Program, options: TranspileOptions): Transpiled {
  const { text, remaining, hasAccessors } = dropOwnDecorators(source.replace(/^#!/, '//'), program);
  const hasStandardDecorators = !options.experimentalDecorators && (remaining.length > 0 || hasAccessors);
  const needsEsbuild = hasStandardDecorators || (isCommonJsFile(file) && !options.emitDecoratorMetadata);
  const transpiled = needsEsbuild ? undefined : withOxc(file, text, options);
  if (transpiled === undefined) return withEsbuild(file, text, options);
  // Only oxc writes decorator metadata, and only esbuild CommonJS; it follows the inline map to the source.
  return isCommonJsFile(file)
    ? withEsbuild(file, transpiled.code + inlineMap(file, transpiled.mappings), options)
    : transpiled;
}

export function inlineMap(source: string, mappings: string): string {
  const map = JSON.stringify({ version: 3, sources: [source], names: [], mappings });
  return `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}\n`;
}

/** Undefined for the rare syntax that it cannot lower alone: `using`, and namespaces with variables. */
function withOxc(file: string, text: string, options: TranspileOptions): Transpiled | undefined {
  const assignsFields = !definesFields(options);
  const { code, map, errors, helpersUsed } = requireLibrary<typeof Oxc>('oxc-transform').transformSync(file, text, {
    target: TARGET,
    sourceType: 'module',
    sourcemap: options.withMap,
    helpers: { mode: 'External' as Oxc.HelperMode },
    assumptions: { setPublicClassFields: assignsFields },
    typescript: {
      onlyRemoveTypeImports: options.verbatimModuleSyntax === true,
      removeClassFieldsWithoutInitializer: assignsFields,
    },
    decorator: {
      legacy: options.experimentalDecorators === true,
      emitDecoratorMetadata: options.experimentalDecorators === true && options.emitDecoratorMetadata === true,
      strictNullChecks: options.strictNullChecks ?? options.strict ?? false,
    },
    jsx:
      options.jsx === 'react'
        ? { runtime: 'classic', pragma: options.jsxFactory, pragmaFrag: options.jsxFragmentFactory }
        : { runtime: 'automatic', importSource: options.jsxImportSource },
  });
  const error = errors.find(({ severity }) => severity === 'Error');
  if (error) throw syntaxError(error.message, { file, ...positionAt(text, error.labels[0]?.start ?? 0) });
  const lacksHelpers = Object.keys(helpersUsed).some((name) => !Object.hasOwn(DECORATOR_HELPERS, name));
  return errors.length > 0 || lacksHelpers ? undefined : { code, mappings: map?.mappings ?? '' };
}

function withEsbuild(file: string, text: string, options: TranspileOptions): Transpiled {
  const { experimentalDecorators, verbatimModuleSyntax, jsxFactory, jsxFragmentFactory, jsxImportSource } = options;
  try {
    const { code, map } = requireLibrary<typeof Esbuild>('esbuild').transformSync(text, {
      sourcefile: file,
      loader: /\.[jt]sx$/.test(file) ? 'tsx' : 'ts',
      format: isCommonJsFile(file) ? 'cjs' : undefined,
      platform: 'node',
      target: TARGET,
      keepNames: true,
      sourcemap: options.withMap && 'external',
      sourcesContent: false,
      tsconfigRaw: {
        compilerOptions: {
          experimentalDecorators,
          verbatimModuleSyntax: verbatimModuleSyntax || !/\.[cm]?tsx?$/.test(file),
          useDefineForClassFields: definesFields(options),
          jsx: options.jsx === 'react' ? 'react' : 'react-jsx',
          jsxFactory,
          jsxFragmentFactory,
          jsxImportSource,
        },
      },
    });
    return { code, mappings: map && (JSON.parse(map) as { mappings: string }).mappings };
  } catch (error) {
    const first = (error as Partial<Esbuild.TransformFailure>).errors?.[0];
    if (first === undefined) throw error;
    throw syntaxError(first.text, {
      file,
      line: first.location?.line ?? 1,
      column: (first.location?.column ?? 0) + 1,
    });
  }
}

/** TypeScript's default: fields are assigned, not defined, for a target before ES2022. */
function definesFields({ useDefineForClassFields, target = 'esnext' }: TsconfigCompilerOptions): boolean {
  return useDefineForClassFields ?? !/^es(?:[356]|201\d|202[01])$/i.test(target);
}
