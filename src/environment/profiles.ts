import { MAX_NESTING, nestedTooDeep } from '../errors/limits.js';
import { invalidProfileExpression } from '../errors/properties.js';

const OPERATORS = new Set(['&', '|', '!', '(', ')']);

/** Whether an expression such as `eu & !(test | dev)` holds for these profiles. */
export function matchesProfiles(expression: string, profiles: readonly string[]): boolean {
  return new ProfileExpression(expression, profiles).evaluate();
}

/** The names in a comma-separated list. */
export function splitProfiles(list: string): string[] {
  return list
    .split(',')
    .map((name) => name.trim())
    .filter((name) => name !== '');
}

class ProfileExpression {
  readonly #text: string;
  readonly #profiles: readonly string[];
  readonly #tokens: string[];
  #position = 0;

  constructor(text: string, profiles: readonly string[]) {
    this.#text = text;
    this.#profiles = profiles;
    this.#tokens = text
      .split(/([&|!()])/)
      .map((token) => token.trim())
      .filter((token) => token !== '');
  }

  evaluate(): boolean {
    const result = this.#sequence(0);
    if (this.#position < this.#tokens.length) this.#fail('has more after its end');
    return result;
  }

  #sequence(depth: number): boolean {
    let result = this.#operand(depth);
    const operator = this.#tokens[this.#position];
    if (operator !== '&' && operator !== '|') return result;
    while (this.#accept(operator)) {
      const next = this.#operand(depth);
      result = operator === '&' ? result && next : result || next;
    }
    if (this.#accept('&') || this.#accept('|')) this.#fail('mixes & and | without parentheses');
    return result;
  }

  #operand(depth: number): boolean {
    if (depth > MAX_NESTING) throw nestedTooDeep('A profile expression');
    if (this.#accept('!')) return !this.#operand(depth + 1);
    if (this.#accept('(')) {
      const result = this.#sequence(depth + 1);
      if (!this.#accept(')')) this.#fail('lacks a closing parenthesis');
      return result;
    }
    const name = this.#tokens[this.#position++];
    if (name === undefined || OPERATORS.has(name)) this.#fail('lacks a name');
    return this.#profiles.includes(name);
  }

  #accept(token: string): boolean {
    const found = this.#tokens[this.#position] === token;
    if (found) this.#position++;
    return found;
  }

  #fail(problem: string): never {
    throw invalidProfileExpression(this.#text, problem);
  }
}
