import type { PoolClient } from 'pg';
import type { Logger } from 'roastery';
import { importPg } from '../peers.js';
import type { Connection, Engine } from './engine.js';
import { ServerConnection } from './server-connection.js';
import { Turns } from './turns.js';

export interface ServerOptions {
  readonly url: string;
  readonly poolSize: number;
  readonly timeoutMs: number;
}

/** `setUp` is run on each new connection. */
export async function connectToServer(options: ServerOptions, setUp: string, logger: Logger): Promise<Engine> {
  const { default: pg } = await importPg();
  const pool = new pg.Pool({
    connectionString: options.url,
    max: options.poolSize,
    connectionTimeoutMillis: options.timeoutMs,
    // Else a statement to a server that has vanished waits for ever.
    keepAlive: true,
    keepAliveInitialDelayMillis: options.timeoutMs,
  });
  // The pool repeats the errors of idle connections, which each has heard itself.
  pool.on('error', () => {});
  const connections = new WeakMap<PoolClient, ServerConnection>();
  // Not once it is lent: the server may end it in the very message that opens it.
  pool.on('connect', (client) => connections.set(client, new ServerConnection(client, logger)));

  async function connect(): Promise<Connection> {
    const client = await pool.connect();
    const connection = connections.get(client)!;
    if (connection.isSetUp) return connection;
    try {
      await connection.query(setUp);
    } catch (error) {
      client.release(true);
      throw error;
    }
    connection.isSetUp = true;
    return connection;
  }

  return {
    // pg's own queue is never used, because ending the pool leaves those in it waiting.
    turns: new Turns(options.poolSize),
    hasOneConnection: false,
    isInMemory: false,
    connect,
    parse: (text, oid) => pg.types.getTypeParser(oid)(text),
    close: () => pool.end(),
  };
}
