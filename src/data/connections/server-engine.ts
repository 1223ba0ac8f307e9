import type * as KyselyModule from 'kysely';
import { type ApplicationContext, type Environment, explainMissingPeer } from 'roastery';
import type { Engine } from './engine.js';
import { databaseUnreachable, invalidDataSetting } from './errors.js';

const DEFAULT_POOL_SIZE = 10;
/** Also ends the wait when every connection belongs to a transaction that wants a second. */
const DEFAULT_CONNECTION_TIMEOUT_MS = 30_000;

export async function connectToServer(
  library: typeof KyselyModule,
  url: string,
  { environment, logger }: ApplicationContext,
): Promise<Engine> {
  const { default: pg } = await import('pg').catch(explainMissingPeer('pg', 'roastery/data with datasource.url'));
  const pool = new pg.Pool({
    connectionString: withCredentials(url, environment),
    max: countOf('datasource.pool-size', environment) ?? DEFAULT_POOL_SIZE,
    connectionTimeoutMillis: countOf('datasource.connection-timeout', environment) ?? DEFAULT_CONNECTION_TIMEOUT_MS,
  });
  // Unheard, a lost connection would end the process. The pool repeats the errors of idle ones.
  pool.on('connect', (client) =>
    client.on('error', ({ message }) => logger.warn({ reason: message }, 'A database connection was lost')),
  );
  pool.on('error', () => {});
  try {
    await pool.query('select 1');
  } catch (error) {
    await pool.end();
    throw databaseUnreachable(error);
  }
  return {
    dialect: new library.PostgresDialect({ pool }),
    hasOneConnection: false,
    runScript: async (script) => void (await pool.query(script)),
    close: () => pool.end(),
  };
}

/** pg lets the URL win over separate settings, even where it is silent. */
function withCredentials(text: string, environment: Environment): string {
  const user = environment.getProperty('datasource.username');
  const password = environment.getProperty('datasource.password');
  if (user === undefined && password === undefined) return text;
  if (!URL.canParse(text)) throw invalidDataSetting('datasource.url', 'a URL such as postgres://host/database');
  const url = new URL(text);
  if (user !== undefined) url.searchParams.set('user', user);
  if (password !== undefined) url.searchParams.set('password', password);
  return url.href;
}

function countOf(property: string, environment: Environment): number | undefined {
  if (!environment.containsProperty(property)) return undefined;
  const count = Number(environment.getProperty(property));
  if (!Number.isSafeInteger(count) || count <= 0) throw invalidDataSetting(property, 'a whole number above 0');
  return count;
}
