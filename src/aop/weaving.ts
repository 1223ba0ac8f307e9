import { isAsyncFunction } from 'node:util/types';
import type { InheritedMember } from '../model/substitution.js';
import type { TypeIndex } from '../model/sources.js';
import type { BoundAdvice } from './advice.js';
import { methodSupplier } from './advised-method.js';
import type { AspectBean } from './aspect-bean.js';
import type { Subject } from './pointcut/subject.js';
import type { SelectedMethod, Selection } from './selection.js';
import { type MethodSupplier, StandInClass } from './stand-in.js';
import type { Methods } from './steps.js';

/** The advice of the beans of one name and class. */
export class Weaving {
  /** Each aspect that is not settled yet, and whether a method that cannot wait for it has its advice. */
  readonly #aspects = new Map<AspectBean, boolean>();
  #made: { standInClass: StandInClass; prototype: object | null } | undefined;

  constructor(
    private readonly name: string,
    private readonly selection: Selection,
    private readonly context: { readonly advice: readonly BoundAdvice[]; readonly types: TypeIndex },
    /** It links the bean's class, so it is put off until an advised method is called. */
    private readonly findSubject: () => Subject,
  ) {
    for (const { advice, returnsPromise } of selection.methods) {
      for (const { bean } of advice.map((at) => context.advice[at]!))
        this.#aspects.set(bean, this.#aspects.get(bean) || !returnsPromise);
    }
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

  standInClassFor(bean: object): StandInClass {
    const prototype: object | null = Object.getPrototypeOf(bean);
    if (this.#made?.prototype !== prototype) {
      const { methods, fields } = this.selection;
      const suppliers = new Map(methods.map((method) => [method.name, this.#supplierOf(method, bean)]));
      this.#made = { standInClass: new StandInClass(this.name, prototype, suppliers, fields), prototype };
    }
    return this.#made.standInClass;
  }

  #supplierOf({ name, advice, returnsPromise, mayReturnItself }: SelectedMethod, sample: object): MethodSupplier {
    const { findSubject, context } = this;
    const isAsync = returnsPromise || isAsyncFunction((sample as Methods)[name]);
    const findMember = (): InheritedMember =>
      findSubject()
        .methods()
        .find((method) => method.name === name)!;
    return methodSupplier(
      advice.map((at) => context.advice[at]!),
      { isAsync, types: context.types },
      findMember,
      isAsync && mayReturnItself,
    );
  }
}
