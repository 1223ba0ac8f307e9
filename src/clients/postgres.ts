import { drain, isAnswered, stillBusy } from './draining.js';

export interface PgClient {
  /** Undefined until it has connected. */
  readonly readyForQuery?: boolean;
  readonly _connecting?: boolean;
  readonly _ended?: boolean;
  readonly connection?: { readonly stream: { destroy(): void } };
  /** Only a pool's clients have it. */
  release?(destroy: boolean): void;
  end(): Promise<void>;
  once(event: 'drain', listener: () => void): unknown;
}

export interface PgPool {
  readonly ending: boolean;
  readonly totalCount: number;
  readonly idleCount: number;
  readonly waitingCount: number;
  readonly _clients?: readonly PgClient[];
  connect(): Promise<Required<Pick<PgClient, 'release'>>>;
}

/** Its `end` cuts off a query that is running, so the queries go first. */
export async function closePgClient(client: PgClient): Promise<void> {
  // The application may have released it, and the pool lent it to somebody else.
  if (client.release !== undefined) return;
  const isBusy = (): boolean => !client._ended && (client._connecting === true || client.readyForQuery === false);
  const isConnected = (): boolean => hasConnected(client);
  if (!(await drain(() => !isBusy(), isConnected)) && isConnected()) {
    client.once('drain', () => void client.end());
    throw stillBusy('it will end after its last query');
  }
  if (!(await isAnswered(client.end(), () => false))) client.connection?.stream.destroy();
}

function hasConnected(client: PgClient): boolean {
  return client.readyForQuery !== undefined;
}

/**
 * Closes its connections, and does not call `end`. That never answers the queries which wait for a connection,
 * and it would make the application's own later call of `end` fail.
 */
export async function closePgPool(pool: PgPool): Promise<void> {
  const isIdle = (): boolean => pool.waitingCount === 0 && pool.idleCount === pool.totalCount;
  const isConnected = (): boolean => pool._clients?.some(hasConnected) ?? true;
  const isDrained = await drain(() => pool.ending || isIdle(), isConnected);
  for (let left = pool.idleCount; left > 0 && pool.idleCount > 0; left--) (await pool.connect()).release(true);
  if (!isDrained && isConnected()) throw stillBusy('the connections that are in use stay open');
}
