// jest runs each test file in a context of its own, with its own globals and its own module system.

import Module from 'node:module';

export const isInJest: boolean = Symbol.for('jest-native-promise') in globalThis;

/** The test file that this context was made for. */
export function jestTestFile(): string | undefined {
  const matchers = Reflect.get(globalThis, Symbol.for('$$jest-matchers-object')) as
    | { state?: { testPath?: string } }
    | undefined;
  return isInJest ? matchers?.state?.testPath : undefined;
}

/** The `require` that a module in this file would have: under jest, jest's. */
export function requireFrom(file: string): NodeJS.Require {
  return Module.createRequire(file);
}

/** Node's own, even under jest, whose `Module` is a subclass of Node's. */
export function nodeRequireFrom(file: string): NodeJS.Require {
  return (isInJest ? (Object.getPrototypeOf(Module) as typeof Module) : Module).createRequire(file);
}
