// A symbol that a module keeps to itself can be had only from the prototype, whose keys are in the order of the source.

import { computedMethodNotFound } from '../../errors/ignored.js';
import type { Class } from '../../model/basics.js';
import type { MethodKey } from '../resolution/class-profile.js';
import type { Workshop } from './workshop.js';

/** Undefined, after a warning, if the bean's class is not as its source shows it. */
export function keyOn(bean: unknown, method: MethodKey, { logger }: Workshop): string | symbol | undefined {
  if (typeof method === 'string') return method;
  const { name, known, position, count, depth } = method;
  // A decorator may have put a subclass in the place of the class.
  for (const prototype of prototypesOf((bean as object).constructor as Class).slice(depth)) {
    const keys = Reflect.ownKeys(prototype).filter((key) => !known.includes(key as string));
    // Strings are listed before symbols, so a mixture has lost its order.
    if (keys.length === count && keys.every((key) => typeof key === typeof keys[0])) return keys[position];
  }
  logger.warn({}, computedMethodNotFound(name, (bean as object).constructor.name).message);
  return undefined;
}

function prototypesOf(type: Class): object[] {
  const prototypes: object[] = [];
  for (let level = type.prototype; level !== null; level = Object.getPrototypeOf(level)) prototypes.push(level);
  return prototypes;
}
