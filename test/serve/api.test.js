import test from 'ava';
import { refusal, shareServer } from './server.js';

shareServer(test, { maxDedicatedTenants: 0, allowedProperties: ['currency'], allowedHosts: ['Cafe.Example'] });
test.serial.before((t) => t.context.send('PUT', '/tenants/main'));

const TEA = { drink: 'tea', cups: 2 };

test('it listens on loopback by default', (t) => {
  t.regex(t.context.url, /^http:\/\/127\.0\.0\.1:\d+$/);
});

test('tenants are opened, listed, called and closed', async (t) => {
  const { send, call } = t.context;
  const settings = { properties: { currency: '${HOME}' } };
  t.like(await call('acme', 'getCurrency'), refusal(404, 'NO_SUCH_TENANT'));
  t.like(await send('PUT', '/tenants/acme', settings), { status: 201, body: { id: 'acme', state: 'open' } });
  t.like(await send('PUT', '/tenants/acme', settings), { status: 200 });
  t.like(await send('PUT', '/tenants/acme', {}), refusal(409, 'TENANT_IS_OPEN'));
  t.true((await send('GET', '/tenants')).body.tenants.some(({ id }) => id === 'acme'));
  t.like(await call('acme', 'getCurrency'), { status: 200, body: { result: '${HOME}' } });
  t.like(await call('acme', 'add', TEA, 3), { body: { result: 6 } });
  t.like(await send('DELETE', '/tenants/acme'), { status: 204 });
  t.like(await send('GET', '/tenants/acme'), refusal(404, 'NO_SUCH_TENANT'));
});

test('only what the configuration exposes can be called', async (t) => {
  for (const path of ['cart/hidden', 'cart/constructor', 'cart/__proto__', 'directory/propertiesOf', '__proto__/add']) {
    t.like(await t.context.send('POST', `/tenants/main/beans/${path}`, {}), refusal(404, 'NOT_EXPOSED'));
  }
});

test('arguments must fit the declared types', async (t) => {
  const wrong = [[], [{ ...TEA, cups: '2' }], [{ ...TEA, drink: 'beer' }], [{ cups: 1 }], [TEA, null], [TEA, 1, 1]];
  for (const args of wrong) t.like(await t.context.call('main', 'add', ...args), refusal(400, 'BAD_ARGUMENTS'));
});

test('bad ids, settings and bodies are refused', async (t) => {
  const { send, call } = t.context;
  const echo = (body) => send('POST', '/tenants/main/beans/cart/echo', body);
  t.like(await send('PUT', '/tenants/..%2Fetc', {}), refusal(400, 'BAD_REQUEST'));
  t.like(await send('PUT', '/tenants/b', { propertes: {} }), refusal(400, 'BAD_REQUEST'));
  t.like(await send('PUT', '/tenants/b', { properties: { 'db.url': 'x' } }), refusal(403, 'PROPERTY_NOT_ALLOWED'));
  t.like(await send('PUT', '/tenants/b', { dedicated: 'process' }), refusal(429, 'LIMIT_EXCEEDED'));
  t.like(await echo('{"args": ['), refusal(400, 'BAD_REQUEST'));
  t.like(await echo('{"args": [{"__proto__": {}}]}'), refusal(400, 'BAD_REQUEST'));
  t.like(await echo(`{"args": ${'['.repeat(50_000)}${']'.repeat(50_000)}}`), refusal(413, 'LIMIT_EXCEEDED'));
  const tooLong = { 'content-length': 1024 * 1024 + 1 };
  t.like(await send('POST', '/tenants/main/beans/cart/echo', '', tooLong), refusal(413, 'LIMIT_EXCEEDED'));
  t.like(await call('main', 'echo', 'x'.repeat(1_000_000)), { status: 200 });
});

test('results that JSON lacks are given in its terms', async (t) => {
  t.deepEqual((await t.context.call('main', 'exotic')).body.result, { big: '7', set: [1], map: { a: 1 } });
});

test('an error speaks to the client only if it is meant to', async (t) => {
  const { call } = t.context;
  t.like(await call('main', 'refuse'), { status: 409, body: { error: { code: 'SOLD_OUT', message: 'Sold out' } } });
  const crash = await call('main', 'crash');
  t.like(crash, refusal(500, 'CALL_FAILED'));
  t.notRegex(JSON.stringify(crash.body), /hunter2|cafe\.ts/);
});

test('a web page cannot drive it', async (t) => {
  const { send } = t.context;
  const post = (headers) => send('POST', '/tenants/main/beans/cart/getCurrency', '{}', headers);
  for (const origin of ['https://page.example', 'http://localhost:3000', 'null']) {
    t.like(await post({ origin }), refusal(403, 'ORIGIN_NOT_ALLOWED'));
  }
  t.like(await send('GET', '/tenants', undefined, { 'sec-fetch-site': 'cross-site' }), { status: 403 });
  for (const type of ['text/plain', 'application/x-www-form-urlencoded', 'text/plain; application/json']) {
    t.like(await post({ 'content-type': type }), refusal(415, 'NOT_JSON'));
  }
  t.like(await send('POST', '/tenants/main/beans/cart/getCurrency'), { status: 400 });
  const preflight = await send('OPTIONS', '/tenants/main', undefined, { origin: 'https://page.example' });
  t.like(preflight, { status: 403, headers: { 'access-control-allow-origin': undefined } });
});

test('a Host header that is neither loopback nor allowed is refused, against DNS rebinding', async (t) => {
  const list = (host) => t.context.send('GET', '/tenants', undefined, { host });
  for (const host of [
    'page.example',
    '127.0.0.1.page.example:80',
    'localhost.page.example',
    'a@localhost',
    '0.0.0.0',
  ]) {
    t.like(await list(host), refusal(403, 'HOST_NOT_ALLOWED'));
  }
  for (const host of ['localhost:1', '[::1]:8080', 'cafe.example']) t.like(await list(host), { status: 200 });
});

test('health, readiness and metrics are served', async (t) => {
  const { send, call } = t.context;
  t.like(await Promise.all([send('GET', '/health'), send('GET', '/ready')]), [{ status: 200 }, { status: 200 }]);
  await call('main', 'wait', 1);
  const { body, headers } = await send('GET', '/metrics');
  t.regex(headers['content-type'], /^text\/plain; version=0\.0\.4/);
  t.true(body.includes('roastery_calls_total{bean="cart",method="wait",status="200"} 1\n'));
  t.true(body.includes('roastery_call_duration_seconds_bucket{bean="cart",method="wait",le="+Inf"} 1\n'));
  t.regex(body, /^roastery_tenants\{state="open"\} [1-9]/m);
});

test('the OpenAPI description has the exposed methods, with their types', async (t) => {
  const { paths } = (await t.context.send('GET', '/openapi.json')).body;
  const { requestBody, responses } = paths['/tenants/{id}/beans/cart/add'].post;
  t.like(requestBody.content['application/json'].schema.properties.args, {
    minItems: 1,
    prefixItems: [{ title: 'line', required: ['drink', 'cups'] }, { type: 'number' }],
  });
  t.deepEqual(responses[200].content['application/json'].schema.properties.result, { type: 'number' });
  t.is(paths['/tenants/{id}/beans/cart/hidden'], undefined);
});
