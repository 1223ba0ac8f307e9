import { createContext, Script } from 'node:vm';
import { ContainerError } from '../../errors/container-error.js';
import { ExpressionFault, expressionTooCostly } from '../../errors/expressions.js';
import { toRegExp } from '../regular-expressions.js';

const TIME_LIMIT_MS = 500;
const REPETITION = /[*+?{|]/;

let watched: { script: Script; context: { work?: (() => unknown) | undefined } } | undefined;

/** Runs `use` with a compiled pattern. One that backtracks without end is stopped, since its input may be anyone's. */
export function withPattern<T>(
  pattern: string,
  options: Parameters<typeof toRegExp>[1],
  use: (compiled: RegExp) => T,
): T {
  const compiled = toRegExp(pattern, options);
  if (compiled === undefined) {
    throw new ExpressionFault(
      'a regular expression in it is malformed',
      "Write it in JavaScript's syntax, without slashes.",
    );
  }
  return REPETITION.test(pattern) ? withinTimeLimit(() => use(compiled)) : use(compiled);
}

export function matchesWhole(text: string, pattern: string): boolean {
  return withPattern(pattern, { whole: true }, (compiled) => compiled.test(text));
}

/** The time limit of a script is the only thing that can interrupt a regular expression. */
function withinTimeLimit<T>(work: () => T): T {
  const { script, context } = (watched ??= { script: new Script('work()'), context: createContext({}) });
  context.work = work;
  try {
    return script.runInContext(context, { timeout: TIME_LIMIT_MS }) as T;
  } catch (error) {
    throw error instanceof ContainerError ? error : expressionTooCostly('a regular expression in it took too long');
  } finally {
    context.work = undefined;
  }
}
