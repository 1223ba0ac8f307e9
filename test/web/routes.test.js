import test from 'ava';
import { controllers } from 'roastery/web';
import { failure, start } from '../support/project.js';
import { answer, contextOf, newApp, serve } from './support.js';

test('each mapping serves its method below the prefixes', async (t) => {
  const source = `@Controller() @RequestMapping('/orders/') export class Orders {
    @GetMapping() list() { return [1]; }
    @GetMapping(':id') async find(id: PathVariable<number>) { return { id }; }
    @PostMapping('/') @ResponseStatus(201) create() { return 'made'; }
    @PutMapping('/:id') @PatchMapping('/:id') change(request: FastifyRequest) { return request.method; }
    @DeleteMapping('/:id') @ResponseStatus(204) remove(): void {}
  }`;
  const { app } = await serve(t, source, { plugin: { prefix: '/api' } });
  t.deepEqual(await answer(app, '/api/orders'), [200, [1]]);
  t.deepEqual(await answer(app, '/api/orders/7'), [200, { id: 7 }]);
  t.deepEqual(await answer(app, { method: 'POST', url: '/api/orders' }), [201, 'made']);
  for (const method of ['PUT', 'PATCH'])
    t.deepEqual(await answer(app, { method, url: '/api/orders/7' }), [200, method]);
  t.deepEqual(await answer(app, { method: 'DELETE', url: '/api/orders/7' }), [204, '']);
});

test('mappings are inherited, with the type arguments of the subclass', async (t) => {
  const { app } = await serve(
    t,
    `export abstract class Crud<Id> {
      @GetMapping('/:id') find(id: PathVariable<Id>) { return { id }; }
      @GetMapping() list() { return 'base'; }
    }
    @Controller() @RequestMapping('/cups') export class Cups extends Crud<number> { override list() { return 'cups'; } }`,
  );
  t.deepEqual(await answer(app, '/cups/3'), [200, { id: 3 }]);
  t.deepEqual(await answer(app, '/cups'), [200, 'cups']);
});

test('a handler that sends by itself is answered once, also behind a slow hook', async (t) => {
  const source = `@Controller() export class Manual {
    @GetMapping('/sends') sends(reply: FastifyReply) { reply.code(202).send('mine'); }
    @GetMapping('/later') later(reply: FastifyReply) { setTimeout(() => reply.send('later'), 1); return reply; }
    @GetMapping('/header') header(reply: FastifyReply) { reply.code(418); }
  }`;
  const sent = [];
  const onSend = async (request) =>
    void (await new Promise((resolve) => setTimeout(resolve, 2, sent.push(request.url))));
  const { app } = await serve(t, source, { prepare: (app) => app.addHook('onSend', onSend) });
  t.deepEqual(await answer(app, '/sends'), [202, 'mine']);
  t.deepEqual(await answer(app, '/later'), [200, 'later']);
  t.deepEqual(await answer(app, '/header'), [418, '']);
  t.deepEqual(sent, ['/sends', '/later', '/header']);
});

test('a lazy, async controller is made once, by its first requests', async (t) => {
  const source = `@Controller() export class Slow {
    @PostConstruct() async warm() { await null; log.push('made'); }
    @GetMapping() hello() { return 'hello'; }
  }`;
  const { app, log } = await serve(t, source, { lazy: true });
  t.deepEqual(log, []);
  t.deepEqual(await Promise.all([answer(app, '/'), answer(app, '/')]), [
    [200, 'hello'],
    [200, 'hello'],
  ]);
  t.deepEqual(log, ['made']);
});

test("another library's GetMapping is not ours", async (t) => {
  const context = await start(t, {
    'src/app.ts': `import { Controller } from 'roastery';
      export const GetMapping = (path: string) => () => {};
      @Controller() export class Other { @GetMapping('/') hello() { return 'hello'; } }`,
  });
  t.is((await newApp(t).register(controllers, { context }).inject('/')).statusCode, 404);
});

test('two methods on one route fail at start, and both are named', async (t) => {
  const source = `@Controller() export class A { @GetMapping('/cups/:id') one() {} }
    @Controller() @RequestMapping('/cups') export class B { @GetMapping('/:name') two() {} }`;
  const { fault } = await failure(t, 'INVALID_DEFINITION', serve(t, source));
  t.is(fault.summary, 'The route GET /cups/:name is declared twice.');
  t.deepEqual(
    fault.candidates.map(({ bean, note }) => `${bean}.${note}`),
    ['a.one()', 'b.two()'],
  );
  const prepare = (app) => app.get('/', () => 'outer');
  await failure(
    t,
    'INVALID_DEFINITION',
    serve(t, '@Controller() export class A { @GetMapping() one() {} }', { prepare }),
  );
});

test('a handler that could never work fails at start, with its place', async (t) => {
  const mistakes = {
    "@GetMapping('/:id') find(idd: PathVariable<number>) {}": /Did you mean 'id'/,
    "@GetMapping('/{id}') find() {}": /'\/orders\/:id'/,
    '@GetMapping() find(id: number) {}': /parameter 'id' comes from/,
    '@GetMapping() find(body: RequestBody<string>) {}': /GET request/,
    '@PostMapping() find(body: RequestBody<{ a: Absent }>) {}': /cannot be followed/,
    '@GetMapping() @ResponseStatus(42) find() {}': /status/,
    '@GetMapping() static find() {}': /method of the instance/,
    '@GetMapping() find() {} @ExceptionHandler(400) handle() {}': /which errors/,
  };
  for (const [member, message] of Object.entries(mistakes)) {
    const error = await failure(t, 'INVALID_DEFINITION', serve(t, `@Controller() export class A { ${member} }`));
    t.regex(error.message, message);
    t.true(error.location.file.endsWith('app.ts'));
  }
  await failure(t, 'ILLEGAL_STATE', newApp(t).register(controllers).ready());
});

test('several plugins each serve a child of one root, and share its beans and interceptors', async (t) => {
  const root = await contextOf(
    t,
    `@Component() export class Counter { count = 0; }
    @Component() export class Stamp implements HandlerInterceptor {
      preHandle(_: FastifyRequest, reply: FastifyReply) { reply.header('x-root', 'yes'); }
    }
    @Controller() export class Hidden { @GetMapping('/hidden') hidden() {} }`,
  );
  const app = newApp(t);
  for (const name of ['shop', 'admin']) {
    const child = await contextOf(
      t,
      `@Controller() export class Home {
      constructor(readonly counter: Qualifier<any, 'counter'>) {}
      @GetMapping() home() { return '${name} ' + ++this.counter.count; }
    }`,
      { parent: root.context },
    );
    app.register(controllers, { context: child.context, prefix: `/${name}` });
  }
  t.deepEqual(
    [await answer(app, '/shop'), await answer(app, '/admin')],
    [
      [200, 'shop 1'],
      [200, 'admin 2'],
    ],
  );
  t.is((await app.inject('/shop')).headers['x-root'], 'yes');
  t.is((await app.inject('/shop/hidden')).statusCode, 404);
});
