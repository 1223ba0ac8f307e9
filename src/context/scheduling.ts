// The steps that scheduled tasks add to refresh, close and check. A context that has none loads none of their code.

import { targetOf } from '../aop/stand-in.js';
import { SCHEDULING, type Scheduling, schedulings } from '../scheduling/definitions.js';
import { watched } from './callbacks.js';
import { callOut, isCalledBy } from './calling-out.js';
import type { ContextParts } from './parts.js';

export function usesScheduling({ factory }: ContextParts): boolean {
  return factory.catalog.registry.has(SCHEDULING);
}

/** From here on, each bean that is made hands in its tasks. */
export async function openScheduling({ factory, facade }: ContextParts): Promise<void> {
  const { ContextTasks } = await import('../scheduling/index.js');
  const surroundings = {
    callOut: (work: () => Promise<void>) => callOut(facade, work),
    isCalledOut: () => isCalledBy(facade),
    targetOf,
  };
  schedulings.set(facade, new ContextTasks(factory, surroundings));
}

/** A context that makes only some beans has the tasks of those that it makes, and makes none for a task's sake. */
export function gatherTasks(parts: ContextParts): Promise<void> {
  const isWhole = parts.origin.only === undefined;
  return schedulingOf(parts)!.gather({ withDefined: isWhole, makesBeans: isWhole && parts.options.lazy === true });
}

export function schedulingOf(parts: ContextParts): Scheduling | undefined {
  return usesScheduling(parts) ? schedulings.get(parts.facade) : undefined;
}

export async function stopScheduling(parts: ContextParts): Promise<void> {
  const stopped = schedulingOf(parts)?.stop();
  if (stopped !== undefined) await watched(parts.logger, () => 'A scheduled task', stopped);
}

export async function checkScheduling(
  parts: ContextParts,
  report: (error: unknown, bean?: string) => void,
): Promise<void> {
  if (usesScheduling(parts)) (await import('../scheduling/index.js')).checkTasks(parts.factory, report);
}
