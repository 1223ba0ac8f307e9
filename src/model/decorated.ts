// Where another tool compiles the sources, roastery's decorators run. Then they note which classes have any, and no more.
import { decoratorsNotRead } from '../errors/components.js';
import type { Class } from './basics.js';
import type { Logger } from './sources.js';

const noted = new WeakMap<object, 'stereotype' | 'more'>();
/** The last class of each name for which a decorator has run. */
const lastByName = new Map<string, WeakRef<Class>>();

/** Where compilers keep the `metadata` of a class's standard decorators. */
const METADATA: symbol = Reflect.get(Symbol, 'metadata') ?? Symbol.for('Symbol.metadata');

/** `target` is a class or, for a decorator of a member, its prototype or its `metadata`. */
export function noteDecorated(target: unknown, isStereotype: boolean): void {
  if (typeof target === 'function' && 'prototype' in target) lastByName.set(target.name, new WeakRef(target as Class));
  if (Object(target) === target && !(isStereotype && noted.has(target as object)))
    noted.set(target as object, isStereotype ? 'stereotype' : 'more');
}

/** Which of roastery's decorators have run for this very class. */
export function notedDecoratorsOf(type: Class): 'stereotype' | 'more' | undefined {
  return noted.get(type.prototype) ?? noted.get(Reflect.get(type, METADATA)) ?? noted.get(type);
}

/** For a class whose source was not found. A stereotype alone says nothing that handing the class over does not. */
export function warnIfDecorated(logger: Logger, type: Class): void {
  if (notedDecoratorsOf(type) === 'more') logger.warn({}, decoratorsNotRead(type.name).message);
}

export function decoratedClassNamed(name: string): Class | undefined {
  return lastByName.get(name)?.deref();
}

export function decoratedClasses(): Class[] {
  return [...lastByName.keys()].flatMap((name) => decoratedClassNamed(name) ?? []);
}
