import { drain, stillBusy } from './draining.js';

interface Session {
  /** A symbol if the driver made the session for a single operation, and not for a cursor or the application. */
  readonly owner?: unknown;
  inTransaction(): boolean;
}

export interface MongoClient {
  readonly s?: { readonly activeSessions?: Iterable<Session> };
  readonly topology?: { readonly description: { readonly hasKnownServers: boolean } };
  close(): Promise<void>;
}

/** Its `close` interrupts what is running. Open cursors are not waited for, since a change stream never ends. */
export async function closeMongoClient(client: MongoClient): Promise<void> {
  const isAtWork = (session: Session): boolean => typeof session.owner === 'symbol' || session.inTransaction();
  const isConnected = (): boolean => client.topology?.description.hasKnownServers === true;
  const isCut =
    !(await drain(() => ![...(client.s?.activeSessions ?? [])].some(isAtWork), isConnected)) && isConnected();
  await client.close();
  if (isCut) throw stillBusy('its pending operations were interrupted');
}
