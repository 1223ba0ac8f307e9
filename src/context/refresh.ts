import { isPromise } from 'node:util/types';
import { refuseBadFactoryBean } from '../factory/creation/instantiate.js';
import { createSingletons, eagerNames, fetchAll, isEager, namesThatStayEager, staysEager } from '../factory/eager.js';
import type { Catalog } from '../factory/registry/catalog.js';
import type { Recipe } from '../factory/registry/recipe.js';
import { namesForRole, withoutPrefix } from '../factory/resolution/bean-types.js';
import { validate } from '../factory/survey/validate.js';
import type { SmartInitializingSingleton } from '../model/extensions.js';
import { ownDeclaration } from '../model/own-types.js';
import { callBack, watched } from './callbacks.js';
import { callOut } from './calling-out.js';
import { ContextClosedEvent, ContextRefreshedEvent } from './context-events.js';
import { applyOverrides, prepareClasses, readDefinitions } from './definitions.js';
import { MESSAGE_SOURCE } from './messages.js';
import type { ContextParts } from './parts.js';
import { hasFactoryPostProcessors, registerBeanPostProcessors, runFactoryPostProcessors } from './post-processors.js';
import { processDefaults } from './process-defaults.js';

const SMART_SINGLETON = ownDeclaration('SmartInitializingSingleton');

/** Spring's steps, in its order. */
const STEPS: readonly (readonly [name: string, run: (parts: ContextParts) => Promise<void>])[] = [
  ['load definitions', loadDefinitions],
  ['run factory post-processors', postProcessDefinitions],
  ['register bean post-processors', registerBeanPostProcessors],
  ['connect messages and listeners', connectMessagesAndListeners],
  ['create eager singletons', createEagerSingletons],
  ['start lifecycle beans and announce', (parts) => withCallbacks(parts, startLifecycleAndAnnounce)],
];

export async function refresh(parts: ContextParts): Promise<void> {
  const { factory, options } = parts;
  factory.state = 'open';
  processDefaults.onContext?.(parts.facade);
  try {
    if (options.trace !== undefined) factory.trace = await processDefaults.openTrace?.(options.trace);
    for (const [name, run] of STEPS) {
      const endSpan = factory.trace?.begin('step', name);
      await run(parts);
      endSpan?.();
    }
  } catch (error) {
    await callOut(parts.facade, () => destroyBeans(parts)); // logs its own failures, so that they never hide `error`
    throw error;
  } finally {
    if (!factory.catalog.shared) await factory.types.sources.flush();
    factory.trace?.flush();
  }
}

export function close(parts: ContextParts): Promise<void> {
  return withCallbacks(parts, announceAndTakeDown);
}

/** Runs a step whose callbacks may call `close()`. A context that has none is spared the cost of noticing that. */
function withCallbacks(parts: ContextParts, step: (parts: ContextParts) => Promise<void>): Promise<void> {
  const { factory, events, lifecycle, facade } = parts;
  const hasAny = factory.parent || factory.singletons.hasDisposals || !events.isUnheard || !lifecycle.isEmpty;
  return hasAny ? callOut(facade, () => step(parts)) : step(parts);
}

async function announceAndTakeDown(parts: ContextParts): Promise<void> {
  try {
    if (parts.origin.only === undefined) await parts.events.publish(new ContextClosedEvent(parts.facade));
  } catch (err) {
    parts.logger.warn({ err }, 'A listener of ContextClosedEvent failed');
  }
  await takeDown(parts);
  // A lazy bean may have had more files read.
  if (!parts.factory.catalog.shared) {
    await parts.factory.types.sources.flush();
    parts.factory.types.sources.save?.();
  }
  parts.factory.trace?.flush();
}

async function loadDefinitions(parts: ContextParts): Promise<void> {
  parts.settleEdits();
  if (parts.origin.readsDefinitions) await readDefinitions(parts);
  applyOverrides(parts);
}

async function postProcessDefinitions(parts: ContextParts): Promise<void> {
  if (parts.origin.only !== undefined) parts.factory.placeholders.deferFaults();
  if (parts.origin.readsDefinitions || hasFactoryPostProcessors(parts)) await runFactoryPostProcessors(parts);
  else parts.factory.placeholders.fillUnlessConfigured();
  parts.isEditable = false;
  applyOverrides(parts);
  if (!parts.factory.catalog.shared) await prepareClasses(parts, parts.options.lazy ? staysEager : isEager);
}

async function connectMessagesAndListeners({ factory, events }: ContextParts): Promise<void> {
  if (factory.ownerOf(MESSAGE_SOURCE) === factory) await fetchAll(factory, [MESSAGE_SOURCE]);
  await events.replayEarly();
}

async function createEagerSingletons(parts: ContextParts): Promise<void> {
  const { factory, options, origin, logger } = parts;
  if (origin.only !== undefined) return void (await fetchAll(factory, origin.only));

  // Putting beans off must hide no fault that making them would have shown.
  if (options.lazy) validate(factory, factory.catalog.derive(eagerNames));
  await createSingletons(factory, factory.catalog.derive(options.lazy ? namesThatStayEager : eagerNames));
  refuseUnknownClasses(parts);

  parts.events.connectMethods();
  for (const name of namesForRole(factory, SMART_SINGLETON)) {
    const bean = factory.singletons.get(withoutPrefix(name)) as Partial<SmartInitializingSingleton> | undefined;
    const what = `The method afterSingletonsInstantiated() of '${name}'`;
    await callOut(parts.facade, () => callBack(logger, name, what, () => bean?.afterSingletonsInstantiated?.()));
  }
}

async function startLifecycleAndAnnounce({ lifecycle, events, facade, origin }: ContextParts): Promise<void> {
  if (!lifecycle.isEmpty) await lifecycle.start('automatic', origin.only === undefined);
  if (origin.only === undefined) await events.publish(new ContextRefreshedEvent(facade));
}

export async function takeDown(parts: ContextParts): Promise<void> {
  const { factory, lifecycle, logger } = parts;
  if (factory.isWaiting) await factory.whenIdle();
  try {
    if (!lifecycle.isEmpty) await lifecycle.stop();
  } catch (err) {
    logger.warn({ err }, 'Stopping the lifecycle beans failed');
  }
  await destroyBeans(parts);
}

/** Waits for what is still starting, and destroys all that was made. */
async function destroyBeans({ factory, logger }: ContextParts): Promise<void> {
  if (factory.isWaiting) await factory.whenIdle();
  factory.state = 'destroying';
  factory.assumptionsChanged();
  if (factory.isWaiting) await factory.whenIdle();
  const destroyed = factory.singletons.destroyAll();
  if (isPromise(destroyed))
    await watched(logger, () => `Destroying the bean '${factory.singletons.destroying}'`, destroyed);
  factory.state = 'closed';
  factory.release();
}

/** Spring asks for the type of every definition at this point, so a wrong class or factory bean fails the refresh even if it is lazy. */
function refuseUnknownClasses({ factory }: ContextParts): void {
  for (const recipe of factory.catalog.derive(doubtfulRecipes)) {
    if (factory.singletons.has(recipe.name)) continue;
    if (recipe.fault !== undefined) throw recipe.fault;
    refuseBadFactoryBean(factory, recipe);
  }
}

function doubtfulRecipes({ writtenRecipes }: Catalog): Recipe[] {
  return writtenRecipes.filter(
    ({ fault, definition }) => fault !== undefined || definition.factoryBeanName !== undefined,
  );
}
