import type * as KyselyModule from 'kysely';
import type { Kysely } from 'kysely';
import { type Channel, channelTo, poolForKysely, runForKysely } from './connections/kysely-pool.js';
import type { Pool } from './connections/pool.js';
import { kyselyRolledBack, transactionControlRefused } from './errors.js';
import { Part, route, useSession } from './part.js';

type Library = typeof KyselyModule;

/** Its statements go to the transaction in which each is executed, if any. */
export function createKysely(library: Library, pool: Pool, findPart: () => Part | undefined): Kysely<unknown> {
  return new library.Kysely({ dialect: dialectOf(library, pool, findPart) });
}

/** It stays in the transaction also where the async context is lost, as in an emitter's listeners. */
export function createKyselyIn(library: Library, pool: Pool, part: Part): Kysely<unknown> {
  const dialect = dialectOf(library, pool, () => part);
  const executor = new library.Kysely({ dialect }).getExecutor();
  return new library.Transaction({ config: { dialect }, dialect, driver: dialect.createDriver(), executor });
}

function dialectOf(library: Library, pool: Pool, findPart: () => Part | undefined): KyselyModule.Dialect {
  const open = (): Promise<Channel> =>
    route(
      findPart(),
      async (part) => channelInto(part, pool),
      () => pool.borrow().then(channelTo),
    );
  return new library.PostgresDialect({ pool: poolForKysely(open) });
}

/** A transaction that Kysely starts here joins the running one, as a `@Transactional` method does. */
function channelInto(outer: Part, pool: Pool): Channel {
  let joined: Part | undefined;
  return {
    async query(text, values) {
      const part = joined;
      if (part === undefined && text === 'begin') joined = new Part(outer.transaction, outer);
      else if (part !== undefined && (text === 'commit' || text === 'rollback')) {
        if (text === 'commit') await part.run(() => {});
        else part.transaction.failure ??= { error: kyselyRolledBack() };
        joined = undefined;
      } else return useSession(part ?? outer, pool, (session) => runForKysely(session, text, values));
      return { rows: [] };
    },
    release() {
      if (joined !== undefined) throw transactionControlRefused();
    },
  };
}
