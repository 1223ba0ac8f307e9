import { aspectsOf } from '../aop/presence.js';
import { ContainerError } from '../errors/container-error.js';
import { eagerNames, factoryBeanNames, namesThatStayEager } from '../factory/eager.js';
import { planAll } from '../factory/planning/sheet.js';
import { findAspects } from './aspects.js';
import { namesToPrepare } from './definitions.js';
import { findIgnored } from './ignored/find.js';
import { findListenerMethods } from './listeners.js';
import type { ContextParts } from './parts.js';
import { doubtfulNames } from './singletons.js';

/** Works out all that a start would from the definitions alone, for the starts of a build or of a host's threads. */
export async function planAhead(parts: ContextParts): Promise<void> {
  const { catalog, index, internals } = parts.factory;
  catalog.seal();
  planAll(index);
  try {
    for (const ask of [eagerNames, namesThatStayEager, factoryBeanNames, doubtfulNames, namesToPrepare]) ask(catalog);
    findListenerMethods(index);
    const aspects = await findAspects(internals);
    for (const name of catalog.registry.names()) aspects?.weavings.verdictOn(name);
    findIgnored(parts, aspectsOf(internals));
  } catch (error) {
    // Each start meets the same fault, and reports it.
    if (!(error instanceof ContainerError)) throw error;
  }
}
