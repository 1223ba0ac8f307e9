import type { FactoryInternals, Trait } from '../factory/internals.js';
import { storedInclusionsOf } from './advice-definitions.js';
import type { Aspect } from './advice.js';
import { annotatedAdviceOf, isAspectClass } from './annotated-advice.js';
import { AspectBean } from './aspect-bean.js';
import { definedAspectsOf } from './defined-aspects.js';
import { type OnFault, rethrow } from './faults.js';

const ASPECT: Trait = {
  key: 'aspect',
  of: ({ type, definition }) =>
    type.kind === 'named' && definition.proxyFor === undefined && isAspectClass(type.declaration),
};

// A parent may have thousands of beans and many children, which must not each search it.
const found = new WeakMap<FactoryInternals, readonly Aspect[]>();

/** As they were last found. */
export function aspectsOf(internals: FactoryInternals): readonly Aspect[] {
  return found.get(internals) ?? findAspects(internals);
}

/** A context's aspects, and then those of its ancestors that it does not hide by a bean of the same name. */
export function findAspects(internals: FactoryInternals, onFault: OnFault = rethrow): readonly Aspect[] {
  const { parent, factory } = internals;
  const inherited = parent === undefined ? [] : aspectsOf(parent);
  const aspects = [
    ...definedAspectsOf(internals, onFault),
    ...annotatedAspectsOf(internals, onFault),
    ...inherited
      .filter(({ bean }) => !factory.containsLocalBean(bean.name))
      .map((aspect) => ({ ...aspect, key: undefined })),
  ];
  found.set(internals, aspects);
  return aspects;
}

function annotatedAspectsOf(internals: FactoryInternals, onFault: OnFault): Aspect[] {
  const aspects: Aspect[] = [];
  const inclusions = storedInclusionsOf(internals);
  for (const name of internals.namesWith(ASPECT)) {
    const declaration = internals.declarationOfBean(name);
    if (declaration === undefined || !isAspectClass(declaration)) continue;
    if (inclusions.length > 0 && !inclusions.some((pattern) => pattern.test(name))) continue;
    // Spring keeps the first instance of such an aspect, whatever its scope.
    const bean = new AspectBean(name, internals, { keepsInstance: true });
    aspects.push({ bean, advice: annotatedAdviceOf(declaration, internals.sources, onFault), key: declaration.id });
  }
  return aspects;
}
