import type { ApplicationContext } from 'roastery';
import { startEmbedded } from './connections/embedded-engine.js';
import { Pool } from './connections/pool.js';
import { connectToServer } from './connections/server-engine.js';
import { Database } from './database.js';
import { databaseUnreachable, scriptFailed } from './errors.js';
import { importKysely } from './peers.js';
import { readScript, scriptsToRun } from './scripts.js';
import { readSettings, type Script } from './settings.js';

/** Values are read from their text, so that must not depend on how the server is configured. */
const FORMATS = "set datestyle = 'ISO'; set extra_float_digits = 3; set bytea_output = 'hex';";
/** So that `default now()` in a `timestamp` column goes by the clock that it is read by. */
const IN_UTC = "set time zone 'UTC';";

export async function openDatabase(context: ApplicationContext): Promise<Database> {
  const { environment, logger } = context;
  const settings = readSettings(environment, logger, <T>(step: () => T) => step());
  const { url, zone, timeoutMs } = settings;
  const library = await importKysely();
  const setUp = zone === 'utc' ? FORMATS + IN_UTC : FORMATS;
  const engine = await (url === undefined
    ? startEmbedded(context, setUp)
    : connectToServer({ ...settings, url }, setUp, logger));
  const pool = new Pool(engine, zone, timeoutMs);
  try {
    await pool.open().catch((error) => Promise.reject(url ? databaseUnreachable(settings.urlProperty, error) : error));
    for (const script of scriptsToRun(settings, engine.isInMemory)) await runScript(script, pool, context);
  } catch (error) {
    await pool.close();
    throw error;
  }
  if (engine.isInMemory)
    logger.warn({}, 'The database is in memory, so its rows end with the process. To keep them, set datasource.url');
  return new Database(library, pool);
}

async function runScript(script: Script, pool: Pool, context: ApplicationContext): Promise<void> {
  const text = readScript(script, context);
  if (text === undefined) return;
  await pool
    .use((session) => session.run(text, []))
    .catch((error) => Promise.reject(scriptFailed(script.location.replace(/^classpath\*?:/, ''), text, error)));
}
