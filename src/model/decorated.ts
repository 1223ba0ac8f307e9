// Where another tool compiles the sources, roastery's decorators run. Then they note which classes have any, and no more.
import type { Class } from './basics.js';

const noted = new WeakMap<object, 'stereotype' | 'more'>();

/** `target` is a class or, for a legacy decorator of a member, its prototype. */
export function noteDecorated(target: unknown, isStereotype: boolean): void {
  if (Object(target) === target && !(isStereotype && noted.has(target as object)))
    noted.set(target as object, isStereotype ? 'stereotype' : 'more');
}

/** Which of roastery's decorators have run for this very class. */
export function notedDecoratorsOf(type: Class): 'stereotype' | 'more' | undefined {
  return noted.get(type.prototype) ?? noted.get(type);
}
