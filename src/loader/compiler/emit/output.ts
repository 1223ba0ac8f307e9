import type { Span } from 'oxc-parser';

/**
 * Runs of two: an offset in the code, and the offset in the source from which the code is a copy from there on. Where
 * the code is no copy, the second is the complement of the offset that it stands for.
 */
export type Anchors = readonly number[];

export interface Code {
  readonly code: string;
  readonly anchors: Anchors;
}

const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const WORD_CHARACTER = /[\p{ID_Continue}$]/u;

/** A source that is rewritten from front to back. What no edit touches is copied, so every line keeps its number. */
export class Output {
  readonly #pieces: (string | (() => string))[] = [];
  readonly #origins: number[] = [];
  #cursor = 0;

  constructor(readonly text: string) {}

  copyTo(position: number): void {
    if (position <= this.#cursor) return;
    this.#pieces.push(this.text.slice(this.#cursor, position));
    this.#origins.push(this.#cursor);
    this.#cursor = position;
  }

  /** A function is called only at the end, when the whole module has been seen. */
  write(piece: string | (() => string), origin = this.#cursor): void {
    this.#pieces.push(piece);
    this.#origins.push(~origin);
  }

  insert(position: number, piece: string | (() => string)): void {
    this.copyTo(position);
    this.write(piece);
  }

  replace(start: number, end: number, piece: string | (() => string)): void {
    this.insert(start, piece);
    this.#skipTo(end, '');
  }

  erase(start: number, end: number): void {
    this.copyTo(start);
    const joinsWords = WORD_CHARACTER.test(this.text[end] ?? '') && WORD_CHARACTER.test(this.text[start - 1] ?? '');
    this.#skipTo(end, joinsWords ? ' ' : '');
  }

  /** As `erase`, but the rest of the line keeps its columns: a package has no anchors to put them right. */
  blank(start: number, end: number, written = 0): void {
    this.erase(start, end);
    const width = end - start - (this.text.slice(start, end).lastIndexOf('\n') + 1 || written);
    if (width > 0) this.write(' '.repeat(width));
  }

  /** Copies another part of the source to this place, with the edits that `edit` makes in it. */
  move({ start, end }: Span, edit: () => void): void {
    const cursor = this.#cursor;
    this.#cursor = start;
    edit();
    this.copyTo(end);
    this.#cursor = cursor;
  }

  /** Where the next token starts, from this position on. */
  tokenAt(position: number): number {
    TRIVIA.lastIndex = position;
    TRIVIA.test(this.text);
    return TRIVIA.lastIndex;
  }

  /** The same, but past closing parentheses, which belong to no node. */
  tokenAfter({ end }: Span): number {
    let position = this.tokenAt(end);
    while (this.text[position] === ')') position = this.tokenAt(position + 1);
    return position;
  }

  finish(): Code {
    const anchors: number[] = [];
    let length = 0;
    const texts = this.#pieces.map((piece, index) => {
      const text = typeof piece === 'string' ? piece : piece();
      if (text !== '') anchors.push(length, this.#origins[index]!);
      length += text.length;
      return text;
    });
    return { code: texts.join(''), anchors };
  }

  #skipTo(end: number, separator: string): void {
    let lineBreaks = '';
    for (let at = this.#cursor; at < end; at++) if (this.text.charCodeAt(at) === 10) lineBreaks += '\n';
    if (lineBreaks !== '' || separator !== '') this.write(lineBreaks || separator);
    this.#cursor = end;
  }
}

/** `.name`, or `["name"]` where it is no identifier. */
export function propertyAccess(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}
