// Which advice a bean gets, as JSON. Asking pointcuts links its class, so the answer is kept from one start to the next.

import type { Recipe } from '../factory/internals.js';
import type { Declaration } from '../model/declaration.js';
import { isOpen, isSubtype } from '../model/hierarchy.js';
import type { InheritedMember } from '../model/substitution.js';
import { awaitedType } from '../model/types.js';
import type { Advice } from './advice.js';
import { isAspectClass } from './annotated-advice.js';
import { beanNamesOf, Subject } from './pointcut/subject.js';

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
  if (possible.length === 0) return undefined;
  const methods = subject.methods().flatMap((method): SelectedMethod[] => {
    const selected = possible.filter((at) => advice[at]!.pointcut.matchesMethod(method, subject));
    if (selected.length === 0) return [];
    const returnsPromise = method.type.kind === 'promise';
    return [
      {
        name: method.name,
        advice: selected,
        returnsPromise,
        mayReturnItself: mayReturnItself(method, subject.declaration),
      },
    ];
  });
  return methods.length === 0 ? undefined : { methods, fields: declaredFieldsOf(subject) };
}

export function verdictOn({ name, type }: Recipe, advice: readonly Advice[]): Verdict {
  if (type.kind !== 'named' || type.declaration.kind !== 'class' || isOpen(type)) return false;
  let methodsMatter = false;
  const declaredMethods = (): string[] => {
    methodsMatter = true;
    return subject.members
      .filter((it) => it.kind === 'method' && !it.abstract && !it.name.startsWith('#'))
      .map((it) => it.name);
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
