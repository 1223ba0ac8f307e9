import { ContainerError } from './container-error.js';
import { messageOf } from './format.js';
import { quote } from './properties.js';

const SYNTAX_FIX = "Correct it by docs/expressions.md. To keep #{ as text, write #{'#{'}.";

/** What the parser and the interpreter throw. They know no context, so `evaluateText` makes the `ContainerError`. */
export class ExpressionFault extends Error {
  /** `problem` names types and members, never values. A `cause` is what the user's own code threw. */
  constructor(
    problem: string,
    readonly fix: string = SYNTAX_FIX,
    options?: ErrorOptions,
  ) {
    super(problem, options);
  }
}

const UNKNOWN_NAME_FIXES = {
  bean: 'Define the bean, or put quotes around what is meant as text.',
  type: 'Write a dotted name, or a reference such as T(./till.ts#Till).',
};

export function unknownName(kind: 'bean' | 'type', name: string): ExpressionFault {
  return new ExpressionFault(`there is no ${kind} '${name}'`, UNKNOWN_NAME_FIXES[kind]);
}

/** `text` is undefined where it holds a secret, of which the fault may quote a part. */
export function expressionFailed(text: string | undefined, fault: ExpressionFault): ContainerError {
  const subject =
    text === undefined ? 'An expression in a value that looks like a secret' : `The expression ${quote(text)}`;
  if ('cause' in fault) {
    const detail = text === undefined ? 'code that it called threw' : `${fault.message}: ${messageOf(fault.cause)}`;
    return new ContainerError(
      { code: 'BEAN_CREATION_FAILED', summary: `${subject} failed, because ${detail}`, fix: fault.fix },
      { cause: fault.cause },
    );
  }
  return new ContainerError({
    code: 'INVALID_EXPRESSION',
    summary: text === undefined ? `${subject} is invalid.` : `${subject} is invalid: ${fault.message}.`,
    fix:
      text === undefined
        ? 'Correct it, or pass the secret as an environment variable, which is never evaluated.'
        : fault.fix,
  });
}

export function expressionTooCostly(what: string): ContainerError {
  return new ContainerError({
    code: 'LIMIT_EXCEEDED',
    summary: `An expression was stopped, because ${what}.`,
    fix: 'Simplify it, or move the work into a method of a bean.',
  });
}
