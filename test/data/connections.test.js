// The server is reached through a relay of the test's own, which can cut a connection at any message.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { sql } from 'kysely';
import pg from 'pg';
import { Database } from 'roastery/data';
import { POSTGRESQL, testWith } from '../support/outside-programs.js';
import { failure, recordingLogger, start } from '../support/project.js';

const FILES = {
  'src/schema.sql': 'drop table if exists parcel; create table parcel (id serial primary key)',
  'src/app.ts': `import { Configuration } from 'roastery';
    import { type CrudRepository, EnableRepositories } from 'roastery/data';
    @Configuration() @EnableRepositories() export class App {}
    export interface Parcel { id?: number }
    export interface Parcels extends CrudRepository<Parcel, number> {}`,
};

const READY = Buffer.from('Z\0\0\0\x05I');
const TERMINATED = Buffer.from('E\0\0\0\x1aSFATAL\0C57P01\0Mended\0\0');

async function open(t, properties, search = '') {
  const target = new URL(POSTGRESQL.location);
  const relay = { cutAt: undefined, delivers: false, isDown: false };
  const server = createServer((near) => {
    if (relay.isDown) return near.destroy();
    const far = connect(Number(target.port || 5432), target.hostname);
    for (const socket of [near, far]) socket.on('error', () => {});
    const onAnswer = (bytes) => {
      if (!relay.endsAtOnce || !bytes.includes(READY)) return near.write(bytes);
      relay.endsAtOnce = false;
      near.end(Buffer.concat([bytes, TERMINATED]));
    };
    far.on('data', onAnswer).on('close', () => near.end());
    near.on('close', () => far.end());
    near.on('data', (bytes) => {
      const isCut = relay.cutAt !== undefined && bytes.includes(relay.cutAt);
      if (!isCut || relay.delivers) far.write(bytes);
      if (!isCut) return;
      Object.assign(relay, { cutAt: undefined, isDown: relay.goesDown });
      near.destroy();
    });
  }).listen(0, '127.0.0.1');
  await once(server.unref(), 'listening');
  const url = Object.assign(new URL(target), { host: `127.0.0.1:${server.address().port}`, search }).href;
  const context = await start(t, FILES, {
    properties: { 'datasource.url': url, 'datasource.initialize': 'always', ...properties },
    logger: recordingLogger(),
  });
  const database = context.getBean(Database);
  const endOwnConnection = () => sql`select pg_terminate_backend(pg_backend_pid())`.execute(database.kysely());
  return { context, relay, database, endOwnConnection, parcels: context.getBean('parcels') };
}

testWith(POSTGRESQL, 'a connection that the server has ended is not lent again', async (t) => {
  const { parcels, endOwnConnection } = await open(t, { 'datasource.pool-size': 1 });
  for (let round = 0; round < 10; round++) {
    const [ended, counted] = await Promise.allSettled([
      endOwnConnection(),
      endOwnConnection().catch(() => parcels.count()),
    ]);
    t.deepEqual([ended.reason.code, counted.value], ['57P01', 0]);
  }
});

testWith(POSTGRESQL, "a lost connection fails its transaction, and never hides the method's own error", async (t) => {
  const { database, parcels, endOwnConnection } = await open(t);
  const losing = () => parcels.save({}).then(() => endOwnConnection().catch(() => {}));
  const own = new Error('declined');
  await t.throwsAsync(
    database.transaction(() => losing().then(() => Promise.reject(own))),
    { is: own },
  );
  t.regex((await failure(t, 'ILLEGAL_STATE', database.transaction(losing))).message, /connection was lost/);
  t.is(await parcels.count(), 0);
});

testWith(POSTGRESQL, 'a transaction whose connection turns out to be dead begins on another', async (t) => {
  const { relay, parcels } = await open(t);
  relay.cutAt = 'begin';
  t.deepEqual(await parcels.save({}), { id: 1 });
});

testWith(POSTGRESQL, 'when the answer to a commit is lost, the server is asked how it ended', async (t) => {
  const { relay, database, parcels } = await open(t);
  Object.assign(relay, { cutAt: 'commit', delivers: true });
  t.deepEqual(await database.transaction(() => parcels.save({})), { id: 1 });
  Object.assign(relay, { cutAt: 'commit', delivers: false });
  await failure(t, 'ILLEGAL_STATE', parcels.save({}));
  t.deepEqual(await parcels.findAll(), [{ id: 1 }]);
});

testWith(POSTGRESQL, 'a commit whose outcome cannot be learnt says so', async (t) => {
  const { relay, parcels } = await open(t, { 'datasource.connection-timeout': 2000, 'datasource.pool-size': 1 });
  Object.assign(relay, { cutAt: 'commit', delivers: true, goesDown: true });
  t.regex((await failure(t, 'TIMEOUT', parcels.save({}))).message, /whole or not at all/);
});

testWith(POSTGRESQL, 'a connection that is ended as it opens fails one call, and not the process', async (t) => {
  const { relay, parcels, endOwnConnection } = await open(t, { 'datasource.pool-size': 1 });
  await t.throwsAsync(endOwnConnection());
  relay.endsAtOnce = true;
  await t.throwsAsync(parcels.count());
  t.is(await parcels.count(), 0);
});

/** Another client holds the lock on every parcel while `work` runs. Gives how many there are once nothing waits for it. */
async function countAfterLock(work) {
  const other = new pg.Client(POSTGRESQL.location);
  await other.connect();
  try {
    await other.query('begin; select * from parcel for update');
    const waiting = 'select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))';
    await work(async () => {
      while ((await other.query(waiting)).rowCount === 0);
    });
    await other.query('commit; begin; lock table parcel');
    return (await other.query('select from parcel')).rowCount;
  } finally {
    await other.end();
  }
}

testWith(POSTGRESQL, 'a statement that closing gives up on does not commit later', async (t) => {
  const { context, parcels } = await open(t, { 'datasource.connection-timeout': 1000 });
  await parcels.save({});
  const count = await countAfterLock(async (untilBlocked) => {
    const refused = failure(t, 'ILLEGAL_STATE', parcels.deleteById(1));
    await untilBlocked();
    await Promise.all([context.close(), refused]);
  });
  t.is(count, 1);
});

testWith(POSTGRESQL, "a statement that pg's query_timeout gives up on does not commit later", async (t) => {
  const { parcels } = await open(t, {}, '?query_timeout=2000');
  await parcels.save({});
  t.is(await countAfterLock(() => t.throwsAsync(parcels.deleteById(1), { message: /timeout/ })), 1);
});
