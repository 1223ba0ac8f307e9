import type { InheritedMember, Member, ProceedingJoinPoint } from 'roastery';
import { cacheIsAsync } from './errors.js';
import type { Call } from './key-expression.js';
import type { Operation } from './operations.js';
import { andThen } from './shared-cache.js';

/** The operations of one call, by when they act. */
interface Stages {
  readonly before: readonly Operation[];
  readonly reads: readonly Operation[];
  readonly writes: readonly Operation[];
}

interface CachedMethod {
  readonly operations: readonly Operation[];
  /** Undefined if they depend on a condition. */
  readonly stages: Stages | undefined;
  /** It has no declared result, but was seen to return a promise; so must a hit. */
  returnsPromise: boolean;
}

/** The around advice of every method that has caching operations, from its decorators or from a bean file. */
export class CachingAspect {
  readonly #methods = new WeakMap<Member, CachedMethod>();

  constructor(private readonly operationsOf: (method: InheritedMember) => Operation[]) {}

  invoke(point: ProceedingJoinPoint): unknown {
    const method = this.#methodOf(point);
    const { before, reads, writes } =
      method.stages ?? stagesOf(method.operations.filter((it) => appliesAtFirst(it, point)));
    const { target, args } = point;
    const outcome = andThen(
      before.length === 0
        ? read(reads, point, method)
        : andThen(write(before, point), () => read(reads, point, method)),
      (result) => (writes.length === 0 ? result : write(writes, { target, args, result })),
    );
    if (method.returnsPromise) return Promise.resolve(outcome);
    if (!(outcome instanceof Promise) || mayBeAsync(point.member)) return outcome;
    // Nobody will await it.
    outcome.catch(() => {});
    throw cacheIsAsync(point.method);
  }

  #methodOf({ member }: ProceedingJoinPoint): CachedMethod {
    let method = this.#methods.get(member);
    if (method === undefined) {
      const operations = this.operationsOf(member);
      const stages = operations.some(({ condition }) => condition !== undefined) ? undefined : stagesOf(operations);
      this.#methods.set(member, (method = { operations, stages, returnsPromise: false }));
    }
    return method;
  }
}

function appliesAtFirst({ condition }: Operation, call: Call): boolean {
  return condition === undefined || condition.needsResult || condition.holds(call);
}

function stagesOf(operations: readonly Operation[]): Stages {
  // As in Spring, a method that also has @CachePut always runs.
  const alwaysRuns = operations.some(({ kind }) => kind === 'CachePut');
  const reads = alwaysRuns ? [] : operations.filter(({ kind }) => kind === 'Cacheable');
  const before = operations.filter(({ beforeInvocation }) => beforeInvocation);
  return { before, reads, writes: operations.filter((it) => !reads.includes(it) && !before.includes(it)) };
}

function read(reads: readonly Operation[], point: ProceedingJoinPoint, method: CachedMethod): unknown {
  const run = (): unknown => {
    const result = point.proceed();
    method.returnsPromise ||= result instanceof Promise;
    return result;
  };
  const readThrough =
    (compute: () => unknown, { caches, key, unless }: Operation) =>
    (): unknown => {
      const text = key(point);
      const isKept = unless && ((result: unknown) => !unless({ target: point.target, args: point.args, result }));
      return caches(point).reduceRight((inner, cache) => () => cache.getOrCompute(text, inner, isKept), compute)();
    };
  return reads.reduceRight(readThrough, run)();
}

function write(writes: readonly Operation[], call: Call): unknown {
  const pending = writes.flatMap((operation) => apply(operation, call)).filter((done) => done instanceof Promise);
  return pending.length === 0 ? call.result : Promise.all(pending).then(() => call.result);
}

function apply({ kind, caches, key, allEntries, condition, unless }: Operation, call: Call): unknown[] {
  if ((condition?.needsResult && !condition.holds(call)) || unless?.(call)) return [];
  return caches(call).map((cache) => {
    if (kind !== 'CacheEvict') return cache.put(key(call), { value: call.result });
    return allEntries ? cache.clear() : cache.evict(key(call));
  });
}

function mayBeAsync({ type }: Member): boolean {
  return type.kind === 'promise' || type.kind === 'unknown';
}
