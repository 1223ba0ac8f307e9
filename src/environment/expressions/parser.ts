import { ExpressionFault } from '../../errors/expressions.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { allowedName } from './members.js';
import type { BinaryOperator, Expression, Operation, Step } from './syntax.js';
import { type Token, TokenStream } from './tokens.js';

/** From the loosest binding to the tightest. Comparisons and powers cannot be chained. */
const LEVELS: readonly { readonly operators: readonly BinaryOperator[]; readonly chains: boolean }[] = [
  { operators: ['or'], chains: true },
  { operators: ['and'], chains: true },
  { operators: ['==', '!=', '<', '<=', '>', '>=', 'matches', 'between', 'instanceof'], chains: false },
  { operators: ['+', '-'], chains: true },
  { operators: ['*', '/', '%'], chains: true },
  { operators: ['^'], chains: false },
];
const OTHER_SPELLINGS = new Map(
  Object.entries({
    '||': 'or',
    '&&': 'and',
    eq: '==',
    ne: '!=',
    lt: '<',
    le: '<=',
    gt: '>',
    ge: '>=',
    div: '/',
    mod: '%',
    not: '!',
  }),
);
const CONSTANTS = new Map<string, unknown>(Object.entries({ true: true, false: false, null: null }));
const ITERATIONS = new Map(Object.entries({ '?[': 'all', '^[': 'first', '$[': 'last', '![': 'project' } as const));
const THIS: Expression = { kind: 'this' };

/** It may have `#variables` only if there is a set to note them in. */
export function parseExpression(tokens: readonly Token[], variables?: Set<string>): Expression {
  return new Parser(tokens, variables).parse();
}

class Parser {
  readonly #tokens: TokenStream;
  readonly #variables: Set<string> | undefined;
  #depth = 0;
  #openIterations = 0;

  constructor(tokens: readonly Token[], variables: Set<string> | undefined) {
    this.#variables = variables;
    this.#tokens = new TokenStream(tokens);
  }

  parse(): Expression {
    const expression = this.#conditional();
    if (this.#tokens.peek().kind !== 'end') throw this.#tokens.unexpected('an operator');
    return expression;
  }

  #nested(parse: () => Expression): Expression {
    if (++this.#depth > MAX_NESTING) throw nestedTooDeep('An expression');
    const expression = parse();
    this.#depth--;
    return expression;
  }

  #inner(closing?: string): Expression {
    const expression = this.#nested(() => this.#conditional());
    if (closing !== undefined) this.#tokens.expect(closing);
    return expression;
  }

  #conditional(): Expression {
    const value = this.#binary(0);
    if (this.#tokens.accept('?:')) return { kind: 'elvis', value, fallback: this.#inner() };
    if (this.#tokens.accept('?'))
      return { kind: 'ternary', condition: value, yes: this.#inner(':'), no: this.#inner() };
    return value;
  }

  #binary(levelIndex: number): Expression {
    const level = LEVELS[levelIndex];
    if (level === undefined) return this.#unary();
    const first = this.#binary(levelIndex + 1);
    const rest: Operation[] = [];
    do {
      const operator = this.#acceptOperator(level.operators);
      if (operator === undefined) break;
      rest.push({ operator, operand: this.#binary(levelIndex + 1) });
    } while (level.chains);
    return rest.length === 0 ? first : { kind: 'binary', first, rest };
  }

  #acceptOperator<T extends string>(operators: readonly T[]): T | undefined {
    const spelling = this.#tokens.peek().text.toLowerCase();
    const operator = (OTHER_SPELLINGS.get(spelling) ?? spelling) as T;
    if (!operators.includes(operator)) return undefined;
    this.#tokens.next();
    return operator;
  }

  #unary(): Expression {
    const operator = this.#acceptOperator(['!', '-', '+'] as const);
    return operator ? { kind: 'unary', operator, operand: this.#nested(() => this.#unary()) } : this.#path();
  }

  #path(): Expression {
    const start = this.#start();
    const steps: Step[] = [];
    for (let step = this.#step(); step !== undefined; step = this.#step()) steps.push(step);
    return steps.length === 0 ? start : { kind: 'path', start, steps };
  }

  #step(): Step | undefined {
    const tokens = this.#tokens;
    const safe = tokens.accept('?.');
    if (tokens.accept('[')) return { kind: 'index', safe, index: this.#inner(']') };
    if (!safe && !tokens.accept('.')) return undefined;
    const iteration = ITERATIONS.get(tokens.peek().text);
    if (iteration === undefined) return this.#member(tokens.word(), safe);
    tokens.next();
    this.#openIterations++;
    const body = this.#inner(']');
    this.#openIterations--;
    return { kind: iteration, safe, body };
  }

  #member(word: string, safe: boolean): Step {
    const name = allowedName(word);
    return this.#tokens.accept('(')
      ? { kind: 'call', safe, name, args: this.#list(')') }
      : { kind: 'property', safe, name };
  }

  #list(closing: string, items: Expression[] = []): Expression[] {
    while (!this.#tokens.accept(closing)) {
      if (items.length > 0 && !this.#tokens.accept(',')) throw this.#tokens.unexpected(`',' or '${closing}'`);
      items.push(this.#inner());
    }
    return items;
  }

  #start(): Expression {
    const tokens = this.#tokens;
    const token = tokens.peek();
    if (token.kind === 'word') return this.#startWithWord(tokens.word());
    if (token.kind === 'value') {
      tokens.next();
      return { kind: 'literal', value: token.value };
    }
    if (tokens.accept('(')) return this.#inner(')');
    if (tokens.accept('{')) return this.#collection();
    if (tokens.accept('@')) return { kind: 'bean', name: this.#quotedOrDottedName(false) };
    if (tokens.accept('&')) return { kind: 'bean', name: `&${this.#quotedOrDottedName(false)}` };
    if (tokens.isAt('[') && this.#openIterations > 0) return THIS;
    if (!tokens.accept('#')) throw tokens.unexpected('a value');
    const variable = tokens.word();
    if (variable === 'this' && this.#openIterations > 0) return THIS;
    if (this.#variables?.add(variable)) return { kind: 'variable', name: variable };
    throw new ExpressionFault(
      `there is no variable #${variable}`,
      'Name a bean without #. #this is the item of a selection or projection.',
    );
  }

  #startWithWord(word: string): Expression {
    const tokens = this.#tokens;
    if (CONSTANTS.has(word.toLowerCase())) return { kind: 'literal', value: CONSTANTS.get(word.toLowerCase()) };
    if (word === 'T' && tokens.accept('(')) {
      const name = this.#quotedOrDottedName(true);
      tokens.expect(')');
      return { kind: 'type', name };
    }
    if (word.toLowerCase() === 'new' && (tokens.peek().kind === 'word' || tokens.peek().kind === 'value'))
      return this.#construction();
    if (!tokens.isAt('(')) return { kind: 'name', name: word };
    if (this.#openIterations > 0) return { kind: 'path', start: THIS, steps: [this.#member(word, false)] };
    if (word === 'containsObject' || word === 'getObject') {
      tokens.expect('(');
      return { kind: word, bean: this.#inner(')') };
    }
    throw new ExpressionFault(`${word}() is called on nothing`, `Name the bean that has the method: bean.${word}().`);
  }

  #quotedOrDottedName(mayHaveDots: boolean): string {
    const token = this.#tokens.peek();
    if (token.kind === 'value' && token.isOwnString) {
      this.#tokens.next();
      return token.value as string;
    }
    let name = this.#tokens.word();
    while (mayHaveDots && this.#tokens.accept('.')) name += `.${this.#tokens.word()}`;
    return name;
  }

  #construction(): Expression {
    const name = this.#quotedOrDottedName(true);
    if (this.#tokens.accept('(')) return { kind: 'new', name, args: this.#list(')') };
    for (const symbol of '[]{') this.#tokens.expect(symbol);
    return { kind: 'list', items: this.#list('}') };
  }

  #collection(): Expression {
    const tokens = this.#tokens;
    if (tokens.accept('}')) return { kind: 'list', items: [] };
    if (tokens.accept(':')) {
      tokens.expect('}');
      return { kind: 'map', entries: [] };
    }
    const first = this.#inner();
    if (!tokens.accept(':')) return { kind: 'list', items: this.#list('}', [first]) };
    const entries = [[asMapKey(first), this.#inner()] as const];
    while (tokens.accept(',')) entries.push([asMapKey(this.#inner(':')), this.#inner()]);
    tokens.expect('}');
    return { kind: 'map', entries };
  }
}

function asMapKey(key: Expression): Expression {
  return key.kind === 'name' ? { kind: 'literal', value: key.name } : key;
}
