import type * as Oxc from 'oxc-parser';
import { requireLibrary } from '../../model/libraries.js';
import { isJavaScriptFile } from './format.js';
import { checkNesting } from './nesting.js';

export interface ParsedSource {
  readonly program: Oxc.Program;
  readonly comments: Oxc.Comment[];
  readonly module: Oxc.EcmaScriptModule;
  readonly errors: Oxc.OxcError[];
}

let oxc: typeof Oxc | undefined;
let rawTransfer = true;

/** Parses TypeScript or JavaScript, by the file's extension. Offsets are indices into `text`. */
export function parseSource(file: string, text: string): ParsedSource {
  checkNesting(file, text);
  if (!isJavaScriptFile(file)) return parse(file, text, {});
  const parsed = parse(file, text, { lang: 'jsx' });
  if (parsed.errors.length === 0 || !file.endsWith('.js')) return parsed;
  // A .js file does not say which kind of module it is, and CommonJS allows more, such as a `return` at the top.
  const asCommonJs = parse(file, text, { lang: 'jsx', sourceType: 'commonjs' });
  return asCommonJs.errors.length === 0 ? asCommonJs : parsed;
}

function parse(file: string, text: string, options: Oxc.ParserOptions): ParsedSource {
  oxc ??= requireLibrary<typeof Oxc>('oxc-parser');
  if (rawTransfer) {
    try {
      return oxc.parseSync(file, text, { ...options, preserveParens: false, rawTransfer });
    } catch {
      // Raw transfer reserves gigabytes of address space, which a limit on the process can refuse.
      rawTransfer = false;
    }
  }
  return oxc.parseSync(file, text, { ...options, preserveParens: false });
}
