import { isAsyncFunction } from 'node:util/types';
import { introducedInterfaces } from '../model/aspects.js';
import { NONE } from '../model/basics.js';
import type { TypeIndex } from '../model/sources.js';
import type { BoundAdvice } from './advice.js';
import { methodSupplier } from './advised-method.js';
import { exposing } from './aop-context.js';
import type { AspectBean } from './aspect-bean.js';
import { Delegates } from './delegates.js';
import type { AspectSetup } from './find-aspects.js';
import type { Introduction } from './introductions.js';
import type { Methods, Step } from './join-points.js';
import type { Subject } from './pointcut/subject.js';
import type { SelectedMethod, Selection } from './selection.js';
import { type MethodSupplier, type StandIn, StandInClass } from './stand-in.js';
import type { AdvisedMethod } from './steps.js';
import { bodyOf, claim, NO_WOVEN_ADVICE } from './woven-marks.js';

/** What the weavings of one context share. */
export interface WeavingContext {
  readonly advice: readonly BoundAdvice[];
  readonly types: TypeIndex;
  readonly setup: AspectSetup;
}

/** The advice of the beans of one name and class. */
export class Weaving {
  /** Each aspect that is not settled yet, and whether a method that cannot wait for it has its advice. */
  readonly #aspects = new Map<AspectBean, boolean>();
  readonly #delegates: readonly Delegates[];
  /** By target. They are kept only if a pointcut may bind one. */
  #standIns: WeakMap<object, StandIn> | undefined;
  #made: { standInClass: StandInClass; prototype: object | null } | undefined;

  constructor(
    private readonly name: string,
    readonly selection: Selection,
    private readonly context: WeavingContext,
    /** It links the bean's class, so it is put off until an advised method is called. */
    private readonly findSubject: () => Subject,
    readonly introductions: readonly Introduction[] = NONE,
  ) {
    for (const { advice, returnsPromise } of selection.methods) {
      for (const { bean, pointcut } of advice.map((at) => context.advice[at]!)) {
        this.#aspects.set(bean, this.#aspects.get(bean) || !returnsPromise);
        if (pointcut.bindsStandIn) this.#standIns ??= new WeakMap();
      }
    }
    for (const { delegate } of introductions) this.#aspects.set(delegate, true);
    this.#delegates = introductions.map((introduction) => new Delegates(introduction));
  }

  /** Undefined if there is nothing to wait for. */
  prepareAspects(): Promise<unknown> | undefined {
    if (this.#aspects.size === 0) return undefined;
    const pending: Promise<unknown>[] = [];
    for (const [aspect, isNeededAtOnce] of this.#aspects) {
      const wait = aspect.prepare(isNeededAtOnce);
      if (wait !== undefined) pending.push(wait);
      else if (aspect.needsNoPreparing) this.#aspects.delete(aspect);
    }
    return pending.length === 0 ? undefined : Promise.all(pending);
  }

  createStandIn(bean: object): StandIn {
    const standIn = this.standInClassFor(bean).create(bean);
    this.#standIns?.set(bean, standIn);
    // Another context may come to weave its class, and must not add its own advice.
    if (!this.context.setup.weavesClasses) claim(bean, NO_WOVEN_ADVICE);
    return standIn;
  }

  /** The target itself if it has none. */
  readonly standInOf = (target: object): object => this.#standIns?.get(target) ?? target;

  standInClassFor(bean: object): StandInClass {
    const prototype: object | null = Object.getPrototypeOf(bean);
    if (this.#made?.prototype !== prototype) {
      const { methods, fields } = this.selection;
      const suppliers = new Map(methods.map((method) => [method.name, this.#supplierOf(method, bean)]));
      const wrap = this.context.setup.exposesProxy ? exposing : undefined;
      this.#made = { standInClass: new StandInClass(this.name, prototype, suppliers, fields, wrap), prototype };
      if (this.introductions.length > 0) this.#introduceTo(this.#made.standInClass.prototype);
    }
    return this.#made.standInClass;
  }

  /** The methods of the interfaces are among the selected ones. This adds the rest. */
  #introduceTo(prototype: object): void {
    const { introduced, introducedMembers } = this.findSubject();
    introducedInterfaces.set(prototype, introduced);
    for (const { member, from } of introducedMembers) {
      if (member.kind !== 'method')
        Object.defineProperty(prototype, member.name, this.#delegates[from]!.accessor(member.name));
    }
  }

  #supplierOf({ name, advice, returnsPromise, mayReturnItself }: SelectedMethod, sample: object): MethodSupplier {
    const { findSubject, context, standInOf } = this;
    const isAsync = returnsPromise || isAsyncFunction(bodyOf((sample as Methods)[name]));
    const link = (): Pick<AdvisedMethod, 'member' | 'subject'> => {
      const subject = findSubject();
      return { subject, member: subject.methods().find((method) => method.name === name)! };
    };
    return methodSupplier(
      advice.map((at) => context.advice[at]!),
      { isAsync, types: context.types, standInOf, last: this.#lastStepOf(name) },
      link,
      isAsync && mayReturnItself,
    );
  }

  #lastStepOf(name: string): Step | undefined {
    const added = this.introductions.length === 0 ? NONE : this.findSubject().introducedMembers;
    const introduced = added.find(({ member }) => member.name === name);
    if (introduced !== undefined) return this.#delegates[introduced.from]!.methodStep(name);
    if (!this.context.setup.weavesClasses) return undefined;
    // The stand-in has run all the advice, in its order, so it passes by what is woven into the class.
    return (target, _beanName, args) => bodyOf((target as Methods)[name]!).apply(target, args);
  }
}
