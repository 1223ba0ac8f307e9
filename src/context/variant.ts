import { hasStoredDefinitions } from '../aop/advice-definitions.js';
import type { StandardEnvironment } from '../environment/environment.js';
import type { Factory } from '../factory/factory.js';
import { ApplicationContext, type ContextOptions, partsOf } from './application-context.js';
import { findAspects } from './aspects.js';
import { loadInjectedResources, prepareClasses, readConfigurationClasses, readDefinitions } from './definitions.js';
import { emptyCatalog, type Origin } from './factory-parts.js';
import { warnOfIgnored } from './ignored/warnings.js';
import type { CompleteOptions } from './options.js';
import { hasRegistryPostProcessors } from './post-processors.js';
import { initialize } from './refresh.js';

/** What one context of a blueprint was given that reading the definitions may depend on. */
export type Differences = Pick<ContextOptions, 'properties' | 'profiles' | 'parent'>;

/**
 * A blueprint's definitions as they come out for one set of answers to what reading them asked about: profiles,
 * properties and the beans of a parent. A context that would turn a condition the other way gets another variant.
 */
export interface Variant {
  /** The unrefreshed context that read them. */
  readonly reader: ApplicationContext;
  /** The blueprint's environment, with the `@PropertySource` files of this variant. */
  readonly environment: StandardEnvironment;
  /** False if initializers or registry post-processors have a say in them. */
  readonly isComplete: boolean;
  readonly mayHaveAspects: boolean;
  suits(differences: Differences): boolean;
}

export function environmentOf(
  shared: StandardEnvironment,
  { properties, profiles, parent }: Differences,
): StandardEnvironment {
  return shared.derive({ properties, profiles, parent: parent && partsOf(parent)().environment });
}

export async function readVariant(
  shared: CompleteOptions<ContextOptions>,
  origin: Origin,
  sharedEnvironment: StandardEnvironment,
  differences: Differences,
): Promise<Variant> {
  const options = { ...shared, parent: differences.parent ?? shared.parent };
  const own = environmentOf(sharedEnvironment, differences);
  const catalog = emptyCatalog(options, origin.catalog.types, options.parent && partsOf(options.parent));
  const reader = new ApplicationContext(options, { ...origin, catalog, makeEnvironment: () => own });
  const parts = partsOf(reader)();
  const { index, definitions, internals } = parts.factory;
  const stopRecording = own.record();
  const reads = (index.reads = new Set());
  try {
    if (options.initializers) await initialize(parts);
    await readDefinitions(parts);
    parts.noteLoaded();
    await readConfigurationClasses(parts);
    const isAlike = stopRecording();
    index.reads = undefined;
    definitions.settleEdits();
    await prepareClasses(parts);
    // Advice that is defined as data may hold placeholders, which only each context fills.
    const mayHaveAspects = hasStoredDefinitions(internals) || (await findAspects(internals)) !== undefined;
    catalog.share();
    const isComplete = !hasRegistryPostProcessors(parts) && !options.initializers?.length;
    if (parts.resources.hasCustomLoader) await loadInjectedResources(parts);
    if (isComplete) warnOfIgnored(parts);

    const environment = sharedEnvironment.withSourcesOf(own);
    const answersOf = parentAnswers([...reads]);
    const expected = answersOf(options.parent);
    const suits = (other: Differences): boolean =>
      answersOf(other.parent ?? shared.parent) === expected && isAlike(environmentOf(environment, other));
    return { reader, environment, isComplete, mayHaveAspects, suits };
  } finally {
    await catalog.types.sources.flush();
  }
}

/** What a parent has under these names and keys of types, as a text. It is kept for as long as the parent stays as it is. */
function parentAnswers(keys: readonly string[]): (parent: ApplicationContext | undefined) => string {
  const known = new WeakMap<object, string>();
  const answer = ({ index }: Factory): string =>
    keys.flatMap((key) => index.answersUnder(key).map((found) => `${key} ${found}`)).join();
  return (parent) => {
    if (parent === undefined || keys.length === 0) return '';
    const { factory } = partsOf(parent)();
    const { cache } = factory.creator;
    return known.get(cache) ?? known.set(cache, answer(factory)).get(cache)!;
  };
}
