import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection as Wire, DatabaseError, PoolClient, QueryArrayResult, Submittable } from 'pg';
import type { Logger } from 'roastery';
import { driverTooOld } from '../errors.js';
import { parseArray } from '../values/array-text.js';
import type { Connection, Reply } from './engine.js';

const AS_TEXT = { getTypeParser: () => (text: string) => text };
/** With these the server ends a connection. The severity says so too, but in the server's language. */
const LAST_WORDS = /^(?:08|57P|25P0[34]|XX)/;
/** pg reads the count in a description as a signed number, and throws where nobody can catch it. */
const MOST_DESCRIBED = 2 ** 15 - 1;
const CANCEL_REQUEST = 80_877_102;
const PATIENCE_FOR_CANCEL_MS = 1000;

/** What pg keeps of a connection's start, and does not declare. */
interface Backend {
  readonly host: string;
  readonly port: number;
  readonly processID: number;
  readonly secretKey: number;
}

export class ServerConnection implements Connection {
  isBroken = false;
  isSetUp = false;
  readonly #client: PoolClient;
  #running: Promise<unknown> | undefined;

  constructor(client: PoolClient, logger: Logger) {
    this.#client = client;
    // Unheard, a lost connection would end the process.
    client.on('error', ({ message }) => {
      if (!this.isBroken) logger.warn({ reason: message }, 'A database connection was lost');
      this.isBroken = true;
    });
  }

  async query(text: string, parameters: readonly (string | null)[] = []): Promise<Reply> {
    const { fields, rows, command, rowCount } = (await this.#send(text, parameters)).at(-1)!;
    return { columns: fields, rows, command: command ?? '', rowCount: rowCount ?? 0 };
  }

  async describe(text: string, count: number): Promise<readonly number[]> {
    if (count > MOST_DESCRIBED) return this.#describeByPreparing(text);
    const types = await this.#watch(
      new Promise<number[] | undefined>((resolve, reject) =>
        this.#client.query(description(text, (error, found) => (error ? reject(error) : resolve(found)))),
      ),
    );
    if (types === undefined) throw driverTooOld();
    return types;
  }

  release(): void {
    this.#client.release(this.isBroken);
  }

  async revoke(): Promise<void> {
    this.isBroken = true;
    if (this.#running === undefined) return;
    const settled = Promise.allSettled([this.#running, this.#cancel()]);
    await Promise.race([settled, sleep(PATIENCE_FOR_CANCEL_MS, undefined, { ref: false })]);
  }

  async #describeByPreparing(text: string): Promise<number[]> {
    const [, types] = await this.#send(`prepare roastery_described as ${text}
      ; select parameter_types::oid[] from pg_prepared_statements where name = 'roastery_described'
      ; deallocate roastery_described`);
    return parseArray(types!.rows[0]![0]).map(Number);
  }

  async #send(text: string, parameters: readonly (string | null)[] = []): Promise<QueryArrayResult[]> {
    const config = { text, values: [...parameters], rowMode: 'array' as const, types: AS_TEXT };
    return [await this.#watch(this.#client.query(config))].flat();
  }

  /** A statement hears that its connection is ending before pg does, which would lend it once more. */
  async #watch<T>(answer: Promise<T>): Promise<T> {
    this.#running = answer;
    try {
      return await answer;
    } catch (error) {
      const { severity, code = '' } = error as Partial<DatabaseError>;
      // pg has only stopped waiting, as after `query_timeout`.
      if (severity === undefined && !this.isBroken) await this.#cancel();
      this.isBroken ||= severity === undefined || severity === 'FATAL' || LAST_WORDS.test(code);
      throw error;
    } finally {
      if (this.#running === answer) this.#running = undefined;
    }
  }

  /** The server does not notice a closed socket while it runs a statement, and would commit that later. */
  #cancel(): Promise<unknown> {
    const { host, port, processID, secretKey } = this.#client as unknown as Backend;
    const request = Buffer.alloc(16);
    [request.length, CANCEL_REQUEST, processID, secretKey].forEach((word, at) => request.writeInt32BE(word, 4 * at));
    const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    socket.setTimeout(PATIENCE_FOR_CANCEL_MS, () => socket.destroy()).on('error', () => {});
    socket.resume().write(request);
    return new Promise((resolve) => socket.on('close', resolve));
  }
}

/** pg has no call for this, but sends the messages of any such object, as it does for its cursors. */
function description(text: string, callback: (error: unknown, types?: number[]) => void): Submittable {
  let types: number[] | undefined;
  const note = ({ dataTypeIDs }: { dataTypeIDs: number[] }): void => void (types = dataTypeIDs);
  const query = {
    // pg puts its own in this place, to stop the timer of `query_timeout`.
    callback,
    submit(wire: Wire): void {
      wire.once('parameterDescription', note);
      wire.parse({ name: '', text, types: [] }, true);
      wire.describe({ type: 'S' }, true);
      wire.sync();
    },
    handleRowDescription(): void {},
    handleReadyForQuery: (): void => query.callback(undefined, types),
    handleError(error: unknown, wire: Wire | undefined): void {
      wire?.off('parameterDescription', note);
      query.callback(error);
    },
  };
  return query;
}
