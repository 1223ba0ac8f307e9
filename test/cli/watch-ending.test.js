import ava from 'ava';
import { project, writeFiles } from '../support/project.js';
import { STAYS_UP, watching } from './watching.js';

// Windows has no signals to send.
const test = process.platform === 'win32' ? ava.serial.skip : ava.serial;

const WITH_CONTEXT = `import { ApplicationContext } from 'roastery';
  const bean = { [Symbol.dispose]: () => console.log('closed') };
  await new ApplicationContext().registerBean('bean', { factory: () => bean }).refresh();`;
const draining = (signal) => `${STAYS_UP}
  process.once('${signal}', (name) => setTimeout(() => { console.log('drained', name); clearInterval(alive); }, 200));`;

test("before a restart the application's SIGTERM handler finishes, and then its contexts close", async (t) => {
  const main = (word) => `${WITH_CONTEXT} ${draining('SIGTERM')} console.log('${word}');`;
  const root = project(t, { 'main.ts': main('one') });
  const { prints, printed } = watching(t, root, ['main.ts']);
  await prints('one');
  writeFiles(root, { 'main.ts': main('two') });
  await prints('two');
  t.deepEqual(printed, ['one', 'drained SIGTERM', 'closed', 'two']);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  test(`${signal} to the watcher alone reaches the handler of an application with no context`, async (t) => {
    const root = project(t, { 'main.ts': `${draining(signal)} console.log('up');` });
    const { prints, printed, logged, stop } = watching(t, root, ['main.ts']);
    await prints('up');
    t.deepEqual(await stop(signal), [0, null]);
    t.deepEqual([printed, logged], [['up', `drained ${signal}`], []]);
  });
}

test('a signal during a restart starts nothing new', async (t) => {
  const main = `${STAYS_UP} console.log('up');
    process.once('SIGTERM', () => { process.kill(process.ppid, 'SIGTERM'); setTimeout(() => process.exit(), 3000); });`;
  const root = project(t, { 'main.ts': main });
  const { prints, printed, closed } = watching(t, root, ['main.ts']);
  await prints('up');
  writeFiles(root, { 'main.ts': "console.log('again');" });
  await closed;
  t.deepEqual(printed, ['up']);
});

test('a watcher that is killed leaves no process behind, and the contexts close', async (t) => {
  const root = project(t, { 'main.ts': `${WITH_CONTEXT} ${STAYS_UP} setTimeout(() => console.log('up'), 2000);` });
  const { prints, printed, stop } = watching(t, root, ['main.ts']);
  await prints('up');
  await stop('SIGKILL');
  t.deepEqual(printed, ['up', 'closed']);
});

test("a restart ends the application's own child processes", async (t) => {
  const root = project(t, {
    'main.ts': "import { fork } from 'node:child_process'; fork('./helper.ts');",
    'helper.ts': `process.on('SIGTERM', () => { console.log('helper ended'); process.exit(); });
      ${STAYS_UP} console.log('helper up');`,
  });
  const { prints } = watching(t, root, ['main.ts']);
  await prints('helper up');
  writeFiles(root, { 'main.ts': '' });
  await prints('helper ended');
});

test('contexts that are closed, or have failed to start, are freed', async (t) => {
  const main = `import { setImmediate as turn } from 'node:timers/promises';
    import { ApplicationContext } from 'roastery';
    async function use(fails: boolean) {
      const context = new ApplicationContext().registerBean('bean', { factory: () => (fails ? null!.x : {}) });
      await context.refresh().then(() => context.close(), () => {});
      return new WeakRef(context);
    }
    const used = [];
    for (let n = 0; n < 40; n++) used.push(await use(n % 2 === 0));
    await turn();
    gc();
    console.log('kept', used.filter((context) => context.deref()).length);`;
  const { prints } = watching(t, project(t, { 'main.ts': main }), ['main.ts'], { nodeFlags: ['--expose-gc'] });
  t.regex(await prints(/^kept/), /^kept \d$/);
});

test('a handler that never ends the application is given up on, and the contexts still close', async (t) => {
  const main = `${WITH_CONTEXT} ${STAYS_UP} process.on('SIGTERM', () => console.log('heard')); console.log('up');`;
  const { prints, printed, logged, stop } = watching(t, project(t, { 'main.ts': main }), ['main.ts']);
  await prints('up');
  await stop();
  t.deepEqual(printed, ['up', 'heard', 'closed']);
  t.regex(logged[0], /signal handler has not ended it/);
});
