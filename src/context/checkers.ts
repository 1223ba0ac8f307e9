// The checkers that libraries bring to a survey, found from the decorators that the beans use.

import { isPromise } from 'node:util/types';
import type { Trait } from '../factory/registry/catalog-memory.js';
import type { Catalog } from '../factory/registry/catalog.js';
import { SCOPED_TARGET_PREFIX } from '../factory/scoped-proxy.js';
import type { ApplicationChecker, Attempt, CheckedApplication } from '../model/checker.js';
import type { Declaration } from '../model/declaration.js';
import { ancestorsOf } from '../model/hierarchy.js';
import type { NamedType, Type } from '../model/types.js';
import { attempt, faultsIn } from '../readers/components/faults.js';
import { createHook, hookError } from '../readers/components/hooks.js';
import { classesInTag } from '../readers/components/imports.js';
import type { ReaderContext } from '../readers/reader-context.js';
import { type ApplicationContext, partsOf } from './application-context.js';
import { readerContextOf } from './definitions.js';

type Report = (error: unknown, bean?: string) => void;

const TAG = 'checkedBy';

/** So that a warm check links only the beans that have a checker. */
const HAS_CHECKER: Trait = {
  key: 'has checker',
  of: ({ name, exposedType }) => !name.startsWith(SCOPED_TARGET_PREFIX) && taggedDecoratorsOf(exposedType).length > 0,
};

export async function runCheckers(context: ApplicationContext, report: Report, reportPossible: Report): Promise<void> {
  const parts = partsOf(context)();
  const { catalog } = parts.factory;
  const reader = readerContextOf(parts);
  for (const [declaration, names] of await beansByChecker(catalog, reader)) {
    const beans = [...names].map((name) => ({ name, type: catalog.recipe(name)!.exposedType as NamedType }));
    try {
      const checker = await createHook<ApplicationChecker>(declaration, 'checker', reader);
      await checker?.instance.check({
        ...viewOf(context),
        beans,
        report,
        reportPossible,
        attempt: attemptWith(report),
      });
    } catch (error) {
      for (const fault of faultsIn(error)) report(hookError(declaration, 'check', fault));
    }
  }
}

async function beansByChecker(catalog: Catalog, reader: ReaderContext): Promise<Map<Declaration, Set<string>>> {
  const beans = new Map<Declaration, Set<string>>();
  for (const name of catalog.namesWith(HAS_CHECKER)) {
    for (const decorator of new Set(taggedDecoratorsOf(catalog.recipe(name)!.exposedType))) {
      await attempt(reader, () => {
        for (const checker of classesInTag(decorator, TAG, reader.sources))
          beans.set(checker, (beans.get(checker) ?? new Set<string>()).add(name));
      });
    }
  }
  return beans;
}

function taggedDecoratorsOf(type: Type): Declaration[] {
  if (type.kind !== 'named') return [];
  return ancestorsOf(type.declaration)
    .flatMap(({ declaration }) => [declaration, ...declaration.annotatedMembers])
    .flatMap(({ annotations }) => annotations)
    .flatMap(({ declaration }) => (declaration?.tags[TAG] === undefined ? [] : [declaration]));
}

/** A checker is not handed the context itself, which would make beans and import their modules. */
function viewOf(
  context: ApplicationContext,
): Omit<CheckedApplication, 'beans' | 'report' | 'reportPossible' | 'attempt'> {
  const { types, environment, logger } = context;
  return {
    types: { find: types.find.bind(types), scan: types.scan.bind(types) },
    environment,
    logger,
    containsBean: (name) => context.containsBean(name),
    containsBeanDefinition: (name) => context.containsBeanDefinition(name),
    getBeanDefinition: (name) => context.getBeanDefinition(name),
    getBeanDefinitionNames: () => context.getBeanDefinitionNames(),
    getBeanNamesForType: (type) => context.getBeanNamesForType(type),
    getType: (name) => context.getType(name),
    readResource: (location) => context.readResource(location),
  };
}

function attemptWith(report: Report): Attempt {
  return ((step: () => unknown, bean?: string) => {
    const fail = (error: unknown): void => report(error, bean);
    try {
      const result = step();
      return isPromise(result) ? result.catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  }) as Attempt;
}
