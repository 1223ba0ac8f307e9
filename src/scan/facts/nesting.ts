// The parser recurses on the native stack, and some thousands of open brackets end the whole process. So they are counted first.

import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { fromPosition, isJavaScriptFile } from './format.js';
import { SourceText } from './source-text.js';

/** Below this a file cannot do harm, and is counted only if it looks deep. */
const HARMLESS_LENGTH = 16 * 1024;
const LOOKS_DEEP = /(?:[([{<][\w :.]{0,12}){32}/;
/** The count is rough, as it knows no regular expressions. Minified JavaScript, which is full of them, gets leeway. */
const DEEPEST_JAVASCRIPT = 8 * MAX_NESTING;

/** Escapes, comments, strings and templates are matched only to be passed over. */
const TOKEN =
  /\\.|\/\/.*|\/\*[^]*?(?:\*\/|$)|(["']).*?(?:(?<![^\\]\\)\1|(?!.))|`[^]*?(?:(?<![^\\]\\)`|$)|=>|(?<=\w)<|[()[\]{}>;]/g;
const OPENERS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };

export function checkNesting(file: string, text: string): void {
  if (text.length < HARMLESS_LENGTH && !LOOKS_DEEP.test(text)) return;
  const limit = isJavaScriptFile(file) ? DEEPEST_JAVASCRIPT : MAX_NESTING;
  const open: string[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token.length > 1) continue;
    if ('([{<'.includes(token)) open.push(token);
    else close(token, open);
    if (open.length > limit)
      throw nestedTooDeep('The source', fromPosition(file, new SourceText(text).position(index)));
  }
}

/** A `<` that was only a comparison is dropped at the end of its statement or bracket. */
function close(token: string, open: string[]): void {
  if (token === '>' && open.at(-1) === '<') open.pop();
  while (token === ';' && open.at(-1) === '<') open.pop();
  const position = token in OPENERS ? open.lastIndexOf(OPENERS[token]!) : -1;
  if (position !== -1) open.length = position;
}
