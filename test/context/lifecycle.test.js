import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { ApplicationListener, BeanPostProcessor, ContextRefreshedEvent, createContext, SmartLifecycle } from 'roastery';
import { assemble, emptyContext, gate, settle } from '../support/code.js';
import { failure, project, writeFiles } from '../support/project.js';

test('a failed refresh waits for what is still starting, destroys it, and rejects with the first cause', async (t) => {
  const slow = gate();
  const closed = [];
  const context = emptyContext();
  context.registerBean('slow', { factory: () => slow.promise });
  context.registerBean('late', { deps: ['slow'], factory: () => Promise.reject(new Error('second')) });
  context.registerBean('broken', { factory: () => Promise.reject(new Error('first')) });
  const refreshed = failure(t, 'BEAN_CREATION_FAILED', context.refresh());
  await settle();
  slow.open({ [Symbol.asyncDispose]: async () => closed.push('slow') });
  t.is((await refreshed).cause.message, 'first');
  t.deepEqual(closed, ['slow']);
  await failure(t, 'ILLEGAL_STATE', () => context.getBean('slow'));
});

test('close waits for a refresh that is running, and destroys once however often it is called', async (t) => {
  const slow = gate();
  let closed = 0;
  const context = emptyContext().registerBean('slow', { factory: () => slow.promise });
  const all = Promise.all([context.refresh(), context.close(), context.close()]);
  await settle();
  slow.open({ [Symbol.dispose]: () => closed++ });
  await all;
  await context[Symbol.asyncDispose]();
  t.is(closed, 1);
});

test('a bean that closes its context while it is being made gets an error, not a deadlock', async (t) => {
  const context = emptyContext().registerBean('quitter', { factory: () => context.close() });
  await failure(t, 'ILLEGAL_STATE', context.refresh());
});

test('a dependency stays open until its user has finished closing, and a failure stops nothing', async (t) => {
  const events = [];
  const closing = (name, work) => ({
    factory: () => ({ close: () => (events.push(name), work?.()) }),
    destroyMethod: 'close',
  });
  const context = await assemble(t, (beans) => {
    beans.registerBean('user', {
      deps: ['pool'],
      ...closing('user', () => settle().then(() => events.push('user done'))),
    });
    beans.registerBean('pool', { deps: ['disk'], ...closing('pool', () => Promise.reject(new Error('stuck'))) });
    beans.registerBean('disk', closing('disk'));
  });
  await context.close();
  t.deepEqual(events, ['user', 'user done', 'pool', 'disk']);
  t.like(context.logger.lines, [{ level: 'warn', bean: 'pool' }]);
});

test('a context made from files reads them again at each refresh', async (t) => {
  const file = (name) => ({
    'beans.xml': `<beans><bean id="note" class="demo.Note"><property name="text" value="${name}"/></bean></beans>`,
  });
  const root = project(t, {
    'demo.ts': 'export class Note { text = ""; closed = false; [Symbol.dispose]() { this.closed = true; } }',
    ...file('old'),
  });
  const context = await createContext({ root, config: ['beans.xml'] });
  const provider = context.getBeanProvider('note');
  const old = provider.getObject();
  writeFiles(root, file('new'));
  await context.refresh();
  t.deepEqual([old.closed, provider.getObject().text], [true, 'new']);
  await context.close();
  await context.refresh();
  t.false(context.getBean('note').closed);
  await context.close();
});

test('a context built in code can be refreshed only once, and stays usable', async (t) => {
  const context = await assemble(t, (beans) => beans.registerBean('one', { factory: () => 1 }));
  await failure(t, 'ILLEGAL_STATE', context.refresh());
  t.is(context.getBean('one'), 1);
});

test('no bean is handed out before the refresh', async (t) => {
  await failure(t, 'ILLEGAL_STATE', () =>
    emptyContext()
      .registerBean('one', { factory: () => 1 })
      .getBean('one'),
  );
});

test('a bean that is made too early for a post-processor is logged', async (t) => {
  const context = await assemble(t, (beans) => {
    beans.registerBean('processor', { provides: [BeanPostProcessor], deps: ['settings'], factory: () => ({}) });
    beans.registerBean('settings', { factory: () => ({}) });
  });
  t.like(context.logger.lines, [{ level: 'warn', bean: 'settings' }]);
});

test('async lifecycle beans are awaited phase by phase', async (t) => {
  const events = [];
  const motor = (phase) => {
    let running = false;
    const change = (to) => async () => {
      await settle();
      running = to;
      events.push(`${phase} ${to ? 'on' : 'off'}`);
    };
    return { start: change(true), stop: change(false), isRunning: () => running, getPhase: () => phase };
  };
  const context = await assemble(t, (beans) => {
    for (const phase of [2, 1])
      beans.registerBean(`motor${phase}`, { provides: [SmartLifecycle], factory: () => motor(phase) });
  });
  await context.close();
  t.deepEqual(events, ['1 on', '2 on', '2 off', '1 off']);
});

test('publishEvent has run the synchronous listeners when it returns, and its promise covers the others', async (t) => {
  const heard = [];
  const context = await assemble(t, (beans) => {
    const onApplicationEvent = (event) => event.drink && settle().then(() => Promise.reject(new Error('late')));
    beans.registerBean('slow', { provides: [ApplicationListener], factory: () => ({ onApplicationEvent }) });
    beans.addApplicationListener({ onApplicationEvent: (event) => void heard.push(event.drink ?? event.constructor) });
  });
  const published = context.publishEvent({ drink: 'tea' });
  t.deepEqual(heard, [ContextRefreshedEvent, 'tea']);
  await t.throwsAsync(published, { message: 'late' });
});

async function signalled(t, signal, destroy) {
  const root = project(t, {
    'main.js': `import { ApplicationContext } from 'roastery';
      const context = new ApplicationContext();
      context.registerBean('pool', { factory: () => ({ [Symbol.asyncDispose]: ${destroy} }) });
      await context.refresh();
      context.registerShutdownHook({ timeoutMs: 300 });
      setInterval(() => {}, 1000);
      process.send('ready');`,
  });
  const child = spawn(process.execPath, ['main.js'], { cwd: root, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
  await once(child, 'message');
  child.kill(signal);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  return { stdout, stderr, status };
}

test('the shutdown hook closes the context and ends the process', async (t) => {
  t.deepEqual(await signalled(t, 'SIGTERM', "async () => console.log('closed')"), {
    stdout: 'closed\n',
    stderr: '',
    status: 143,
  });
});

test('the shutdown hook gives up in time, and names the bean that hangs', async (t) => {
  const { stderr, status } = await signalled(t, 'SIGINT', '() => new Promise(() => {})');
  t.regex(stderr, /waiting for the bean 'pool'/);
  t.is(status, 1);
});
