// The beans that the `cache` namespace can name beside a manager.

import type { Cache } from './cache-manager.js';

/** Gives the key of a call whose operation states none. Keys are equal as arguments are. */
export interface KeyGenerator {
  generate(target: object, method: string, ...args: unknown[]): unknown;
}

/** The call that caches are wanted for. */
export interface CacheInvocation {
  /** Those that the operation names. */
  readonly cacheNames: readonly string[];
  readonly target: object;
  readonly method: string;
  readonly args: readonly unknown[];
}

/** Chooses the caches of each call, in place of a manager. */
export interface CacheResolver {
  resolveCaches(invocation: CacheInvocation): Iterable<Cache>;
}

/** Is told when a cache fails. If the method returns, the call goes on, after a failed `get` as after a miss. */
export interface CacheErrorHandler {
  handleCacheGetError?(error: unknown, cache: Cache, key: string): void;
  handleCachePutError?(error: unknown, cache: Cache, key: string, value: unknown): void;
  handleCacheEvictError?(error: unknown, cache: Cache, key: string): void;
  handleCacheClearError?(error: unknown, cache: Cache): void;
}
