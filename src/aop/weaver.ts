import { isAsyncFunction } from 'node:util/types';
import type { Declaration } from '../model/declaration.js';
import { type InheritedMember, isSubtype, membersOf } from '../model/hierarchy.js';
import type { TypeIndex } from '../model/sources.js';
import { awaitedType } from '../model/types.js';
import type { Aspect, BoundAdvice } from './advice.js';
import { methodSupplier } from './advised-method.js';
import type { AspectBean } from './aspect-bean.js';
import type { Subject } from './pointcut/subject.js';
import { StandInClass } from './stand-in.js';
import type { Methods } from './steps.js';

/** The advice of each method of a bean that has any. */
export type Selection = ReadonlyMap<InheritedMember, readonly BoundAdvice[]>;

/** Decides which advice each method of a bean gets, and makes the class of its stand-in. */
export class Weaver {
  readonly #advice: readonly BoundAdvice[];

  constructor(
    aspects: readonly Aspect[],
    private readonly types: TypeIndex,
  ) {
    this.#advice = aspects.flatMap(({ bean, advice }) => advice.map((each) => ({ ...each, bean })));
  }

  /** Undefined if no method gets any. */
  select(subject: Subject): Selection | undefined {
    const possible = this.#advice.filter(({ pointcut }) => pointcut.matchesBean(subject) !== false);
    if (possible.length === 0) return undefined;
    const selection = new Map<InheritedMember, BoundAdvice[]>();
    for (const method of subject.methods()) {
      const advice = possible.filter(({ pointcut }) => pointcut.matchesMethod(method, subject));
      if (advice.length > 0) selection.set(method, advice);
    }
    return selection.size === 0 ? undefined : selection;
  }

  standInClass(sample: object, declaration: Declaration, selection: Selection): StandInClass {
    const suppliers = [...selection].map(([member, advice]) => {
      const isAsync = member.type.kind === 'promise' || isAsyncFunction((sample as Methods)[member.name]);
      const supplier = methodSupplier(
        advice,
        { member, isAsync, types: this.types },
        isAsync && mayReturnItself(member, declaration),
      );
      return [member.name, supplier] as const;
    });
    return new StandInClass(Object.getPrototypeOf(sample), new Map(suppliers), declaredFieldsOf(declaration));
  }
}

export function aspectBeansOf(selection: Selection): Set<AspectBean> {
  return new Set([...selection.values()].flat().map(({ bean }) => bean));
}

function mayReturnItself(method: InheritedMember, declaration: Declaration): boolean {
  const result = awaitedType(method.type);
  return result.kind === 'named'
    ? isSubtype(declaration, result.declaration)
    : ['unknown', 'variable', 'unresolved'].includes(result.kind);
}

function declaredFieldsOf(declaration: Declaration): string[] {
  if (declaration.kind !== 'class') return [];
  return membersOf(declaration.type)
    .filter(
      (member) => member.kind === 'field' && !member.static && !member.hasInitializer && !member.name.startsWith('#'),
    )
    .map(({ name }) => name);
}
