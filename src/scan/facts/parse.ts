import type * as Oxc from 'oxc-parser';
import { MAX_SOURCE_DEPTH, sourceTooDeep } from '../../errors/limits.js';
import { requireEsLibrary } from '../archived-modules.js';
import { isJavaScriptFile } from './format.js';
import { checkNesting } from './nesting.js';
import { isStackOverflow, refusingOverflow } from './stack-overflow.js';

export interface ParsedSource {
  readonly program: Oxc.Program;
  readonly comments: Oxc.Comment[];
  readonly module: Oxc.EcmaScriptModule;
  readonly errors: Oxc.OxcError[];
}

/** Raw transfer builds the tree by recursion in JavaScript, whose stack is small. A deeper tree comes as JSON. */
const DEEPEST_RAW_TRANSFER = MAX_SOURCE_DEPTH / 4;

let oxc: typeof Oxc | undefined;
let rawTransfer = true;

/** Parses TypeScript or JavaScript, by the file's extension. Offsets are indices into `text`. */
export function parseSource(file: string, text: string): ParsedSource {
  const parse = checkNesting(file, text) > DEEPEST_RAW_TRANSFER ? parseAsJson : parseRaw;
  if (!isJavaScriptFile(file)) return parse(file, text, {});
  const parsed = parse(file, text, { lang: 'jsx' });
  if (parsed.errors.length === 0 || !file.endsWith('.js')) return parsed;
  // A .js file does not say which kind of module it is, and CommonJS allows more, such as a `return` at the top.
  const asCommonJs = parse(file, text, { lang: 'jsx', sourceType: 'commonjs' });
  return asCommonJs.errors.length === 0 ? asCommonJs : parsed;
}

function parseRaw(file: string, text: string, options: Oxc.ParserOptions): ParsedSource {
  oxc ??= requireEsLibrary<typeof Oxc>('oxc-parser');
  if (rawTransfer) {
    try {
      return oxc.parseSync(file, text, { ...options, preserveParens: false, rawTransfer });
    } catch (error) {
      if (isStackOverflow(error)) throw sourceTooDeep(file);
      // Raw transfer reserves gigabytes of address space, which a limit on the process can refuse.
      rawTransfer = false;
    }
  }
  return parseAsJson(file, text, options);
}

function parseAsJson(file: string, text: string, options: Oxc.ParserOptions): ParsedSource {
  oxc ??= requireEsLibrary<typeof Oxc>('oxc-parser');
  const parsed = oxc.parseSync(file, text, { ...options, preserveParens: false });
  return {
    // The JSON is parsed at the first use, and some callers need no tree.
    get program() {
      return refusingOverflow(file, () => parsed.program);
    },
    comments: parsed.comments,
    module: parsed.module,
    errors: parsed.errors,
  };
}
