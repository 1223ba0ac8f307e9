import type { Span } from 'oxc-parser';
import { type Position, toPosition } from './format.js';

const LONGEST_EXCERPT = 60;
const BYTE_ORDER_MARK = '\uFEFF';

/** Turns the parser's offsets into places and excerpts. */
export class SourceText {
  readonly #lineStarts: number[];

  constructor(readonly text: string) {
    const lineEnd = text.includes('\n') ? '\n' : '\r';
    this.#lineStarts = [text.startsWith(BYTE_ORDER_MARK) ? 1 : 0];
    for (let end = text.indexOf(lineEnd); end !== -1; end = text.indexOf(lineEnd, end + 1)) {
      this.#lineStarts.push(end + 1);
    }
  }

  position(offset: number): Position {
    const line = this.#lineAt(offset);
    return toPosition(line + 1, Math.max(0, offset - this.#lineStarts[line]!) + 1);
  }

  /** The start of a node's text on one line, for messages. */
  excerpt({ start, end }: Span, longest = LONGEST_EXCERPT): string {
    const shown = this.text.slice(start, Math.min(end, start + longest)).replaceAll(/\s+/g, ' ');
    return end - start > longest ? `${shown}...` : shown;
  }

  #lineAt(offset: number): number {
    let low = 0;
    let high = this.#lineStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
