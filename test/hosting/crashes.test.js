import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { failure, writeFiles } from '../support/project.js';
import { openTill, startShop, until, whoLogged } from './shop.js';

const SET_ASIDE = 'A tenant keeps crashing, and is set aside';

const files = {
  'src/fuse.ts': `
    import { existsSync } from 'node:fs';
    import { readFile } from 'node:fs/promises';
    import { Component, PostConstruct, type Value } from 'roastery';
    const FAULTS: Record<string, () => unknown> = {
      throw() { throw new Error('short circuit'); },
      reject: () => readFile(import.meta.filename).then(() => Promise.reject(new Error('short circuit'))),
      exit: () => process.exit(7),
      hoard() { for (const kept = []; ; ) kept.push(new Array(10_000).fill(kept.length)); },
      spin() { for (;;); },
    };
    @Component() export class Fuse {
      constructor(private readonly fault: Value<string, '\${fault:}'>, private readonly lit: Value<string, '\${lit:}'>) {
        if (fault === 'at once') process.exit(8);
      }
      // The healthy tenants have timers too.
      @PostConstruct() watch() { setInterval(() => void (existsSync(this.lit) && FAULTS[this.fault]()), 5).unref(); }
    }`,
};

const setAsideIn = (host) => host.status().setAside.map(({ id }) => id);

for (const [fault, reason] of [
  ['throw', /uncaught error: short circuit/],
  ['reject', /uncaught error: short circuit/],
  ['exit', /exited with status 7/],
  ['hoard', /outgrew its heap/],
  ['spin', /did not answer a probe/],
]) {
  test.serial(`of many tenants on a thread, the one whose timer does '${fault}' is set aside`, async (t) => {
    const limits = fault === 'spin' ? { callTimeoutMs: 700, probeTimeoutMs: 700, lifecycleTimeoutMs: 3000 } : {};
    const { host, root, logs } = await startShop(t, { files, maxHeapMb: 64, ...limits });
    const opening = Array.from({ length: 12 }, (_, number) => {
      return openTill(host, `t${number}`, { properties: number === 5 ? { fault, lit: join(root, 'lit') } : {} });
    });
    const [healthy] = await Promise.all(opening);
    writeFiles(root, { lit: '' });
    await until(() =>
      healthy.list().then(
        () => setAsideIn(host).length > 0,
        () => false,
      ),
    );

    t.deepEqual(setAsideIn(host), ['t5']);
    t.regex(host.status().setAside[0].reason, reason);
    t.deepEqual(whoLogged(logs, SET_ASIDE), ['t5']);
    t.regex(logs.find(({ message }) => message === SET_ASIDE).reason, reason);
    t.is(await healthy.add('tea'), 1);
    t.is(host.status().threads[0].tenants, 11);
  });
}

test.serial('a tenant that is set aside is opened by a call, away from the others, until it is closed', async (t) => {
  const { host } = await startShop(t);
  const [healthy, faulty] = await Promise.all([openTill(host, 'healthy'), openTill(host, 'faulty')]);
  for (let crash = 0; crash < 3; crash++) await failure(t, 'WORKER_FAILED', faulty.exit());
  t.like(host.status().setAside, [{ id: 'faulty', crashes: 3 }]);
  await healthy.add('tea');
  t.is(host.get('faulty').state, 'idle');

  t.not(await faulty.where(), await healthy.where());
  await failure(t, 'WORKER_FAILED', faulty.exit());
  t.deepEqual(await healthy.list(), ['tea']);

  await host.get('faulty').close();
  t.like(host.status(), { setAside: { length: 0 }, threads: { length: 1 } });
  t.is(await (await openTill(host, 'faulty')).where(), await healthy.where());
});

test.serial('a tenant that ends the thread as it opens is set aside, however often it is asked for', async (t) => {
  const { host } = await startShop(t, { files });
  const healthy = await openTill(host, 'healthy');
  const open = () => failure(t, 'WORKER_FAILED', host.open('faulty', { properties: { fault: 'at once' } }));
  for (let attempt = 0; attempt < 4; attempt++) await open().then(() => healthy.list());
  t.deepEqual(setAsideIn(host), ['faulty']);
  await healthy.add('tea');
  await open();
  t.deepEqual(await healthy.list(), ['tea']);
});

for (const dedicated of [true, 'process']) {
  test.serial(`a tenant with dedicated: ${dedicated} is not restarted for ever`, async (t) => {
    const { host, root } = await startShop(t, { files });
    const till = await openTill(host, 'a', { dedicated, properties: { fault: 'throw', lit: join(root, 'lit') } });
    writeFiles(root, { lit: '' });
    await until(() => setAsideIn(host).length > 0 && host.get('a').state === 'idle');
    t.regex(host.status().setAside[0].reason, /short circuit/);
    rmSync(join(root, 'lit'));
    t.is(await till.add('tea'), 1);
  });
}

test.serial('crashes that lie further apart than crashWindowMs set nobody aside', async (t) => {
  const { host, logs } = await startShop(t, { crashWindowMs: 1 });
  const till = await openTill(host, 'a');
  for (let crash = 0; crash < 4; crash++) await failure(t, 'WORKER_FAILED', till.exit());
  t.deepEqual(whoLogged(logs, SET_ASIDE), []);
});

test.serial('an uncaught value that is too deep to be read back ends only its thread', async (t) => {
  const thrower = `
    import { Component } from 'roastery';
    @Component() export class Thrower {
      raise(levels: number, asError: boolean) {
        let value = {};
        while (levels--) value = { value };
        return new Promise(() => setTimeout(() => { throw asError ? Object.assign(new Error('deep'), value) : value; }));
      }
    }`;
  const { host } = await startShop(t, { files: { 'src/thrower.ts': thrower } });
  const bean = (await host.open('a')).bean('thrower');
  for (const asError of [true, false]) {
    for (const levels of [2500, 6000]) {
      t.regex((await failure(t, 'WORKER_FAILED', bean.raise(levels, asError))).message, /threw an uncaught error/);
    }
  }
});
