// Where another tool compiles the sources, roastery's decorators run. Then they note which classes have any, and no more.
import type { Class } from './basics.js';

const noted = new WeakMap<object, 'stereotype' | 'more'>();
/** The last class of each name for which a decorator has run. */
const lastByName = new Map<string, WeakRef<Class>>();

/** `target` is a class or, for a legacy decorator of a member, its prototype. */
export function noteDecorated(target: unknown, isStereotype: boolean): void {
  if (typeof target === 'function' && 'prototype' in target) lastByName.set(target.name, new WeakRef(target as Class));
  if (Object(target) === target && !(isStereotype && noted.has(target as object)))
    noted.set(target as object, isStereotype ? 'stereotype' : 'more');
}

/** Which of roastery's decorators have run for this very class. */
export function notedDecoratorsOf(type: Class): 'stereotype' | 'more' | undefined {
  return noted.get(type.prototype) ?? noted.get(type);
}

export function decoratedClassNamed(name: string): Class | undefined {
  return lastByName.get(name)?.deref();
}

export function decoratedClasses(): Class[] {
  return [...lastByName.keys()].flatMap((name) => decoratedClassNamed(name) ?? []);
}
