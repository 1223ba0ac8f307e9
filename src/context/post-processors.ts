import type { AspectProcessor } from '../aop/processor.js';
import { beanClaimer, openWeavers } from '../aop/woven-marks.js';
import { locate } from '../errors/container-error.js';
import type { Factory } from '../factory/factory.js';
import type { Processor } from '../factory/assembly/processors.js';
import { type Roles, rolesOf } from '../factory/registry/roles.js';
import { withoutPrefix } from '../factory/resolution/bean-index.js';
import { compareRanks, rankOf } from '../factory/resolution/order.js';
import { ownDeclaration } from '../model/own-types.js';
import { findAspects } from './aspects.js';
import { callBack } from './callbacks.js';
import { prepareClasses, readConfigurationClasses } from './definitions.js';
import type { ContextParts, FactoryProcessor } from './parts.js';

const REGISTRY_PROCESSOR = ownDeclaration('BeanDefinitionRegistryPostProcessor');
const FACTORY_PROCESSOR = ownDeclaration('BeanFactoryPostProcessor');
const BEAN_PROCESSOR = ownDeclaration('BeanPostProcessor');

/** Spring's three groups. Each is made only when its turn comes, so that earlier groups can still act on it. */
type Group = 'priority' | 'ordered' | 'rest';

interface Named<T> {
  readonly name: string;
  readonly processor: T;
}

export async function runFactoryPostProcessors(parts: ContextParts): Promise<void> {
  const { factory } = parts;
  const added = parts.addedFactoryProcessors.map((processor) => ({ name: '', processor }));
  const seen = new Set<string>();
  const registryProcessors = await runRegistryPostProcessors(parts, added, seen);
  await runHook(parts, 'postProcessBeanFactory', [
    ...registryProcessors,
    ...added.filter((it) => !registryProcessors.includes(it)),
  ]);

  const names = factory.index.namesForRole(FACTORY_PROCESSOR).filter((name) => !seen.has(name));
  const inGroup = groupNames(factory, names);
  await runHook(parts, 'postProcessBeanFactory', await make(parts, inGroup.priority, 'priority'));
  factory.definitions.fillPlaceholdersUnlessConfigured();
  await runHook(parts, 'postProcessBeanFactory', await make(parts, inGroup.ordered, 'ordered'));
  await runHook(parts, 'postProcessBeanFactory', await make(parts, inGroup.rest, 'rest'));
}

export function hasRegistryPostProcessors({ factory }: ContextParts): boolean {
  return factory.index.namesForRole(REGISTRY_PROCESSOR).length > 0;
}

/** Whether there is more to `runFactoryPostProcessors` than the built-in steps. */
export function hasFactoryPostProcessors({ factory, addedFactoryProcessors }: ContextParts): boolean {
  return addedFactoryProcessors.length > 0 || factory.index.namesForRole(FACTORY_PROCESSOR).length > 0;
}

export async function registerBeanPostProcessors(parts: ContextParts): Promise<void> {
  const { factory } = parts;
  const names = factory.index.namesForRole(BEAN_PROCESSOR);
  const aspects = parts.mayHaveAspects ? await findAspects(factory.internals) : undefined;
  parts.hasAspects = aspects !== undefined;
  if (openWeavers.size > 0 && !aspects?.weavings.setup.weavesClasses) factory.addProcessor(beanClaimer);
  const merging: Named<Processor>[] = [];
  for (const [group, members] of names.length === 0
    ? []
    : (Object.entries(groupNames(factory, names)) as [Group, string[]][])) {
    const processors = await make<Processor>(parts, members, group);
    if (group === 'ordered' && aspects !== undefined) await addAspects(parts, aspects);
    for (const { processor } of processors) factory.addProcessor(processor);
    merging.push(
      ...processors.filter(({ name }) => rolesOfBean(factory, name).has('MergedBeanDefinitionPostProcessor')),
    );
    factory.enterPhase('registering');
  }
  if (names.length === 0 && aspects !== undefined) await addAspects(parts, aspects);
  // Spring counts these among its own, and moves them behind all others.
  for (const { name, processor } of sorted(factory, merging))
    factory.addProcessor(processor, !rolesOfBean(factory, name).has('PriorityOrdered'));
  if (names.length > 0 && parts.weaver !== undefined) factory.addProcessor(parts.weaver.wrapperClaimer);
  factory.enterPhase('complete');
}

async function addAspects(parts: ContextParts, aspects: AspectProcessor): Promise<void> {
  const weaving = aspects.weavings.setup.weavesClasses ? await import('./weaving.js') : undefined;
  parts.factory.addProcessor(weaving === undefined ? aspects : await weaving.startWeaving(parts, aspects));
}

/** Runs them until none is left, since each may register more. Returns all that ran, in that order. */
async function runRegistryPostProcessors(
  parts: ContextParts,
  added: readonly Named<FactoryProcessor>[],
  seen: Set<string>,
): Promise<Named<FactoryProcessor>[]> {
  const { factory } = parts;
  const ran = added.filter(({ processor }) => processor.postProcessBeanDefinitionRegistry !== undefined);
  await runHook(parts, 'postProcessBeanDefinitionRegistry', ran);

  const runNew = async (...groups: Group[]): Promise<number> => {
    const names = factory.index
      .namesForRole(REGISTRY_PROCESSOR)
      .filter((name) => !seen.has(name) && groups.includes(groupOf(factory, name)));
    for (const name of names) seen.add(name);
    const processors = await make<FactoryProcessor>(parts, names, 'ordered');
    await runHook(parts, 'postProcessBeanDefinitionRegistry', processors);
    ran.push(...processors);
    return names.length;
  };
  await runNew('priority');
  await readConfigurationClasses(parts);
  await runNew('priority', 'ordered');
  while ((await runNew('priority', 'ordered', 'rest')) > 0);
  // Spring reads once more, for the configuration classes that those processors registered.
  if (ran.length > 0) await readConfigurationClasses(parts);
  return ran;
}

async function runHook(
  parts: ContextParts,
  hook: keyof FactoryProcessor,
  processors: readonly Named<FactoryProcessor>[],
): Promise<void> {
  for (const { name, processor } of processors) {
    const what = `The method ${hook}() of ${name === '' ? 'a post-processor' : `'${name}'`}`;
    await callBack(parts.logger, name, what, () => processor[hook]?.(parts.facade)).catch((error) => {
      throw locate(error, parts.factory.catalog.registry.get(name)?.location);
    });
    parts.factory.definitions.settleEdits();
  }
}

async function make<T = FactoryProcessor>(
  parts: ContextParts,
  names: readonly string[],
  group: Group,
): Promise<Named<T>[]> {
  if (names.length === 0) return [];
  await prepareClasses(parts);
  const beans = await parts.factory.lookups.getAll(names);
  const processors = names.map((name, index) => ({ name, processor: beans[index] as T }));
  return group === 'rest' ? processors : sorted(parts.factory, processors);
}

/** Unlike injected arrays, post-processors go only by `getOrder()`, not by `@Order`. */
function sorted<T>(factory: Factory, processors: readonly Named<T>[]): Named<T>[] {
  const ranked = processors.map((entry) => {
    const isOrdered = groupOf(factory, entry.name) !== 'rest';
    return {
      entry,
      rank: isOrdered ? rankOf(factory.index, entry.name, entry.processor) : { hasPriority: false, order: Infinity },
    };
  });
  return ranked.sort((a, b) => compareRanks(a.rank, b.rank)).map(({ entry }) => entry);
}

function groupNames(factory: Factory, names: readonly string[]): Record<Group, string[]> {
  const groups: Record<Group, string[]> = { priority: [], ordered: [], rest: [] };
  for (const name of names) groups[groupOf(factory, name)].push(name);
  return groups;
}

function groupOf(factory: Factory, name: string): Group {
  const roles = rolesOfBean(factory, name);
  if (roles.has('PriorityOrdered')) return 'priority';
  return roles.has('Ordered') ? 'ordered' : 'rest';
}

function rolesOfBean(factory: Factory, name: string): Roles {
  return rolesOf(factory.index.typeOf(name), factory.catalog.recipe(withoutPrefix(name))?.roles);
}
