import type { Socket } from 'node:net';
import type { FastifyReply } from 'fastify';
import type { ApplicationContext } from 'roastery';

const queuedRequests = new WeakMap<Socket, Set<() => void>>();

/** The names of the beans of a context that have this scope. */
export function beansInScope(context: ApplicationContext, scope: string): string[] {
  return context.getBeanDefinitionNames().filter((name) => context.getBeanDefinition(name).scope === scope);
}

/**
 * Settles once `work` and the response have both ended, so that a stream can still use the request's beans.
 * If the client goes away it settles at once, since a handler may then wait for ever.
 */
export function untilRequestEnds({ raw, request }: FastifyReply, work: Promise<void>): Promise<void> {
  if (raw.writableEnded) return work;
  if (raw.destroyed || request.raw.socket.destroyed) return Promise.resolve();
  return new Promise((resolve) => {
    // A response that is queued behind another on its connection is never told that the connection closed.
    const queued = raw.socket === null ? queuedOn(request.raw.socket) : undefined;
    const end = (): void => {
      queued?.delete(end);
      resolve(raw.writableEnded ? work : undefined);
    };
    queued?.add(end);
    raw.on('finish', end).on('close', end);
  });
}

function queuedOn(socket: Socket): Set<() => void> {
  const known = queuedRequests.get(socket);
  if (known !== undefined) return known;
  const endings = new Set<() => void>();
  queuedRequests.set(socket, endings);
  socket.once('close', () => endings.forEach((end) => end()));
  return endings;
}
