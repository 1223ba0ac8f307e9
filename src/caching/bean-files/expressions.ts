import type { Member } from 'roastery';
import { nullKey, type Place, unknownKeyVariable } from '../errors.js';
import { type Call, isSimpleKey, parseKey, variablesOf } from '../key-expression.js';

/** An expression of Spring's language, which the core has parsed. */
export interface Expression {
  /** The names of the `#variables` in it. */
  readonly variables: readonly string[];
  evaluate(scope: unknown, root: object, valueOf: (variable: string) => unknown): unknown;
  /** Evaluates it as a condition. */
  test(scope: unknown, root: object, valueOf: (variable: string) => unknown): boolean;
}

/** What the core lends of its expression language, which is not public. */
export interface Expressions {
  compile(text: string): Expression;
  /** A value for a definition. It gives the scope, in which an expression finds the beans of its context. */
  readonly scope: unknown;
}

/** Where an expression is evaluated. */
export interface Setting extends Place {
  readonly method: Member;
  readonly cacheNames: readonly string[];
  readonly scope: unknown;
  readonly hasResult: boolean;
}

/** One pattern may select methods with fewer parameters than others. */
const POSITION = /^[ap]\d+$/;

export function conditionOf(expression: Expression, setting: Setting): (call: Call) => boolean {
  const inputsOf = bind(expression, setting);
  return (call) => expression.test(setting.scope, ...inputsOf(call));
}

/** A key that a decorator could have is read as that would be, so both find the same entries. */
export function keyValuesOf(key: string, expression: Expression, setting: Setting): (call: Call) => unknown[] {
  if (isSimpleKey(key, setting.method, setting.hasResult))
    return parseKey(key, setting, setting.method, setting.hasResult);
  const inputsOf = bind(expression, setting);
  return (call) => {
    const value = expression.evaluate(setting.scope, ...inputsOf(call));
    if (value == null) throw nullKey(setting, key);
    return [value];
  };
}

function bind(expression: Expression, setting: Setting): (call: Call) => [object, (variable: string) => unknown] {
  const { method, hasResult } = setting;
  const variables = variablesOf(method, hasResult);
  const unknown = expression.variables.find((name) => !variables.has(name) && !POSITION.test(name));
  if (unknown !== undefined) throw unknownKeyVariable(setting, unknown, [...variables.keys()]);
  const caches = setting.cacheNames.map((name) => ({ name }));
  return (call) => {
    const { target, args } = call;
    const root = {
      methodName: method.name,
      method: { name: method.name },
      target,
      targetClass: target.constructor,
      args,
      caches,
    };
    return [root, (name) => (name === 'root' ? root : (variables.get(name)?.(call) ?? null))];
  };
}
