import { connect } from 'node:net';
import test from 'ava';
import { controllers } from 'roastery/web';
import { failure } from '../support/project.js';
import { answer, browser, contextOf, newApp, serve, until, withSessions } from './support.js';

const REQUESTS = `import { Readable } from 'node:stream';
  let made = 0;
  @Component() @Scope('request', { proxy: true }) export class Ticket {
    number = ++made;
    @PreDestroy() tear() { log.push('torn ' + this.number); }
  }
  @Controller() export class Counter {
    constructor(readonly ticket: Ticket) {}
    @PostMapping() async both(body: RequestBody<{ wait: number }>) {
      const before = this.ticket.number;
      await new Promise((resolve) => setTimeout(resolve, body.wait));
      return [before, this.ticket.number];
    }
    @GetMapping('/fails') fails() { throw new Error('boom ' + this.ticket.number); }
    @GetMapping('/hangs') hangs() { log.push('waiting ' + this.ticket.number); return new Promise(() => {}); }
    @GetMapping('/stream') stream() {
      const { ticket } = this;
      return Readable.from((async function* () { await new Promise((resolve) => setTimeout(resolve, 5)); yield 'ticket ' + ticket.number; })());
    }
  }`;

test('each request has its own beans, which are destroyed after it', async (t) => {
  const { app, log } = await serve(t, REQUESTS);
  const answers = await Promise.all(
    [20, 1].map((wait) => answer(app, { method: 'POST', url: '/', payload: { wait } })),
  );
  t.deepEqual(answers, [
    [200, [1, 1]],
    [200, [2, 2]],
  ]);
  await app.inject('/fails');
  t.deepEqual(await answer(app, '/stream'), [200, 'ticket 4']);
  await until(() => log.length === 4);
  t.deepEqual(log.toSorted(), ['torn 1', 'torn 2', 'torn 3', 'torn 4']);
});

test("a request's beans are destroyed when the client goes away, pipelined ones too", async (t) => {
  const { app, log } = await serve(t, REQUESTS);
  await app.listen({ host: '127.0.0.1', port: 0 });
  const socket = connect(app.server.address().port, '127.0.0.1');
  socket.write('GET /hangs HTTP/1.1\r\nHost: localhost\r\n\r\n'.repeat(2));
  await until(() => log.length === 2);
  socket.destroy();
  await until(() => log.length === 4);
  t.deepEqual(log.toSorted(), ['torn 1', 'torn 2', 'waiting 1', 'waiting 2']);
});

test('a controller can itself be of the request scope', async (t) => {
  const { app } = await serve(
    t,
    `@Controller() @Scope('request') export class Fresh { calls = 0; @GetMapping() call() { return ++this.calls; } }`,
  );
  t.deepEqual(
    [await answer(app, '/'), await answer(app, '/')],
    [
      [200, 1],
      [200, 1],
    ],
  );
});

const BASKET = `@Component() @Scope('session', { proxy: true }) export class Basket {
    #items: string[] = [];
    add(item: string) { this.#items.push(item); return this.#items.join(); }
    @PreDestroy() empty() { log.push('emptied ' + this.#items); }
  }`;
const SHOP = `@Controller() export class Shop {
    constructor(readonly basket: Qualifier<any, 'basket'>) {}
    @GetMapping('/add/:item') add(item: PathVariable<string>) { return this.basket.add(item); }
    @GetMapping('/leave') async leave(request: FastifyRequest) { await (request as any).session.destroy(); }
    @GetMapping('/renew') async renew(request: FastifyRequest) { await (request as any).session.regenerate(); return this.basket.add('new'); }
  }`;

test('each session has its own beans, until it ends or the server closes', async (t) => {
  const { app, log } = await serve(t, BASKET + SHOP, { prepare: withSessions });
  const [ada, bob] = [browser(app), browser(app)];
  t.deepEqual([await ada('/add/tea'), await bob('/add/mocha'), await ada('/add/cake')], ['tea', 'mocha', 'tea,cake']);
  await ada('/leave');
  t.is(await bob('/renew'), 'new');
  t.is(await ada('/add/milk'), 'milk');
  t.deepEqual(log.splice(0), ['emptied tea,cake', 'emptied mocha']);
  await app.close();
  t.deepEqual(log.toSorted(), ['emptied milk', 'emptied new']);
});

test('the beans of an idle session are destroyed, and of the idlest when there are too many', async (t) => {
  const idle = await serve(t, BASKET + SHOP, { prepare: withSessions, plugin: { sessionTimeoutMs: 5 } });
  await browser(idle.app)('/add/tea');
  await until(() => idle.log.includes('emptied tea'));

  const { app, log } = await serve(t, BASKET + SHOP, { prepare: withSessions, plugin: { maxSessions: 2 } });
  const [ada, bob, eve] = [browser(app), browser(app), browser(app)];
  for (const [visit, item] of [
    [ada, 'a'],
    [bob, 'b'],
    [ada, 'a'],
    [eve, 'e'],
  ])
    await visit(`/add/${item}`);
  t.deepEqual(log, ['emptied b']);
});

test("two plugins share their root's session beans", async (t) => {
  const { context: parent } = await contextOf(t, BASKET);
  const app = withSessions(newApp(t));
  for (const prefix of ['/one', '/two'])
    app.register(controllers, { context: (await contextOf(t, SHOP, { parent })).context, prefix });
  const ada = browser(app);
  t.deepEqual([await ada('/one/add/tea'), await ada('/two/add/cake')], ['tea', 'tea,cake']);
});

test('a session bean needs the session plugin, and a request', async (t) => {
  t.regex(
    (await failure(t, 'ILLEGAL_STATE', serve(t, BASKET + SHOP))).message,
    /Register @fastify\/cookie and @fastify\/session/,
  );
  const { context } = await serve(t, BASKET + SHOP, { prepare: withSessions });
  await failure(t, 'SCOPE_NOT_ACTIVE', () => context.getBean('basket').add('tea'));
});
