import type { Member, ProceedingJoinPoint } from 'roastery';
import type { Caches } from './caches.js';
import { cacheIsAsync } from './errors.js';
import type { Call } from './key-expression.js';
import { type DecoratorKinds, type Operation, operationsOf } from './operations.js';
import { andThen } from './shared-cache.js';

interface CachedMethod {
  readonly reads: readonly Operation[];
  readonly writes: readonly Operation[];
  /** It has no declared result, but was seen to return a promise; so must a hit. */
  returnsPromise: boolean;
}

/** The around advice of every method with a caching decorator. */
export class CachingAspect {
  readonly #methods = new WeakMap<Member, CachedMethod>();

  constructor(
    private readonly caches: Caches,
    private readonly kinds: DecoratorKinds,
  ) {}

  invoke(point: ProceedingJoinPoint): unknown {
    const method = this.#methodOf(point);
    const outcome = andThen(this.#read(point, method), (result) => this.#write(method, { args: point.args, result }));
    if (method.returnsPromise) return Promise.resolve(outcome);
    if (!(outcome instanceof Promise) || mayBeAsync(point.member)) return outcome;
    // Nobody will await it.
    outcome.catch(() => {});
    throw cacheIsAsync(point.method);
  }

  #read(point: ProceedingJoinPoint, method: CachedMethod): unknown {
    const run = (): unknown => {
      const result = point.proceed();
      method.returnsPromise ||= result instanceof Promise;
      return result;
    };
    const readThrough =
      (compute: () => unknown, { cache, key }: Operation) =>
      () =>
        this.caches.get(cache).getOrCompute(key(point), compute);
    return method.reads.reduceRight(readThrough, run)();
  }

  #write({ writes }: CachedMethod, call: Call): unknown {
    const pending = writes.map((operation) => this.#apply(operation, call)).filter((done) => done instanceof Promise);
    return pending.length === 0 ? call.result : Promise.all(pending).then(() => call.result);
  }

  #apply({ kind, cache: name, key, allEntries }: Operation, call: Call): unknown {
    const cache = this.caches.get(name);
    if (kind !== 'CacheEvict') return cache.put(key(call), { value: call.result });
    return allEntries ? cache.clear() : cache.evict(key(call));
  }

  #methodOf({ member }: ProceedingJoinPoint): CachedMethod {
    let method = this.#methods.get(member);
    if (method === undefined) {
      const operations = operationsOf(member, member.owner, this.kinds);
      // As in Spring, a method that also has @CachePut always runs.
      const alwaysRuns = operations.some(({ kind }) => kind === 'CachePut');
      const reads = alwaysRuns ? [] : operations.filter(({ kind }) => kind === 'Cacheable');
      const writes = operations.filter((operation) => !reads.includes(operation));
      this.#methods.set(member, (method = { reads, writes, returnsPromise: false }));
    }
    return method;
  }
}

function mayBeAsync({ type }: Member): boolean {
  return type.kind === 'promise' || type.kind === 'unknown';
}
