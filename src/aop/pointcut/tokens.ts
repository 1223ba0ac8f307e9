import { malformedPointcut } from '../../errors/aspects.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';

// A word holds a whole name with its wildcards. `@` is a token of its own, unless it opens a scoped package's name.
const TOKEN = /\s*(?:((?:@(?=[\w-]+\/))?[\p{L}\p{N}_$*.#/:-]+)|(&&|\|\||\[\]|\S))/uy;

const ENDS_OF_NAME = ['(', ')', '&&', '||', '!'];

interface Token {
  readonly text: string;
  readonly isWord: boolean;
  readonly offset: number;
}

/** A cursor over the words and signs of a pointcut. */
export class Tokens {
  readonly #tokens: Token[] = [];
  #position = 0;
  #depth = 0;

  constructor(readonly expression: string) {
    TOKEN.lastIndex = 0;
    for (let match = TOKEN.exec(expression); match !== null; match = TOKEN.exec(expression)) {
      const text = match[1] ?? match[2]!;
      this.#tokens.push({ text, isWord: match[1] !== undefined, offset: TOKEN.lastIndex - text.length });
    }
  }

  peek(ahead = 0): string | undefined {
    return this.#tokens[this.#position + ahead]?.text;
  }

  /** Steps over the next token if it is one of these. */
  accept(...texts: string[]): boolean {
    const found = texts.includes(this.peek() ?? '');
    if (found) this.#position++;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`'${text}'`);
  }

  word(expected: string, isValid: (word: string) => boolean = () => true): string {
    const token = this.#tokens[this.#position];
    if (!token?.isWord || !isValid(token.text)) this.fail(expected);
    this.#position++;
    return token.text;
  }

  /** All up to the next space, parenthesis or operator, since a bean's name may hold any other sign. */
  name(expected: string): string {
    const start = this.#tokens[this.#position]?.offset ?? 0;
    let end = start;
    while (this.#tokens[this.#position]?.offset === end && !ENDS_OF_NAME.includes(this.peek()!))
      end += this.#tokens[this.#position++]!.text.length;
    return end > start ? this.expression.slice(start, end) : this.fail(expected);
  }

  /** Runs a part of the parser that may call itself. */
  nested<T>(parse: () => T): T {
    if (++this.#depth > MAX_NESTING) throw nestedTooDeep('A pointcut');
    const result = parse();
    this.#depth--;
    return result;
  }

  fail(expected: string): never {
    throw malformedPointcut(this.expression, this.#tokens[this.#position]?.offset ?? this.expression.length, expected);
  }
}
