import { ExpressionFault, expressionFailed, unknownName } from '../../errors/expressions.js';
import { plainText, type Text } from '../../model/values.js';
import { LiteralTable } from '../literal-table.js';
import { isSecretText } from '../placeholders.js';
import { holdsSecret } from '../secrets.js';
import { type Inputs, Interpreter } from './interpreter.js';
import { javaTypeNamed } from './java-types.js';
import { type Mention, mentionsIn } from './mentions.js';
import { unwrap } from './numbers.js';
import { parseExpression } from './parser.js';
import type { ExpressionScope } from './scope.js';
import type { Expression } from './syntax.js';
import { SYSTEM_BEANS } from './system.js';
import { tokenize } from './tokens.js';
import { asBoolean, asText, joinTexts } from './values.js';

export type { ExpressionScope } from './scope.js';

type Template = readonly (string | Expression)[];

const OPENING = '#{';
const MOST_TEMPLATES = 1000;
const LONGEST_KEPT_TEXT = 1000;
const templates = new Map<string, Template>();

export function hasExpression(text: Text): boolean {
  if (typeof text === 'string') return text.includes(OPENING);
  return text.parts.some((part) => !part.literal && part.text.includes(OPENING));
}

/** Text that is one `#{…}` gives that expression's value. Any other gives a string, with them filled in. */
export function evaluateText(text: Text, scope: ExpressionScope): unknown {
  return reportingFaults(text, () => {
    const interpreter = new Interpreter(scope);
    const parts = templateOf(text);
    if (parts.length === 1 && typeof parts[0] === 'object') return unwrap(interpreter.evaluate(parts[0]));
    const values = parts.map((part) => (typeof part === 'string' ? part : interpreter.evaluate(part)));
    return joinTexts(values, '', (value) => asText(value ?? ''));
  });
}

/** An expression without its `#{…}`, to be evaluated again and again with other variables. */
export interface CompiledExpression {
  readonly variables: readonly string[];
  evaluate(scope: ExpressionScope, root: object, valueOf: Inputs['valueOf']): unknown;
  test(scope: ExpressionScope, root: object, valueOf: Inputs['valueOf']): boolean;
}

export function compileExpression(text: string): CompiledExpression {
  const variables = new Set<string>();
  const expression = reportingFaults(text, () => {
    const { tokens, end } = tokenize(`${text}}`, 0, new LiteralTable());
    if (end <= text.length) throw new ExpressionFault('it has a } that closes nothing');
    return parseExpression(tokens, variables);
  });
  const giving =
    <T>(finish: (value: unknown) => T) =>
    (scope: ExpressionScope, root: object, valueOf: Inputs['valueOf']): T =>
      reportingFaults(text, () => finish(new Interpreter(scope, { root, valueOf }).evaluate(expression)));
  return { variables: [...variables], evaluate: giving(unwrap), test: giving(asBoolean) };
}

/** Throws for bad syntax, and runs nothing. It gives the application's beans and types that the expressions name. */
export function checkExpressions(text: Text): { beans: string[]; types: string[] } {
  const mentions = reportingFaults(text, () => applicationMentions(text));
  const namesOf = (kind: Mention['kind']): string[] => [
    ...new Set(mentions.filter((mention) => mention.kind === kind).map(({ name }) => name)),
  ];
  return { beans: namesOf('bean'), types: namesOf('type') };
}

/** Throws what evaluating would, for the first bean or type that is sure to be needed and does not exist. */
export function refuseUnknownNames(text: Text, exists: Record<Mention['kind'], (name: string) => boolean>): void {
  reportingFaults(text, () => {
    const unknown = applicationMentions(text).find(({ kind, name, isCertain }) => isCertain && !exists[kind](name));
    if (unknown !== undefined) throw unknownName(unknown.kind, unknown.name);
  });
}

function applicationMentions(text: Text): Mention[] {
  if (!hasExpression(text)) return [];
  return parseTemplate(text)
    .flatMap((part) => (typeof part === 'string' ? [] : mentionsIn(part)))
    .filter(({ kind, name }) => (kind === 'bean' ? !SYSTEM_BEANS.has(name) : javaTypeNamed(name) === undefined));
}

/** Prototypes evaluate the same texts again and again. */
function templateOf(text: Text): Template {
  const known = typeof text === 'string' ? templates.get(text) : undefined;
  if (known !== undefined) return known;
  if (!hasExpression(text)) return [plainText(text)];
  if (typeof text !== 'string' || text.length > LONGEST_KEPT_TEXT) return parseTemplate(text);
  if (templates.size === MOST_TEMPLATES) templates.clear();
  return templates.set(text, parseTemplate(text)).get(text)!;
}

function parseTemplate(text: Text): Template {
  const literals = new LiteralTable();
  const sealed = literals.sealText(text);
  const parts: (string | Expression)[] = [];
  let position = 0;
  for (let start = sealed.indexOf(OPENING); start !== -1; start = sealed.indexOf(OPENING, position)) {
    const { tokens, end } = tokenize(sealed, start + OPENING.length, literals);
    parts.push(literals.reveal(sealed.slice(position, start)), parseExpression(tokens));
    position = end;
  }
  parts.push(literals.reveal(sealed.slice(position)));
  return parts.filter((part) => part !== '');
}

function reportingFaults<T>(text: Text, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof ExpressionFault ? expressionFailed(showable(text), error) : error;
  }
}

function showable(text: Text): string | undefined {
  const shown =
    typeof text === 'string' ? text : text.parts.map((part) => (part.literal ? '${…}' : part.text)).join('');
  return isSecretText(text) || holdsSecret(shown) ? undefined : shown;
}
