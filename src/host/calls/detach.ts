import { types } from 'node:util';

/** Beyond this many objects, the platform's clone is as quick. */
const MOST_COPIED_BY_HAND = 32;
const NEEDS_CLONE = Symbol('needs a real clone');

/**
 * A copy that later changes to `value` cannot reach; throws if it cannot be cloned. Whatever waits for a batch is
 * detached first, so that it arrives as it was, shares nothing with its neighbours, and cannot make them fail.
 */
export function detach<T>(value: T, clone: (value: T) => T): T {
  // structuredClone costs more than all the rest of a batched call, and most values are small trees of plain data.
  const copy = copyPlain(value, []);
  return copy === NEEDS_CLONE ? clone(value) : (copy as T);
}

function copyPlain(value: unknown, seen: object[]): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return NEEDS_CLONE;
  if (typeof value !== 'object' || value === null) return value;
  if (seen.length === MOST_COPIED_BY_HAND || seen.includes(value) || types.isProxy(value)) return NEEDS_CLONE;
  seen.push(value);

  const isArray = Array.isArray(value);
  if (!isArray && Object.getPrototypeOf(value) !== Object.prototype) return NEEDS_CLONE;
  if (isArray && value.length > MOST_COPIED_BY_HAND) return NEEDS_CLONE;
  const copy = (isArray ? value.slice() : {}) as Record<string, unknown>;
  for (const key of Object.keys(value)) {
    const part = copyPlain((value as Record<string, unknown>)[key], seen);
    if (part === NEEDS_CLONE || key === '__proto__') return NEEDS_CLONE;
    copy[key] = part;
  }
  return copy;
}
