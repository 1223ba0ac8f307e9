import { once } from 'node:events';
import { connect } from 'node:http2';
import { setImmediate as turn } from 'node:timers/promises';
import cookie from '@fastify/cookie';
import test from 'ava';
import { answer, GATES, hasOption, INTERNAL, listen, serve, until } from './support.js';

// AVA fails this file at any uncaught exception or unhandled rejection, so each test also shows that there is none.

const HELPERS = `import { createReadStream } from 'node:fs';
  import { PassThrough, Readable } from 'node:stream';
  import { setImmediate as turn } from 'node:timers/promises';
  const fail = (value: unknown = new Error('hunter2')): never => { throw value; };
  const web = (...chunks: unknown[]) => new ReadableStream({ start(c) { chunks.forEach((chunk) => c.enqueue(chunk)); c.close(); } });
  const endless = (name: string) => new Readable({ read() { setImmediate(() => this.push('more')); } }).on('close', () => log.push('closed ' + name));
  const unreadable = () => { const { proxy, revoke } = Proxy.revocable({}, {}); revoke(); return proxy; };
  ${GATES}`;

/** A controller with a route for each of these method bodies, and one that works. */
const controllerOf = (bodies) => `${HELPERS} @Controller() export class Routes {
    @GetMapping('/fine') fine() { return 'fine'; }
    ${Object.entries(bodies)
      .map(([name, body]) => `@GetMapping('/${name}') async ${name}(reply: FastifyReply) { ${body} }`)
      .join('\n')}
  }`;

const errorsOf = (logger) => logger.lines.filter(({ level }) => level === 'error');

/** The ways in which a reply gets to its socket: at once, or after a hook of each kind. */
const HOOKS = {
  'with no hook': undefined,
  'behind an async hook': (app) => app.addHook('onSend', () => turn()),
  'behind hooks that call back later': (app) => {
    for (const name of ['preSerialization', 'onSend']) app.addHook(name, (_, __, ___, done) => void setImmediate(done));
  },
};

const UNSENDABLE = {
  wideValue: `reply.header('x-name', 'кофе'); return 'body';`,
  lineBreak: `reply.header('x-name', ['fine', 'a\\r\\nx-admin: yes']); return {};`,
  badName: `reply.header('x name', 'tea'); return 'body';`,
  emptyReply: `reply.code(204).header('x-name', '\\0');`,
  ofStream: `reply.header('x-name', '\\n'); return Readable.from(['body']);`,
  ofResponse: `return new Response(null, { status: 204, headers: { 'x-name': 'a\\x01b' } });`,
  redirect: `return reply.redirect('/☕');`,
  sentLater: `setImmediate(() => reply.header('x-name', '\\n').send('body')); return reply;`,
  ofRefusal: `reply.header('x-name', '\\n'); throw new ResponseStatusError(404);`,
  tooLow: `reply.code(42);`,
  interim: `reply.code(102); return 'body';`,
  tooHigh: `reply.raw.statusCode = 1000; return Readable.from(['body']);`,
  statusText: `reply.raw.statusMessage = 'a\\nb'; return 'body';`,
  statusTextOfStream: `reply.raw.statusMessage = 'a\\nb'; return web('body');`,
  bigint: `return { hunter2: 1n };`,
  bigintOfRefusal: `reply.code(404); return { hunter2: 1n };`,
  toJson: `return { toJSON: () => fail() };`,
  toJsonThrowsText: `return { toJSON: () => fail('hunter2') };`,
  toJsonThrowsNull: `return { toJSON: () => fail(null) };`,
  objectAsText: `reply.type('text/plain'); return {};`,
  serializer: `reply.type('text/csv').serializer(() => fail()); return 'body';`,
  missingFile: `reply.header('content-encoding', 'gzip').header('content-length', 9); return createReadStream('hunter2');`,
  upstream: `return new Readable({ read() { this.destroy(Object.assign(new Error('hunter2'), { statusCode: 403 })); } });`,
  objectChunks: `const stream = new PassThrough({ objectMode: true }); setImmediate(() => stream.end({})); return stream;`,
  webChunks: `return web({});`,
  responseChunks: `return new Response(web(7));`,
  webFailure: `return new ReadableStream({ pull: () => fail() });`,
  locked: `const stream = web('body'); stream.getReader(); return stream;`,
  usedResponse: `const response = new Response('body'); await response.text(); return response;`,
  hijacked: `reply.hijack(); fail();`,
  throwsUnreadable: `fail(unreadable());`,
  throwsSymbol: `fail(Symbol('hunter2'));`,
  badMessage: `fail(Object.assign(new ResponseStatusError(404), { message: 1n }));`,
};

for (const [way, prepare] of Object.entries(HOOKS)) {
  test(`a reply that cannot be written is a logged 500, ${way}`, async (t) => {
    const { app, logger } = await serve(t, controllerOf(UNSENDABLE), { prepare });
    const get = await listen(app);
    for (const name of Object.keys(UNSENDABLE)) {
      const response = await get(`/${name}`).catch(() => t.fail(`${name} got no answer`));
      t.deepEqual([response.status, await response.json()], INTERNAL, name);
      t.is(response.statusText, 'Internal Server Error', name);
      t.deepEqual(
        errorsOf(logger).map(({ route }) => route),
        [`GET /${name}`],
      );
      logger.lines.length = 0;
    }
    t.is(await (await get('/fine')).text(), 'fine');
  });

  test(`a reply that fails after its first byte loses its connection, ${way}`, async (t) => {
    const broken = {
      source: `return Readable.from((async function* () { yield 'half'; await turn(); fail(); })());`,
      webSource: `let n = 0; return new ReadableStream({ async pull(c) { if (n++ === 0) c.enqueue('half'); else await gate('web').then(() => fail()); } });`,
      chunk: `return Readable.from(['half', {}]);`,
      webChunk: `return web('half', {});`,
      short: `reply.header('content-length', 100); return Readable.from(['half']);`,
      raw: `reply.raw.write('half'); fail();`,
      rawAndResult: `reply.raw.write('half'); return 'more';`,
      hijacked: `reply.hijack().raw.write('half'); await turn(); fail();`,
    };
    const { app, logger, context } = await serve(t, controllerOf(broken), { prepare });
    const get = await listen(app);
    for (const name of Object.keys(broken)) {
      const read = async () => {
        const response = await get(`/${name}`);
        if (name === 'webSource') context.getBean('gates').open('web');
        await response.text();
      };
      await t.throwsAsync(read, { name: 'TypeError' }, name);
      // Early versions of Fastify 5 convert a web stream, and so only their own log hears of a chunk that is no text.
      if (name === 'webChunk' && app.version.startsWith('5.0.')) continue;
      await until(() => errorsOf(logger).some(({ route }) => route === `GET /${name}`));
    }
    t.is(await (await get('/fine')).text(), 'fine');
  });

  test(`the first answer counts, and a second is logged, ${way}`, async (t) => {
    const twice = {
      texts: `reply.send('first'); reply.send('second');`,
      streams: `reply.send(Readable.from(['fir', 'st'])); reply.send(endless('second'));`,
      thenThrows: `reply.send(Readable.from(['fir', 'st'])); fail();`,
      writesAfterEnd: `reply.raw.end('first'); reply.raw.write('second');`,
    };
    const { app, logger, log } = await serve(t, controllerOf(twice), { prepare });
    const get = await listen(app);
    for (const name of Object.keys(twice)) t.is(await (await get(`/${name}`)).text(), 'first', name);
    await until(() => errorsOf(logger).length === 4 && log.includes('closed second'));
    t.regex(errorsOf(logger)[0].err.message, /answered twice/);
  });
}

test('a 500 keeps the headers that can be sent, but not those of the body that it replaces', async (t) => {
  const report = `reply.headers({ 'x-good': 'yes', 'x-bad': '\\n', 'content-disposition': 'attachment' }); return 'body';`;
  const { app, logger } = await serve(t, controllerOf({ report }));
  const { headers } = await app.inject('/report');
  t.deepEqual([headers['x-good'], headers['x-bad'], headers['content-disposition']], ['yes', undefined, undefined]);
  t.regex(errorsOf(logger)[0].err.message, /x-bad/);
});

test('a hook that fails every answer gives a 500 that leaks nothing', async (t) => {
  const hooks = [
    () => Promise.reject(new Error('hunter2')),
    () => Promise.reject('hunter2'),
    (_, __, ___, done) => void setImmediate(done, new Error('hunter2')),
    async (_, reply) => void reply.header('hunter2', '\n'),
    async (_, reply) => void reply.setCookie('hunter2;', 'tea').code(404),
    async () => ({ hunter2: true }),
  ];
  for (const hook of hooks) {
    const prepare = (app) => app.register(cookie).after(() => app.addHook('onSend', hook));
    const { app } = await serve(t, controllerOf({ throws: 'fail();' }), { prepare });
    for (const url of ['/fine', '/throws']) t.deepEqual(await answer(app, url), INTERNAL, `${url} ${hook}`);
  }
});

test('the hook and the error handler that another plugin adds to each route leave no request unanswered', async (t) => {
  const prepare = (app) =>
    app.addHook('onRoute', (route) => {
      route.onSend = [route.onSend ?? [], (_, __, ___, done) => void setImmediate(done)].flat();
      route.errorHandler = (error, _, reply) => void reply.removeHeader('x-name').code(502).send(error.code);
    });
  const { wideValue } = UNSENDABLE;
  const source = controllerOf({ wideValue, missingFile: `return createReadStream('absent');` });
  const { app } = await serve(t, source, { prepare });
  t.deepEqual(await answer(app, '/wideValue'), [502, 'ERR_INVALID_CHAR']);
  t.deepEqual(await answer(app, '/missingFile'), [502, 'ENOENT']);
});

test('an exception handler whose answer cannot be written gives a 500, and afterCompletion hears of it', async (t) => {
  const source = `${controllerOf({ range: 'throw new RangeError();', type: 'throw new TypeError();', bigint: 'return 1n;' })}
    @ControllerAdvice() export class Advice {
      @ExceptionHandler(409) range(error: RangeError) { return { hunter2: 1n }; }
      @ExceptionHandler(409) type(error: TypeError, reply: FastifyReply) { reply.header('x-name', '\\n'); return 'hunter2'; }
    }
    @Component() export class Last implements HandlerInterceptor {
      afterCompletion(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod, error: any) { log.push(handler.method + ' ' + error.name); fail(null); }
    }`;
  const { app, log } = await serve(t, source);
  for (const url of ['/range', '/type', '/bigint']) t.deepEqual(await answer(app, url), INTERNAL, url);
  await until(() => log.length === 3);
  t.deepEqual(log, ['range RangeError', 'type TypeError', 'bigint TypeError']);
});

test('a stream may fail while an interceptor is at work, and one that is never sent is closed', async (t) => {
  const source = `${controllerOf({
    early: `const stream = new PassThrough(); setImmediate(() => stream.destroy(new Error())); return stream;`,
    refused: `return endless('refused');`,
    refusedWeb: `return new ReadableStream({ cancel() { log.push('closed web'); } });`,
    head: `return endless('head');`,
    noContent: `reply.code(204); return endless('noContent');`,
  })}
    @Component() export class Slow implements HandlerInterceptor {
      async postHandle(request: FastifyRequest) { await turn(); await turn(); if (request.url.startsWith('/refused')) fail(); }
    }`;
  const { app, log, logger } = await serve(t, source);
  for (const url of ['/early', '/refused', '/refusedWeb']) t.deepEqual(await answer(app, url), INTERNAL, url);
  t.deepEqual(await answer(app, { method: 'HEAD', url: '/head' }), [200, '']);
  t.deepEqual(await answer(app, '/noContent'), [204, '']);
  await until(() => log.length === 4);
  t.deepEqual(log, ['closed refused', 'closed web', 'closed head', 'closed noContent']);
  t.is(errorsOf(logger).length, 3);
});

test('a method may write the raw response by itself, and finish after it has returned', async (t) => {
  const { app, logger } = await serve(
    t,
    controllerOf({
      raw: `reply.raw.write('one '); setImmediate(() => reply.raw.end('two'));`,
      hijacked: `setImmediate(() => reply.raw.end('one two')); return reply.hijack();`,
      large: `return reply.raw.end('x'.repeat(2 ** 24));`,
      flushed: `reply.raw.flushHeaders(); return Readable.from(['one ', 'two']);`,
      sized: `reply.header('content-length', 7); return web('one ', Buffer.from('two'));`,
    }),
  );
  const get = await listen(app);
  for (const url of ['/raw', '/hijacked', '/flushed', '/sized']) t.is(await (await get(url)).text(), 'one two', url);
  t.is((await (await get('/large')).text()).length, 2 ** 24);
  t.deepEqual(errorsOf(logger), []);
});

test('a trailer that fails is logged and left out', async (t) => {
  const trailers = `reply.trailer('x-good', async () => 'yes').trailer('x-called', (_, __, done) => done(null, 'too'))
    .trailer('x-throws', () => fail()).trailer('x-bad', async () => '\\n');`;
  const routes = { text: `${trailers} return 'body';`, stream: `${trailers} return Readable.from(['body']);` };
  const { app, logger } = await serve(t, controllerOf(routes));
  const response = await app.inject('/text');
  t.deepEqual([response.body, response.trailers], ['body', { 'x-good': 'yes', 'x-called': 'too' }]);
  // Early versions of Fastify 5 end a stream before any trailer.
  t.is((await app.inject('/stream')).body, 'body');
  t.is(errorsOf(logger).length, 4);
});

test('a client that goes away is no error: its stream is closed, and interceptors complete', async (t) => {
  const source = `${controllerOf({
    streaming: `log.push('at streaming'); return reply.send(endless('streaming'));`,
    late: `reply.raw.once('close', () => gates.get('late')!()); await gate('late'); return endless('late');`,
    never: `log.push('at never'); return reply;`,
    guarded: `log.push('let in');`,
  })}
    @Component() @Order(1) export class Outer implements HandlerInterceptor {
      afterCompletion(request: FastifyRequest) { log.push('completed ' + request.url); }
    }
    @Component() @Order(2) export class Doorman implements HandlerInterceptor {
      preHandle(request: FastifyRequest, reply: FastifyReply) { if (request.url === '/guarded') return log.push('at guarded'), reply; }
    }`;
  const { app, log, logger } = await serve(t, source);
  const get = await listen(app);
  for (const name of ['streaming', 'late', 'never', 'guarded']) {
    const client = new AbortController();
    const read = get(`/${name}`, { signal: client.signal }).then((response) => response.text());
    await until(() => log.includes(`at ${name}`));
    client.abort();
    t.is(await read.catch(({ name }) => name), 'AbortError');
    await until(() => log.includes(`completed /${name}`));
  }
  await until(() => log.includes('closed streaming') && log.includes('closed late'));
  t.false(log.includes('let in'));
  t.deepEqual(errorsOf(logger), []);
});

if (hasOption('handlerTimeout')) {
  test("Fastify's handlerTimeout answers with its 503, and the late result is dropped", async (t) => {
    const source = controllerOf({ slow: `await gate('slow'); return endless('slow');` });
    const { app, context, log } = await serve(t, source, { server: { handlerTimeout: 5 } });
    t.like((await app.inject('/slow')).json(), { statusCode: 503, code: 'FST_ERR_HANDLER_TIMEOUT' });
    await until(() => log.includes('at slow'));
    context.getBean('gates').open('slow');
    await until(() => log.includes('closed slow'));
  });
}

test('a logger that throws does not keep the 500 from being sent', async (t) => {
  const { app, logger } = await serve(t, controllerOf({ throws: 'fail();' }));
  logger.error = () => {
    throw new Error('The disk is full.');
  };
  const warned = once(process, 'warning');
  t.deepEqual(await answer(app, '/throws'), INTERNAL);
  t.regex((await warned)[0].message, /GET \/throws failed/);
});

test('over HTTP/2 too, a reply that cannot be written is a 500', async (t) => {
  const { lineBreak, bigint, missingFile } = UNSENDABLE;
  const routes = {
    lineBreak,
    bigint,
    missingFile,
    hop: `reply.header('upgrade', 'h2c'); return web('body');`,
  };
  const { app } = await serve(t, controllerOf(routes), { server: { http2: true } });
  const client = connect(await app.listen({ host: '127.0.0.1', port: 0 }));
  for (const name of [...Object.keys(routes), 'fine']) {
    const [headers] = await once(client.request({ ':path': `/${name}` }).resume(), 'response');
    t.is(headers[':status'], name === 'fine' ? 200 : 500, name);
  }
  client.close();
});
