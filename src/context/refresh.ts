import { isPromise } from 'node:util/types';
import { validate } from '../factory/check/walk.js';
import { createSingletons, eagerNames, namesThatStayEager } from '../factory/eager.js';
import { refuseBadFactoryBean } from '../factory/planning/instantiation.js';
import type { Trait } from '../factory/registry/catalog-memory.js';
import type { Catalog } from '../factory/registry/catalog.js';
import { withoutPrefix } from '../factory/resolution/bean-index.js';
import type { BeanDefinition } from '../model/definition.js';
import type { SmartInitializingSingleton } from '../model/extensions.js';
import { ownDeclaration } from '../model/own-types.js';
import { callBack, watched } from './callbacks.js';
import { callOut } from './calling-out.js';
import { applyOverrides, prepareClasses, readDefinitions } from './definitions.js';
import { warnOfIgnored, warnOfUnusedOverrides } from './ignored/warnings.js';
import { MESSAGE_SOURCE } from './messages.js';
import type { ContextParts } from './parts.js';
import { hasFactoryPostProcessors, registerBeanPostProcessors, runFactoryPostProcessors } from './post-processors.js';
import { processDefaults } from './process-defaults.js';
import { openScheduling, schedulingOf, stopScheduling, usesScheduling } from './scheduling.js';

const SMART_SINGLETON = ownDeclaration('SmartInitializingSingleton');

const DOUBTFUL: Trait = {
  key: 'doubtful',
  of: ({ fault, definition }) => fault !== undefined || definition.factoryBeanName !== undefined,
};

/** Spring's steps, in its order. */
const STEPS: readonly (readonly [name: string, run: (parts: ContextParts, refreshed: object) => Promise<void>])[] = [
  ['load definitions', loadDefinitions],
  ['run factory post-processors', postProcessDefinitions],
  ['register bean post-processors', registerBeanPostProcessors],
  ['connect messages and listeners', connectMessagesAndListeners],
  ['create eager singletons', createEagerSingletons],
  [
    'start lifecycle beans and announce',
    (parts, refreshed) => withCallbacks(parts, false, () => startLifecycleAndAnnounce(parts, refreshed)),
  ],
];

/** `refreshed` is the event that it ends with. */
export async function refresh(parts: ContextParts, refreshed: object): Promise<void> {
  const { factory, options } = parts;
  factory.creator.state = 'open';
  processDefaults.onContext?.(parts.facade);
  try {
    if (options.trace !== undefined) factory.creator.trace = await processDefaults.openTrace?.(options.trace);
    for (const [name, run] of STEPS) {
      const endSpan = factory.creator.trace?.begin('step', name);
      await run(parts, refreshed);
      endSpan?.();
    }
  } catch (error) {
    await callOut(parts.facade, () => destroyBeans(parts)); // logs its own failures, so that they never hide `error`
    throw error;
  } finally {
    if (!factory.catalog.shared) await factory.index.types.sources.flush();
    factory.creator.trace?.flush();
  }
}

/** `closed` is the event that it begins with. */
export function close(parts: ContextParts, closed: object): Promise<void> {
  return withCallbacks(parts, parts.factory.singletons.hasDisposals, () => announceAndTakeDown(parts, closed));
}

/** Runs a step whose callbacks may call `close()`. A context that has none is spared the cost of noticing that. */
function withCallbacks(parts: ContextParts, hasMore: boolean, step: () => Promise<void>): Promise<void> {
  return hasMore || parts.isHeard || !parts.lifecycle.isEmpty ? callOut(parts.facade, step) : step();
}

async function announceAndTakeDown(parts: ContextParts, closed: object): Promise<void> {
  try {
    if (parts.origin.only === undefined) await parts.events.publish(closed);
  } catch (err) {
    parts.logger.warn({ err }, 'A listener of ContextClosedEvent failed');
  }
  await takeDown(parts);
  // A lazy bean may have had more files read.
  if (!parts.factory.catalog.shared) {
    await parts.factory.index.types.sources.flush();
    parts.factory.index.types.sources.save?.();
  }
  parts.factory.creator.trace?.flush();
}

async function loadDefinitions(parts: ContextParts): Promise<void> {
  parts.factory.definitions.settleEdits();
  if (parts.options.overrides !== undefined) parts.factory.lookups.sought = new Set();
  if (parts.origin.readsDefinitions) await readDefinitions(parts);
  applyOverrides(parts);
}

async function postProcessDefinitions(parts: ContextParts): Promise<void> {
  if (parts.origin.only !== undefined) parts.factory.definitions.deferFaults();
  if (parts.origin.readsDefinitions || hasFactoryPostProcessors(parts)) await runFactoryPostProcessors(parts);
  else parts.factory.definitions.fillPlaceholdersUnlessConfigured();
  parts.isEditable = false;
  applyOverrides(parts);
  parts.factory.catalog.seal();
  if (!parts.factory.catalog.shared) await prepareClasses(parts);
}

async function connectMessagesAndListeners(parts: ContextParts): Promise<void> {
  const { factory, events } = parts;
  if (usesScheduling(parts)) await openScheduling(parts);
  if (factory.index.ownerOf(MESSAGE_SOURCE) === factory.index) await factory.lookups.getAll([MESSAGE_SOURCE]);
  await events.replayEarly();
}

async function createEagerSingletons(parts: ContextParts): Promise<void> {
  const { factory, options, origin, logger } = parts;
  if (origin.readsDefinitions) warnOfIgnored(parts);
  if (origin.only !== undefined) return void (await factory.lookups.getAll(origin.only));

  // Putting beans off must hide no fault that making them would have shown.
  if (options.lazy) validate(factory.creator, factory.catalog.derive(eagerNames));
  await createSingletons(factory.lookups, factory.catalog.derive(options.lazy ? namesThatStayEager : eagerNames));
  refuseUnknownClasses(parts);
  if (usesScheduling(parts)) await schedulingOf(parts)!.gather(options.lazy === true);

  parts.events.connectMethods();
  for (const name of factory.index.namesForRole(SMART_SINGLETON)) {
    const bean = factory.singletons.get(withoutPrefix(name)) as Partial<SmartInitializingSingleton> | undefined;
    const what = `The method afterSingletonsInstantiated() of '${name}'`;
    await callOut(parts.facade, () => callBack(logger, name, what, () => bean?.afterSingletonsInstantiated?.()));
  }
}

async function startLifecycleAndAnnounce(parts: ContextParts, refreshed: object): Promise<void> {
  const { lifecycle, events, origin, options } = parts;
  if (!lifecycle.isEmpty) await lifecycle.start('automatic', origin.only === undefined);
  if (origin.only === undefined) await events.publish(refreshed);
  if (origin.only === undefined && options.overrides !== undefined) warnOfUnusedOverrides(parts);
  schedulingOf(parts)?.start();
}

export async function takeDown(parts: ContextParts): Promise<void> {
  const { factory, lifecycle, logger } = parts;
  if (usesScheduling(parts)) await stopScheduling(parts);
  if (factory.creator.isWaiting) await factory.creator.whenIdle();
  try {
    if (!lifecycle.isEmpty) await lifecycle.stop();
  } catch (err) {
    logger.warn({ err }, 'Stopping the lifecycle beans failed');
  }
  await destroyBeans(parts);
}

/** Waits for what is still starting, and destroys all that was made. */
async function destroyBeans({ factory, logger }: ContextParts): Promise<void> {
  if (factory.creator.isWaiting) await factory.creator.whenIdle();
  factory.creator.state = 'destroying';
  factory.creator.changed();
  if (factory.creator.isWaiting) await factory.creator.whenIdle();
  const destroyed = factory.singletons.destroyAll();
  if (isPromise(destroyed))
    await watched(logger, () => `Destroying the bean '${factory.singletons.destroying}'`, destroyed);
  factory.creator.state = 'closed';
  factory.release();
}

/** Spring asks for the type of every definition at this point, so a wrong class or factory bean fails the refresh even if it is lazy. */
function refuseUnknownClasses({ factory }: ContextParts): void {
  const { catalog, singletons, index } = factory;
  for (const name of catalog.derive(doubtfulNames)) {
    if (singletons.has(name)) continue;
    const recipe = catalog.recipe(name)!;
    if (recipe.fault !== undefined) throw recipe.fault;
    refuseBadFactoryBean(index, recipe);
  }
}

/** A `@Bean` method's owner was there when it was read, and that is checked without linking either. */
export function doubtfulNames(catalog: Catalog): string[] {
  const { registry } = catalog;
  const isSound = ({ origin, factoryBeanName }: Partial<BeanDefinition>): boolean =>
    origin === 'method' && registry.has(factoryBeanName ?? '');
  return catalog.namesWith(DOUBTFUL).filter((name) => !isSound(registry.entry(name)!.written));
}
