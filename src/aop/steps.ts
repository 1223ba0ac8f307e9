import { aspectNotReady, unknownAdviceMethod } from '../errors/aspects.js';
import type { JoinPoint } from '../model/aspects.js';
import { NONE } from '../model/basics.js';
import { partsOf } from '../model/likeness.js';
import type { InheritedMember } from '../model/substitution.js';
import type { TypeIndex } from '../model/sources.js';
import { awaitedType } from '../model/types.js';
import type { BoundAdvice } from './advice.js';
import { joinPoint, type Methods, ProceedingPoint, type Step } from './join-points.js';
import { fitsOutcome } from './outcome-filter.js';
import type { Subject } from './pointcut/subject.js';
import { isAlwaysOf } from './pointcut/value-tests.js';

export interface AdvisedMethod {
  readonly member: InheritedMember;
  /** It is known to return a promise, so it can wait for its advice. */
  readonly isAsync: boolean;
  readonly types: TypeIndex;
  readonly subject: Subject;
  /** What the advice leads to, if that is not the target's method of this name. */
  readonly last?: Step | undefined;
  standInOf(target: object): object;
}

/** Wraps `next` in one piece of advice. */
export function adviceStep(advice: BoundAdvice, method: AdvisedMethod, next: Step): Step {
  if (isRuledOutByResult(advice, method.member)) return next;
  const { member, subject, types, standInOf } = method;
  const test = !advice.pointcut.testsCalls || advice.pointcut.matchesMethod(member, subject);
  if (typeof test !== 'function') return stepWith(NONE, advice, method, next);
  // As in Spring, it is asked when its turn comes, and so sees the arguments that outer advice has passed on.
  return (target, beanName, args) => {
    const bound: unknown[] = [];
    const isSelected = test({ target, args, types, standInOf }, bound);
    return (isSelected ? stepWith(bound, advice, method, next) : next)(target, beanName, args);
  };
}

/** Type arguments cannot be told at run time, so `string[]` is held against the declared result. */
function isRuledOutByResult({ kind, outcomeType }: BoundAdvice, member: InheritedMember): boolean {
  if (kind !== 'afterReturning' || outcomeType === undefined || partsOf(outcomeType).length === 0) return false;
  const result = awaitedType(member.type);
  return result.kind === outcomeType.kind && isAlwaysOf(result, outcomeType) === false;
}

/** `bound` has the values that the pointcut has bound, each in its parameter's place. */
function stepWith(bound: readonly unknown[], advice: BoundAdvice, method: AdvisedMethod, next: Step): Step {
  const { member, isAsync } = method;
  if (advice.kind === 'around') {
    return (target, beanName, args) =>
      runAdvice(advice, method, argumentsOf(advice, bound, new ProceedingPoint(target, beanName, member, args, next)));
  }
  if (advice.kind === 'before') {
    return (target, beanName, args) => {
      const pending = runAdvice(advice, method, argumentsOf(advice, bound, joinPoint(target, beanName, member, args)));
      return isAsync && pending instanceof Promise
        ? pending.then(() => next(target, beanName, args))
        : next(target, beanName, args);
    };
  }
  return (target, beanName, args) => {
    const finish = (failed: boolean, outcome: unknown, canWait: boolean): unknown => {
      const given = argumentsOf(advice, bound, joinPoint(target, beanName, member, args));
      const pending = runAfterAdvice(advice, method, given, failed, outcome);
      return canWait && pending instanceof Promise
        ? pending.then(() => deliver(failed, outcome))
        : deliver(failed, outcome);
    };
    let result: unknown;
    try {
      result = next(target, beanName, args);
    } catch (error) {
      return finish(true, error, isAsync);
    }
    if (!(result instanceof Promise)) return finish(false, result, isAsync);
    return result.then(
      (value) => finish(false, value, true),
      (error) => finish(true, error, true),
    );
  };
}

/** The object that has the advice as a method. */
export function receiverOf(advice: BoundAdvice, aspect: object): Methods {
  return (advice.static ? aspect.constructor : aspect) as Methods;
}

function argumentsOf({ takesPoint }: BoundAdvice, bound: readonly unknown[], point: JoinPoint): unknown[] {
  if (bound.length === 0) return [point];
  return takesPoint ? bound.with(0, point) : [...bound];
}

function runAfterAdvice(
  advice: BoundAdvice,
  method: AdvisedMethod,
  given: unknown[],
  failed: boolean,
  outcome: unknown,
): unknown {
  const { kind, outcomeType, outcomeAt } = advice;
  if (kind === 'after') return runAdvice(advice, method, given);
  if (failed !== (kind === 'afterThrowing')) return undefined;
  if (outcomeType !== undefined && !fitsOutcome(outcome, outcomeType, method.types)) return undefined;
  if (outcomeAt !== undefined) given[outcomeAt] = outcome;
  return runAdvice(advice, method, given);
}

function runAdvice(advice: BoundAdvice, method: AdvisedMethod, args: unknown[]): unknown {
  const aspect = advice.bean.fetch();
  if (aspect !== undefined) return callAdvice(advice, aspect, args);
  if (!method.isAsync) throw aspectNotReady(advice.bean.name, method.member.name, advice.location);
  return advice.bean.fetchAsync().then((made) => callAdvice(advice, made, args));
}

function callAdvice(advice: BoundAdvice, aspect: object, args: unknown[]): unknown {
  const receiver = receiverOf(advice, aspect);
  const run = receiver[advice.method];
  if (typeof run !== 'function') throw unknownAdviceMethod(advice.bean.name, advice.method, [], advice.location);
  return run.apply(receiver, args);
}

function deliver(failed: boolean, outcome: unknown): unknown {
  if (failed) throw outcome;
  return outcome;
}
