import { aspectNotReady } from '../errors/aspects.js';
import type { BoundAdvice } from './advice.js';
import { hotMethod } from './hot-method.js';
import { methodStep, promising, type Step } from './join-points.js';
import { type Method, methodFor, type MethodSupplier, resolvingToStandIn } from './stand-in.js';
import { type AdvisedMethod, adviceStep } from './steps.js';

// Early, before V8 starts to take notes at the call site: once it has seen two functions there, it inlines neither.
const CALLS_UNTIL_HOT = 2;

/** What is known of a method without linking its class. */
export type KnownMethod = Omit<AdvisedMethod, 'member' | 'subject'>;

/** Supplies one method of a stand-in: built at its first call, and replaced by generated code once it is hot. */
export function methodSupplier(
  advice: readonly BoundAdvice[],
  known: KnownMethod,
  link: () => Pick<AdvisedMethod, 'member' | 'subject'>,
  mayResolveToTarget: boolean,
): MethodSupplier {
  const finish = (entry: Method): Method => (mayResolveToTarget ? resolvingToStandIn(entry) : entry);
  return (replace) => {
    let calls = 0;
    const onCall = (method: AdvisedMethod, arity: number): void => {
      const hot = ++calls === CALLS_UNTIL_HOT ? hotMethod(outermostFirst(advice), method, arity) : undefined;
      if (hot !== undefined) replace(finish(hot));
    };
    return finish(methodFor(advisedStep(advice, known, link, onCall)));
  };
}

/** A method with all its advice. It is put together at the first call, since an aspect may have to be made to tell its order. */
export function advisedStep(
  advice: readonly BoundAdvice[],
  known: KnownMethod,
  link: () => Pick<AdvisedMethod, 'member' | 'subject'>,
  onCall?: (method: AdvisedMethod, arity: number) => void,
): Step {
  let chain: Step | undefined;
  let method: AdvisedMethod | undefined;
  const step: Step = (target, beanName, args) => {
    method ??= { ...known, ...link() };
    const unready = chain === undefined ? advice.find(({ bean }) => bean.order() === undefined) : undefined;
    if (unready !== undefined) {
      if (!method.isAsync) throw aspectNotReady(unready.bean.name, method.member.name, unready.location);
      return unready.bean.fetchAsync().then(() => step(target, beanName, args));
    }
    onCall?.(method, args.length);
    return (chain ??= chainOf(advice, method))(target, beanName, args);
  };
  return known.isAsync ? promising(step) : step;
}

function chainOf(advice: readonly BoundAdvice[], method: AdvisedMethod): Step {
  return outermostFirst(advice).reduceRight(
    (next, outer) => adviceStep(outer, method, next),
    method.last ?? methodStep(method.member.name),
  );
}

/** The sort is stable, so aspects of one order, and the advice within each, stay as they were found. */
function outermostFirst(advice: readonly BoundAdvice[]): BoundAdvice[] {
  return advice.toSorted((a, b) => Math.sign(a.bean.order()! - b.bean.order()!) || 0);
}
