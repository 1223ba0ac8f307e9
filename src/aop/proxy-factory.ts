import { isAsyncFunction } from 'node:util/types';
import { isPlainObject } from '../environment/plain-objects.js';
import { notProxyable } from '../errors/advice-definitions.js';
import type { ProceedingJoinPoint } from '../model/aspects.js';
import { NONE } from '../model/basics.js';
import { Declaration } from '../model/declaration.js';
import { type Methods, methodStep, ProceedingPoint, promising, type Step } from './join-points.js';
import { ownMethodNamesOf, undeclaredMethod } from './method-names.js';
import { inheritedProperties, type Method, methodFor, resolvingToStandIn, StandInClass } from './stand-in.js';
import { bodyOf } from './woven-marks.js';

type Interceptor = (point: ProceedingJoinPoint) => unknown;

/** Puts around advice on all the methods of one object. It needs no context, and reads no source. */
export class ProxyFactory<T extends object> {
  readonly #target: T;
  #advice: readonly Interceptor[] = NONE;
  #standInClass: StandInClass | undefined;

  constructor(target: T) {
    if (typeof target !== 'object' || target === null) throw notProxyable('target', target);
    this.#target = target;
  }

  /** The first that is added is outermost. It also reaches the proxies that exist already. */
  addAdvice(advice: (point: ProceedingJoinPoint) => unknown): this {
    if (typeof advice !== 'function') throw notProxyable('advice', advice);
    this.#advice = [...this.#advice, advice];
    return this;
  }

  getProxy(): T {
    const target = this.#target;
    if (this.#standInClass === undefined) {
      const owner = new Declaration('class', '', target.constructor?.name ?? 'Object');
      const suppliers = new Map(methodNamesOfTarget(target).map((name) => [name, () => this.#methodOf(name, owner)]));
      this.#standInClass = new StandInClass('', Object.getPrototypeOf(target), suppliers, NONE);
    }
    return this.#standInClass.create(target) as T;
  }

  #methodOf(name: string, owner: Declaration): Method {
    const member = undeclaredMethod(name, owner);
    const wrap =
      (next: Step, advice: Interceptor): Step =>
      (target, beanName, args) =>
        advice(new ProceedingPoint(target, beanName, member, args, next));
    let built: { advice: readonly Interceptor[]; chain: Step } | undefined;
    const step: Step = (target, beanName, args) => {
      const advice = this.#advice;
      if (built?.advice !== advice) built = { advice, chain: advice.reduceRight(wrap, methodStep(name)) };
      return built.chain(target, beanName, args);
    };
    const isAsync = isAsyncFunction(bodyOf((this.#target as Methods)[name]));
    return isAsync ? resolvingToStandIn(methodFor(promising(step))) : methodFor(step);
  }
}

/** Unlike a pointcut, it also takes those of the platform's classes, since the object was chosen by hand. */
function methodNamesOfTarget(target: object): string[] {
  if (isPlainObject(target)) return ownMethodNamesOf(target);
  return [...inheritedProperties(Object.getPrototypeOf(target))].flatMap(([key, { value }]) =>
    typeof key === 'string' && typeof value === 'function' ? key : [],
  );
}
