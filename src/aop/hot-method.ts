import type { BoundAdvice } from './advice.js';
import { type Method, StandIn } from './stand-in.js';
import { type AdvisedMethod, adviceStep, promising, receiverOf, type Step } from './steps.js';

// The closures of steps.ts define the behaviour, but all advised methods share their code, so V8 can inline none of
// them. A method that is called often gets copies of its own. Names and objects are passed in: none is in the text.

const METHOD_STEP = `return (target, beanName, args) => target[name](...args);`;

const AROUND_STEP = `
  class Point {
    constructor(target, beanName, args) {
      this.target = target;
      this.beanName = beanName;
      this.method = member.name;
      this.member = member;
      this.args = args;
    }
    get proceed() {
      return (others = this.args) => next(this.target, this.beanName, others);
    }
  }
  return (target, beanName, args) => aspect[name](new Point(target, beanName, args));`;

const ENTRY = `
  return function (...args) {
    const target = targetOf(this);
    const result = step(target, beanNameOf(this), args);
    return result === target ? this : result;
  };`;

let copies = 0;

/** Undefined where code cannot be generated. */
export function hotMethod(advice: readonly BoundAdvice[], method: AdvisedMethod): Method | undefined {
  const { member } = method;
  const wrap = (next: Step, outer: BoundAdvice): Step => {
    const aspect = outer.bean.settled;
    if (outer.kind !== 'around' || aspect === undefined) return adviceStep(outer, method, next);
    return instantiate(AROUND_STEP, { aspect: receiverOf(outer, aspect), name: outer.method, member, next });
  };
  try {
    const chain = advice.reduceRight(wrap, instantiate<Step>(METHOD_STEP, { name: member.name }));
    const { targetOf, beanNameOf } = StandIn;
    return instantiate(ENTRY, { step: method.isAsync ? promising(chain) : chain, targetOf, beanNameOf });
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

function instantiate<T>(template: string, values: Record<string, unknown>): T {
  // The number keeps V8 from recognising the text, and sharing one copy after all.
  const source = `'use strict'; const { ${Object.keys(values).join(', ')} } = values; ${template} // ${copies++}`;
  return new Function('values', source)(values) as T;
}
