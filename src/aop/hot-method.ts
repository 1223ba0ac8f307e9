import type { Declaration } from '../model/declaration.js';
import type { InheritedMember } from '../model/hierarchy.js';
import type { BoundAdvice } from './advice.js';
import { ProceedingPoint, type Step } from './join-points.js';
import { BEAN_NAME, type Method, TARGET } from './stand-in.js';
import { type AdvisedMethod, adviceStep, promising, receiverOf } from './steps.js';

// The closures of steps.ts define the behaviour, but all advised methods share their code, so V8 can inline none of
// them. A method that is called repeatedly gets copies of its own. Names are passed in as values: none is in the text.

const ENTRY = `function (...args) {
  const target = this[TARGET];
  const result = next(target, this[BEAN_NAME], args);
  return result === target ? this : result;
}`;

const AROUND_STEP = `(target, beanName, args) => aspect[name](new ProceedingPoint(target, beanName, member, args, next))`;

// Without a spread, V8 need not allocate the array.
const METHOD_STEP = `(target, beanName, args) => {
  switch (args.length) {
    case 0: return target[name]();
    case 1: return target[name](args[0]);
    case 2: return target[name](args[0], args[1]);
    case 3: return target[name](args[0], args[1], args[2]);
    default: return target[name](...args);
  }
}`;

type Copy = (values: object) => unknown;

// Kept by declaration, so that the contexts of one blueprint share the code and what V8 has learnt about it.
const copies = new WeakMap<Declaration, Map<string, Copy>>();
let copyCount = 0;

/** Undefined where code cannot be generated. */
export function hotMethod(advice: readonly BoundAdvice[], method: AdvisedMethod): Method | undefined {
  const { member } = method;
  const wrap = (next: Step, outer: BoundAdvice, depth: number): Step => {
    const aspect = outer.bean.settled;
    if (outer.kind !== 'around' || aspect === undefined) return adviceStep(outer, method, next);
    const values = { aspect: receiverOf(outer, aspect), name: outer.method, ProceedingPoint, member, next };
    return instantiate(AROUND_STEP, member, depth, values);
  };
  try {
    const chain = advice.reduceRight(wrap, instantiate<Step>(METHOD_STEP, member, 'method', { name: member.name }));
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
