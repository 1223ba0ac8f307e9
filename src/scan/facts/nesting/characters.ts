// Finds where words, literals and comments end. Each function takes an offset inside one and returns the offset after it.

export const enum Code {
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Bang = 33,
  DoubleQuote = 34,
  Dollar = 36,
  Ampersand = 38,
  Quote = 39,
  OpenParenthesis = 40,
  CloseParenthesis = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  OpenSquare = 91,
  Backslash = 92,
  CloseSquare = 93,
  Backtick = 96,
  OpenBrace = 123,
  Bar = 124,
  CloseBrace = 125,
  Tilde = 126,
  LineSeparator = 0x2028,
  ParagraphSeparator = 0x2029,
}

const IN_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w$#@\\]/.test(String.fromCharCode(code))));
const WIDE_SPACE = /[\s\u0085\u200B]/;
const REST_OF_LINE = /.*/y;

export function isInWord(code: number): boolean {
  return code < 128 ? IN_WORD[code] === 1 : !WIDE_SPACE.test(String.fromCharCode(code));
}

export function isDigit(code: number): boolean {
  return code >= Code.Zero && code <= Code.Nine;
}

export function isLineEnd(code: number): boolean {
  return (
    code === Code.LineFeed || code === Code.Return || code === Code.LineSeparator || code === Code.ParagraphSeparator
  );
}

export function endOfWord(text: string, offset: number): number {
  while (offset < text.length && isInWord(text.charCodeAt(offset))) offset++;
  return offset;
}

export function endOfLine(text: string, offset: number): number {
  REST_OF_LINE.lastIndex = offset;
  return REST_OF_LINE.test(text) ? REST_OF_LINE.lastIndex : text.length;
}

export function endOf(closer: string, text: string, offset: number): number {
  const found = text.indexOf(closer, offset);
  return found === -1 ? text.length : found + closer.length;
}

/** A string that is not closed ends with its line. */
export function endOfString(text: string, offset: number, quote: number): number {
  while (offset < text.length) {
    const code = text.charCodeAt(offset++);
    if (code === quote || code === Code.LineFeed || code === Code.Return) break;
    if (code === Code.Backslash) offset += text.startsWith('\r\n', offset) ? 2 : 1;
  }
  return offset;
}

/** The text of a template ends after a backtick or a `${`. */
export function endOfTemplateText(text: string, offset: number): number {
  while (offset < text.length) {
    const code = text.charCodeAt(offset++);
    if (code === Code.Backtick) break;
    if (code === Code.Backslash) offset++;
    else if (code === Code.Dollar && text.charCodeAt(offset) === Code.OpenBrace) return offset + 1;
  }
  return offset;
}

/** -1 if the line ends first. */
export function endOfRegExp(text: string, offset: number): number {
  let inClass = false;
  while (offset < text.length) {
    const code = text.charCodeAt(offset++);
    if (isLineEnd(code)) break;
    if (code === Code.Backslash) offset++;
    else if (code === Code.OpenSquare) inClass = true;
    else if (code === Code.CloseSquare) inClass = false;
    else if (code === Code.Slash && !inClass) return endOfWord(text, offset);
  }
  return -1;
}
