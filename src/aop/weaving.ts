import { isAsyncFunction } from 'node:util/types';
import type { Declaration } from '../model/declaration.js';
import { type InheritedMember, isSubtype } from '../model/hierarchy.js';
import type { TypeIndex } from '../model/sources.js';
import { awaitedType } from '../model/types.js';
import type { BoundAdvice } from './advice.js';
import { methodSupplier } from './advised-method.js';
import type { AspectBean } from './aspect-bean.js';
import type { Subject } from './pointcut/subject.js';
import { type MethodSupplier, StandInClass } from './stand-in.js';
import type { Methods } from './steps.js';

/** The advice of each method of a bean that has any. */
export type Selection = ReadonlyMap<InheritedMember, readonly BoundAdvice[]>;

/** Undefined if no method gets any. */
export function selectAdvice(advice: readonly BoundAdvice[], subject: Subject): Selection | undefined {
  const possible = advice.filter(({ pointcut }) => pointcut.matchesBean(subject) !== false);
  if (possible.length === 0) return undefined;
  const selection = new Map<InheritedMember, BoundAdvice[]>();
  for (const method of subject.methods()) {
    const selected = possible.filter(({ pointcut }) => pointcut.matchesMethod(method, subject));
    if (selected.length > 0) selection.set(method, selected);
  }
  return selection.size === 0 ? undefined : selection;
}

/** The advice of the beans of one name and class. */
export class Weaving {
  /** Each aspect, and whether a method that cannot wait for it has its advice. */
  readonly #aspects = new Map<AspectBean, boolean>();
  #made: { standInClass: StandInClass; prototype: object | null } | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly selection: Selection,
    private readonly types: TypeIndex,
  ) {
    for (const [method, advice] of selection) {
      for (const { bean } of advice) this.#aspects.set(bean, this.#aspects.get(bean) || method.type.kind !== 'promise');
    }
  }

  /** Undefined if there is nothing to wait for. */
  prepareAspects(): Promise<unknown> | undefined {
    const pending = [...this.#aspects].flatMap(([aspect, isNeededAtOnce]) => aspect.prepare(isNeededAtOnce) ?? []);
    return pending.length === 0 ? undefined : Promise.all(pending);
  }

  standInClassFor(bean: object): StandInClass {
    const prototype: object | null = Object.getPrototypeOf(bean);
    if (this.#made?.prototype !== prototype) {
      const suppliers = new Map(
        [...this.selection].map(([member, advice]) => [member.name, this.#supplierOf(member, advice, bean)]),
      );
      this.#made = {
        standInClass: new StandInClass(prototype, suppliers, declaredFieldsOf(this.subject)),
        prototype,
      };
    }
    return this.#made.standInClass;
  }

  #supplierOf(member: InheritedMember, advice: readonly BoundAdvice[], sample: object): MethodSupplier {
    const isAsync = member.type.kind === 'promise' || isAsyncFunction((sample as Methods)[member.name]);
    return methodSupplier(
      advice,
      { member, isAsync, types: this.types },
      isAsync && mayReturnItself(member, this.subject.declaration),
    );
  }
}

function mayReturnItself(method: InheritedMember, declaration: Declaration): boolean {
  const result = awaitedType(method.type);
  return result.kind === 'named'
    ? isSubtype(declaration, result.declaration)
    : ['unknown', 'variable', 'unresolved'].includes(result.kind);
}

function declaredFieldsOf({ declaration, members }: Subject): string[] {
  if (declaration.kind !== 'class') return [];
  return members
    .filter((member) => member.kind === 'field' && !member.hasInitializer && !member.name.startsWith('#'))
    .map(({ name }) => name);
}
