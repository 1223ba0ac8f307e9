import { combinations } from './possible-values.js';

const PLACEHOLDER = /(\$\{[^{}]*\})/;
const DEEPEST = 4;

/** The values that each property has in any file or profile. */
export class PossibleProperties {
  readonly #values = new Map<string, Set<string>>();

  add(key: string, value: string): void {
    this.#values.set(key, (this.#values.get(key) ?? new Set()).add(value));
  }

  /** What `text` may come to. With `wildcard`, a placeholder may also be any part of a name, as it can be set later. */
  expand(text: string, wildcard: boolean, depth = 0): string[] {
    if (!PLACEHOLDER.test(text)) return [text];
    if (depth === DEEPEST) return [];
    const pieces = text
      .split(PLACEHOLDER)
      .map((piece, index) => (index % 2 === 0 ? [piece] : this.#valuesOf(piece, wildcard)));
    const texts = combinations(pieces).map((chosen) => chosen.join(''));
    // A bare wildcard, or one for a whole folder, would take in the entire project.
    const isSpecific = (candidate: string): boolean => !/^(?:\w+:)?\*(?:$|\/|\.)/.test(candidate) || text.includes('*');
    return texts.filter(isSpecific).flatMap((candidate) => this.expand(candidate, wildcard, depth + 1));
  }

  #valuesOf(placeholder: string, wildcard: boolean): string[] {
    const [key, ...fallback] = placeholder.slice(2, -1).split(':');
    const known = [...(this.#values.get(key!) ?? []), ...(fallback.length > 0 ? [fallback.join(':')] : [])];
    return wildcard ? [...known, '*'] : known;
  }
}
