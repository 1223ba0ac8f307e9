import type { FastifyReply } from 'fastify';
import type { ApplicationContext } from 'roastery';
import { responseEnd } from './response-end.js';

/** The names of the beans of a context that have this scope. */
export function beansInScope(context: ApplicationContext, scope: string): string[] {
  return context.getBeanDefinitionNames().filter((name) => context.getBeanDefinition(name).scope === scope);
}

/**
 * Settles once `work` and the response have both ended, so that a stream can still use the request's beans.
 * If the client goes away it settles at once, since a handler may then wait for ever.
 */
export function untilRequestEnds(reply: FastifyReply, work: Promise<void>): Promise<void> {
  if (reply.raw.writableEnded) return work;
  return responseEnd(reply).then(() => (reply.raw.writableEnded ? work : undefined));
}
