import type { Decorator } from 'roastery';

const ignore: Decorator = () => {};

/**
 * Makes `@Cacheable`, `@CachePut` and `@CacheEvict` work on the beans of this context.
 * @imports ./registrar.js#CachingRegistrar
 * @decorates class
 * @checkedBy ./checker.js#CachingChecker
 */
export function EnableCaching(): Decorator {
  return ignore;
}

/**
 * Answers from the cache if it can, and else keeps the result. The key is the arguments, or `key`: '#order.id'.
 * @decorates class, method
 * @enabledBy ./decorators.js#EnableCaching
 * @checkedBy ./checker.js#CachingChecker
 */
export function Cacheable(_cache: string, _options?: { key?: string }): Decorator {
  return ignore;
}

/**
 * Always runs the method, and keeps its result. The key may also use `#result`.
 * @decorates class, method
 * @enabledBy ./decorators.js#EnableCaching
 * @checkedBy ./checker.js#CachingChecker
 */
export function CachePut(_cache: string, _options?: { key?: string }): Decorator {
  return ignore;
}

/**
 * Removes one entry, or all, once the method has succeeded.
 * @decorates class, method
 * @enabledBy ./decorators.js#EnableCaching
 * @checkedBy ./checker.js#CachingChecker
 */
export function CacheEvict(_cache: string, _options?: { key?: string; allEntries?: boolean }): Decorator {
  return ignore;
}
