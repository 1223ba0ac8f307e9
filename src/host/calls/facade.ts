import type { Remote } from '../../model/basics.js';
import { isReachable } from './invoke.js';

export type CallMethod = (method: string, args: unknown[]) => Promise<unknown>;

/**
 * The async face of a bean elsewhere. Unlike comlink's proxy it can be awaited, printed and logged without a message
 * being sent. The members of `local` are answered here.
 */
export function remoteFacade<T>(bean: string, call: CallMethod, local?: object): Remote<T> {
  const face: Record<string | symbol, unknown> = { [Symbol.toStringTag]: `Remote ${bean}`, ...local };
  return new Proxy(face, {
    get(target, key) {
      if (key in target || typeof key === 'symbol' || key === 'toJSON' || !isReachable(key)) return target[key];
      return (target[key] = (...args: unknown[]) => call(key, args));
    },
  }) as Remote<T>;
}
