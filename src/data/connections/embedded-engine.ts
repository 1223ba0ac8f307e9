import type { PGlite } from '@electric-sql/pglite';
import type * as KyselyModule from 'kysely';
import { type ApplicationContext, explainMissingPeer } from 'roastery';
import type { Engine } from './engine.js';

/** A bean of this name is used in place of a new instance, and is left open. */
const GIVEN_INSTANCE = 'pglite';

// By instance, since several contexts may be given the same one.
const lastInLine = new WeakMap<PGlite, Promise<void>>();

export async function startEmbedded(library: typeof KyselyModule, context: ApplicationContext): Promise<Engine> {
  const isGiven = context.containsBean(GIVEN_INSTANCE);
  const pglite = isGiven ? await context.getBeanAsync<PGlite>(GIVEN_INSTANCE) : await createPGlite();
  const inTurn = async (work: () => Promise<unknown>): Promise<void> => {
    const release = await takeTurn(pglite);
    await work().finally(release);
  };
  return {
    dialect: new library.PostgresDialect({ pool: poolOfOne(pglite) }),
    hasOneConnection: true,
    runScript: (script) => inTurn(() => pglite.exec(script)),
    close: () => inTurn(async () => isGiven || pglite.close()),
  };
}

async function createPGlite(): Promise<PGlite> {
  const { PGlite } = await import('@electric-sql/pglite').catch(
    explainMissingPeer('@electric-sql/pglite', 'roastery/data without datasource.url'),
  );
  return PGlite.create();
}

/** PGlite as a pool whose one client is lent to one caller at a time, so that transactions queue instead of mixing. */
function poolOfOne(pglite: PGlite): KyselyModule.PostgresPool {
  const query = async (text: string, parameters: unknown[]): Promise<object> => {
    const { rows, fields, affectedRows } = await pglite.query(text, parameters);
    const isChange = fields.length === 0 || Boolean(affectedRows);
    // Kysely passes the count on only for a command that changes rows, whichever that is.
    return { rows, rowCount: affectedRows ?? 0, command: isChange ? 'UPDATE' : 'SELECT' };
  };
  return {
    connect: async () => ({ query, release: await takeTurn(pglite) }) as unknown as KyselyModule.PostgresPoolClient,
    end: async () => {},
  };
}

/** Resolves, when all who asked earlier are done, to the function that ends the turn. */
async function takeTurn(pglite: PGlite): Promise<() => void> {
  const previous = lastInLine.get(pglite);
  let release!: () => void;
  lastInLine.set(pglite, new Promise((resolve) => (release = resolve)));
  await previous;
  return release;
}
