const specimens: object[] = [];

/**
 * Keeps an empty instance of a class whose objects all die young. A full collection that finds none alive makes V8
 * forget their shape, and throw away all the optimised code that has seen one.
 */
export function keepShape(specimen: object): void {
  specimens.push(specimen);
}

/** An argument for the constructor of a specimen, which is never used. */
export const BLANK = undefined as never;
