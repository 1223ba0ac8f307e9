// The operators that a constant may use. They are typed for numbers, and do to other primitives what JavaScript does.

export const UNARY_OPERATORS = new Map<string, (operand: number) => unknown>([
  ['-', (a) => -a],
  ['+', (a) => Number(a)],
  ['~', (a) => ~a],
  ['!', (a) => !a],
  ['void', () => undefined],
]);

export const BINARY_OPERATORS = new Map<string, (left: number, right: number) => unknown>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['%', (a, b) => a % b],
  ['**', (a, b) => a ** b],
  ['<<', (a, b) => a << b],
  ['>>', (a, b) => a >> b],
  ['>>>', (a, b) => a >>> b],
  ['|', (a, b) => a | b],
  ['&', (a, b) => a & b],
  ['^', (a, b) => a ^ b],
  ['===', (a, b) => a === b],
  ['!==', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['<=', (a, b) => a <= b],
  ['>', (a, b) => a > b],
  ['>=', (a, b) => a >= b],
]);
