// A Redis client's `shutdown` stops the server. Its `quit` and `close` throw when it is closed, and wait without end
// behind a blocking command or for a server that is away.

import { drain, isAnswered, stillBusy } from './draining.js';

interface Commands {
  ping?(): Promise<unknown>;
  quit(): Promise<unknown>;
  close?(): Promise<unknown>;
  /** A cluster of node-redis has a connection to each. */
  readonly masters?: readonly { readonly client?: Commands | Promise<Commands> }[];
}

export interface Ioredis extends Commands {
  readonly status: string;
  disconnect(): void;
  flushQueue?(error: Error): void;
}

export interface NodeRedis extends Commands {
  readonly isOpen: boolean;
  /** Some clusters and pools lack it. */
  readonly isReady?: boolean;
  readonly options?: { readonly legacyMode?: boolean };
  /** In legacy mode, the commands that return promises. */
  readonly v4: Commands;
  /** Only a pool has these. */
  readonly clientsInUse?: number;
  readonly tasksQueueLength?: number;
  destroy?(): unknown;
  disconnect(): unknown;
}

export async function closeIoredis(client: Ioredis): Promise<void> {
  if (client.status === 'end') return;
  // A command would make a lazy client connect.
  if (client.status === 'wait') return client.disconnect();
  const cut = (): void => {
    client.disconnect();
    // Before version 6, a client that is between two attempts to connect never settles the commands in its queue.
    client.flushQueue?.(new Error('Connection is closed.'));
  };
  await quitOrCut(client, () => client.status === 'ready', cut);
}

export async function closeNodeRedis(client: NodeRedis): Promise<void> {
  if (!client.isOpen) return;
  const cut = (): unknown => client.isOpen && (client.destroy ? client.destroy() : client.disconnect());
  if (client.clientsInUse !== undefined) return closePool(client, cut);
  await quitOrCut(client.options?.legacyMode ? client.v4 : client, () => client.isReady ?? true, cut);
}

/** A PING would reach only one of its connections, or open another. */
async function closePool(pool: NodeRedis, cut: () => unknown): Promise<void> {
  const isDrained = await drain(() => !pool.clientsInUse && !pool.tasksQueueLength);
  await cut();
  if (!isDrained) throw stillBusy('its connections were cut');
}

async function quitOrCut(commands: Commands, isReady: () => boolean, cut: () => unknown): Promise<void> {
  const isDrained = await isAnswered(pingAll(commands), isReady);
  const wasReady = isReady();
  if (isDrained && wasReady && (await isAnswered(commands.close?.() ?? commands.quit()))) return;
  await cut();
  if (wasReady) throw stillBusy('its connection was cut');
}

/** Replies come in order, so the reply to a PING shows that all earlier commands of that connection are done. */
function pingAll(commands: Commands): Promise<unknown> {
  const connections = commands.masters?.map(({ client }) => client) ?? [commands];
  return Promise.allSettled(connections.map(async (connection) => (await connection)?.ping?.()));
}
