// Where another tool compiles the sources, roastery's decorators run. Then they note which classes have any, and no more.
import type { Class } from './basics.js';

const noted = new WeakMap<object, 'stereotype' | 'more'>();
/** The last class of each name that was given a stereotype. */
const stereotyped = new Map<string, WeakRef<Class>>();

/** `target` is a class or, for a legacy decorator of a member, its prototype. */
export function noteDecorated(target: unknown, isStereotype: boolean): void {
  if (isStereotype && typeof target === 'function') stereotyped.set(target.name, new WeakRef(target as Class));
  if (Object(target) === target && !(isStereotype && noted.has(target as object)))
    noted.set(target as object, isStereotype ? 'stereotype' : 'more');
}

/** Which of roastery's decorators have run for this very class. */
export function notedDecoratorsOf(type: Class): 'stereotype' | 'more' | undefined {
  return noted.get(type.prototype) ?? noted.get(type);
}

export function decoratedClassNamed(name: string): Class | undefined {
  return stereotyped.get(name)?.deref();
}

export function decoratedClasses(): Class[] {
  return [...stereotyped.keys()].flatMap((name) => decoratedClassNamed(name) ?? []);
}
