import type { Socket } from 'node:net';
import type { FastifyReply } from 'fastify';

const endings = new WeakMap<FastifyReply, Promise<void>>();
const queuedResponses = new WeakMap<Socket, Set<() => void>>();

/** Whether the response is complete, or its client has gone away. */
export function hasEnded({ raw, request }: FastifyReply): boolean {
  return raw.writableEnded || raw.destroyed || request.raw.socket.destroyed;
}

/** Resolves once the response is complete, or its client has gone away. */
export function responseEnd(reply: FastifyReply): Promise<void> {
  // One promise serves all who ask, since Node warns of a leak past ten listeners.
  if (!endings.has(reply)) endings.set(reply, hasEnded(reply) ? Promise.resolve() : listenForEnd(reply));
  return endings.get(reply)!;
}

function listenForEnd({ raw, request }: FastifyReply): Promise<void> {
  return new Promise((resolve) => {
    // A response that is queued behind another on its connection is never told that the connection closed.
    const queued = raw.socket === null ? queuedOn(request.raw.socket) : undefined;
    const end = (): void => {
      queued?.delete(end);
      resolve();
    };
    queued?.add(end);
    raw.on('finish', end).on('close', end);
  });
}

function queuedOn(socket: Socket): Set<() => void> {
  const known = queuedResponses.get(socket);
  if (known !== undefined) return known;
  const ends = new Set<() => void>();
  queuedResponses.set(socket, ends);
  socket.once('close', () => ends.forEach((end) => end()));
  return ends;
}
