import type { JoinPoint, ProceedingJoinPoint } from '../model/aspects.js';
import type { InheritedMember } from '../model/substitution.js';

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
