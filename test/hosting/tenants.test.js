import test from 'ava';
import { createHost } from 'roastery/host';
import { failure, node, project } from '../support/project.js';
import { openTill, SHOP, startShop, until, whoLogged } from './shop.js';

test('tenants have their own properties and beans, and spread over the threads', async (t) => {
  const { host } = await startShop(t, { threads: 2, properties: { currency: 'CHF' } });
  const tills = await Promise.all([
    openTill(host, 'a', { properties: { currency: '${secret} #{1 + 1}' } }),
    ...['b', 'c', 'd'].map((id) => openTill(host, id)),
  ]);
  t.deepEqual(await Promise.all(tills.map((till) => till.getCurrency())), ['${secret} #{1 + 1}', 'CHF', 'CHF', 'CHF']);
  t.deepEqual(await Promise.all(tills.map((till) => till.add('tea'))), [1, 1, 1, 1]);
  t.like(host.status(), { ready: true, threads: [{ tenants: 2 }, { tenants: 2 }] });
  t.is(new Set(await Promise.all(tills.map((till) => till.where()))).size, 2);
});

test('a dedicated tenant has a thread or a process to itself, which ends with it', async (t) => {
  const { host } = await startShop(t);
  const places = await Promise.all(
    [false, true, 'process'].map(async (dedicated) => (await openTill(host, `${dedicated}`, { dedicated })).where()),
  );
  const [pooled, thread, child] = places.map((place) => Number(place.split('/')[0]));
  t.is(new Set(places).size, 3);
  t.deepEqual([pooled, thread], [process.pid, process.pid]);
  await Promise.all([host.get('true').close(), host.get('process').close()]);
  t.is(host.status().threads.length, 1);
  t.throws(() => process.kill(child, 0), { code: 'ESRCH' });
});

test('an id has one context at a time, from its opening to the end of its closing', async (t) => {
  const { host, logs } = await startShop(t);
  const [first, second] = await Promise.all([host.open('a'), host.open('a')]);
  t.is(first, second);
  t.is(host.get('a'), first);

  const pending = first.bean('till').wait(30, 'finished');
  const closing = first.close();
  t.is(host.get('a'), undefined);
  const third = await host.open('a');
  await closing;
  t.is(await pending, 'finished');
  const story = logs.filter(({ tenant, level }) => tenant === 'a' && level === 'info').map(({ message }) => message);
  t.deepEqual(story, ['opened', 'shut', 'opened']);
  await failure(t, 'ILLEGAL_STATE', first.bean('till').add(1));
  await first.close();
  t.is(await third.bean('till').add(1), 1);
});

test('a tenant that fails to open leaves nothing behind', async (t) => {
  const { host } = await startShop(t);
  const error = await failure(t, 'BEAN_CREATION_FAILED', host.open('a', { properties: { onOpen: 'throw' } }));
  t.like(error, { path: ['till'], cause: { message: 'no change' } });
  t.deepEqual(host.list(), []);
  t.is(host.status().threads[0].tenants, 0);
  t.is((await host.open('a')).state, 'open');

  await failure(t, 'INVALID_DEFINITION', host.open(''));
  await failure(t, 'INVALID_DEFINITION', host.open('b', { dedicated: 'thread' }));
  await failure(t, 'TYPE_MISMATCH', host.open('b', { properties: { callback() {} } }));
});

test("logs reach the coordinator with the tenant's id", async (t) => {
  const { host, logs } = await startShop(t);
  await (await openTill(host, 'acme')).log();
  const line = logs.find(({ message }) => message === 'careful');
  t.like(line, { level: 'warn', tenant: 'acme', cups: 2, err: { name: 'TypeError', message: 'odd' } });
});

test('pending calls are bounded for a tenant and for the host', async (t) => {
  const { host } = await startShop(t, { maxPendingCallsPerTenant: 2, maxPendingCalls: 3 });
  const [a, b] = await Promise.all([openTill(host, 'a'), openTill(host, 'b')]);
  const outcomes = await Promise.allSettled([a.add(1), a.add(2), a.add(3), b.add(1), b.add(2)]);
  const results = outcomes.map(({ value, reason }) => value ?? reason.code);
  t.deepEqual(results, [1, 2, 'LIMIT_EXCEEDED', 1, 'LIMIT_EXCEEDED']);
  t.is(await a.add(4), 3);
});

test('an idle tenant is closed, and reopened by its next call', async (t) => {
  const { host, logs } = await startShop(t, { idleTimeoutMs: 100 });
  const tenant = await host.open('a', { properties: { currency: 'NOK' } });
  const till = tenant.bean('till');
  t.deepEqual(await Promise.all([till.add('tea'), till.wait(300, 'busy').then(() => till.list())]), [1, ['tea']]);
  await until(() => whoLogged(logs, 'shut').length > 0);
  t.is(tenant.state, 'idle');
  t.deepEqual(await Promise.all([till.list(), till.getCurrency()]), [[], 'NOK']);
});

test('closing the host destroys the beans, and rejects the calls that do not end', async (t) => {
  const { host, logs } = await startShop(t, { drainTimeoutMs: 20, probeTimeoutMs: 30_000 });
  const till = await openTill(host, 'a');
  await Promise.all([
    failure(t, 'ILLEGAL_STATE', till.never()),
    failure(t, 'ILLEGAL_STATE', host.open('b')),
    host.close(),
  ]);
  t.deepEqual(whoLogged(logs, 'shut'), ['a']);
  await failure(t, 'ILLEGAL_STATE', host.open('a'));
  t.like(host.status(), { ready: false, pendingCalls: 0 });
});

test('tenants see the command line, their last output is not lost, and after close the process exits by itself', async (t) => {
  const program = `
    import { createHost } from 'roastery/host';
    const host = await createHost({ scan: ['src'], threads: 1, idleTimeoutMs: 60000 });
    const tenants = await Promise.all([host.open('a'), host.open('b', { dedicated: 'process' })]);
    for (const tenant of tenants) console.log(await tenant.bean('till').getCurrency());
    await host.close();`;
  const farewell = `
    import { Component, PreDestroy } from 'roastery';
    @Component() export class Farewell { @PreDestroy() say() { for (const word of 'bye') console.error(word); } }`;
  const cwd = project(t, { ...SHOP, 'src/farewell.ts': farewell });
  const result = await node(['--input-type', 'module', '-e', program, 'first', '--currency=CZK'], { cwd });
  t.like(result, { status: 0, stdout: 'CZK\nCZK\n' });
  t.is([...result.stderr.replaceAll('\n', '')].sort().join(''), 'bbeeyy');
});

test('options that make no sense are refused before anything starts', async (t) => {
  const wrong = [{ threads: 0 }, { callTimeoutMs: NaN }, { maxHeapMb: '64' }, { shared: 'a' }, { overrides: {} }];
  for (const options of wrong) {
    const { message } = await failure(t, 'INVALID_DEFINITION', createHost(options));
    t.true(message.includes(Object.keys(options)[0]));
  }
});
