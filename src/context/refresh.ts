import { loadApplicationFiles } from '../environment/environment.js';
import { eagerNames, namesThatStayEager } from '../factory/eager.js';
import { MESSAGE_SOURCE } from '../factory/messages.js';
import { callBack } from './callbacks.js';
import { callOut } from './calling-out.js';
import { tolerateUnmetDecorators } from './classes-in-code.js';
import { applyOverrides, loadInjectedResources, prepareClasses, readDefinitions } from './definitions.js';
import { MULTICASTER } from './events.js';
import { warnOfIgnored, warnOfUnusedOverrides } from './ignored/warnings.js';
import type { ContextParts } from './parts.js';
import { hasFactoryPostProcessors, registerBeanPostProcessors, runFactoryPostProcessors } from './post-processors.js';
import { processDefaults } from './process-defaults.js';
import { gatherTasks, openScheduling, schedulingOf, stopScheduling, usesScheduling } from './scheduling.js';
import { destroySingletons, preInstantiate, tellSingletonsExist } from './singletons.js';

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

/** Runs the option `initializers`. */
export async function initialize(parts: ContextParts): Promise<void> {
  await loadApplicationFiles(parts.environment, parts.resources);
  for (const [at, initializer] of parts.options.initializers!.entries())
    await callOut(parts.facade, () =>
      callBack(parts.logger, '', `Initializer ${at + 1}`, () => initializer(parts.facade as never)),
    );
}

/** `refreshed` is the event that it ends with. */
export async function refresh(parts: ContextParts, refreshed: object): Promise<void> {
  const { factory, options } = parts;
  factory.creator.state = 'open';
  processDefaults.openContexts?.add(parts.facade);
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
  else if (parts.resources.hasCustomLoader) await loadApplicationFiles(parts.environment, parts.resources);
  parts.noteLoaded();
  applyOverrides(parts);
}

async function postProcessDefinitions(parts: ContextParts): Promise<void> {
  if (parts.origin.only !== undefined) parts.factory.definitions.deferFaults();
  if (parts.origin.readsDefinitions || hasFactoryPostProcessors(parts)) await runFactoryPostProcessors(parts);
  else parts.factory.definitions.fillPlaceholdersUnlessConfigured();
  if (parts.holdsDecoratedClasses) tolerateUnmetDecorators(parts);
  parts.isEditable = false;
  parts.validateRequiredProperties();
  applyOverrides(parts);
  parts.factory.catalog.seal();
  if (!parts.factory.catalog.shared) await prepareClasses(parts);
  if (parts.resources.hasCustomLoader) await loadInjectedResources(parts);
}

async function connectMessagesAndListeners(parts: ContextParts): Promise<void> {
  const { factory, events } = parts;
  if (usesScheduling(parts)) await openScheduling(parts);
  if (factory.index.ownerOf(MESSAGE_SOURCE) === factory.index) await factory.lookups.getAll([MESSAGE_SOURCE]);
  if (factory.index.ownerOf(MULTICASTER) === factory.index)
    events.useMulticaster((await factory.lookups.getAll([MULTICASTER]))[0]);
  await events.replayEarly();
}

async function createEagerSingletons(parts: ContextParts): Promise<void> {
  const { factory, options, origin } = parts;
  if (origin.readsDefinitions) warnOfIgnored(parts);
  if (parts.weaver !== undefined) await parts.weaver.prepareAspects();
  if (origin.only !== undefined) await factory.lookups.getAll(origin.only);
  else await preInstantiate(parts, options.lazy ? namesThatStayEager : eagerNames);
  if (usesScheduling(parts)) await gatherTasks(parts);
  if (origin.only !== undefined) return;
  parts.events.connectMethods();
  await tellSingletonsExist(parts);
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

async function destroyBeans(parts: ContextParts): Promise<void> {
  const { factory, weaver } = parts;
  if (weaver !== undefined) {
    await factory.creator.whenIdle();
    weaver.prepareForClose();
  }
  await destroySingletons(parts);
  weaver?.close();
  factory.creator.state = 'closed';
  factory.release();
  processDefaults.openContexts?.delete(parts.facade);
}
