import type { Declaration } from '../model/declaration.js';
import type { InheritedMember } from '../model/substitution.js';
import type { BoundAdvice } from './advice.js';
import { ProceedingPoint, promising, type Step } from './join-points.js';
import { BEAN_NAME, type Method, TARGET } from './stand-in.js';
import { type AdvisedMethod, adviceStep, receiverOf } from './steps.js';

// The closures of steps.ts define the behaviour, but all advised methods share their code, so V8 can inline none of
// them. A method that is called repeatedly gets copies of its own. Names are passed in as values: none is in the text.

// Comparing only objects keeps the comparison a single instruction.
const ENTRY = `function (...args) {
  const target = this[TARGET];
  const result = next(target, this[BEAN_NAME], args);
  return typeof result === 'object' && result === target ? this : result;
}`;

const AROUND_STEP = `(target, beanName, args) => aspect[name](new ProceedingPoint(target, beanName, member, args, next))`;

/** Without a spread, V8 need not allocate the array. */
function methodStepFor(arity: number): string {
  const list = Array.from({ length: arity }, (_, index) => `args[${index}]`).join();
  return `(target, beanName, args) => (args.length === ${arity} ? target[name](${list}) : target[name](...args))`;
}

const MAX_ARITY = 8;

type Copy = (values: object) => unknown;

// Kept by declaration, so that the contexts of one blueprint share the code and what V8 has learnt about it.
const copies = new WeakMap<Declaration, Map<string, Copy>>();
let copyCount = 0;

/** Undefined where code cannot be generated. `arity` is the number of arguments that is expected most. */
export function hotMethod(advice: readonly BoundAdvice[], method: AdvisedMethod, arity: number): Method | undefined {
  const { member } = method;
  const wrap = (next: Step, outer: BoundAdvice, depth: number): Step => {
    const aspect = outer.bean.settled;
    if (outer.kind !== 'around' || aspect === undefined || outer.pointcut.testsCalls)
      return adviceStep(outer, method, next);
    const values = { aspect: receiverOf(outer, aspect), name: outer.method, ProceedingPoint, member, next };
    return instantiate(AROUND_STEP, member, depth, values);
  };
  try {
    const last =
      method.last ??
      instantiate<Step>(methodStepFor(Math.min(arity, MAX_ARITY)), member, 'method', { name: member.name });
    const chain = advice.reduceRight(wrap, last);
    return instantiate(ENTRY, member, 'entry', { next: method.isAsync ? promising(chain) : chain, TARGET, BEAN_NAME });
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

function instantiate<T>(template: string, member: InheritedMember, place: string | number, values: object): T {
  let ofOwner = copies.get(member.owner);
  if (ofOwner === undefined) copies.set(member.owner, (ofOwner = new Map()));
  const key = `${place} ${member.name}`;
  let copy = ofOwner.get(key);
  if (copy === undefined) {
    // The number keeps V8 from recognising the text, and sharing one copy after all.
    const source = `'use strict'; const { ${Object.keys(values).join()} } = values; return ${template}; // ${copyCount++}`;
    ofOwner.set(key, (copy = new Function('values', source) as Copy));
  }
  return copy(values) as T;
}
