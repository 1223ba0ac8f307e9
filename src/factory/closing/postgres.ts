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
  const isBusy = (): boolean => !client._ended && (client._connecting === true || client.readyForQuery === false);
  const isConnected = (): boolean => hasConnected(client);
  if (!(await drain(() => !isBusy(), isConnected)) && isConnected()) {
    client.once('drain', () => void endPgClient(client));
    throw stillBusy('it will end after its last query');
  }
  if (!(await isAnswered(endPgClient(client), () => false))) client.connection?.stream.destroy();
}

function hasConnected(client: PgClient): boolean {
  return client.readyForQuery !== undefined;
}

/** A pool counts a client as busy until it is released. That throws if the application has done it already. */
async function endPgClient(client: PgClient): Promise<void> {
  try {
    client.release?.(true);
  } catch {
    return;
  }
  await client.end();
}

/**
 * Closes its connections, and does not call `end`. That never answers the queries which wait for a connection,
 * and it would make the application's own later call of `end` fail.
 */
export async function closePgPool(pool: PgPool): Promise<void> {
  const isIdle = (): boolean => pool.waitingCount === 0 && pool.idleCount === pool.totalCount;
  const isConnected = (): boolean => pool._clients?.some(hasConnected) ?? true;
  const isDrained = await drain(() => pool.ending || isIdle(), isConnected);
  for (let left = pool.idleCount; left > 0 && !pool.ending; left--) (await pool.connect()).release(true);
  if (!isDrained && isConnected()) throw stillBusy('the connections that are in use stay open');
}
