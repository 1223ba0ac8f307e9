import { AOP_NAMESPACE, aopNamespaceHandler } from '../aop/namespace.js';
import { classesBoundBy } from '../environment/binding/slots.js';
import { loadApplicationFiles } from '../environment/environment.js';
import { walk } from '../factory/check/walk.js';
import type { Catalog } from '../factory/registry/catalog.js';
import { innerDefinitions } from '../factory/registry/definition-text.js';
import type { Recipe } from '../factory/registry/recipe.js';
import { boundPrefixOf } from '../factory/resolution/class-profile.js';
import { typesInTexts } from '../factory/resolution/expression-types.js';
import { NONE } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import type { Sources } from '../model/sources.js';
import { processConfigurationClasses } from '../readers/components/configuration.js';
import { registerClasses, scanComponents } from '../readers/components/register.js';
import type { ReaderContext } from '../readers/reader-context.js';
import type { FactoryParts } from './factory-parts.js';
import type { ContextParts } from './parts.js';

/** Reads what the options name. Bean files come last, and so override. */
export async function readDefinitions(parts: ContextParts): Promise<void> {
  const { classes, scan, config } = parts.options;
  if (parts.resources.hasCustomLoader) await loadApplicationFiles(parts.environment, parts.resources);
  parts.validateRequiredProperties();
  const given = [...parts.conditionalClasses, ...(classes ?? NONE)];
  if (given.length > 0) await registerClasses(given, readerContextOf(parts));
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
    const beanName = factory.index.canonicalName(name);
    // A scoped proxy and its target are one bean to their author.
    for (const replaced of [beanName, factory.catalog.registry.entry(beanName)?.written.proxyFor]) {
      if (
        replaced !== undefined &&
        (!factory.singletons.isGiven(replaced) || factory.singletons.get(replaced) !== instance)
      )
        factory.giveSingleton(replaced, instance);
    }
  }
}

/** Sees to it that each bean's class can be loaded synchronously. */
export async function prepareClasses({ factory }: FactoryParts): Promise<void> {
  const { catalog, singletons, index, creator } = factory;
  if (catalog.shared) return;
  const { sources } = catalog.types;
  const declarations: Declaration[] = [];
  for (const name of namesToPrepare(catalog)) {
    if (singletons.isGiven(name)) continue;
    const recipe = catalog.recipe(name)!;
    const { type, definition } = recipe;
    const inner = innerDefinitions(definition).map((each) => catalog.innerEntry('', each, recipe).recipe);
    declarations.push(...[recipe, ...inner].flatMap((each) => namedClassOf(each) ?? []));
    if (type.kind === 'named' && boundPrefixOf(definition, type) !== undefined)
      declarations.push(...classesBoundBy(type));
    if (sources.importsAhead)
      declarations.push(...typesInTexts(index, recipe, (text) => creator.placeholders.fill(text)));
  }
  if (declarations.length > 0) await sources.prepare(declarations);
}

/** A bean may read an injected resource at once, so an async loader has to have answered by then. */
export async function loadInjectedResources({ factory, resources, origin }: FactoryParts): Promise<void> {
  if (!resources.isAsync && !origin.readsDefinitions) return;
  // Going through the plans converts each text, and a resource asks for its content when it is made.
  walk(
    factory.creator,
    factory.catalog.recipes.map(({ name }) => name),
  );
  await resources.settled();
}

export function namesToPrepare(catalog: Catalog): string[] {
  const { sources } = catalog.types;
  return catalog.namesWith({ key: 'to prepare', of: (recipe) => needsPreparing(recipe, sources) });
}

function needsPreparing(recipe: Recipe, sources: Sources): boolean {
  const { type, definition } = recipe;
  if (sources.importsAhead || definition.properties.size + definition.constructorArgs.length > 0) return true;
  const declaration = namedClassOf(recipe);
  return (
    (declaration !== undefined && !sources.memory?.isDirect(declaration)) ||
    boundPrefixOf(definition, type) !== undefined
  );
}

function namedClassOf({ definition, declaration }: Recipe): Declaration | undefined {
  return typeof definition.beanClass === 'string' ? declaration : undefined;
}

export function readerContextOf(parts: FactoryParts): ReaderContext {
  const { factory, options, survey } = parts;
  return {
    ...factory.internals,
    namespaces: { [AOP_NAMESPACE]: aopNamespaceHandler, ...options.namespaces },
    beanNames: options.beanNames,
    survey,
    notePassedOver: (declaration) => void (parts.passedOver ??= new Set()).add(declaration),
  };
}
