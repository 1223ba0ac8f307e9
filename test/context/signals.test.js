import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import ava from 'ava';
import { command, project } from '../support/project.js';

// Windows has no signals to send.
const test = process.platform === 'win32' ? ava.serial.skip : ava.serial;

const PRELUDE = `import { setImmediate as turn } from 'node:timers/promises';
  import { ApplicationContext, SmartLifecycle } from 'roastery';
  const alive = setInterval(() => {}, 1000);
  const closed = (name) => async () => { await turn(); console.log(name + ' closed'); };
  const holding = (destroy, options) =>
    new ApplicationContext(options).registerBean('held', { factory: () => ({ [Symbol.asyncDispose]: destroy }) });
  async function hooked(destroy = closed('context'), hookOptions) {
    const context = holding(destroy);
    await context.refresh();
    context.registerShutdownHook(hookOptions);
    return context;
  }`;

/** Runs a program in a process group of its own. It asks for a signal with the line 'send SIGINT' or 'send SIGINT to all'. */
async function converse(t, files, args) {
  const cwd = project(t, files, { packages: ['signal-exit', 'signal-exit-3'] });
  const child = spawn(process.execPath, args, { cwd, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  t.teardown(() => child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  const lines = [];
  for await (const line of createInterface(child.stdout)) {
    const [verb, signal, toAll] = line.split(' ');
    if (verb === 'send') process.kill(toAll ? -child.pid : child.pid, signal);
    else lines.push(line);
  }
  const [status, signal] = await exited;
  return [...lines, status ?? signal];
}

function signalled(t, program, signal = 'SIGTERM') {
  return converse(t, { 'main.js': `${PRELUDE}\n${program}\nconsole.log('send ${signal}');` }, ['main.js']);
}

const WATCHERS = {
  'signal-exit 3': "(await import('signal-exit-3')).default(() => console.log('exit'));",
  'signal-exit 4': "(await import('signal-exit')).onExit(() => console.log('exit'));",
};

for (const [name, listen] of Object.entries(WATCHERS)) {
  test(`the context closes before ${name} ends the process, whichever listened first`, async (t) => {
    t.deepEqual(await signalled(t, `${listen} await hooked();`), ['context closed', 'exit', 143]);
    t.deepEqual(await signalled(t, `await hooked(); ${listen}`, 'SIGINT'), ['context closed', 'exit', 130]);
  });
}

test('both versions of signal-exit together are no handler to wait for', async (t) => {
  const program = `${Object.values(WATCHERS).join('')} await hooked(undefined, { timeoutMs: Infinity });`;
  t.deepEqual(await signalled(t, program), ['context closed', 'exit', 'exit', 143]);
});

for (const method of ['on', 'once']) {
  test(`a handler added with ${method}, before or after the hook, finishes and chooses the status`, async (t) => {
    const listen = `process.${method}('SIGTERM', () => process.once('destroyed', () =>
      setTimeout(() => { console.log('handler done'); process.exit(7); }, 50)));`;
    const hook = "await hooked(() => { console.log('context closed'); process.emit('destroyed'); });";
    t.deepEqual(await signalled(t, listen + hook), ['context closed', 'handler done', 7]);
    t.deepEqual(await signalled(t, hook + listen), ['context closed', 'handler done', 7]);
  });
}

test('a handler may close the context itself', async (t) => {
  const program = `const context = await hooked();
    process.on('SIGTERM', async () => { await context.close(); process.exitCode = 0; clearInterval(alive); });`;
  t.deepEqual(await signalled(t, program), ['context closed', 0]);
});

test("with a handler that sets no status, the process ends with the signal's", async (t) => {
  const runsDry = "await hooked(); process.on('SIGTERM', () => clearInterval(alive));";
  t.deepEqual(await signalled(t, runsDry), ['context closed', 143]);
  const onlyLogs = "await hooked(() => {}, { timeoutMs: 500 }); process.on('SIGTERM', () => console.log('bye'));";
  t.deepEqual(await signalled(t, onlyLogs), ['bye', 143]);
});

test('a handler that raises the signal again does not cut the close short', async (t) => {
  const program = `await hooked(undefined, { timeoutMs: Infinity });
    process.once('SIGTERM', () => process.kill(process.pid, 'SIGTERM'));`;
  t.deepEqual(await signalled(t, program), ['context closed', 143]);
});

test('a second signal ends the process at once, beside a handler or in an endless loop', async (t) => {
  const hangs = "await hooked(() => new Promise(() => console.log('send SIGINT')), { timeoutMs: Infinity });";
  t.deepEqual(await signalled(t, hangs), ['SIGINT']);
  t.deepEqual(await signalled(t, `process.on('SIGINT', () => {}); ${hangs}`, 'SIGINT'), [130]);
  t.deepEqual(await signalled(t, "await hooked(() => { console.log('send SIGTERM'); for (;;); });"), ['SIGTERM']);
});

test('a child closes before its parent, whichever registered first, and so does a context that comes late', async (t) => {
  const program = `const parent = holding(async () => { await hooked(closed('late')); await closed('parent')(); });
    await parent.refresh();
    const child = holding(closed('child'), { parent });
    await child.refresh();
    child.registerShutdownHook();
    parent.registerShutdownHook();
    await hooked(closed('other'));`;
  t.deepEqual(await signalled(t, program), ['other closed', 'child closed', 'parent closed', 'late closed', 143]);
});

test('after the context has closed, a signal ends the process as if there had been no hook', async (t) => {
  t.deepEqual(await signalled(t, 'await (await hooked()).close();'), ['context closed', 'SIGTERM']);
});

test('what a destroy method prints is not cut off', async (t) => {
  const [line, status] = await signalled(t, "await hooked(() => console.log('x'.repeat(500_000)));");
  t.deepEqual([line.length, status], [500_000, 143]);
});

/** Asks for a signal, and resolves once the hook has begun to close. */
const UNTIL_SIGNAL = `new Promise((resolve) => {
  process.on('removeListener', (event) => event === 'SIGTERM' && setImmediate(resolve));
  console.log('send SIGTERM');
})`;

test('a signal waits for the refresh, also when a bean has registered the hook', async (t) => {
  const slow = `() => { context.registerShutdownHook(); return ${UNTIL_SIGNAL}; }`;
  const beans = [
    `{ factory: async () => { await turn(); await (${slow})(); return {}; } }`,
    `{ provides: [SmartLifecycle], factory: () => ({ start: ${slow}, stop() {}, isRunning: () => false }) }`,
  ];
  for (const bean of beans) {
    const main = `${PRELUDE} const context = holding(closed('context')); await context.registerBean('slow', ${bean}).refresh();`;
    t.deepEqual(await converse(t, { 'main.js': main }, ['main.js']), ['context closed', 143]);
  }
});

test('roastery run destroys the beans when a signal comes during the start', async (t) => {
  const source = `import { Component, PostConstruct, PreDestroy } from 'roastery';
    @Component() export class Slow {
      @PostConstruct() start() { return ${UNTIL_SIGNAL}; }
      @PreDestroy() stop() { console.log('destroyed'); }
    }`;
  t.deepEqual(await converse(t, { 'src/slow.ts': source }, [command, 'run', '--scan', 'src']), ['destroyed', 143]);
});

function watched(t, program) {
  return converse(t, { 'main.js': `${PRELUDE}\n${program}` }, [command, 'run', '--watch', 'main.js']);
}

test("under --watch, Ctrl+C lets the application's handler finish, and its hook close the context", async (t) => {
  const ctrlC = "console.log('send SIGINT to all');";
  const handler =
    "process.once('SIGINT', () => setTimeout(() => { console.log('done'); clearInterval(alive); }, 200));";
  t.deepEqual(await watched(t, handler + ctrlC), ['done', 0]);
  t.deepEqual(await watched(t, `${WATCHERS['signal-exit 4']} await hooked(); ${ctrlC}`), ['context closed', 'exit', 0]);
  t.deepEqual(await watched(t, WATCHERS['signal-exit 4'] + ctrlC), ['exit', 0]);
});

test('under --watch, a second signal ends an application that does not close', async (t) => {
  const program = `await holding(() => new Promise(() => console.log('send SIGTERM'))).refresh(); console.log('send SIGTERM');`;
  t.deepEqual(await watched(t, program), [0]);
});
