import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import test from 'ava';
import { Redis } from 'ioredis';
import pg from 'pg';
import { createClient, createClientPool } from 'redis';
import { assemble, gate } from '../support/code.js';
import { POSTGRESQL, REDIS, testWith } from '../support/outside-programs.js';
import { start } from '../support/project.js';

const ignore = () => {};

/** Closes a context that holds the bean as a `@Bean` would, and returns its warnings. */
async function closeAsBean(t, bean, beforeClose = ignore) {
  const context = await assemble(t, (beans) =>
    beans.registerBean('it', { factory: () => bean, destroyMethod: '(inferred)' }),
  );
  beforeClose();
  await context.close();
  return context.logger.lines.filter(({ level }) => level === 'warn').map(({ err }) => err.message);
}

async function calledOf(t, methods) {
  const called = [];
  await closeAsBean(t, Object.fromEntries(methods.map((name) => [name, () => called.push(name)])));
  return called;
}

/** Passes connections on to a server, until it is told to go away. `closed()` waits for those that clients made. */
async function relay(t, location) {
  const url = new URL(location);
  const { hostname, port } = url;
  const sockets = [];
  const closings = [];
  const server = createServer((socket) => {
    const onward = connect(port, hostname);
    sockets.push(socket.on('error', ignore), onward.on('error', ignore));
    closings.push(new Promise((resolve) => socket.on('close', resolve)));
    socket.pipe(onward).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.host = `127.0.0.1:${server.address().port}`;
  const goAway = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  t.teardown(goAway);
  return { url: url.href, goAway, closed: async () => (await Promise.all(closings)).length };
}

test('a milder method takes the place of shutdown', async (t) => {
  t.deepEqual(await calledOf(t, ['shutdown', 'disconnect', 'end', 'quit']), ['quit']);
  t.deepEqual(await calledOf(t, ['shutdown', 'disconnect', 'end']), ['end']);
  t.deepEqual(await calledOf(t, ['shutdown', 'disconnect']), ['disconnect']);
  t.deepEqual(await calledOf(t, ['shutdown', 'quit', 'close']), ['close']);
  t.deepEqual(await calledOf(t, ['shutdown', 'destroy']), ['shutdown']);
});

test('a bean that only happens to have such a method is left alone', async (t) => {
  t.deepEqual(await calledOf(t, ['connect', 'quit', 'end', 'disconnect', 'destroy', 'drop', 'delete', 'stop']), []);
  t.deepEqual(await calledOf(t, ['connect', 'disconnect', 'logger', 'events', 'on']), []);
});

test('a method that needs an argument is no way to end the bean, and a named method is called as it is', async (t) => {
  const called = [];
  const source = `import { Bean, Configuration } from 'roastery';
    export class Lobby {
      constructor(private called: string[]) {}
      quit(player: string) { this.called.push('lobby quit ' + player); }
      shutdown() { this.called.push('lobby shutdown'); }
    }
    export class Link {
      constructor(private called: string[]) {}
      quit(done?: () => void) { this.called.push('link quit'); }
      shutdown() { this.called.push('link shutdown'); }
    }
    @Configuration() export class Beans {
      constructor(private called: string[]) {}
      @Bean() lobby(): Lobby { return new Lobby(this.called); }
      @Bean() link(): Link { return new Link(this.called); }
      @Bean({ destroyMethod: 'shutdown' }) owned(): Link { return new Link(this.called); }
    }`;
  const context = await start(t, { 'src/beans.ts': source }, { overrides: { called } });
  await context.close();
  t.deepEqual(called, ['link shutdown', 'link quit', 'lobby shutdown']);
});

test("a subclass's own close goes before the way of its library", async (t) => {
  let closed = 0;
  class Reports extends pg.Pool {
    close = () => closed++;
  }
  await closeAsBean(t, new Reports());
  t.is(closed, 1);
});

test('a MongoDB client is closed after its operations, whatever cursors are open', async (t) => {
  const events = [];
  const session = (owner) => ({ owner, inTransaction: () => false });
  const insert = session(Symbol());
  const activeSessions = new Set([insert, session({ cursor: true })]);
  const topology = { description: { hasKnownServers: true } };
  const client = { db: ignore, withSession: ignore, readPreference: {}, topology, s: { activeSessions } };
  client.close = async () => events.push('closed');
  const finish = () => events.push('inserted') && activeSessions.delete(insert);
  t.deepEqual(await closeAsBean(t, client, () => setImmediate(finish)), []);
  t.deepEqual(events, ['inserted', 'closed']);
});

for (const [kind, method] of Object.entries({ producer: 'send', consumer: 'run' })) {
  test(`a Kafka ${kind} is disconnected`, async (t) => {
    const disconnected = gate();
    const client = {
      connect: ignore,
      logger: ignore,
      events: { REQUEST: `${kind}.network.request` },
      on: () => ignore,
      [method]: ignore,
    };
    t.deepEqual(await closeAsBean(t, { ...client, disconnect: async () => disconnected.open(kind) }), []);
    t.is(await disconnected.promise, kind);
  });
}

test('a client that was never connected closes in silence', async (t) => {
  const lazy = new Redis({ path: '/nowhere', lazyConnect: true });
  const statuses = [];
  for (const status of ['connecting', 'end']) lazy.on(status, () => statuses.push(status));
  const ended = once(lazy, 'end');
  for (const client of [lazy, createClient(), createClientPool(), new pg.Client(), new pg.Pool()])
    t.deepEqual(await closeAsBean(t, client), []);
  await ended;
  t.deepEqual(statuses, ['end']);
});

const REDIS_CLIENTS = {
  ioredis: (url) => new Redis(url),
  'ioredis with automatic pipelines': (url) => new Redis(url, { enableAutoPipelining: true }),
  redis: (url) => createClient({ url }).on('error', ignore).connect(),
  'a pool of redis': async (url) => {
    const pool = createClientPool({ url }).on('error', ignore);
    await pool.connect();
    return pool;
  },
};

for (const [name, open] of Object.entries(REDIS_CLIENTS)) {
  testWith(REDIS, `${name} finishes its commands, hangs up, and leaves the server running`, async (t) => {
    const key = `roastery:${crypto.randomUUID()}`;
    const { url, closed } = await relay(t, REDIS.location);
    const client = await open(url);
    await client.ping();
    let pending;
    const send = () => (pending = Promise.all(Array.from({ length: 20 }, () => client.incr(key))));
    t.deepEqual(await closeAsBean(t, client, send), []);
    t.is(Math.max(...(await pending)), 20);
    await closed();
    t.deepEqual(await closeAsBean(t, client), [], 'closed already');

    const other = new Redis(REDIS.location);
    t.teardown(() => other.disconnect());
    t.is(await other.getdel(key), '20');
  });
}

for (const name of ['ioredis', 'redis']) {
  testWith(REDIS, `${name} rejects its commands, and closes in silence, when the server is away`, async (t) => {
    const { url, goAway } = await relay(t, REDIS.location);
    const client = (await REDIS_CLIENTS[name](url)).on('error', ignore);
    await client.ping();
    goAway();
    await new Promise((resolve) => client.once('reconnecting', resolve));
    const rejected = t.throwsAsync(client.get('anything'));
    t.deepEqual(await closeAsBean(t, client), []);
    await rejected;
  });

  testWith(REDIS, `a command of ${name} that blocks for ever is cut off, with a warning`, async (t) => {
    const client = await REDIS_CLIENTS[name](REDIS.location);
    await client.ping();
    const rejected = t.throwsAsync((client.blPop ?? client.blpop).call(client, crypto.randomUUID(), 0));
    t.regex((await closeAsBean(t, client)).join(), /still busy after 5 s, so its connection was cut/);
    await rejected;
  });
}

testWith(POSTGRESQL, 'a pg Client finishes its query, and hangs up', async (t) => {
  const { url, closed } = await relay(t, POSTGRESQL.location);
  const client = new pg.Client(url);
  await client.connect();
  const pending = client.query('select 7 as n from pg_sleep(0.05)');
  t.deepEqual(await closeAsBean(t, client), []);
  t.deepEqual((await pending).rows, [{ n: 7 }]);
  t.is(await closed(), 1);
  t.deepEqual(await closeAsBean(t, client), [], 'closed already');
});

testWith(POSTGRESQL, 'a pg Pool answers its queue, hangs up, and can still be ended by the application', async (t) => {
  const { url, closed } = await relay(t, POSTGRESQL.location);
  const pool = new pg.Pool({ connectionString: url, max: 2, idleTimeoutMillis: 0 });
  await pool.query('select 1');
  const answers = [];
  for (const n of [1, 2, 3, 4, 5]) void pool.query(`select ${n} as n`).then(({ rows }) => answers.push(rows[0].n));
  t.deepEqual(await closeAsBean(t, pool), []);
  t.deepEqual(answers.toSorted(), [1, 2, 3, 4, 5]);
  t.is(await closed(), 2);
  await pool.end();
  t.deepEqual(await closeAsBean(t, pool), [], 'ended already');
});

testWith(POSTGRESQL, "a pg client that is a pool's, or that a request hands out, stays open", async (t) => {
  const pool = new pg.Pool({ connectionString: POSTGRESQL.location });
  const lent = await pool.connect();
  const shared = new pg.Client(POSTGRESQL.location);
  await shared.connect();
  t.teardown(() => Promise.all([lent.release(), pool.end(), shared.end()]));
  await closeAsBean(t, lent);
  const context = await assemble(t, (beans) =>
    beans.registerBean('shared', { factory: () => shared, scope: 'request', destroyMethod: '(inferred)' }),
  );
  await context.runInScope('request', () => void context.getBean('shared'));
  for (const client of [lent, shared]) t.deepEqual((await client.query('select 1 as n')).rows, [{ n: 1 }]);
});
