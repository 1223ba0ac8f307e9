import { ContainerError } from '../../errors/container-error.js';
import { ExpressionFault } from '../../errors/expressions.js';
import { didYouMean } from '../../errors/suggest.js';
import { capitalize, isPlainObject } from '../plain-objects.js';
import { isForbiddenName } from '../property-path.js';
import { checkedIndex, javaMethodOf } from './java-methods.js';
import { JavaType } from './java-types.js';
import { unwrap } from './numbers.js';
import type { ExpressionScope } from './scope.js';
import { asText, bounded, isCollection, kindOf } from './values.js';

/** What `findProperty` gives for a property that does not exist. */
export const ABSENT = Symbol('absent');

/** These would compile their argument as a regular expression, with no limit on its time. */
const UNGUARDED_STRING_METHODS = new Set(['match', 'matchAll', 'search']);

export function allowedName(name: string): string {
  if (!isForbiddenName(name)) return name;
  throw new ExpressionFault(`it reaches for '${name}', which is never allowed`, 'Use a member of the object itself.');
}

export function readProperty(target: unknown, name: string, scope: ExpressionScope): unknown {
  const value = findProperty(target, name, scope);
  if (value === ABSENT) throw noSuchMember(target, 'property', name);
  return value;
}

/** By `getName()` or `isName()` if there is one, as in Spring; else the property itself, or the entry of a map. */
export function findProperty(target: unknown, name: string, scope: ExpressionScope): unknown {
  allowedName(name);
  if (target instanceof JavaType) return target.staticNamed(name);
  if (target === scope.environment) return scope.environment.getProperty(name) ?? null;
  const entry: unknown = target instanceof Map ? target.get(name) : undefined;
  if (entry !== undefined) return entry;

  const object = Object(unwrap(target)) as Record<string, unknown>;
  for (const getter of [`get${capitalize(name)}`, `is${capitalize(name)}`]) {
    const method = object[getter];
    if (typeof method === 'function' && method.length === 0) return runUserCode(getter, () => method.call(object));
  }
  if (name in object) return runUserCode(name, () => object[name]);
  if (name === 'empty' && javaMethodOf(target, 'isEmpty')) return callMethod(target, 'isEmpty', []);
  return scope.declaresField?.(object, name) ? null : ABSENT;
}

export function readIndex(target: unknown, index: unknown, scope: ExpressionScope): unknown {
  if (target instanceof Map) return target.get(unwrap(index)) ?? null;
  if (typeof target === 'string' || Array.isArray(target)) return target[checkedIndex(index, target.length)];
  if (isCollection(target)) return readIndex([...target], index, scope);
  const name = allowedName(asText(index));
  if (isPlainObject(target)) return Object.hasOwn(target, name) ? target[name] : null;
  return readProperty(target, name, scope);
}

export function callMethod(target: unknown, name: string, args: unknown[]): unknown {
  if (target instanceof JavaType) {
    const method = target.staticNamed(name);
    if (typeof method !== 'function') throw noSuchMember(target, 'method', name);
    return bounded(method(...args));
  }
  const receiver = unwrap(target);
  const own: unknown = (receiver as Record<string, unknown>)[name];
  if (typeof own === 'function' && !isBuiltInMethod(receiver, name, own)) {
    return runUserCode(name, () => Reflect.apply(own, receiver, args.map(unwrap)), '()');
  }
  const java = javaMethodOf(target, name);
  if (java !== undefined) return bounded(java(args));
  if (typeof own !== 'function' || UNGUARDED_STRING_METHODS.has(name)) throw noSuchMember(target, 'method', name);
  try {
    return bounded(Reflect.apply(own, receiver, args.map(unwrap)));
  } catch (error) {
    if (error instanceof ContainerError) throw error;
    throw new ExpressionFault(`${name}() of ${kindOf(target)} refused its arguments`, 'Correct them.');
  }
}

export function construct(type: unknown, name: string, args: unknown[]): unknown {
  if (type instanceof JavaType && type.parts.create) return type.parts.create(...args);
  if (typeof type === 'function') return runUserCode(`new ${name}()`, () => Reflect.construct(type, args.map(unwrap)));
  throw new ExpressionFault(`${name} cannot be constructed`, 'Name a class.');
}

/** Whether JavaScript itself gave the value this method. Where Java has one of that name, it takes precedence. */
function isBuiltInMethod(receiver: unknown, name: string, method: unknown): boolean {
  if (typeof receiver !== 'object' && typeof receiver !== 'function') return true;
  const builtIn =
    receiver instanceof Array ? Array : receiver instanceof Set ? Set : receiver instanceof Map ? Map : Object;
  return name in builtIn.prototype && Reflect.get(builtIn.prototype, name, receiver) === method;
}

function runUserCode(what: string, work: () => unknown, suffix = ''): unknown {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof ContainerError) throw cause;
    throw new ExpressionFault(`${what}${suffix} threw`, 'Mend the code that threw; its error is the cause.', { cause });
  }
}

function noSuchMember(target: unknown, kind: 'property' | 'method', name: string): ExpressionFault {
  const isRecord = typeof target === 'object' && target !== null && !isCollection(target);
  const names = isRecord
    ? [...Object.keys(target), ...Object.getOwnPropertyNames(Object.getPrototypeOf(target) ?? {})]
    : [];
  return new ExpressionFault(
    `${kindOf(target)} has no ${kind} '${name}'`,
    `${didYouMean(name, names)}Name a ${kind} that it has.`,
  );
}
