// Starts load-time weaving. It is imported only for a context that asks for that.

import { WeavingProcessor } from '../aop/load-time/processor.js';
import { Weaver } from '../aop/load-time/weaver.js';
import { isObject } from '../aop/pointcut/value-tests.js';
import type { AspectProcessor } from '../aop/processor.js';
import { claim, NO_WOVEN_ADVICE } from '../aop/woven-marks.js';
import type { ContainerError } from '../errors/container-error.js';
import type { Factory } from '../factory/factory.js';
import type { Declaration } from '../model/declaration.js';
import type { ContextParts } from './parts.js';

// The contexts of a blueprint have one list of scans between them.
const scannedClasses = new WeakMap<object, readonly Declaration[]>();

/** Weaves the classes that can be told from the sources. The processor that it returns sees to the real classes of the beans. */
export async function startWeaving(parts: ContextParts, aspects: AspectProcessor): Promise<WeavingProcessor> {
  const { factory, origin, logger } = parts;
  const { internals, creator, singletons, catalog } = factory;
  const warn = ({ code, location, message }: ContainerError): void => {
    if (origin.told.size < origin.told.add(message).size) logger.warn({ code, location }, message);
  };
  const weaver = new Weaver(aspects.weavings, { internals, creator, warn, isMade: (name) => singletons.has(name) });
  parts.weaver = weaver;
  // As with stand-ins, the post-processors that were made before the aspects are not advised.
  for (const name of catalog.registry.names()) {
    const bean = singletons.isGiven(name) ? undefined : singletons.get(name);
    if (isObject(bean)) claim(bean, NO_WOVEN_ADVICE);
  }
  if (!weaver.advice.isEmpty)
    await weaver.weaveClasses([...(await classesScannedBy(factory)), ...beanClassesOf(factory)]);
  return new WeavingProcessor(weaver, aspects);
}

async function classesScannedBy({ catalog: { scans, types } }: Factory): Promise<readonly Declaration[]> {
  const known = scannedClasses.get(scans);
  if (known !== undefined) return known;
  let classes: Declaration[] = [];
  for (const { locations, base } of scans) classes = classes.concat(await types.sources.scan(locations, { base }));
  scannedClasses.set(scans, classes);
  return classes;
}

function beanClassesOf({ catalog, singletons }: Factory): Declaration[] {
  return catalog.recipes
    .filter(
      ({ name, definition, isConstructed }) => isConstructed && !definition.infrastructure && !singletons.isGiven(name),
    )
    .flatMap(({ declaration }) => (declaration?.kind === 'class' && !declaration.opaque ? declaration : []));
}
