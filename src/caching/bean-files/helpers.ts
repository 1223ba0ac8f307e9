// Spring's defaults, for the files that name them.

import type { Cache, CacheManager } from '../cache-manager.js';
import type { CacheErrorHandler, CacheInvocation, CacheResolver, KeyGenerator } from '../collaborators.js';

export class SimpleKeyGenerator implements KeyGenerator {
  generate(_target: object, _method: string, ...args: unknown[]): unknown {
    return args.length === 1 ? args[0] : args;
  }
}

/** With `cacheNames` it stands in for NamedCacheResolver. */
export class SimpleCacheResolver implements CacheResolver {
  cacheManager: CacheManager;
  cacheNames: string[] | undefined;

  constructor();
  constructor(cacheManager: CacheManager);
  constructor(cacheManager: CacheManager, cacheNames: string[]);
  constructor(cacheManager?: CacheManager, cacheNames?: string[]) {
    this.cacheManager = cacheManager!;
    this.cacheNames = cacheNames;
  }

  resolveCaches({ cacheNames }: CacheInvocation): Cache[] {
    return (this.cacheNames ?? cacheNames).map((name) => this.cacheManager.getCache(name));
  }
}

/** It has no method, so every failure reaches the caller. */
export class SimpleCacheErrorHandler implements CacheErrorHandler {}
