import type { FactoryInternals } from '../factory/internals.js';
import { LOAD_TIME_WEAVER } from '../model/aspects.js';
import { NONE } from '../model/basics.js';
import { hasStoredExposure, storedInclusionsOf } from './advice-definitions.js';
import type { Aspect } from './advice.js';
import { annotatedAdviceOf } from './annotated-advice.js';
import { AspectBean } from './aspect-bean.js';
import { definedAspectsOf } from './defined-aspects.js';
import { type OnFault, rethrow } from './faults.js';
import { type Introduction, introductionsOf, offerIntroducedTypes } from './introductions.js';
import { ASPECT_OR_ENABLER, enablesWeaving, foundSetups, isAspectClass } from './presence.js';

/** What a context and its ancestors say about advice. */
export interface AspectSetup {
  readonly aspects: readonly Aspect[];
  readonly introductions: readonly Introduction[];
  readonly exposesProxy: boolean;
  readonly weavesClasses: boolean;
}

/**
 * A context's aspects, and then those of its ancestors that it does not hide by a bean of the same name.
 * From here on, its beans are found by the interfaces that are introduced to them.
 */
export function findSetup(internals: FactoryInternals, onFault: OnFault = rethrow): AspectSetup {
  const { parent, factory } = internals;
  const above = parent && setupOf(parent);
  const marked = internals.namesWith(ASPECT_OR_ENABLER);
  const aspects = [
    ...definedAspectsOf(internals, onFault),
    ...annotatedAspectsOf(marked, internals, onFault),
    ...(above?.aspects ?? NONE)
      .filter(({ bean }) => !factory.containsLocalBean(bean.name))
      .map((aspect) => ({ ...aspect, key: undefined })),
  ];
  const introductions = [...introductionsOf(internals, onFault), ...(above?.introductions ?? NONE)];
  if (introductions.length > 0) offerIntroducedTypes(introductions, aspectNamesOf(aspects, internals), internals);
  const exposesProxy = above?.exposesProxy || hasStoredExposure(internals);
  const weavesClasses =
    above?.weavesClasses ||
    internals.peekDefinition(LOAD_TIME_WEAVER) !== undefined ||
    marked.some((name) => enablesWeaving(internals.declarationOfBean(name)));
  const setup = { aspects, introductions, exposesProxy, weavesClasses };
  foundSetups.set(internals, setup);
  return setup;
}

/** Those of the beans that give advice, and so get none. */
export function aspectNamesOf(aspects: readonly Aspect[], { factory }: FactoryInternals): Set<string> {
  return new Set(aspects.flatMap(({ bean }) => [bean.name, ...factory.getAliases(bean.name)]));
}

function setupOf(internals: FactoryInternals): AspectSetup {
  return (foundSetups.get(internals) as AspectSetup | undefined) ?? findSetup(internals);
}

function annotatedAspectsOf(names: readonly string[], internals: FactoryInternals, onFault: OnFault): Aspect[] {
  const aspects: Aspect[] = [];
  const inclusions = storedInclusionsOf(internals);
  for (const name of names) {
    const declaration = internals.declarationOfBean(name);
    if (declaration === undefined || !isAspectClass(declaration)) continue;
    if (inclusions.length > 0 && !inclusions.some((pattern) => pattern.test(name))) continue;
    // Spring keeps the first instance of such an aspect, whatever its scope.
    const bean = new AspectBean(name, internals, { keepsInstance: true });
    aspects.push({ bean, advice: annotatedAdviceOf(declaration, internals.sources, onFault), key: declaration.id });
  }
  return aspects;
}
