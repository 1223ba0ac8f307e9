import { MAX_VALUE_LENGTH, valueTooLarge } from '../errors/limits.js';
import type { GuardedText, Text } from '../model/values.js';

// Unicode sets these two aside for a program's own use.
const OPEN = '\uFDD0';
const CLOSE = '\uFDD1';
const RESERVED = /[\uFDD0\uFDD1]/g;

/** The source of a pattern for one seal. */
export const SEAL_PATTERN = `${OPEN}\\d+${CLOSE}`;
const SEALS = new RegExp(`(${SEAL_PATTERN})`);

/**
 * Keeps data from outside away from the parsers. Each literal part of a text is swapped for a numbered seal,
 * which holds no syntax, and is put back once the parsing is done.
 */
export class LiteralTable {
  readonly #values: string[] = [];

  /** The seal that stands for one value. */
  seal(value: string): string {
    return `${OPEN}${this.#values.push(value) - 1}${CLOSE}`;
  }

  /** `text` with seals for its literal parts, and for any character that could be taken for one. */
  sealText(text: Text): string {
    if (typeof text === 'string') return text.replace(RESERVED, (character) => this.seal(character));
    return text.parts.map((part) => (part.literal ? this.seal(part.text) : this.sealText(part.text))).join('');
  }

  reveal(sealed: string): string {
    if (!sealed.includes(OPEN)) return sealed;
    return this.partsOf(sealed)
      .map((part) => part.text)
      .join('');
  }

  partsOf(sealed: string): GuardedText['parts'] {
    const parts = sealed.split(SEALS).map((piece, index) => {
      const literal = index % 2 === 1;
      return { text: literal ? this.#values[Number(piece.slice(1, -1))]! : piece, literal };
    });
    const length = parts.reduce((sum, part) => sum + part.text.length, 0);
    if (length > MAX_VALUE_LENGTH) throw valueTooLarge('A value');
    return parts.filter((part) => part.literal || part.text !== '');
  }
}
