import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { until } from '../hosting/shop.js';
import { refusal, shareServer, startServer } from './server.js';

shareServer(test, { requestTimeoutMs: 2000 });

const request = (line, headers = '', body = '') =>
  `${line} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n${headers}\r\n${body}`;
const JSON_TYPE = 'Content-Type: application/json\r\n';

for (const [what, sent, status, code] of [
  ['a stray percent sign', request('GET /tenants/%zz'), 400, 'BAD_REQUEST'],
  ['a long part of a path', request(`GET /tenants/${'a'.repeat(2000)}`), 414, 'LIMIT_EXCEEDED'],
  ['long headers', request('GET /health', `X-Long: ${'a'.repeat(20_000)}\r\n`), 431, 'LIMIT_EXCEEDED'],
  ['what is not HTTP', 'HELLO\r\n\r\n', 400, 'BAD_REQUEST'],
  ['no Host header', 'GET /health HTTP/1.1\r\nConnection: close\r\n\r\n', 400, 'BAD_REQUEST'],
  ['a method that the path lacks', request('PATCH /tenants/a'), 404, 'NOT_FOUND'],
  ['a method that no path has', request('PURGE /tenants'), 404, 'NOT_FOUND'],
  ['CONNECT', request('CONNECT localhost:1'), 404, 'NOT_FOUND'],
  ['an upgrade', request('GET /socket', 'Connection: upgrade\r\nUpgrade: websocket\r\n'), 404, 'NOT_FOUND'],
  ['an unknown expectation', request('GET /health', 'Expect: miracles\r\n'), 417, 'BAD_REQUEST'],
  [
    'a broken chunk',
    request('PUT /tenants/a', `${JSON_TYPE}Transfer-Encoding: chunked\r\n`, 'zz\r\n'),
    400,
    'BAD_REQUEST',
  ],
  ['an empty JSON body', request('PUT /tenants/a', `${JSON_TYPE}Content-Length: 0\r\n`), 400, 'BAD_REQUEST'],
  ['a body with no type', request('PUT /tenants/a', 'Content-Length: 2\r\n', '{}'), 415, 'NOT_JSON'],
  ['a malformed type', request('PUT /tenants/a', 'Content-Type: ;\r\nContent-Length: 2\r\n', '{}'), 415, 'NOT_JSON'],
  ['a body that never ends', request('PUT /tenants/a', `${JSON_TYPE}Content-Length: 9\r\n`, '{'), 408, 'TIMEOUT'],
]) {
  test(`${what} is answered in the documented form`, async (t) => {
    const socket = connect(new URL(t.context.url).port, '127.0.0.1');
    socket.write(sent);
    const [head, body] = (await text(socket)).split('\r\n\r\n');
    t.regex(head, new RegExp(`^HTTP/1\\.1 ${status} `));
    t.regex(head, /^content-type: application\/json/im);
    t.regex(head, /^x-content-type-options: nosniff/im);
    const { error, ...others } = JSON.parse(body);
    t.deepEqual([error.code, typeof error.message, others], [code, 'string', {}]);
  });
}

test('properties that expand to too much are the fault of the request', async (t) => {
  const properties = { ['k'.repeat(100_000)]: Array(1000).fill(0) };
  t.like(await t.context.send('PUT', '/tenants/wide', { properties }), refusal(413, 'LIMIT_EXCEEDED'));
  t.like(await t.context.send('GET', '/tenants/wide'), refusal(404, 'NO_SUCH_TENANT'));
});

test('the metrics count the tenants that are set aside', async (t) => {
  const { send, call } = t.context;
  await send('PUT', '/tenants/faulty', { dedicated: true });
  for (let crash = 0; crash < 3; crash++) t.like(await call('faulty', 'exit'), refusal(502, 'WORKER_FAILED'));
  t.regex((await send('GET', '/metrics')).body, /^roastery_tenants_set_aside 1$/m);
});

test('SIGHUP drains too, also when it is repeated, and a second SIGTERM ends the drain', async (t) => {
  for (const [signal, status] of [
    ['SIGHUP', 0],
    ['SIGTERM', 143],
  ]) {
    const { child, ended, send } = await startServer(t, { drainDelayMs: 3000 }, { npm_lifecycle_script: undefined });
    child.kill(signal);
    await until(async () => (await send('GET', '/ready')).status === 503);
    child.kill(signal);
    t.like(await ended, { status });
  }
});
