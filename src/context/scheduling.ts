// The steps that scheduled tasks add to refresh, close and check. A context that has none loads none of their code.

import { type StandIn, TARGET } from '../aop/stand-in.js';
import { SCHEDULING, type Scheduling, schedulings } from '../scheduling/definitions.js';
import { watched } from './callbacks.js';
import { callOut, isCalledBy } from './calling-out.js';
import type { ContextParts } from './parts.js';

export function usesScheduling({ factory, origin }: ContextParts): boolean {
  return origin.only === undefined && factory.catalog.registry.has(SCHEDULING);
}

/** From here on, each bean that is made hands in its tasks. */
export async function openScheduling({ factory, facade }: ContextParts): Promise<void> {
  const { ContextTasks } = await import('../scheduling/index.js');
  const surroundings = {
    callOut: (work: () => Promise<void>) => callOut(facade, work),
    isCalledOut: () => isCalledBy(facade),
    targetOf: (bean: object) => (Object.hasOwn(bean, TARGET) ? (bean as StandIn)[TARGET] : bean),
  };
  schedulings.set(facade, new ContextTasks(factory, surroundings));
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
