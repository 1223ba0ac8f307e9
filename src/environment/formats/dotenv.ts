import { malformedPropertyFile } from '../../errors/resources.js';
import { locationAt, splitLines } from '../text-decoding.js';

const BLANKS_AND_COMMENT = /\s*(?:#.*)?/y;
const NAME = /(?:export[ \t]+)?([\p{L}\d_.[\]-]+)[^\S\n]*=/uy;
const QUOTED_VALUE = /[^\S\n]*(?:"([^"\\]*(?:\\[^][^"\\]*)*)"|'([^']*)'|`([^`]*)`)[^\S\n]*(?:#.*)?(?=\n|$)/y;
const BARE_VALUE = /(?![^\S\n]*["'`])[^\n]*/y;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

/** Reads `NAME=value` lines. Node's own parser is not used, because it skips a bad line in silence. */
export function parseDotenv(source: string, file: string): Map<string, string> {
  const text = splitLines(source).join('\n');
  const variables = new Map<string, string>();
  let position = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    position += match?.[0].length ?? 0;
    return match;
  }

  function fail(problem: string): never {
    const fix = 'Write each line as NAME=value, NAME="value" or # comment.';
    throw malformedPropertyFile(problem, fix, locationAt(file, text, position));
  }

  function takeValue(): string {
    const quoted = take(QUOTED_VALUE);
    if (quoted !== null) return quoted[2] ?? quoted[3] ?? unescape(quoted[1]!);
    const bare = take(BARE_VALUE) ?? fail('a quoted value does not end with its quote');
    return bare[0].replace(/\s#.*/, '').trim();
  }

  while (position < text.length) {
    if (take(BLANKS_AND_COMMENT)![0] !== '') continue;
    const name = take(NAME) ?? fail('a line has no name and equals sign');
    variables.set(name[1]!, takeValue());
  }
  return variables;
}

function unescape(text: string): string {
  return text.replace(/\\([nrt"\\])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}
