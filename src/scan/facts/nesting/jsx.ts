// JSX has rules of its own: in its text, quotes, slashes and parentheses mean nothing.

import { SourceCost } from '../../../errors/limits.js';
import { Code, endOf, endOfLine, endOfWord, isInWord } from './characters.js';
import { type DepthGauge, Opener } from './depth-gauge.js';

const REST_OF_TYPE_PARAMETER = /\s*(?:[,=]|extends\s)/y;

/** Whether what follows a `<` is a tag, and not the `<T,>` or `<T extends U>` of a function. */
export function startsTag(text: string, offset: number): boolean {
  const code = text.charCodeAt(offset);
  if (!isInWord(code)) return code !== Code.Bang;
  REST_OF_TYPE_PARAMETER.lastIndex = endOfWord(text, text.startsWith('const ', offset) ? offset + 6 : offset);
  return !REST_OF_TYPE_PARAMETER.test(text);
}

/** Reads tags and text until code begins again, and returns that offset. */
export function skimJsx(text: string, offset: number, gauge: DepthGauge): number {
  while (offset < text.length && gauge.level.opener >= Opener.JsxTag && gauge.excess === undefined) {
    offset = gauge.level.opener === Opener.JsxTag ? stepInTag(text, offset, gauge) : stepInText(text, offset, gauge);
  }
  return offset;
}

function stepInTag(text: string, offset: number, gauge: DepthGauge): number {
  const next = offset + 1;
  switch (text.charCodeAt(offset)) {
    case Code.Quote:
    case Code.DoubleQuote:
      return endOf(text[offset]!, text, next);
    case Code.Slash:
      if (text.charCodeAt(next) === Code.Star) return endOf('*/', text, next + 1);
      if (text.charCodeAt(next) === Code.Slash) return endOfLine(text, next);
      gauge.close();
      return endOf('>', text, next);
    case Code.Greater:
      gauge.level.opener = Opener.JsxChildren;
      break;
    case Code.Dot:
      gauge.extendOperand(SourceCost.link);
      break;
    case Code.OpenBrace:
      gauge.open(Opener.Object, false);
      break;
    case Code.Less:
      if (isInWord(text.charCodeAt(offset - 1))) gauge.open(Opener.Angle, true);
      else gauge.open(Opener.JsxTag, false);
  }
  return next;
}

function stepInText(text: string, offset: number, gauge: DepthGauge): number {
  const next = offset + 1;
  switch (text.charCodeAt(offset)) {
    case Code.OpenBrace:
      gauge.open(Opener.Object, false);
      break;
    case Code.CloseBrace:
      // Text cannot hold this brace, so the tag was the `<T>` of a signature.
      gauge.close();
      return offset;
    case Code.Less:
      if (text.charCodeAt(next) === Code.Slash) {
        gauge.close();
        return endOf('>', text, next);
      }
      gauge.open(Opener.JsxTag, false);
  }
  return next;
}
