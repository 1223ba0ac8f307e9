import type * as Esbuild from 'esbuild';
import { syntaxError } from '../../errors/linking.js';
import { requireLibrary } from '../../model/libraries.js';
import { positionAt } from '../../scan/outline/syntax-walk.js';
import type { CompilerOptions } from '../../scan/resolution/compiler-options.js';
import type { Code } from './emit/output.js';
import { anchorsByToken, anchorsOfMappings, lineStartsOf, originOf } from './source-maps.js';

/** Has esbuild lower `using` and JSX. */
export function lower(file: string, source: string, { code, anchors }: Code, options: CompilerOptions): Code {
  const { jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } = options;
  try {
    const lowered = requireLibrary<typeof Esbuild>('esbuild').transformSync(code, {
      sourcefile: file,
      loader: 'jsx',
      platform: 'node',
      target: 'node20.19',
      charset: 'utf8',
      sourcemap: 'external',
      sourcesContent: false,
      supported: { 'import-attributes': true },
      tsconfigRaw: {
        compilerOptions: {
          jsx: jsx === 'react' ? 'react' : 'react-jsx',
          jsxFactory,
          jsxFragmentFactory,
          jsxImportSource,
        },
      },
    });
    const steps = anchorsOfMappings((JSON.parse(lowered.map) as { mappings: string }).mappings, lowered.code, code);
    return {
      code: lowered.code,
      anchors: anchorsByToken(lowered.code, (at) => originOf(anchors, originOf(steps, at))),
    };
  } catch (error) {
    const first = (error as Partial<Esbuild.TransformFailure>).errors?.[0];
    if (first === undefined) throw error;
    const offset = (lineStartsOf(code)[(first.location?.line ?? 1) - 1] ?? 0) + (first.location?.column ?? 0);
    throw syntaxError(first.text, { file, ...positionAt(source, originOf(anchors, offset)) });
  }
}
