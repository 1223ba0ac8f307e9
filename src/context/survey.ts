import { findAspects } from '../aop/find-aspects.js';
import { ContainerError, amend, type SourceLocation } from '../errors/container-error.js';
import { fetchAll, isEager } from '../factory/eager.js';
import type { Factory } from '../factory/factory.js';
import type { Recipe } from '../factory/registry/recipe.js';
import { walk } from '../factory/survey/walk.js';
import type { BeanWiring } from '../factory/survey/wiring.js';
import type { BeanFactoryPostProcessor } from '../model/extensions.js';
import type { SurveyNotes } from '../readers/reader-context.js';
import { ApplicationContext, partsOf } from './application-context.js';
import { readConfigurationClasses, readDefinitions } from './definitions.js';
import { findListenerMethods } from './listeners.js';
import type { ContextOptions } from './options.js';
import type { ContextParts } from './parts.js';

/** An application as far as it can be known without running any of its modules. */
export interface Survey {
  readonly factory: Factory;
  /** In the order of their definitions. */
  readonly beans: readonly BeanWiring[];
  readonly faults: readonly ContainerError[];
  readonly undecided: readonly Undecided[];
}

export interface Undecided {
  readonly what: string;
  readonly location: SourceLocation | undefined;
  /** A bean that seems to be missing may come from here. */
  readonly mayDefineBeans?: boolean | undefined;
}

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
  factory.state = 'open';
  try {
    await attempt(() => readDefinitions(parts));
    await attempt(() => readConfigurationClasses(parts));
    const unfilled = new Set<string>();
    factory.placeholders.onFault = (bean, error) => {
      unfilled.add(bean);
      const location = factory.catalog.registry.get(bean)?.location;
      notes.fault(error instanceof ContainerError ? amend(error, { chain: [{ bean, location }] }) : error);
    };
    await attempt(() => runOwnPostProcessors(parts, notes));
    factory.placeholders.fillUnlessConfigured();
    await attempt(() => findAspects(factory.internals, notes.fault));
    await attempt(() => findListenerMethods(factory));

    const recipes = factory.catalog.recipes.filter(({ definition }) => !definition.infrastructure);
    const found = walk(
      factory,
      recipes.toSorted((a, b) => startsAt(a) - startsAt(b)),
    );
    // A class name whose placeholder could not be filled would be reported again.
    const isRepeated = ({ code, path }: ContainerError): boolean =>
      code === 'CLASS_NOT_FOUND' && unfilled.has(path.at(-1)!);
    faults.push(...[...found.faults, ...found.deferredFaults].filter((error) => !isRepeated(error)));
    return { factory, beans: recipes.flatMap(({ name }) => found.wirings.get(name) ?? []), faults, undecided };
  } finally {
    await factory.types.sources.flush();
  }
}

/** Placeholder and override configurers are roastery's own code, and can run. A user's post-processors cannot. */
async function runOwnPostProcessors({ factory, facade }: ContextParts, notes: SurveyNotes): Promise<void> {
  for (const { name, roles, definition } of factory.catalog.recipes) {
    const isOwn = definition.origin === 'file' && definition.factory !== undefined;
    if (roles.has('BeanFactoryPostProcessor') && (isOwn || definition.infrastructure)) {
      const [processor] = (await fetchAll(factory, [name])) as BeanFactoryPostProcessor[];
      await processor!.postProcessBeanFactory(facade);
      factory.definitionsChanged();
    } else if (
      !definition.infrastructure &&
      (roles.has('BeanFactoryPostProcessor') || roles.has('BeanPostProcessor'))
    ) {
      const mayDefineBeans = roles.has('BeanDefinitionRegistryPostProcessor');
      notes.undecided(`What the post-processor '${name}' changes is left out.`, definition.location, mayDefineBeans);
    }
  }
}

function startsAt(recipe: Recipe): number {
  if (isEager(recipe)) return 0;
  return recipe.isSingleton ? 1 : 2;
}
