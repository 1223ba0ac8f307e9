import type { PGlite, Results } from '@electric-sql/pglite';
import type { ApplicationContext } from 'roastery';
import { importPGlite } from '../peers.js';
import type { Connection, Engine, Reply } from './engine.js';
import { Turns } from './turns.js';

/** A bean of this name is used in place of a new instance, and is left open. */
export const GIVEN_INSTANCE = 'pglite';

// By instance, since several contexts may be given the same one.
const turnsOf = new WeakMap<PGlite, Turns>();

/** PGlite has one connection, so transactions take turns instead of mixing. `setUp` is run on it once. */
export async function startEmbedded(context: ApplicationContext, setUp: string): Promise<Engine> {
  const isGiven = context.containsBean(GIVEN_INSTANCE);
  const pglite = isGiven ? await context.getBeanAsync<PGlite>(GIVEN_INSTANCE) : await createPGlite();
  if (!turnsOf.has(pglite)) turnsOf.set(pglite, new Turns(1));
  const connection = connectionTo(pglite);
  let isSetUp: Promise<unknown> | undefined;
  return {
    turns: turnsOf.get(pglite)!,
    hasOneConnection: true,
    isInMemory: !pglite.dataDir || pglite.dataDir.startsWith('memory://'),
    connect: () => (isSetUp ??= connection.query(setUp)).then(() => connection),
    parse: (text, oid) => (pglite.parsers[oid] ? pglite.parsers[oid](text, oid) : text),
    close: async () => void (isGiven || (await pglite.close())),
  };
}

async function createPGlite(): Promise<PGlite> {
  const { PGlite } = await importPGlite();
  return PGlite.create();
}

function connectionTo(pglite: PGlite): Connection {
  // Some versions look a type up in these, and others copy their entries.
  const asText = <T extends object>(byType: T): T => new Proxy(byType, { get: () => (text: string) => text });
  const options = {
    rowMode: 'array',
    parsers: asText(pglite.parsers),
    serializers: asText(pglite.serializers),
  } as const;
  return {
    isBroken: false,
    async query(text, parameters = []) {
      if (parameters.length > 0) return replyOf(await pglite.query(text, [...parameters], options));
      return replyOf((await pglite.exec(text, options)).at(-1)!);
    },
    describe: async (text) => (await pglite.describeQuery(text)).queryParams.map(({ dataTypeID }) => dataTypeID),
    release() {},
    revoke: async () => void (await pglite.exec('rollback')),
  };
}

function replyOf({ fields, rows, command, rowCount, affectedRows = 0 }: Results<unknown>): Reply {
  // Older versions do not name the command.
  const guessed = fields.length === 0 || affectedRows > 0 ? 'UPDATE' : 'SELECT';
  return {
    columns: fields,
    rows: rows as Reply['rows'],
    command: command ?? guessed,
    rowCount: rowCount ?? affectedRows,
  };
}
