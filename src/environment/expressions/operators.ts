import { ExpressionFault } from '../../errors/expressions.js';
import { isInstanceOf } from './java-types.js';
import { type ArithmeticOperator, calculate, isNumeric, isWhole } from './numbers.js';
import { matchesWhole } from './patterns.js';
import type { BinaryOperator } from './syntax.js';
import { areEqual, asBoolean, asText, bounded, checkLength, compare, kindOf } from './values.js';

export function applyUnary(operator: '!' | '-' | '+', operand: unknown): unknown {
  if (operator === '!') return !asBoolean(operand);
  if (isNumeric(operand)) return calculate(operator, 0, operand);
  throw new ExpressionFault(`${operator} does not apply to ${kindOf(operand)}`, 'Give it a number.');
}

/** `right` is a function, because `and` and `or` may not need it. */
export function applyBinary(operator: BinaryOperator, left: unknown, right: () => unknown): unknown {
  switch (operator) {
    case 'and':
      return asBoolean(left) && asBoolean(right());
    case 'or':
      return asBoolean(left) || asBoolean(right());
    case '==':
      return isSame(left, right());
    case '!=':
      return !isSame(left, right());
    case '<':
      return compare(left, right()) < 0;
    case '<=':
      return compare(left, right()) <= 0;
    case '>':
      return compare(left, right()) > 0;
    case '>=':
      return compare(left, right()) >= 0;
    case 'matches':
      return matches(left, right());
    case 'between':
      return isBetween(left, right());
    case 'instanceof':
      return isInstanceOf(left, right());
    default:
      return applyArithmetic(operator, left, right());
  }
}

/** Unlike `equals`, the operator also holds for objects of one family that compare as equal. */
function isSame(left: unknown, right: unknown): boolean {
  if (areEqual(left, right)) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || left === null || right === null) return false;
  return shareComparison(left, right) && compare(left, right) === 0;
}

/** Whether a class that both belong to has `compareTo`. */
function shareComparison(left: object, right: object): boolean {
  let shared = Object.getPrototypeOf(left) as object | null;
  while (shared !== null && !Object.prototype.isPrototypeOf.call(shared, right))
    shared = Object.getPrototypeOf(shared) as object | null;
  return shared !== null && 'compareTo' in shared;
}

function applyArithmetic(operator: ArithmeticOperator, left: unknown, right: unknown): unknown {
  if (isNumeric(left) && isNumeric(right)) return calculate(operator, left, right);
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string')) {
    return bounded(asText(left) + asText(right));
  }
  if (operator === '*' && typeof left === 'string' && isWhole(right)) {
    checkLength(left.length * Number(right));
    return left.repeat(Math.max(0, Number(right)));
  }
  throw mismatchedOperands(operator, left, right, 'Give it two numbers.');
}

function matches(text: unknown, pattern: unknown): boolean {
  if (text != null && typeof pattern === 'string') return matchesWhole(asText(text), pattern);
  throw mismatchedOperands('matches', text, pattern, 'Give it text and a regular expression in quotes.');
}

function isBetween(value: unknown, range: unknown): boolean {
  if (Array.isArray(range) && range.length === 2) return compare(value, range[0]) >= 0 && compare(value, range[1]) <= 0;
  throw mismatchedOperands('between', value, range, 'Write the range as {low, high}.');
}

function mismatchedOperands(operator: string, left: unknown, right: unknown, fix: string): ExpressionFault {
  return new ExpressionFault(`${operator} does not apply to ${kindOf(left)} and ${kindOf(right)}`, fix);
}
