import test from 'ava';
import { answer, INTERNAL, serve, until } from './support.js';

test('an unexpected error is logged, and its 500 leaks nothing', async (t) => {
  const { app, logger } = await serve(
    t,
    `@Controller() export class Broken {
    @GetMapping('/throws') throws() { throw new Error('hunter2'); }
    @GetMapping('/rejects') async rejects() { throw 'hunter2'; }
    @GetMapping('/nothing') nothing() { throw undefined; }
    @GetMapping('/upstream') upstream() { throw Object.assign(new Error('hunter2'), { statusCode: 401 }); }
    @GetMapping('/circular') circular() { const hunter2: any = {}; return (hunter2.hunter2 = hunter2); }
    @GetMapping('/handler') handler() { throw new RangeError(); }
    @ExceptionHandler(400) broken(error: RangeError) { throw new Error('hunter2'); }
  }`,
  );
  const urls = ['/throws', '/rejects', '/nothing', '/upstream', '/circular', '/handler'];
  for (const url of urls) t.deepEqual(await answer(app, url), INTERNAL, url);
  const errors = logger.lines.filter(({ level }) => level === 'error');
  t.deepEqual(
    errors.map(({ route }) => route),
    urls.map((url) => `GET ${url}`),
  );
  t.is(errors[0].err.message, 'hunter2');
});

test('an error that declares its status is shown to the client', async (t) => {
  const { app } = await serve(
    t,
    `@ResponseStatus(404) export class Missing extends Error {}
    export class NoSuchCup extends Missing {}
    @Controller() export class Cups {
      @GetMapping('/class') byClass() { throw new NoSuchCup('No such cup.'); }
      @GetMapping('/direct') direct() { throw new ResponseStatusError(409, 'Sold out.'); }
    }`,
  );
  t.deepEqual(await answer(app, '/class'), [404, { statusCode: 404, error: 'Not Found', message: 'No such cup.' }]);
  t.deepEqual(await answer(app, '/direct'), [409, { statusCode: 409, error: 'Conflict', message: 'Sold out.' }]);
});

test("the handler of the nearest class wins, the controller's own before any advice", async (t) => {
  const { app } = await serve(
    t,
    `export class ShopError extends Error {}
    export class SoldOut extends ShopError {}
    export class Closed extends ShopError {}
    class Local extends Error {}
    const errors = { soldOut: new SoldOut(), closed: new Closed(), local: new Local(), type: new TypeError(), other: new Error() };
    @Controller() export class Shop {
      @GetMapping('/:kind') async fail(kind: PathVariable<'soldOut' | 'closed' | 'local' | 'type' | 'other'>) { throw errors[kind]; }
      @ExceptionHandler(422) shop(error: ShopError) { return 'shop'; }
      @ExceptionHandler(409) async soldOut(request: FastifyRequest, error: SoldOut) { return request.url; }
    }
    @ControllerAdvice() @Order(2) export class Last { @ExceptionHandler(503) any(error: Error) { return 'any'; } }
    @ControllerAdvice() @Order(1) export class First { @ExceptionHandler(410) some(error: Closed | Local | TypeError) { return 'advice'; } }`,
  );
  const expected = {
    soldOut: [409, '/soldOut'],
    closed: [422, 'shop'],
    local: [410, 'advice'],
    type: [410, 'advice'],
    other: [503, 'any'],
  };
  for (const [kind, response] of Object.entries(expected)) t.deepEqual(await answer(app, `/${kind}`), response);
  t.is((await app.inject('/unknown')).statusCode, 400);
});

test("a refusal by one of the application's hooks keeps its status", async (t) => {
  const refuse = async () => Promise.reject(Object.assign(new Error('Log in first.'), { statusCode: 401 }));
  const { app } = await serve(t, '@Controller() export class A { @GetMapping() a() {} }', {
    prepare: (app) => app.addHook('onRequest', refuse),
  });
  t.like((await app.inject('/')).json(), { statusCode: 401, message: 'Log in first.' });
});

const INTERCEPTED = `abstract class Logging implements HandlerInterceptor {
    preHandle(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod): unknown { return void log.push(this.constructor.name + ' before ' + handler.method); }
    postHandle(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod, result: unknown) { log.push(this.constructor.name + ' after ' + result); }
    async afterCompletion(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod, error: any) { log.push(this.constructor.name + ' done ' + error?.message); }
  }
  @Component() @Order(2) export class Inner extends Logging {
    override async preHandle(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod) {
      if (request.headers.verdict === 'send') return void reply.code(401).send('who?');
      return request.headers.verdict === 'no' ? false : super.preHandle(request, reply, handler);
    }
  }
  @Component() @Order(1) export class Outer extends Logging {}
  @Controller() export class A {
    @GetMapping('/fine') fine() { log.push('handler'); return 'tea'; }
    @GetMapping('/fails') fails() { throw new Error('boom'); }
  }`;

test('interceptors run in order around the handler, and hear of its failure', async (t) => {
  const { app, log } = await serve(t, INTERCEPTED);
  await app.inject('/fine');
  await until(() => log.length === 7);
  t.deepEqual(log.splice(0), [
    'Outer before fine',
    'Inner before fine',
    'handler',
    'Inner after tea',
    'Outer after tea',
    'Inner done undefined',
    'Outer done undefined',
  ]);
  await app.inject('/fails');
  await until(() => log.length === 4);
  t.deepEqual(log, ['Outer before fails', 'Inner before fails', 'Inner done boom', 'Outer done boom']);
});

test('an interceptor that refuses or answers keeps the request from the handler', async (t) => {
  const { app, log } = await serve(t, INTERCEPTED);
  t.deepEqual(await answer(app, { url: '/fine', headers: { verdict: 'send' } }), [401, 'who?']);
  t.deepEqual(await answer(app, { url: '/fine', headers: { verdict: 'no' } }), [
    403,
    { statusCode: 403, error: 'Forbidden' },
  ]);
  await until(() => log.length === 4);
  t.deepEqual(new Set(log), new Set(['Outer before fine', 'Outer done undefined']));
});
