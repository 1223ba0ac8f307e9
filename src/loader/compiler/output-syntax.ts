import { type ParsedSource, parseSource } from '../../scan/facts/parse.js';
import { isCommonJsFile } from './transpile.js';

const NESTED_LINES = /^(?:\t.*\n+)+/gm;
/** A line with an odd number of backticks: inside such a template, indentation says nothing. */
const OPEN_TEMPLATE = /^[^`\n]*`(?:[^`\n]*`[^`\n]*`)*[^`\n]*$/m;

/**
 * Reads the imports and exports of compiled code: only the transformer knows which imports were mere types.
 * The tree may lack what is nested in the top-level statements, unless the source uses `import()` or `import.meta`.
 */
export function parseOutput(file: string, code: string, source: ParsedSource): ParsedSource {
  if (isCommonJsFile(file)) return parseSource('output.cjs', code);
  const needsAll =
    source.module.dynamicImports.length + source.module.importMetas.length > 0 || OPEN_TEMPLATE.test(code);
  // oxc indents by tabs, and leaving that out saves most of the parsing. It is read as TypeScript, since the decoder
  // for JavaScript is a second one that V8 would have to warm up.
  const quick = parseSource(
    'output.mts',
    needsAll ? code : code.replace(NESTED_LINES, ({ length }) => ' '.repeat(length)),
  );
  return quick.errors.length === 0 ? quick : parseSource('output.mjs', code);
}
