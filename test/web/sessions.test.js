import { setImmediate as turn } from 'node:timers/promises';
import test from 'ava';
import fc from 'fast-check';
import { controllers } from 'roastery/web';
import { failure } from '../support/project.js';
import { answer, browser, contextOf, GATES, INTERNAL, listen, newApp, serve, until, withSessions } from './support.js';

const SHOP = `import { Readable } from 'node:stream';
  import type { ApplicationContext } from 'roastery';
  ${GATES}
  @Component() export class Till { @PreDestroy() close() { log.push('till closed'); } }
  @Component() @Scope('session', { proxy: true }) export class Basket {
    #items: string[] = [];
    constructor(readonly till: Till) {}
    add(item: string) { this.#items.push(item); return this.#items.join(); }
    @PreDestroy() async empty() { await null; log.push('emptied ' + this.#items); }
  }
  @Component() @Scope('request', { proxy: true }) export class Ticket { use() {} @PreDestroy() tear() { log.push('torn'); } }
  @Controller() export class Shop {
    constructor(readonly basket: Basket, readonly ticket: Ticket) {}
    @GetMapping('/add/:item') add(item: PathVariable<string>) { return this.basket.add(item); }
    @GetMapping('/slow/:item') async slow(item: PathVariable<string>) { await gate(item); return this.basket.add(item); }
    @GetMapping('/ticket') async withTicket() { this.ticket.use(); return this.slow('ticket'); }
    @GetMapping('/stream/:item') stream(item: PathVariable<string>) {
      const { basket } = this;
      return Readable.from((async function* () { await gate(item); yield basket.add(item); })());
    }
    @GetMapping('/controller/:end') async end(end: PathVariable<'destroy' | 'regenerate'>, request: FastifyRequest) { await (request as any).session[end](); }
  }`;

/** Keeps sessions as text, and calls back in a later turn, as a store over a network does. */
function remoteStore() {
  const texts = new Map();
  return {
    texts,
    get: (id, done) => setImmediate(() => done(null, JSON.parse(texts.get(id) ?? 'null'))),
    set: (id, session, done) => {
      const text = JSON.stringify(session);
      setImmediate(() => done(void texts.set(id, text)));
    },
    destroy: (id, done) => setImmediate(() => done(void texts.delete(id))),
  };
}

function addPlainRoutes(app) {
  app.get('/login/:user', async ({ session, params }) => (session.user = params.user));
  app.get('/user', async ({ session }) => session.user ?? 'nobody');
  app.get('/id', async ({ session }) => session.sessionId);
  app.get('/plain/:end', async ({ session, params }) => void (await session[params.end]()));
  app.get('/kick/:id', ({ sessionStore, params }, reply) => void sessionStore.destroy(params.id, () => reply.send()));
}

async function shop(t, { source = '', session, prepare, ...options } = {}) {
  const served = await serve(t, SHOP + source, {
    prepare: (app) => (addPlainRoutes(withSessions(app, session)), prepare?.(app)),
    ...options,
  });
  const { context, log } = served;
  /** Starts a request and waits until it is at its gate. Gives a function that lets it finish. */
  const begin = async (visit, url, gate = url.split('/').at(-1)) => {
    const answered = visit(url);
    await until(() => log.includes(`at ${gate}`));
    return () => (context.getBean('gates').open(gate), answered);
  };
  const emptied = () => log.filter((line) => line.startsWith('emptied')).map((line) => line.slice('emptied '.length));
  return { ...served, begin, emptied };
}

const SETUPS = {
  'in memory': () => ({}),
  'in memory, always saved': () => ({ saveUninitialized: true }),
  'in a remote store': () => ({ store: remoteStore() }),
  'in a remote store, not rolling': () => ({ store: remoteStore(), rolling: false, cookiePrefix: 's:' }),
};

for (const [where, setup] of Object.entries(SETUPS)) {
  test(`overlapping requests share one set of beans, ${where}`, async (t) => {
    const { app, begin, emptied } = await shop(t, { session: setup() });
    const ada = browser(app);
    await ada('/login/ada');
    const [first, second] = [await begin(ada, '/slow/tea'), await begin(ada, '/slow/cake')];
    t.deepEqual([await second(), await first(), await ada('/add/milk')], ['cake', 'cake,tea', 'cake,tea,milk']);
    await app.close();
    t.deepEqual(emptied(), ['cake,tea,milk']);
  });

  for (const end of ['/plain/destroy', '/plain/regenerate', '/controller/destroy', '/controller/regenerate']) {
    test(`after ${end} running requests keep the beans, and do not bring the session back, ${where}`, async (t) => {
      const { app, begin, emptied } = await shop(t, { session: setup() });
      const cookies = {};
      const ada = browser(app, cookies);
      await ada('/login/ada');
      await ada('/add/tea');
      const withOldCookie = browser(app, { ...cookies });
      const [slow, stream] = [await begin(ada, '/slow/cake'), await begin(ada, '/stream/jam')];
      await ada(end);
      t.is(await ada('/add/milk'), 'milk');
      t.is(await slow(), 'tea,cake');
      t.deepEqual(emptied(), []);
      if (end.endsWith('destroy')) t.is(await ada('/add/honey'), 'milk,honey');
      else t.is(await ada('/user'), 'nobody');
      t.is(await stream(), 'tea,cake,jam');
      await until(() => emptied().length > 0);
      t.is(await withOldCookie('/user'), 'nobody');
      await app.close();
      t.deepEqual(emptied(), ['tea,cake,jam', end.endsWith('destroy') ? 'milk,honey' : 'milk']);
    });
  }
}

test('the first use of a bean does not save a session over what an overlapping request wrote', async (t) => {
  const { app, begin } = await shop(t, { session: { store: remoteStore(), rolling: false } });
  const visit = browser(app);
  await visit('/login/ada');
  const slow = await begin(visit, '/slow/tea');
  await visit('/login/bob');
  await slow();
  t.deepEqual([await visit('/user'), await visit('/add/cake')], ['bob', 'tea,cake']);
});

test('a session that is destroyed through its store, or from outside the plugin around the controllers, loses its beans', async (t) => {
  const { context, log } = await contextOf(t, SHOP);
  const app = withSessions(newApp(t));
  app.register(async (api) => void api.register(controllers, { context }), { prefix: '/api' });
  app.register(async (other) => addPlainRoutes(other));
  const [ada, bob] = [browser(app), browser(app)];
  await ada('/api/add/tea');
  await bob('/api/add/cake');
  await bob(`/kick/${await ada('/id')}`);
  await bob('/plain/destroy');
  await until(() => log.length === 2);
  t.deepEqual(log, ['emptied tea', 'emptied cake']);
});

test('a session that is regenerated under the same id starts with new beans', async (t) => {
  const { app, emptied } = await shop(t, { session: { idGenerator: () => 'ada' } });
  const ada = browser(app);
  await ada('/add/tea');
  await ada('/controller/regenerate');
  t.deepEqual([await ada('/add/cake'), await ada('/add/jam'), emptied()], ['cake', 'cake,jam', ['tea']]);
});

const ASYNC = `@Component() export class Prices { @PostConstruct() async load() { await gate('prices'); } }
  let made = 0;
  @Component() @Scope('session') export class Wallet {
    number = ++made;
    constructor(readonly prices: Prices) {}
    @PostConstruct() async open() { await gate('wallet' + this.number); }
    @PreDestroy() close() { log.push('closed wallet' + this.number); }
  }
  @Controller() export class Bank {
    constructor(readonly context: ApplicationContext) {}
    @GetMapping('/wallet/:name') async wallet(name: PathVariable<string>) { const wallet = this.context.getBeanAsync(Wallet); log.push('at ' + name); return (await wallet).number; }
    @GetMapping('/abandon') async abandon(request: FastifyRequest) { void this.context.getBeanAsync(Wallet); await (request as any).session.regenerate(); }
  }`;

test('an async bean is made once for overlapping requests, and belongs to the session that began it', async (t) => {
  const { app, context, log } = await shop(t, { source: ASYNC, lazy: true });
  const { open } = context.getBean('gates');
  const [ada, bob] = [browser(app), browser(app)];
  await Promise.all([ada('/login/ada'), bob('/login/bob')]);
  const answers = [];
  for (const [name, visit] of Object.entries({ a: ada, b: ada, c: bob })) {
    answers.push(visit(`/wallet/${name}`));
    await until(() => log.includes(`at ${name}`) && log.includes('at prices'));
  }
  open('prices');
  await until(() => log.includes('at wallet2'));
  for (const name of ['wallet2', 'wallet1']) open(name);
  t.deepEqual(await Promise.all(answers), ['1', '1', '2']);
  log.length = 0;
  await bob('/plain/destroy');
  await until(() => log.length > 0);
  t.deepEqual(log.splice(0), ['closed wallet2']);

  await bob('/abandon');
  open('wallet3');
  await until(() => log.length === 2);
  t.deepEqual(log, ['at wallet3', 'closed wallet3']);
});

test('a session is not idle while a request runs, be it a stream or a plain route', async (t) => {
  const prepare = (app) =>
    app.get('/wait', async () => {
      log.push('at wait');
      await until(() => log.includes('go'));
    });
  const { app, begin, emptied, log } = await shop(t, { plugin: { sessionTimeoutMs: 1 }, prepare });
  /** The beans of a later session expire, so the time has passed for any earlier one. */
  const outlast = async (item) => {
    await browser(app)(`/add/${item}`);
    await until(() => emptied().includes(item));
  };
  const ada = browser(app);
  await ada('/login/ada');
  const slow = await begin(ada, '/slow/cake');
  await ada('/add/tea');
  await outlast('one');
  const stream = await begin(ada, '/stream/jam');
  await slow();
  await outlast('two');
  const plain = await begin(ada, '/wait').then(() => () => log.push('go'));
  t.is(await stream(), 'tea,cake,jam');
  await outlast('three');
  t.deepEqual(emptied(), ['one', 'two', 'three']);
  plain();
  await until(() => emptied().includes('tea,cake,jam'));
});

test("the cookie's maxAge counts from the end of a request", async (t) => {
  const store = remoteStore();
  const { app, begin } = await shop(t, { session: { store, cookie: { secure: false, maxAge: 60_000 } } });
  const slow = await begin(browser(app), '/slow/tea');
  const started = Date.now();
  await until(() => Date.now() > started);
  await slow();
  const [{ cookie }] = [...store.texts.values()].map((text) => JSON.parse(text));
  t.true(Date.parse(cookie.expires) > started + 60_000);
});

test('maxSessions never takes the beans of a running request', async (t) => {
  const { app, begin, emptied } = await shop(t, { plugin: { maxSessions: 2 } });
  const [ada, bob, eve] = [browser(app), browser(app), browser(app)];
  await ada('/add/a');
  const slow = await begin(ada, '/slow/tea');
  await bob('/add/b');
  await eve('/add/e');
  t.deepEqual([await slow(), emptied()], ['a,tea', ['b']]);
});

test('a handler whose client has gone keeps its session beans until it returns', async (t) => {
  const { app, context, log, emptied } = await shop(t);
  const get = await listen(app);
  const headers = { cookie: (await get('/add/tea')).headers.get('set-cookie').split(';')[0] };
  const client = new AbortController();
  const aborted = get('/ticket', { headers, signal: client.signal });
  await until(() => log.includes('at ticket'));
  client.abort();
  t.is(await aborted.catch(({ name }) => name), 'AbortError');
  await until(() => log.includes('torn'));
  await get('/plain/destroy', { headers });
  t.deepEqual(emptied(), []);
  context.getBean('gates').open('ticket');
  await until(() => emptied().length > 0);
  t.deepEqual(emptied(), ['tea,ticket']);
});

for (const first of ['app', 'context']) {
  test(`closing the ${first} waits for running requests, and destroys session beans before singletons`, async (t) => {
    const served = await shop(t);
    const { app, context, begin, log, emptied } = served;
    const ada = browser(app);
    await browser(app)('/add/jam');
    await ada('/add/tea');
    const { open } = context.getBean('gates');
    await begin(ada, '/slow/cake');
    const closed = served[first].close();
    await until(() => emptied().includes('jam'));
    open('cake');
    await closed;
    t.deepEqual(emptied(), ['jam', 'tea,cake']);
    await Promise.all([app.close(), context.close()]);
    t.deepEqual(log, ['at cake', 'emptied jam', 'emptied tea,cake', 'till closed']);
  });
}

test('closing gives up on a handler that never returns, and says so', async (t) => {
  const { app, begin, emptied, logger } = await shop(t);
  const ada = browser(app);
  await ada('/add/tea');
  await begin(ada, '/slow/never');
  await app.close();
  t.deepEqual(emptied(), ['tea']);
  t.regex(logger.lines.find(({ level }) => level === 'warn').message, /still runs/);
});

test("a destroy method reaches its own session's beans, and one that fails does not stop the others", async (t) => {
  const source = `@Component() @Scope('session', { proxy: true }) export class Receipt {
      constructor(readonly basket: Basket) {}
      use() {}
      @PreDestroy() async print() { this.basket.add('receipt'); throw null; }
    }
    @Controller() export class Desk {
      constructor(readonly receipt: Receipt) {}
      @GetMapping('/receipt') use() { this.receipt.use(); }
    }`;
  const { app, emptied } = await shop(t, { source, plugin: { maxSessions: 1 } });
  const [ada, bob] = [browser(app), browser(app)];
  await ada('/add/tea');
  await ada('/receipt');
  await bob('/add/cake');
  await until(() => emptied().length > 0);
  t.deepEqual([emptied(), await bob('/add/jam')], [['tea,receipt'], 'cake,jam']);
});

test("a stream keeps to its own session, though the store calls back from another request's", async (t) => {
  const store = remoteStore();
  const { set } = store;
  const { app, begin } = await shop(t, { session: { store } });
  const [ada, bob] = [browser(app), browser(app)];
  await ada('/add/tea');
  await bob('/add/cake');
  const batch = [];
  store.set = (...args) => batch.push(args) === 2 && batch.forEach((each) => set(...each));
  const streaming = begin(ada, '/stream/jam');
  while (batch.length === 0) await turn();
  await bob('/add/milk');
  t.is(await (await streaming)(), 'tea,jam');
});

test('a store that cannot save gives a 500 that leaks nothing', async (t) => {
  const store = { ...remoteStore(), set: (_, __, done) => setImmediate(done, new Error('hunter2')) };
  const { app } = await shop(t, { session: { store } });
  t.deepEqual(await answer(app, '/add/tea'), INTERNAL);
});

test("outside the cookie's path there is no session for a bean", async (t) => {
  const { app, logger } = await shop(t, { session: { cookie: { secure: false, path: '/elsewhere' } } });
  t.deepEqual(await answer(app, '/add/tea'), INTERNAL);
  t.is(logger.lines.find(({ level }) => level === 'error').err.code, 'SCOPE_NOT_ACTIVE');
});

test('a limit that is no number fails the start, and one that differs from an earlier plugin is reported', async (t) => {
  const { message } = await failure(t, 'ILLEGAL_STATE', shop(t, { plugin: { sessionTimeoutMs: NaN } }));
  t.regex(message, /sessionTimeoutMs of the plugin `controllers` is NaN/);
  const { context, logger } = await contextOf(t, SHOP);
  const app = withSessions(newApp(t));
  for (const maxSessions of [undefined, 5, 7])
    app.register(controllers, { context, maxSessions, prefix: `/${maxSessions}` });
  await app.ready();
  t.deepEqual(
    logger.lines.filter(({ level }) => level === 'warn').map((line) => line.message),
    ['maxSessions: 7 is ignored, since another plugin of this server has set 5.'],
  );
});

test('in any interleaving, each bean is destroyed once, and never while a request uses it', async (t) => {
  const source = `import { setImmediate as turn } from 'node:timers/promises';
    import type { ApplicationContext } from 'roastery';
    let made = 0;
    @Component() @Scope('session') export class Cup {
      number = ++made;
      isWashed = false;
      @PostConstruct() async warm() { log.push('made ' + this.number); await turn(); }
      @PreDestroy() async wash() { this.isWashed = true; await turn(); log.push('washed ' + this.number); }
    }
    @Controller() export class Bar {
      constructor(readonly context: ApplicationContext) {}
      @GetMapping('/drink/:turns') async drink(turns: PathVariable<number>) {
        const cup = await this.context.getBeanAsync(Cup);
        while (turns-- > 0) await turn();
        return !cup.isWashed && cup === (await this.context.getBeanAsync(Cup));
      }
    }`;
  const { context, log } = await contextOf(t, source);
  const step = fc.record({
    user: fc.nat(2),
    pause: fc.nat(6),
    url: fc.constantFrom('/drink/0', '/drink/3', '/drink/20', '/login/ada', '/plain/destroy', '/plain/regenerate'),
  });
  const setups = fc.constantFrom(...Object.keys(SETUPS));
  const limits = fc.constantFrom({}, { maxSessions: 1 }, { sessionTimeoutMs: 0 });
  const holds = async (steps, setup, limit) => {
    const app = withSessions(newApp(t), SETUPS[setup]()).register(controllers, { context, ...limit });
    addPlainRoutes(app);
    const users = [browser(app), browser(app), browser(app)];
    const drinks = [];
    for (const { user, pause, url } of steps) {
      drinks.push(users[user](url).then((body) => !url.startsWith('/drink') || body === 'true'));
      for (let turns = 0; turns < pause; turns++) await turn();
    }
    const areAllClean = (await Promise.all(drinks)).every(Boolean);
    await app.close();
    const lines = log.splice(0);
    const numbersOf = (word) => lines.flatMap((line) => (line.startsWith(word) ? line.split(' ')[1] : [])).sort();
    return areAllClean && numbersOf('made').join() === numbersOf('washed').join();
  };
  const property = fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 30 }), setups, limits, holds);
  await t.notThrowsAsync(fc.assert(property, { seed: 1, numRuns: 50 }));
});
