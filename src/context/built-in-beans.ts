// The only beans that a survey makes: they are roastery's own code. One that needs the application's is left undecided.

import { amend, ContainerError } from '../errors/container-error.js';
import { needsUserCode } from '../errors/user-code.js';
import type { CheckedBean } from '../factory/check/bean.js';
import type { Factory } from '../factory/factory.js';
import type { Trait } from '../factory/registry/catalog-memory.js';
import { innerDefinitions } from '../factory/registry/definition-text.js';
import type { Entry } from '../factory/registry/entry.js';
import type { Recipe } from '../factory/registry/recipe.js';
import { isBuiltIn } from '../model/definition.js';
import type { BeanFactoryPostProcessor, Ordered } from '../model/extensions.js';
import type { ContextParts } from './parts.js';

type Processor = BeanFactoryPostProcessor & Partial<Ordered>;

const POST_PROCESSOR: Trait = {
  key: 'post-processor',
  of: ({ roles }) => roles.has('BeanFactoryPostProcessor') || roles.has('BeanPostProcessor'),
};

/** Runs the configurers of placeholders, overrides and scopes in their order. Returns the post-processors that it left out. */
export async function runBuiltInPostProcessors(
  { factory, facade }: ContextParts,
  onFault: (error: unknown) => void,
): Promise<Recipe[]> {
  const { catalog } = factory;
  const leftOut: Recipe[] = [];
  const attempt = (recipe: Recipe, step: () => unknown): Promise<unknown> =>
    Promise.resolve()
      .then(step)
      .catch((error) => (needsUserCode(error) ? leftOut.push(recipe) : onFault(error)));

  const made: [Recipe, Processor][] = [];
  for (const recipe of catalog.namesWith(POST_PROCESSOR).map((name) => catalog.recipe(name)!)) {
    const { name, roles, definition } = recipe;
    if (roles.has('BeanFactoryPostProcessor') && isBuiltIn(definition))
      await attempt(recipe, async () => made.push([recipe, (await factory.lookups.getAll([name]))[0] as Processor]));
    else if (!definition.infrastructure) leftOut.push(recipe);
  }
  const orderOf = ([, processor]: [Recipe, Processor]): number => processor.getOrder?.() ?? Number.MAX_VALUE;
  for (const [recipe, processor] of made.sort((a, b) => orderOf(a) - orderOf(b))) {
    await attempt(recipe, () => processor.postProcessBeanFactory(facade));
    factory.definitions.settleEdits();
  }
  return leftOut;
}

/** What shows only when `<util:properties>` and the like are made: a missing file or class, an unknown setting. */
export async function faultsOfBuiltIns(factory: Factory, beans: readonly CheckedBean[]): Promise<ContainerError[]> {
  const faults: ContainerError[] = [];
  const holders = beans.map(({ entry }) => entry).filter(({ written }) => written.origin === 'file');
  for (const [name, holder] of holders.flatMap((entry) => nameBuiltInsOf(entry, factory))) {
    try {
      await factory.lookups.getAll([factory.catalog.recipe(name)!.productType ? `&${name}` : name]);
    } catch (error) {
      if (needsUserCode(error)) continue;
      if (!(error instanceof ContainerError)) throw error;
      const chain = [{ bean: holder.name, location: holder.location }];
      // The fault of a bean that it refers to is that bean's.
      if (error.path.length <= 1) faults.push(amend(error, { chain, location: error.location }));
    }
  }
  return faults;
}

/** The bean itself and its inner beans, as far as they are built in. An inner one can be asked for only under a name. */
function nameBuiltInsOf(holder: Entry, { definitions }: Factory): [name: string, holder: Entry][] {
  const { definition, isSingleton, isPrototype } = holder.recipe;
  const names = isBuiltIn(definition) && (isSingleton || isPrototype) ? [holder.name] : [];
  for (const inner of innerDefinitions(definition).filter(isBuiltIn)) {
    names.push(`${holder.name}#inner${names.length}`);
    definitions.register(names.at(-1)!, { ...inner, scope: 'singleton', infrastructure: true });
  }
  return names.map((name) => [name, holder]);
}
