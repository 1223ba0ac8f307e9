import type { JoinPoint, ProceedingJoinPoint } from '../model/aspects.js';
import type { InheritedMember } from '../model/substitution.js';

export type Methods = Record<PropertyKey, (...args: unknown[]) => unknown>;

/** The rest of a call: some advice, and in the end the method. */
export type Step = (target: object, beanName: string, args: unknown[]) => unknown;

export function joinPoint(target: object, beanName: string, member: InheritedMember, args: unknown[]): JoinPoint {
  return { target, beanName, method: member.name, member, args };
}

/** One class for all methods, so that advice meets a single shape however many it wraps. */
export class ProceedingPoint implements ProceedingJoinPoint {
  readonly #next: Step;

  constructor(
    readonly target: object,
    readonly beanName: string,
    readonly member: InheritedMember,
    readonly args: unknown[],
    next: Step,
  ) {
    this.#next = next;
  }

  get method(): string {
    return this.member.name;
  }

  /** A getter, so that advice may destructure it. */
  get proceed(): (args?: unknown[]) => unknown {
    return (args = this.args) => this.#next(this.target, this.beanName, args);
  }
}

export function methodStep(name: PropertyKey): Step {
  return (target, _beanName, args) => (target as Methods)[name]!(...args);
}

/** Keeps an async method's word: it returns a promise, also when advice throws or answers in its place. */
export function promising(step: Step): Step {
  return (target, beanName, args) => {
    try {
      const result = step(target, beanName, args);
      return typeof (result as Partial<PromiseLike<unknown>> | undefined)?.then === 'function'
        ? result
        : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
