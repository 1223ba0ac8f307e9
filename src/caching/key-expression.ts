import { ContainerError, type Member } from 'roastery';
import { malformedKey, type Place, unknownKeyVariable } from './errors.js';

export interface Call {
  readonly target: object;
  readonly args: readonly unknown[];
  readonly result?: unknown;
}

type Term = (call: Call) => unknown;

const NAME = String.raw`[\p{L}_$][\p{L}\p{N}_$]*`;
const STEP = String.raw`\??\.[\p{L}\p{N}_$]+(?:\(\))?|\[\d+\]`;
const OPERAND = String.raw`'(?<text>[^']*)'|(?<digits>\d+)|#?(?<path>${NAME}(?:${STEP})*)`;
const TERM = new RegExp(String.raw`\s*(?:${OPERAND})\s*(?:(?<plus>\+)|$)`, 'uy');
/** Elsewhere an expression needs these braces, so a key may have them too. */
const IN_BRACES = /^\s*#\{(.*)\}\s*$/s;
const CALL = /\(\)$/;
const OUT_OF_REACH = new Set(['__proto__', 'prototype', 'constructor']);

/**
 * Reads a key such as `#order.id + ':' + #size`. The terms stay apart instead of being joined as text,
 * so that 'a' + 'bc' is not taken for 'ab' + 'c'.
 */
export function parseKey(key: string, place: Place, method: Member, hasResult: boolean): (call: Call) => unknown[] {
  const terms: Term[] = [];
  const expression = key.replace(IN_BRACES, '$1');
  TERM.lastIndex = 0;
  for (;;) {
    const match = TERM.exec(expression);
    if (match === null) throw malformedKey(place, key);
    const { text, digits, path, plus } = match.groups!;
    const steps = path?.split(/[?.[\]]+/).filter((step) => step !== '');
    if (steps?.some((step) => OUT_OF_REACH.has(step.replace(CALL, '')))) throw malformedKey(place, key);
    terms.push(steps === undefined ? () => text ?? Number(digits) : pathTerm(steps, place, method, hasResult));
    if (plus === undefined) return (call) => terms.map((term) => term(call));
  }
}

/** Whether `parseKey` reads it, and Spring's language would mean the same by it. */
export function isSimpleKey(key: string, method: Member, hasResult: boolean): boolean {
  // That language also adds numbers, calls getters and has Java's methods.
  if (/[(.[]|(?<![#\w'])\d/.test(key.replace(/'[^']*'|#root\.methodName/g, "''"))) return false;
  try {
    return Boolean(parseKey(key, { location: undefined }, method, hasResult));
  } catch (error) {
    if (error instanceof ContainerError) return false;
    throw error;
  }
}

function pathTerm([name, ...fields]: string[], place: Place, method: Member, hasResult: boolean): Term {
  const variables = variablesOf(method, hasResult);
  const start = variables.get(name!);
  if (start === undefined || (name === 'root' && fields.length > 0 && isUnknownRootField(fields[0]!, method))) {
    throw unknownKeyVariable(place, start === undefined ? name! : `root.${fields[0]}`, [...variables.keys()]);
  }
  const steps = fields.map(stepOf);
  return (call) => steps.reduce((value, step) => (value == null ? undefined : step(value)), start(call));
}

/** Reads a field or, for `trim()`, calls a method. */
function stepOf(written: string): (value: object) => unknown {
  const name = written.replace(CALL, '');
  const read = (value: object): unknown => (value as Record<string, unknown>)[name];
  return name === written ? read : (value) => Reflect.apply(read(value) as () => unknown, value, []);
}

export function variablesOf(method: Member, hasResult: boolean): Map<string, Term> {
  const variables = new Map<string, Term>([['root', ({ args }) => ({ args, methodName: method.name })]]);
  if (hasResult) variables.set('result', ({ result }) => result);
  for (const { parameters } of method.signatures) {
    for (const [index, { name, rest }] of parameters.entries()) {
      const term: Term = ({ args }) => (rest ? args.slice(index) : args[index]);
      for (const alias of [`p${index}`, `a${index}`]) if (!variables.has(alias)) variables.set(alias, term);
      variables.set(name, term);
    }
  }
  return variables;
}

function isUnknownRootField(field: string, method: Member): boolean {
  const isParameter = method.signatures.some(({ parameters }) => parameters.some(({ name }) => name === 'root'));
  return !isParameter && field !== 'args' && field !== 'methodName';
}
