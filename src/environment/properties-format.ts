import { malformedPropertyFile } from '../errors/resources.js';
import { splitLines } from './text-decoding.js';

export interface PropertyEntry {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

const LEADING_SPACE = /^[ \t\f\uFEFF]+/;
const SEPARATOR = /^[ \t\f]*[=:]?[ \t\f]*/;
const KEY_ENDINGS = '=: \t\f';
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Reads Java's .properties format. As there, spaces after a value belong to it. */
export function parseProperties(text: string, file: string): PropertyEntry[] {
  const entries: PropertyEntry[] = [];
  for (const { content, line } of logicalLines(text)) {
    const keyEnd = endOfKey(content);
    entries.push({
      key: unescape(content.slice(0, keyEnd), file, line),
      value: unescape(content.slice(keyEnd).replace(SEPARATOR, ''), file, line),
      line,
    });
  }
  return entries;
}

/** The lines that are neither blank nor comments, each joined with those that continue it. */
function* logicalLines(text: string): Generator<{ content: string; line: number }> {
  const lines = splitLines(text).map((line) => line.replace(LEADING_SPACE, ''));
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let piece = lines[index]!;
    if (piece === '' || piece.startsWith('#') || piece.startsWith('!')) continue;
    let content = '';
    while (isContinued(piece)) {
      content += piece.slice(0, -1);
      piece = lines[++index] ?? '';
    }
    yield { content: content + piece, line };
  }
}

function isContinued(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

function endOfKey(content: string): number {
  let index = 0;
  while (index < content.length && !KEY_ENDINGS.includes(content[index]!)) index += content[index] === '\\' ? 2 : 1;
  return index;
}

function unescape(text: string, file: string, line: number): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escape: string) => {
    if (escape.length > 1) return String.fromCharCode(Number.parseInt(escape.slice(1), 16));
    if (escape !== 'u') return ESCAPES[escape] ?? escape;
    throw malformedPropertyFile(
      '\\u is not followed by four hexadecimal digits',
      'Write a backslash that is meant as text twice: C:\\\\users.',
      { file, line, column: 1 },
    );
  });
}
