import { unknownDesignator } from '../../errors/aspects.js';
import { ContainerError } from '../../errors/container-error.js';
import {
  type ArgumentPattern,
  type Designator,
  type ExecutionPattern,
  GAP,
  type Logic,
  type Modifier,
  MODIFIERS,
  type PointcutSyntax,
  TYPE_DESIGNATORS,
  type TypePattern,
} from './syntax.js';
import { Tokens } from './tokens.js';

export const DESIGNATORS = ['execution', 'bean', 'args', '@args', ...TYPE_DESIGNATORS];
const REST = '...';

/** Reads the part of AspectJ's pointcut language that selects method calls on beans. */
export function parsePointcut(expression: string): PointcutSyntax {
  const tokens = new Tokens(expression);
  const pointcut = parseLogic(tokens, () => ({ kind: 'leaf', leaf: parseDesignator(tokens) }));
  if (tokens.peek() !== undefined) tokens.fail("'&&' or '||'");
  return pointcut;
}

/** Reads a pattern of types that stands alone. */
export function parseTypePattern(expression: string): TypePattern {
  const tokens = new Tokens(expression);
  const pattern = parseType(tokens);
  if (tokens.peek() !== undefined) tokens.fail("'&&' or '||'");
  return pattern;
}

// The words are for XML, where `&&` is awkward to write.
function parseLogic<Leaf>(tokens: Tokens, parseOperand: () => Logic<Leaf>): Logic<Leaf> {
  const parseAnd = (): Logic<Leaf> =>
    join(
      'and',
      parseList(tokens, ['&&', 'and', 'AND'], () => parseUnary(tokens, parseOperand)),
    );
  return join('or', parseList(tokens, ['||', 'or', 'OR'], parseAnd));
}

function parseUnary<Leaf>(tokens: Tokens, parseOperand: () => Logic<Leaf>): Logic<Leaf> {
  if (tokens.accept('!', 'not', 'NOT'))
    return { kind: 'not', part: tokens.nested(() => parseUnary(tokens, parseOperand)) };
  if (!tokens.accept('(')) return parseOperand();
  const inner = tokens.nested(() => parseLogic(tokens, parseOperand));
  tokens.expect(')');
  return inner;
}

function parseList<T>(tokens: Tokens, separators: string[], parseItem: () => T): T[] {
  const items = [parseItem()];
  while (tokens.accept(...separators)) items.push(parseItem());
  return items;
}

function join<Leaf>(kind: 'and' | 'or', parts: Logic<Leaf>[]): Logic<Leaf> {
  return parts.length === 1 ? parts[0]! : { kind, parts };
}

function parseDesignator(tokens: Tokens): Designator {
  const name = (tokens.accept('@') ? '@' : '') + tokens.word('a designator such as execution()');
  tokens.expect('(');
  const designator = parseDesignatorBody(tokens, name);
  tokens.expect(')');
  return designator;
}

function parseDesignatorBody(tokens: Tokens, name: string): Designator {
  if (name === 'execution') return parseExecution(tokens);
  if (name === 'bean') return { kind: 'bean', name: tokens.name("a bean's name") };
  const kind = TYPE_DESIGNATORS.find((known) => known === name);
  if (kind !== undefined) return { kind, type: parseType(tokens) };
  if (name === 'args' || name === '@args') return { kind: name, args: parseArguments(tokens) };
  if (tokens.peek() === ')' || tokens.peek() === undefined) return { kind: 'reference', name, args: [] };
  // What is left is a named pointcut if it takes a list of types and names, and else a designator that we lack.
  try {
    const args = parseList(tokens, [','], () => parseType(tokens));
    if (tokens.peek() === ')' && !name.startsWith('@')) return { kind: 'reference', name, args };
  } catch (error) {
    if (!(error instanceof ContainerError) || error.code !== 'INVALID_DEFINITION') throw error;
  }
  throw unknownDesignator(tokens.expression, name, DESIGNATORS);
}

function parseArguments(tokens: Tokens): ArgumentPattern[] {
  return tokens.peek() === ')' ? [] : parseList(tokens, [','], () => (tokens.accept(GAP) ? GAP : parseType(tokens)));
}

function parseExecution(tokens: Tokens): ExecutionPattern {
  const annotations = [];
  const modifiers = [];
  for (;;) {
    const wanted = tokens.peek() !== '!';
    const next = tokens.peek(wanted ? 0 : 1) as Modifier | '@';
    if (next !== '@' && !MODIFIERS.includes(next)) break;
    tokens.accept('!');
    tokens.accept(next);
    if (next === '@') annotations.push({ annotation: parseAnnotation(tokens), wanted });
    else modifiers.push({ modifier: next, wanted });
  }
  const returns = parseType(tokens);
  const { declaringType, name } = parseMethodName(tokens);
  tokens.expect('(');
  const parameters = parseArguments(tokens);
  tokens.expect(')');
  return { kind: 'execution', annotations, modifiers, returns, declaringType, name, parameters };
}

function parseMethodName(tokens: Tokens): Pick<ExecutionPattern, 'declaringType' | 'name'> {
  const expected = "a return type and then a method's name";
  const typeStandsApart =
    tokens.peek() === '(' ? tokens.peek(1) !== GAP && tokens.peek(1) !== ')' : tokens.peek(1) === '+';
  if (typeStandsApart) {
    const declaringType = parseUnary(tokens, () => parseTypeOperand(tokens));
    return { declaringType, name: tokens.word(expected, (word) => /^\.[^.]+$/.test(word)).slice(1) };
  }
  const word = tokens.word(expected, isWellFormedName);
  const dot = word.lastIndexOf('.');
  if (dot < 0) return { declaringType: undefined, name: word };
  // In `shop..ring`, the gap stands for the class too.
  const typeName = word[dot - 1] === '.' ? `${word.slice(0, dot + 1)}*` : word.slice(0, dot);
  return { declaringType: named(typeName), name: word.slice(dot + 1) };
}

function parseType(tokens: Tokens): TypePattern {
  return parseLogic(tokens, () => parseTypeOperand(tokens));
}

function parseTypeOperand(tokens: Tokens): TypePattern {
  if (tokens.accept('@')) {
    const annotated: TypePattern = { kind: 'leaf', leaf: { kind: 'annotated', annotation: parseAnnotation(tokens) } };
    return { kind: 'and', parts: [annotated, tokens.nested(() => parseUnary(tokens, () => parseTypeOperand(tokens)))] };
  }
  const word = tokens.word('a type', (text) => isWellFormedName(withoutRest(text)));
  const name = withoutRest(word);
  const args = tokens.accept('<') ? parseTypeArguments(tokens) : [];
  const subtypes = tokens.accept('+');
  let dimensions = name === word ? 0 : 1;
  while (tokens.accept('[]', REST)) dimensions++;
  return { kind: 'leaf', leaf: { kind: 'name', name, subtypes, args, dimensions } };
}

function parseTypeArguments(tokens: Tokens): TypePattern[] {
  const args = tokens.nested(() =>
    parseList(tokens, [','], () => (tokens.accept('?') ? named('*') : parseType(tokens))),
  );
  tokens.expect('>');
  return args;
}

function parseAnnotation(tokens: Tokens): TypePattern {
  return parseUnary(tokens, () => named(tokens.word("a decorator's name", isWellFormedName)));
}

function named(name: string): TypePattern {
  return { kind: 'leaf', leaf: { kind: 'name', name, subtypes: false, args: [], dimensions: 0 } };
}

function withoutRest(word: string): string {
  return word.endsWith(REST) ? word.slice(0, -REST.length) : word;
}

function isWellFormedName(word: string): boolean {
  const name = word.slice(word.lastIndexOf('#') + 1);
  return name !== '' && !name.startsWith('.') && !name.endsWith('.') && !name.includes(REST);
}
