import { AsyncLocalStorage } from 'node:async_hooks';
import { noCurrentProxy } from '../errors/advice-definitions.js';
import type { Method } from './stand-in.js';

/** It slows every promise, but only once a stand-in has been exposed. */
const exposed = new AsyncLocalStorage<object>();

/** Lets a bean call its own methods with their advice, where a bean file says `expose-proxy="true"`. */
export const AopContext = {
  /** The stand-in through which the innermost running call came, also after an `await`. */
  currentProxy<T extends object = object>(): T {
    const standIn = exposed.getStore();
    if (standIn === undefined) throw noCurrentProxy();
    return standIn as T;
  },
};

export function exposing(method: Method): Method {
  return function (...args) {
    return exposed.run(this, () => method.apply(this, args));
  };
}
