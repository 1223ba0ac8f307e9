import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { until } from '../hosting/shop.js';
import { HAPROXY, testWith } from '../support/outside-programs.js';
import { checkout, command, node, project } from '../support/project.js';
import { cafe, refusal, startServer } from './server.js';

const TOKEN = 'a-token-for-this-test';
const tenantProperties = { bean: 'directory', method: 'propertiesOf' };

test.serial('with a token, all but the probes need it, and tenants cannot read it', async (t) => {
  const { send } = await startServer(t, {}, { ROASTERY_TOKEN: TOKEN });
  const authorized = { authorization: `Bearer ${TOKEN}` };
  for (const path of ['/tenants', '/%74enants', '/metrics', '/openapi.json', '/unknown']) {
    t.like(await send('GET', path), { ...refusal(401, 'UNAUTHORIZED'), headers: { 'www-authenticate': 'Bearer' } });
  }
  t.like(await send('GET', '/tenants', undefined, { authorization: `Bearer ${TOKEN}x` }), { status: 401 });
  t.like(await send('GET', '/ready'), { status: 200 });
  t.like(await send('PUT', '/tenants/a', {}, authorized), { status: 201 });
  const answer = await send('POST', '/tenants/a/beans/cart/property', { args: ['ROASTERY_TOKEN'] }, authorized);
  t.deepEqual([answer.status, answer.body], [200, {}]);
});

test.serial('a configuration that is unsafe or wrong stops the start', async (t) => {
  for (const [serve, message, token] of [
    [{ host: '0.0.0.0' }, /will not bind to 0\.0\.0\.0 without a token/],
    [{}, /at least 16/, ''],
    [{ expose: { cart: ['*'] } }, /cannot hold '\*'/],
    [{ expose: { cart: ['secret'] } }, /cart\.secret\(\), but the bean has no such public method/],
  ]) {
    const env = { ...process.env, ROASTERY_TOKEN: token };
    const { status, stderr } = await node([command, 'serve'], { cwd: cafe(t, serve), env });
    t.is(status, 2);
    t.regex(stderr, message);
  }
});

test.serial('with a bean that knows the tenants they open on first use, and idle ones make room', async (t) => {
  const { send, call } = await startServer(t, { tenantProperties, maxTenants: 1, idleTimeoutMs: 100 });
  for (const id of ['stranger', 'constructor', '__proto__']) {
    t.like(await call(id, 'getCurrency'), refusal(404, 'NO_SUCH_TENANT'));
  }
  const answers = await Promise.all([call('acme', 'getCurrency'), call('acme', 'getCurrency')]);
  t.like(answers, [{ body: { result: 'USD' } }, { body: { result: 'USD' } }]);
  await until(async () => (await send('GET', '/tenants/acme')).body.state === 'idle');

  t.like(await send('PUT', '/tenants/globex', { properties: { currency: 'JPY' } }), { status: 201 });
  t.like(await call('initech', 'getCurrency'), refusal(429, 'LIMIT_EXCEEDED'));
});

test.serial('a timeout, a failed thread and a client that stalls each get their status', async (t) => {
  const { url, call } = await startServer(t, { tenantProperties, callTimeoutMs: 1000, requestTimeoutMs: 1000 });
  const socket = connect(new URL(url).port, '127.0.0.1');
  socket.write(
    'PUT /tenants/a HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{',
  );
  t.like(await call('acme', 'wait', 60_000), refusal(504, 'TIMEOUT'));
  t.like(await call('acme', 'exit'), refusal(502, 'WORKER_FAILED'));
  t.like(await call('acme', 'getCurrency'), { status: 200 });
  t.regex(await text(socket), /^HTTP\/1\.1 408/);
});

test.serial('SIGTERM turns readiness off, lets calls finish and closes the tenants', async (t) => {
  const { url, child, ended, send, call } = await startServer(t, { tenantProperties, drainDelayMs: 1000 });
  const silent = connect(new URL(url).port, '127.0.0.1');
  const slow = call('acme', 'wait', 2000);
  await until(async () => (await send('GET', '/metrics')).body.includes('roastery_pending_calls 1'));
  child.kill('SIGTERM');
  await until(async () => (await send('GET', '/ready')).status === 503);
  t.like(await slow, { status: 200, body: { result: 'done' } });
  const [{ status, log }] = await Promise.all([ended, silent.closed || once(silent.resume(), 'close')]);
  t.is(status, 0);
  t.regex(log, /"tenant":"acme","msg":"cart shut"/);
});

testWith(HAPROXY, 'in the example, one replica takes over from another behind HAProxy', async (t) => {
  const root = project(t, {}, { packages: ['fastify'] });
  cpSync(join(checkout, 'examples/replicas'), root, {
    recursive: true,
    filter: (path) => !path.endsWith('node_modules'),
  });
  const { status, stdout, stderr } = await node(['failover.js', '0.5'], { cwd: root });
  t.is(status, 0, stdout + stderr);
  t.regex(stdout, /Replica b took over/);
});
