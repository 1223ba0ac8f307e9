// Which advice a bean gets, as JSON. Asking pointcuts links its class, so the answer is kept from one start to the next.

import type { Recipe } from '../factory/internals.js';
import type { Declaration } from '../model/declaration.js';
import { isOpen, isSubtype } from '../model/hierarchy.js';
import type { InheritedMember } from '../model/substitution.js';
import { awaitedType } from '../model/types.js';
import type { Advice } from './advice.js';
import { beanNamesOf, Subject } from './pointcut/subject.js';
import { isAspectClass } from './presence.js';

export interface Selection {
  readonly methods: readonly SelectedMethod[];
  /** Those that the source declares, and that an object may get only later. */
  readonly fields: readonly string[];
}

export interface SelectedMethod {
  readonly name: string;
  /** Positions among all the advice of the context. */
  readonly advice: readonly number[];
  readonly returnsPromise: boolean;
  readonly mayReturnItself: boolean;
}

/**
 * What the sources alone say of a bean of its declared class. A decorator or mixin may add a method, so where the methods
 * matter it holds only if the class has `methodCount`. False if the sources do not tell, and true if no advice is selected.
 */
export type Verdict = boolean | { readonly methodCount: number; readonly selection?: Selection | undefined };

/** Undefined if no method gets any. */
export function selectAdvice(advice: readonly Advice[], subject: Subject): Selection | undefined {
  if (isAspectClass(subject.declaration)) return undefined;
  const possible = [...advice.keys()].filter((at) => advice[at]!.pointcut.matchesBean(subject) !== false);
  const introduces = subject.introduced.length > 0;
  if (possible.length === 0 && !introduces) return undefined;
  const selects = (at: number, method: InheritedMember): boolean =>
    advice[at]!.pointcut.matchesMethod(method, subject) !== false;
  const added = subject.introducedMembers.map(({ member }) => member);
  const all = subject.methods();
  // As in Spring, advice reaches an introduced method only if it also selects one of the bean's own.
  const reaching = introduces
    ? possible.filter((at) => all.some((method) => !added.includes(method) && selects(at, method)))
    : possible;
  const methods = all.flatMap((method): SelectedMethod[] => {
    const selected = reaching.filter((at) => selects(at, method));
    const isIntroduced = added.includes(method);
    if (selected.length === 0 && !isIntroduced) return [];
    const returnsPromise = method.type.kind === 'promise';
    return [
      {
        name: method.name,
        advice: selected,
        returnsPromise,
        mayReturnItself: isIntroduced || mayReturnItself(method, subject.declaration),
      },
    ];
  });
  return methods.length === 0 && !introduces ? undefined : { methods, fields: declaredFieldsOf(subject) };
}

export function verdictOn({ name, type }: Recipe, advice: readonly Advice[]): Verdict {
  if (type.kind !== 'named' || type.declaration.kind !== 'class' || isOpen(type)) return false;
  let methodsMatter = false;
  const declaredMethods = (): string[] => {
    methodsMatter = true;
    return subject.declaredMethodNames();
  };
  const subject: Subject = new Subject(
    type.declaration,
    () => beanNamesOf(name, [], type.declaration),
    declaredMethods,
  );
  const selection = selectAdvice(advice, subject);
  return !methodsMatter || { methodCount: subject.methodNames.length, selection };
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
