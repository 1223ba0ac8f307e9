import { aspectsOf, findAspects } from '../aop/find-aspects.js';
import { ContainerError, amend, type SourceLocation } from '../errors/container-error.js';
import type { CheckedBean } from '../factory/check/bean.js';
import { walk } from '../factory/check/walk.js';
import { eagerNames } from '../factory/eager.js';
import type { Factory } from '../factory/factory.js';
import { visibleNames } from '../factory/queries.js';
import type { Trait } from '../factory/registry/catalog-memory.js';
import type { BeanFactoryPostProcessor } from '../model/extensions.js';
import type { Sources } from '../model/sources.js';
import type { SurveyNotes } from '../readers/reader-context.js';
import { ApplicationContext, type ContextOptions, partsOf } from './application-context.js';
import { readConfigurationClasses, readDefinitions } from './definitions.js';
import { findIgnored } from './ignored/find.js';
import { findListenerMethods } from './listeners.js';
import type { CompleteOptions } from './options.js';
import { type ContextParts, ownOrigin } from './parts.js';
import { planAhead } from './plan-ahead.js';

/** An application as far as it can be known without running any of its modules. */
export interface Survey {
  readonly factory: Factory;
  /** In the order of their definitions. */
  readonly beans: readonly CheckedBean[];
  readonly faults: readonly ContainerError[];
  readonly undecided: readonly Undecided[];
}

export interface Undecided {
  readonly what: string;
  readonly location: SourceLocation | undefined;
  /** A bean that seems to be missing may come from here. */
  readonly mayDefineBeans?: boolean | undefined;
}

const SINGLETON: Trait = { key: 'singleton', of: ({ isSingleton }) => isSingleton };
const POST_PROCESSOR: Trait = {
  key: 'post-processor',
  of: ({ roles }) => roles.has('BeanFactoryPostProcessor') || roles.has('BeanPostProcessor'),
};

export async function surveyApplication(options: ContextOptions): Promise<Survey> {
  const parts = partsOf(new ApplicationContext(options))();
  const { factory } = parts;
  const faults: ContainerError[] = [];
  const undecided: Undecided[] = [];
  const notes: SurveyNotes = {
    undecided: (what, location, mayDefineBeans) => void undecided.push({ what, location, mayDefineBeans }),
    fault(error) {
      if (!(error instanceof ContainerError)) throw error;
      faults.push(error);
    },
  };
  const attempt = async (step: () => unknown): Promise<unknown> => Promise.resolve().then(step).catch(notes.fault);

  parts.survey = notes;
  factory.creator.state = 'open';
  try {
    await attempt(() => readDefinitions(parts));
    await attempt(() => readConfigurationClasses(parts));
    const unfilled = new Set<string>();
    factory.definitions.onFault = (bean, error) => {
      unfilled.add(bean);
      const location = factory.catalog.registry.get(bean)?.location;
      notes.fault(error instanceof ContainerError ? amend(error, { chain: [{ bean, location }] }) : error);
    };
    await attempt(() => runOwnPostProcessors(parts, notes));
    factory.definitions.fillPlaceholdersUnlessConfigured();
    const { catalog, index } = factory;
    catalog.seal();
    await attempt(() => findAspects(factory.internals, notes.fault));
    await attempt(() => findListenerMethods(index));

    const names = visibleNames(index, catalog.registry.names()).filter(
      (name) => !catalog.registry.entry(name)!.written.abstract,
    );
    // A fault is reported with the chain by which a start would meet it.
    const roots = visibleNames(index, new Set([...eagerNames(catalog), ...catalog.namesWith(SINGLETON), ...names]));
    const found = walk(factory.creator, roots);
    // A class name whose placeholder could not be filled would be reported again.
    const isRepeated = ({ code, path }: ContainerError): boolean =>
      code === 'CLASS_NOT_FOUND' && unfilled.has(path.at(-1)!);
    faults.push(...[...found.faults, ...found.deferredFaults].filter((error) => !isRepeated(error)));
    await attempt(() => faults.push(...ignoredBesides(faults, parts, undecided)));
    return { factory, beans: names.flatMap((name) => found.beanNamed(name) ?? []), faults, undecided };
  } finally {
    await factory.index.types.sources.flush();
  }
}

/** What has no effect, but for what a start would refuse and is reported as that. */
function ignoredBesides(
  faults: readonly ContainerError[],
  parts: ContextParts,
  undecided: readonly Undecided[],
): ContainerError[] {
  const places = new Set(faults.flatMap(({ fault }) => JSON.stringify(fault.location) ?? []));
  const mayLackBeans = undecided.some(({ mayDefineBeans }) => mayDefineBeans);
  return findIgnored(parts, aspectsOf(parts.factory.internals), mayLackBeans).filter(
    ({ location }) => !places.has(JSON.stringify(location)),
  );
}

/** Leaves the plans of an application in the memory of its sources, and runs none of it. Faults are left for its start. */
export async function planApplication(options: CompleteOptions<ContextOptions>, sources: Sources): Promise<void> {
  const parts = partsOf(new ApplicationContext(options, ownOrigin(options, undefined, sources)))();
  parts.survey = { undecided() {}, fault() {} };
  try {
    await readDefinitions(parts);
    await readConfigurationClasses(parts);
    planAhead(parts);
  } catch (error) {
    if (!(error instanceof ContainerError)) throw error;
  } finally {
    await sources.flush();
  }
}

/** Placeholder and override configurers are roastery's own code, and can run. A user's post-processors cannot. */
async function runOwnPostProcessors({ factory, facade }: ContextParts, notes: SurveyNotes): Promise<void> {
  const { catalog } = factory;
  for (const { name, roles, definition } of catalog.namesWith(POST_PROCESSOR).map((it) => catalog.recipe(it)!)) {
    const isOwn = definition.origin === 'file' && definition.factory !== undefined;
    if (roles.has('BeanFactoryPostProcessor') && (isOwn || definition.infrastructure)) {
      const [processor] = (await factory.lookups.getAll([name])) as BeanFactoryPostProcessor[];
      await processor!.postProcessBeanFactory(facade);
      factory.definitions.settleEdits();
    } else if (!definition.infrastructure) {
      const mayDefineBeans = roles.has('BeanDefinitionRegistryPostProcessor');
      notes.undecided(`What the post-processor '${name}' changes is left out.`, definition.location, mayDefineBeans);
    }
  }
}
