import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { failure, node, project, writeFiles } from '../support/project.js';
import { openTill, SHOP, startShop, until, whoLogged } from './shop.js';

for (const [method, how, dedicated] of [
  ['exit', /thread \d exited with status 3/, true],
  ['throwLater', /thread \d threw an uncaught error: stray/, true],
  ['hoard', /thread \d outgrew its heap/, true],
  ['exit', /process \d exited with status 3/, 'process'],
  ['throwLater', /process \d threw an uncaught error: stray/, 'process'],
]) {
  test.serial(`a worker is replaced, and others notice nothing: ${how.source.replace('\\d ', '')}`, async (t) => {
    const { host } = await startShop(t, { maxHeapMb: 64 });
    const bystander = await openTill(host, 'bystander');
    const till = await openTill(host, 'a', { dedicated, properties: { currency: 'SEK' } });
    await Promise.all([till.add('tea'), bystander.add('tea')]);

    const errors = await Promise.all([till.never(), till[method]()].map((call) => failure(t, 'WORKER_FAILED', call)));
    for (const error of errors) t.regex(error.message, how);
    t.deepEqual(await Promise.all([till.list(), till.getCurrency(), bystander.list()]), [[], 'SEK', ['tea']]);
    t.is(host.status().failures, 1);
  });
}

test.serial('a call past its time rejects, and a thread that answers the probe is kept', async (t) => {
  const { host } = await startShop(t, { callTimeoutMs: 500, probeTimeoutMs: 30_000 });
  const till = await openTill(host, 'a');
  await till.add('tea');
  t.regex((await failure(t, 'TIMEOUT', till.never())).message, /till\.never\(\) did not answer within 500 ms/);
  await failure(t, 'TIMEOUT', till.block(700));
  t.deepEqual(await till.list(), ['tea']);
  t.is(host.status().failures, 0);
});

test.serial('a thread that does not answer is replaced, and calls made meanwhile wait for that', async (t) => {
  const { host, logs } = await startShop(t, { callTimeoutMs: 500, probeTimeoutMs: 50 });
  const [a, b] = await Promise.all([openTill(host, 'a'), openTill(host, 'b'), host.open('unused')]);
  await b.add('old');
  await failure(t, 'TIMEOUT', a.spin());
  t.is(await b.add('new'), 1);
  await until(() => whoLogged(logs, 'opened').filter((id) => id === 'unused').length === 2);
  t.regex(logs.find(({ level }) => level === 'error').err.message, /did not answer a probe/);
});

test.serial('the pause before a restart doubles with each failure in a row', async (t) => {
  const { host, logs } = await startShop(t, { maxRestartDelayMs: 60_000 });
  const till = await openTill(host, 'a');
  for (let round = 0; round < 3; round++) await failure(t, 'WORKER_FAILED', till.exit());
  const pauses = logs.flatMap(({ restartInMs }) => restartInMs ?? []);
  t.deepEqual(pauses, [10, 20, 40]);
});

test.serial('a tenant that ends every thread that reopens it does not keep the others down', async (t) => {
  const files = {
    'src/fuse.ts': `
      import { existsSync } from 'node:fs';
      import { Component, type Value } from 'roastery';
      @Component() export class Fuse {
        constructor(file: Value<string, '\${fuse:none}'>) { if (existsSync(file)) process.exit(4); }
      }`,
  };
  const { host, root } = await startShop(t, { files });
  const guilty = await openTill(host, 'guilty', { properties: { fuse: join(root, 'lit') } });
  const innocent = await openTill(host, 'innocent');
  writeFiles(root, { lit: '' });
  await failure(t, 'WORKER_FAILED', innocent.exit());

  const [answer] = await Promise.all([innocent.add('tea'), failure(t, 'WORKER_FAILED', guilty.add('tea'))]);
  t.is(answer, 1);
  t.is(host.get('guilty').state, 'idle');
  rmSync(join(root, 'lit'));
  t.is(await guilty.add('tea'), 1);
});

test.serial('a new thread runs the application as it was read, though its files have changed or gone', async (t) => {
  const files = {
    'application.properties': 'currency=DKK',
    'beans.xml': '<beans><alias name="till" alias="counter"/></beans>',
    'src/late.ts': `
      import { createRequire } from 'node:module';
      import { Component, Lazy, type Value } from 'roastery';
      import { WORD } from '../lib/word.js';
      import type { Port } from '../lib/port.js';
      import type { Size } from '../lib/size.js';
      @Component() export class Dock implements Port {}
      @Component() @Lazy() export class Late {
        constructor(port: Port, size: Value<Size, '3'>) {}
        word() { return WORD; }
        hasParser() { return Object.keys(createRequire(import.meta.url).cache).some((file) => file.includes('oxc-parser')); }
      }`,
    'lib/port.ts': 'export interface Port {}',
    'lib/size.ts': 'export type Size = number;',
    'lib/word.ts': `export const WORD: string = 'old';`,
  };
  const { host, root } = await startShop(t, { files, config: ['beans.xml'] });
  const tenant = await host.open('a');
  for (const file of ['src/till.ts', 'lib/port.ts', 'lib/size.ts']) rmSync(join(root, file));
  writeFiles(root, {
    'application.properties': 'currency=new',
    'beans.xml': '<broken',
    'lib/word.ts': `export const WORD: string = 'new';`,
    'src/added.ts': `import { Component } from 'roastery'; @Component() export class Added { run() {} }`,
  });
  await failure(t, 'WORKER_FAILED', tenant.bean('till').exit());
  t.is(await tenant.bean('counter').getCurrency(), 'DKK');
  t.is(await tenant.bean('late').word(), 'old');
  t.false(await tenant.bean('late').hasParser());
  await failure(t, 'NO_SUCH_BEAN', tenant.bean('added').run());
});

test.serial('a host whose thread is stuck in a loop still closes', async (t) => {
  const { host } = await startShop(t, { drainTimeoutMs: 20, probeTimeoutMs: 20 });
  const till = await openTill(host, 'a');
  await Promise.all([failure(t, 'ILLEGAL_STATE', till.spin()), host.close()]);
});

test.serial('an opening that never ends is given up', async (t) => {
  const { host } = await startShop(t, { lifecycleTimeoutMs: 3000, probeTimeoutMs: 30_000 });
  await failure(t, 'TIMEOUT', host.open('a', { properties: { onOpen: 'hang' } }));
  t.is((await host.open('a')).state, 'open');
});

// In a program of its own, which keeps V8's report of the abort out of the tests' output.
test.serial('a child process contains an allocation that would abort a thread with its whole process', async (t) => {
  const program = `
    import { createHost } from 'roastery/host';
    const host = await createHost({ scan: ['src'], threads: 1, maxHeapMb: 48 });
    const till = (await host.open('a', { dedicated: 'process' })).bean('till');
    console.log(await till.gorge().catch((error) => error.code), await till.add('tea'));
    await host.close();`;
  const cwd = project(t, { ...SHOP, 'main.js': program });
  t.like(await node(['main.js'], { cwd }), { status: 0, stdout: 'WORKER_FAILED 1\n' });
});
