import { type ApplicationContext, type Environment, explainMissingPeer } from 'roastery';
import { Database } from './database.js';
import { startEmbedded } from './embedded-engine.js';
import { invalidDataSetting, schemaFailed } from './errors.js';
import { connectToServer } from './server-engine.js';

export async function openDatabase(context: ApplicationContext): Promise<Database> {
  const url = context.environment.getProperty('datasource.url') || undefined;
  const schema = appliesSchema(context.environment, url === undefined)
    ? context.readResource('classpath:schema.sql')
    : undefined;
  const library = await import('kysely').catch(explainMissingPeer('kysely', 'roastery/data'));
  const engine = await (url === undefined ? startEmbedded(library, context) : connectToServer(library, url, context));
  try {
    if (schema !== undefined) await engine.runScript(schema);
  } catch (error) {
    await engine.close();
    throw schemaFailed(error);
  }
  return new Database(library, engine);
}

/** A server's tables outlive the application, so by default they are left alone. */
function appliesSchema(environment: Environment, isEmbedded: boolean): boolean {
  const property = 'datasource.initialize';
  const mode = environment.getProperty(property) ?? 'embedded';
  if (!['embedded', 'always', 'never'].includes(mode)) throw invalidDataSetting(property, 'embedded, always or never');
  return mode === 'always' || (mode === 'embedded' && isEmbedded);
}
