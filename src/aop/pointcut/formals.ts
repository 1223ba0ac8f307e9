// The parameters that a pointcut binds by naming them.

import { boundTwice, boundUnderNegation, boundUnevenly } from '../../errors/aspects.js';
import type { Type } from '../../model/types.js';
import { type ArgumentPattern, type Designator, plainNameOf, type PointcutSyntax } from './syntax.js';
import type { NameScope } from './type-patterns.js';
import type { ValueTest } from './value-tests.js';

/** A parameter of some advice, or one of a named pointcut together with what is passed for it. */
export interface Formal {
  readonly name: string;
  /** Among the advice's parameters. Undefined if the value is only tested. */
  readonly position: number | undefined;
  /** As each pointcut and method on the way declares it. The value must be of them all. */
  readonly types: readonly Type[];
  /** Of a type that was passed in the place of a name. */
  readonly test?: ValueTest | undefined;
}

export type Formals = ReadonlyMap<string, Formal>;

export interface BindingScope extends NameScope {
  readonly formals: Formals;
}

export function formalNamedBy(pattern: ArgumentPattern, formals: Formals): Formal | undefined {
  return formals.get(plainNameOf(pattern) ?? '');
}

/** Throws unless each of them gets exactly one value at every call that is selected. */
export function namesBoundBy(syntax: PointcutSyntax, formals: Formals): string[] {
  if (formals.size === 0) return [];
  if (syntax.kind === 'leaf')
    return distinct(placesIn(syntax.leaf).flatMap((place) => formalNamedBy(place, formals)?.name ?? []));
  if (syntax.kind === 'not') {
    const [name] = namesBoundBy(syntax.part, formals);
    if (name !== undefined) throw boundUnderNegation(name);
    return [];
  }
  const lists = syntax.parts.map((part) => namesBoundBy(part, formals));
  if (syntax.kind === 'and') return distinct(lists.flat());
  const uneven = lists.flat().find((name) => !lists.every((list) => list.includes(name)));
  if (uneven !== undefined) throw boundUnevenly(uneven);
  return lists[0]!;
}

function placesIn(designator: Designator): readonly ArgumentPattern[] {
  if ('args' in designator) return designator.args;
  return 'type' in designator && designator.kind !== 'within' ? [designator.type] : [];
}

function distinct(names: string[]): string[] {
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated !== undefined) throw boundTwice(repeated);
  return names;
}
