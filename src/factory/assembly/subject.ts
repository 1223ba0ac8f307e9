import type { Class } from '../../model/basics.js';
import type { TraceObserver } from '../../model/trace.js';
import type { Plan } from '../planning/plan.js';
import type { Sheet } from '../planning/sheet.js';
import type { Entry } from '../registry/entry.js';
import { classOf, type RuntimeTypes, type ValueClass } from '../registry/runtime-types.js';

/** In place of a class: the one that a bean is declared with. */
export const DECLARED = 'declared';

export type RealClass = ValueClass | typeof DECLARED;

/** The bean that a program runs for. */
export class Subject {
  readonly name: string;
  readonly entry: Entry;
  readonly plan: Plan;
  readonly isSingleton: boolean;
  /** Another bean holds it, and it has no name that anyone could ask for. */
  readonly isInner: boolean;
  /** The class of its declared type, once an object of that has been seen. */
  declaredClass: Class | undefined = undefined;
  #declaredPrototype: object | undefined;
  #named: Class | undefined;

  constructor(readonly sheet: Sheet<Plan>) {
    this.entry = sheet.entry;
    this.name = this.entry.name;
    this.plan = sheet.content;
    this.isSingleton = this.plan.scope === undefined;
    this.isInner = this.entry.derived?.holder !== undefined;
  }

  /** The class, or function, that its definition names. */
  load({ types, trace }: { types: RuntimeTypes; trace: TraceObserver | undefined }): Class {
    if (this.#named !== undefined) return this.#named;
    const { make } = this.plan;
    const endSpan = trace?.begin('import', this.name);
    this.#named =
      make.by === 'constructor' && make.isDirect
        ? types.sources.memory!.loadById(this.sheet.typeId)
        : types.load(this.entry.recipe.declaration!);
    endSpan?.();
    if (make.by === 'constructor') this.declaredClass = this.#named;
    return this.#named;
  }

  classOf(context: { readonly types: RuntimeTypes }, value: unknown): RealClass {
    const isDeclared =
      typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === this.#declaredPrototype;
    return isDeclared ? DECLARED : this.#identify(context.types, value);
  }

  #identify(types: RuntimeTypes, value: unknown): RealClass {
    const type = classOf(value);
    if (type !== this.declaredClass && types.idOf(type) !== this.sheet.typeId) return type;
    this.declaredClass = type as Class;
    this.#declaredPrototype = this.declaredClass.prototype;
    return DECLARED;
  }
}
