import { ContainerError } from '../../errors/container-error.js';
import { noSuchMethod } from '../../errors/hosting.js';
import type { BeanFactory } from '../../model/container.js';

/** Calls a method of a bean for another thread. It stays synchronous if it can, so that calls start in their order. */
export function invokeBean(factory: BeanFactory, name: string, method: string, args: unknown[]): unknown {
  let bean: unknown;
  try {
    bean = factory.getBean(name);
  } catch (error) {
    if (!(error instanceof ContainerError && error.code === 'BEAN_IS_ASYNC')) throw error;
    return factory.getBeanAsync(name).then((made) => invokeMethod(made, name, method, args));
  }
  return invokeMethod(bean, name, method, args);
}

function invokeMethod(bean: unknown, name: string, method: string, args: unknown[]): unknown {
  const member = isReachable(method) ? (bean as Record<string, unknown> | null | undefined)?.[method] : undefined;
  if (typeof member !== 'function') throw noSuchMethod({ bean: name, method }, namesOfMethods(bean));
  return Reflect.apply(member, bean, args);
}

/** What every object has, `constructor` and `__proto__` among it, is no part of a bean's face. */
export function isReachable(method: string): boolean {
  return !(method in Object.prototype) && method !== 'then';
}

function* namesOfMethods(bean: unknown): Iterable<string> {
  for (let level = Object(bean); level !== null; level = Object.getPrototypeOf(level)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (typeof value === 'function' && isReachable(name)) yield name;
    }
  }
}
