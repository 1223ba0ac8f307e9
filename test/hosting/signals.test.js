import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { project } from '../support/project.js';

const files = {
  'src/oven.ts': `
    import { existsSync, writeSync } from 'node:fs';
    import { setTimeout as delay } from 'node:timers/promises';
    import { Component, PreDestroy } from 'roastery';
    @Component() export class Oven {
      async bake() { writeSync(1, 'busy\\n'); while (!existsSync('signalled')) await delay(10); return 'baked'; }
      spin() { writeSync(1, 'busy\\n'); for (;;); }
      @PreDestroy() cool() { writeSync(2, 'cooled\\n'); }
    }`,
  'main.js': `
    import { writeFileSync } from 'node:fs';
    import { createHost } from 'roastery/host';
    const [method, signal] = process.argv.slice(2);
    const host = await createHost({ scan: ['src'], threads: 1, cache: false, drainTimeoutMs: 60_000 });
    if (signal) process.on(signal, () => (writeFileSync('signalled', ''), host.close()));
    console.error(await (await host.open('a', { dedicated: 'process' })).bean('oven')[method]());`,
};

/** Signals a program once its tenant is busy. Its stderr ends only when the tenant's process has ended too. */
async function signalled(t, args, signal, { wholeGroup }) {
  const child = spawn(process.execPath, ['main.js', ...args], { cwd: project(t, files), detached: true });
  const output = text(child.stderr);
  await once(createInterface(child.stdout), 'line');
  process.kill(wholeGroup ? -child.pid : child.pid, signal);
  return (await output).split('\n').filter(Boolean).sort();
}

for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) {
  test.serial(`after ${signal} to the process group, a tenant's process finishes its call and is closed`, async (t) => {
    t.deepEqual(await signalled(t, ['bake', signal], signal, { wholeGroup: true }), ['baked', 'cooled']);
  });
}

test.serial("a tenant's process closes its context and ends when its coordinator is killed", async (t) => {
  t.deepEqual(await signalled(t, ['bake'], 'SIGKILL', { wholeGroup: false }), ['cooled']);
});

test.serial("a tenant's process that is stuck in a loop does not outlive its coordinator", async (t) => {
  t.deepEqual(await signalled(t, ['spin'], 'SIGTERM', { wholeGroup: true }), []);
});
