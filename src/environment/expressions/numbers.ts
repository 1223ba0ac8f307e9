import { ExpressionFault, expressionTooCostly } from '../../errors/expressions.js';

/** A number that Java would hold as a double. JavaScript cannot tell 7.0 from 7, but division must. */
export class Real {
  constructor(readonly value: number) {}

  toString(): string {
    return Number.isSafeInteger(this.value) ? `${this.value}.0` : String(this.value);
  }
}

export type Numeric = number | bigint | Real;
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';

const LARGEST_WHOLE = 2n ** 1024n;

const REAL_OPERATIONS: Record<ArithmeticOperator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '^': (a, b) => a ** b,
};

const WHOLE_OPERATIONS: Record<ArithmeticOperator, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '^': wholePower,
};

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof Real;
}

export function isWhole(value: unknown): value is number | bigint {
  return typeof value === 'bigint' || Number.isSafeInteger(value);
}

/** A value as the world outside the interpreter knows it. */
export function unwrap(value: unknown): unknown {
  return value instanceof Real ? value.value : value;
}

export function toNumber(value: Numeric): number {
  return Number(unwrap(value));
}

/** A number if that loses no digit. */
export function narrow(value: bigint): number | bigint {
  if (value >= LARGEST_WHOLE || value <= -LARGEST_WHOLE) throw expressionTooCostly('a number grew too large');
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** As in Java, two whole numbers give a whole number: 7 / 2 is 3. */
export function calculate(operator: ArithmeticOperator, left: Numeric, right: Numeric): Numeric {
  if (!isWhole(left) || !isWhole(right)) return new Real(REAL_OPERATIONS[operator](toNumber(left), toNumber(right)));
  if ((operator === '/' || operator === '%') && Number(right) === 0) {
    throw new ExpressionFault('it divides by zero', 'Test the divisor first.');
  }
  if (typeof left === 'number' && typeof right === 'number' && operator !== '/' && operator !== '^') {
    // Big integers are slow, and needless where no digit is lost. Adding zero turns -0 into 0.
    const result = REAL_OPERATIONS[operator](left, right) + 0;
    if (Number.isSafeInteger(result)) return result;
  }
  return narrow(WHOLE_OPERATIONS[operator](BigInt(left), BigInt(right)));
}

function wholePower(base: bigint, exponent: bigint): bigint {
  const estimate = Number(base) ** Number(exponent);
  if (!Number.isFinite(estimate)) throw expressionTooCostly('a number grew too large');
  return Math.abs(estimate) <= 1 ? BigInt(Math.trunc(estimate)) : base ** exponent;
}
