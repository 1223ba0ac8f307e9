import type { Annotation, Member } from 'roastery';
import { malformedKey, unknownKeyVariable } from './errors.js';

export interface Call {
  readonly args: readonly unknown[];
  readonly result?: unknown;
}

type Term = (call: Call) => unknown;

const TERM = /\s*(?:'([^']*)'|(\d+)|#?([\p{L}_$][\p{L}\p{N}_$]*(?:\??\.[\p{L}\p{N}_$]+|\[\d+\])*))\s*(?:(\+)|$)/uy;
const OUT_OF_REACH = new Set(['__proto__', 'prototype', 'constructor']);

/**
 * Reads a key such as `#order.id + ':' + #size`. The terms stay apart instead of being joined as text,
 * so that 'a' + 'bc' is not taken for 'ab' + 'c'.
 */
export function parseKey(
  key: string,
  annotation: Annotation,
  method: Member,
  hasResult: boolean,
): (call: Call) => unknown[] {
  const terms: Term[] = [];
  TERM.lastIndex = 0;
  for (;;) {
    const match = TERM.exec(key);
    if (match === null) throw malformedKey(annotation, key);
    const [, text, digits, path, plus] = match;
    const steps = path?.split(/[?.[\]]+/).filter((step) => step !== '');
    if (steps?.some((step) => OUT_OF_REACH.has(step))) throw malformedKey(annotation, key);
    terms.push(steps === undefined ? () => text ?? Number(digits) : pathTerm(steps, annotation, method, hasResult));
    if (plus === undefined) return (call) => terms.map((term) => term(call));
  }
}

function pathTerm([name, ...fields]: string[], annotation: Annotation, method: Member, hasResult: boolean): Term {
  const variables = variablesOf(method, hasResult);
  const start = variables.get(name!);
  if (start === undefined || (name === 'root' && fields.length > 0 && isUnknownRootField(fields[0]!, method))) {
    throw unknownKeyVariable(annotation, start === undefined ? name! : `root.${fields[0]}`, [...variables.keys()]);
  }
  return (call) =>
    fields.reduce((value, field) => (value as Record<string, unknown> | undefined)?.[field], start(call));
}

function variablesOf(method: Member, hasResult: boolean): Map<string, Term> {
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
