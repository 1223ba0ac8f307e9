import { NONE, type Remote } from '../../model/basics.js';
import { isReachable } from './invoke.js';

export type CallMethod = (method: string, args: unknown[]) => Promise<unknown>;

/**
 * The async face of a bean elsewhere. Unlike comlink's proxy it can be awaited, printed and logged without a message
 * being sent. It has every method but those that are `withheld`.
 */
export function remoteFacade<T>(bean: string, call: CallMethod, withheld: readonly string[] = NONE): Remote<T> {
  const face: Record<string | symbol, unknown> = { [Symbol.toStringTag]: `Remote ${bean}` };
  for (const method of withheld) face[method] = undefined;
  return new Proxy(face, {
    get(target, key) {
      if (key in target || typeof key === 'symbol' || key === 'toJSON' || !isReachable(key)) return target[key];
      return (target[key] = (...args: unknown[]) => call(key, args));
    },
  }) as Remote<T>;
}
