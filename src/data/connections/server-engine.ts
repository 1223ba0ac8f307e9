import type { Connection as Wire, DatabaseError, PoolClient, QueryArrayResult, Submittable } from 'pg';
import { explainMissingPeer, type Logger } from 'roastery';
import type { Connection, Engine, Reply } from './engine.js';
import { Turns } from './turns.js';

export interface ServerOptions {
  readonly url: string;
  readonly poolSize: number;
  readonly timeoutMs: number;
}

const AS_TEXT = { getTypeParser: () => (text: string) => text };
/** With these the server ends a connection. The severity says so too, but in the server's language. */
const LAST_WORDS = /^(?:08|57P|25P0[34]|XX)/;

/** `setUp` is run on each new connection. */
export async function connectToServer(options: ServerOptions, setUp: string, logger: Logger): Promise<Engine> {
  const { default: pg } = await import('pg').catch(explainMissingPeer('pg', 'roastery/data with datasource.url'));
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

  async function connect(): Promise<Connection> {
    const client = await pool.connect();
    const known = connections.get(client);
    if (known !== undefined) return known;
    const connection = new ServerConnection(client, logger);
    try {
      await connection.query(setUp);
    } catch (error) {
      client.release(true);
      throw error;
    }
    connections.set(client, connection);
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

class ServerConnection implements Connection {
  isBroken = false;
  readonly #client: PoolClient;

  constructor(client: PoolClient, logger: Logger) {
    this.#client = client;
    // Unheard, a lost connection would end the process.
    client.on('error', ({ message }) => {
      if (!this.isBroken) logger.warn({ reason: message }, 'A database connection was lost');
      this.isBroken = true;
    });
  }

  async query(text: string, parameters: readonly (string | null)[] = []): Promise<Reply> {
    const config = { text, values: [...parameters], rowMode: 'array' as const, types: AS_TEXT };
    const results: QueryArrayResult | QueryArrayResult[] = await this.#watch(this.#client.query(config));
    const { fields, rows, command, rowCount } = [results].flat().at(-1)!;
    return { columns: fields, rows, command: command ?? '', rowCount: rowCount ?? 0 };
  }

  describe(text: string): Promise<readonly number[]> {
    return this.#watch(new Promise((resolve, reject) => this.#client.query(description(text, resolve, reject))));
  }

  release(): void {
    this.#client.release(this.isBroken);
  }

  async revoke(): Promise<void> {
    this.isBroken = true;
  }

  /** A statement hears that its connection is ending before pg does, which would lend it once more. */
  async #watch<T>(answer: Promise<T>): Promise<T> {
    try {
      return await answer;
    } catch (error) {
      const { severity, code = '' } = error as Partial<DatabaseError>;
      this.isBroken ||= severity === undefined || severity === 'FATAL' || LAST_WORDS.test(code);
      throw error;
    }
  }
}

/** pg has no call for this, but sends the messages of any such object, as it does for its cursors. */
function description(text: string, resolve: (types: number[]) => void, reject: (error: unknown) => void): Submittable {
  let types: number[] = [];
  const note = ({ dataTypeIDs }: { dataTypeIDs: number[] }): void => void (types = dataTypeIDs);
  const query = {
    submit(wire: Wire): void {
      wire.once('parameterDescription', note);
      wire.parse({ name: '', text, types: [] }, true);
      wire.describe({ type: 'S' }, true);
      wire.sync();
    },
    handleRowDescription(): void {},
    handleReadyForQuery: (): void => resolve(types),
    handleError(error: unknown, wire: Wire | undefined): void {
      wire?.off('parameterDescription', note);
      reject(error);
    },
  };
  return query;
}
