import { aspectNotReady } from '../errors/aspects.js';
import type { BoundAdvice } from './advice.js';
import { hotMethod } from './hot-method.js';
import type { Step } from './join-points.js';
import { type Method, methodFor, type MethodSupplier, TARGET } from './stand-in.js';
import { type AdvisedMethod, adviceStep, methodStep, promising } from './steps.js';

// Early, before V8 starts to take notes at the call site: once it has seen two functions there, it inlines neither.
const CALLS_UNTIL_HOT = 2;

/** Supplies one method of a stand-in: built at its first call, and replaced by generated code once it is hot. */
export function methodSupplier(
  advice: readonly BoundAdvice[],
  known: Omit<AdvisedMethod, 'member'>,
  findMember: () => AdvisedMethod['member'],
  mayResolveToTarget: boolean,
): MethodSupplier {
  const finish = (entry: Method): Method => (mayResolveToTarget ? resolvingToStandIn(entry) : entry);
  return (replace) => {
    let chain: Step | undefined;
    let method: AdvisedMethod | undefined;
    let calls = 0;
    const step: Step = (target, beanName, args) => {
      method ??= { ...known, member: findMember() };
      const unready = chain === undefined ? advice.find(({ bean }) => bean.order() === undefined) : undefined;
      if (unready !== undefined) {
        if (!method.isAsync) throw aspectNotReady(unready.bean.name, method.member.name, unready.location);
        return unready.bean.fetchAsync().then(() => step(target, beanName, args));
      }
      const hot = ++calls === CALLS_UNTIL_HOT ? hotMethod(outermostFirst(advice), method, args.length) : undefined;
      if (hot !== undefined) replace(finish(hot));
      return (chain ??= chainOf(advice, method))(target, beanName, args);
    };
    return finish(methodFor(known.isAsync ? promising(step) : step));
  };
}

function chainOf(advice: readonly BoundAdvice[], method: AdvisedMethod): Step {
  return outermostFirst(advice).reduceRight(
    (next, outer) => adviceStep(outer, method, next),
    methodStep(method.member.name),
  );
}

/** The sort is stable, so aspects of one order, and the advice within each, stay as they were found. */
function outermostFirst(advice: readonly BoundAdvice[]): BoundAdvice[] {
  return advice.toSorted((a, b) => Math.sign(a.bean.order()! - b.bean.order()!) || 0);
}

/** What `methodFor` does for a returned `this`, for an async method. */
function resolvingToStandIn(entry: Method): Method {
  return function (...args) {
    const result = entry.apply(this, args);
    return result instanceof Promise ? result.then((value) => (value === this[TARGET] ? this : value)) : result;
  };
}
