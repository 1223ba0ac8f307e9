import { AOP_NAMESPACE, aopNamespaceHandler } from '../aop/namespace.js';
import { classesBoundBy } from '../environment/binding/slots.js';
import { boundPrefixOf } from '../factory/creation/populate.js';
import { giveSingleton } from '../factory/registration.js';
import { innerDefinitions } from '../factory/registry/definition-text.js';
import type { Recipe } from '../factory/registry/recipe.js';
import { typesInExpressions } from '../factory/resolution/expression-types.js';
import type { Declaration } from '../model/declaration.js';
import { processConfigurationClasses } from '../readers/components/configuration.js';
import { registerClasses, scanComponents } from '../readers/components/register.js';
import type { ReaderContext } from '../readers/reader-context.js';
import type { ContextParts } from './parts.js';

/** Reads what the options name. Bean files come last, and so override. */
export async function readDefinitions(parts: ContextParts): Promise<void> {
  const { classes, scan, config } = parts.options;
  if (classes?.length) await registerClasses(classes, readerContextOf(parts));
  if (scan?.length) await scanComponents(scan, readerContextOf(parts));
  if (!config?.length) return;
  const { readBeanFiles } = await import('../readers/beans/read.js');
  await readBeanFiles(config, readerContextOf(parts));
}

export async function readConfigurationClasses(parts: ContextParts): Promise<void> {
  if (parts.origin.readsDefinitions) await processConfigurationClasses(readerContextOf(parts));
}

/** Called again once more aliases may exist, since an override may be named by one. */
export function applyOverrides({ factory, options }: ContextParts): void {
  for (const [name, instance] of Object.entries(options.overrides ?? {})) {
    const beanName = factory.canonicalName(name);
    if (!factory.singletons.isGiven(beanName) || factory.singletons.get(beanName) !== instance)
      giveSingleton(factory, beanName, instance);
  }
}

/** Sees to it that each bean's class can be loaded synchronously. Those that `isSoon` picks are about to be. */
export async function prepareClasses({ factory }: ContextParts, isSoon: (recipe: Recipe) => boolean): Promise<void> {
  const { catalog, singletons, types } = factory;
  if (catalog.shared) return;
  const soon: Declaration[] = [];
  const later: Declaration[] = [];
  for (const recipe of catalog.writtenRecipes) {
    if (singletons.isGiven(recipe.name)) continue;
    const list = isSoon(recipe) ? soon : later;
    if (typeof recipe.definition.beanClass === 'string' && recipe.declaration) list.push(recipe.declaration);
    if (recipe.type.kind === 'named' && boundPrefixOf(recipe, recipe.type) !== undefined)
      later.push(...classesBoundBy(recipe.type));
    if (types.sources.importsAhead) later.push(...typesInExpressions(factory, recipe));
    if (recipe.definition.properties.size + recipe.definition.constructorArgs.length === 0) continue;
    for (const inner of innerDefinitions(recipe.definition)) {
      const { declaration, definition } = catalog.innerRecipe('', inner, recipe);
      if (typeof definition.beanClass === 'string' && declaration) list.push(declaration);
    }
  }
  if (soon.length + later.length > 0) await types.sources.prepare(soon, later);
}

function readerContextOf({ factory, options, survey }: ContextParts): ReaderContext {
  return { ...factory.internals, namespaces: { [AOP_NAMESPACE]: aopNamespaceHandler, ...options.namespaces }, survey };
}
