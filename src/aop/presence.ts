// Whether a context has anything to do with aspects. One that has not loads none of the code that applies them.

import type { FactoryInternals } from '../factory/internals.js';
import type { Trait } from '../factory/registry/catalog-memory.js';
import { LOAD_TIME_WEAVER } from '../model/aspects.js';
import { NONE } from '../model/basics.js';
import { type Annotation, type Declaration, findAnnotation } from '../model/declaration.js';
import { lineageOf } from '../model/hierarchy.js';
import { hasStoredDefinitions } from './advice-definitions.js';
import { ADVICE_KINDS, type AdviceKind, type Aspect } from './advice.js';

export const KIND_OF_DECORATOR: ReadonlyMap<string, AdviceKind> = new Map(
  ADVICE_KINDS.map((kind) => [kind[0]!.toUpperCase() + kind.slice(1), kind]),
);

/** One trait for both, since each is a question to every bean. */
export const ASPECT_OR_ENABLER: Trait = {
  key: 'aspect or enabler',
  of: ({ type, definition }) =>
    type.kind === 'named' &&
    definition.proxyFor === undefined &&
    (isAspectClass(type.declaration) || enablesWeaving(type.declaration)),
};

/** What has been found in each context that uses aspects. A parent may have many children, which must not each search it. */
export const foundSetups: WeakMap<FactoryInternals, { readonly aspects: readonly Aspect[] }> = new WeakMap();
const idleAncestors = new WeakSet<FactoryInternals>();

export function usesAspects(internals: FactoryInternals): boolean {
  const { parent } = internals;
  if (parent !== undefined) {
    if (foundSetups.has(parent) || (!idleAncestors.has(parent) && usesAspects(parent))) return true;
    idleAncestors.add(parent);
  }
  return (
    internals.namesWith(ASPECT_OR_ENABLER).length > 0 ||
    hasStoredDefinitions(internals) ||
    internals.peekDefinition(LOAD_TIME_WEAVER) !== undefined
  );
}

/** As they were last found. */
export function aspectsOf(internals: FactoryInternals): readonly Aspect[] {
  return foundSetups.get(internals)?.aspects ?? NONE;
}

/** Unlike a stereotype, `@Aspect` is inherited. */
export function isAspectClass(declaration: Declaration): boolean {
  return hasOrInherits(declaration, 'Aspect');
}

export function enablesWeaving(declaration: Declaration | undefined): boolean {
  return declaration !== undefined && hasOrInherits(declaration, 'EnableLoadTimeWeaving');
}

export function isAdvice(annotation: Annotation): boolean {
  return KIND_OF_DECORATOR.has(annotation.name);
}

/** The advice decorators on a class's own members. */
export function adviceIn({ annotatedMembers }: Declaration): Annotation[] {
  return annotatedMembers.flatMap(({ annotations }) => annotations.filter(isAdvice));
}

function hasOrInherits(declaration: Declaration, decorator: string): boolean {
  const has = ({ annotations }: Declaration): boolean => findAnnotation(annotations, decorator) !== undefined;
  return declaration.superclass === undefined
    ? has(declaration)
    : lineageOf(declaration.type).some((type) => has(type.declaration));
}
