import { ExpressionFault } from '../../errors/expressions.js';
import { type LiteralTable, SEAL_PATTERN } from '../literal-table.js';
import { narrow, type Numeric, Real } from './numbers.js';

export type Token =
  /** `isOwnString`: it is quoted text with no data from outside in it, and so may name a bean or a type. */
  | { readonly kind: 'value'; readonly text: string; readonly value: unknown; readonly isOwnString?: boolean }
  | { readonly kind: 'word' | 'symbol' | 'end'; readonly text: string };

const NUMBER = String.raw`0[xX][\da-fA-F]+[lL]?|\d+(?:[lL]|(?:\.\d+)?(?:[eE][+-]?\d+)?[fFdD]?)`;
/** In `T(./till.ts#Till)` the reference is written as in a bean file, with no quotes. */
const BARE_REFERENCE = String.raw`(?<=\bT\(\s{0,8})[\p{L}\p{N}_@./:-]+#[\p{L}\p{N}_$.]+`;
const TOKEN = new RegExp(
  [
    String.raw`(?<space>\s+)`,
    `(?<reference>${BARE_REFERENCE})`,
    `(?<number>${NUMBER})`,
    `(?<string>'[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*")`,
    `(?<seal>${SEAL_PATTERN})`,
    String.raw`(?<symbol>[?^$!]\[|\?[.:]|[=!<>]=|&&|\|\||[-+*/%^()[\]{}<>!?:.,#@&])`,
    String.raw`(?<word>[\p{L}_$][\p{L}\p{N}_$]*)`,
  ].join('|'),
  'uy',
);
/** Data is a number only in its everyday spelling: '0x1F' and '7d' stay text. */
const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const LONGEST_NUMBER = 300;

/** The tokens from `start` up to the brace that closes the expression, and the position after that brace. */
export function tokenize(text: string, start: number, literals: LiteralTable): { tokens: Token[]; end: number } {
  const tokens: Token[] = [];
  let openBraces = 0;
  for (let position = start; position < text.length;) {
    TOKEN.lastIndex = position;
    const match = TOKEN.exec(text);
    if (match === null) throw unexpectedCharacter(text[position]!);
    position += match[0].length;
    if (match[0] === '{') openBraces++;
    if (match[0] === '}' && openBraces-- === 0)
      return { tokens: [...tokens, { kind: 'end', text: '}' }], end: position };
    if (match.groups!.space === undefined) tokens.push(tokenOf(match, literals));
  }
  throw new ExpressionFault('it has no closing }');
}

function tokenOf({ 0: text, groups }: RegExpExecArray, literals: LiteralTable): Token {
  const { reference, number, string, seal, word } = groups!;
  if (reference !== undefined) return { kind: 'value', text, value: reference, isOwnString: true };
  if (number !== undefined) return { kind: 'value', text, value: numberOf(number) };
  if (seal !== undefined) return { kind: 'value', text: '${…}', value: valueOfData(literals.reveal(seal)) };
  if (string === undefined) return { kind: word === undefined ? 'symbol' : 'word', text };
  const quote = string[0]!;
  const content = string.slice(1, -1).replaceAll(quote + quote, quote);
  const value = literals.reveal(content);
  return { kind: 'value', text: "'…'", value, isOwnString: value === content };
}

function numberOf(text: string): Numeric {
  if (text.length > LONGEST_NUMBER) throw new ExpressionFault('a number has too many digits');
  const isWhole = /^-?\d+l?$|^0x/i.test(text);
  return isWhole ? narrow(BigInt(text.replace(/l$/i, ''))) : new Real(Number.parseFloat(text));
}

/** Data from outside is one value: a number or a boolean if it spells one, and otherwise text. */
function valueOfData(text: string): unknown {
  if (text.length <= LONGEST_NUMBER && PLAIN_NUMBER.test(text)) return numberOf(text);
  return /^(?:true|false)$/i.test(text) ? text.toLowerCase() === 'true' : text;
}

function unexpectedCharacter(character: string): ExpressionFault {
  if (character === "'" || character === '"') return new ExpressionFault('a string has no closing quote');
  if (character === '=') return new ExpressionFault('it assigns, which is not supported', 'Compare with ==.');
  return new ExpressionFault(`the character '${character}' has no meaning there`);
}

/** A cursor over tokens. */
export class TokenStream {
  readonly #tokens: readonly Token[];
  #position = 0;

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.#position + ahead] ?? this.#tokens.at(-1)!;
  }

  next(): Token {
    const token = this.peek();
    this.#position++;
    return token;
  }

  isAt(symbol: string, ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'symbol' && text === symbol;
  }

  accept(symbol: string): boolean {
    const found = this.isAt(symbol);
    if (found) this.#position++;
    return found;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`'${symbol}'`);
  }

  word(): string {
    if (this.peek().kind !== 'word') throw this.unexpected('a name');
    return this.next().text;
  }

  unexpected(expected: string): ExpressionFault {
    const { kind, text } = this.peek();
    const found = kind === 'value' ? text : `'${text}'`;
    return new ExpressionFault(
      kind === 'end' ? `it ends where ${expected} should follow` : `it has ${found} where ${expected} should be`,
    );
  }
}
