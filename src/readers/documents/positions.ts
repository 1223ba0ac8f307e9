import type { Position } from './tree.js';

/** Turns offsets in a text with `\n` line ends into lines and columns, and back. */
export class Positions {
  readonly #lineStarts = [0];

  constructor(text: string) {
    for (let end = text.indexOf('\n'); end !== -1; end = text.indexOf('\n', end + 1)) this.#lineStarts.push(end + 1);
  }

  at(offset: number): Position {
    const starts = this.#lineStarts;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  }

  offsetOf({ line, column }: Position): number {
    return this.#lineStarts[line - 1]! + column - 1;
  }
}

export function withUnixLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
