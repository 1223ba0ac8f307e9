import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { project, recordingLogger } from '../support/project.js';
import { beanNames, component } from '../support/sources.js';

const NAMES = Array.from({ length: 30 }, (_, n) => `bean${String(n).padStart(2, '0')}`);
const FILES = Object.fromEntries(NAMES.map((name) => [`src/${name}.ts`, component(name)]));

/** Calls back for each thread that starts during the test. */
function onThread(t, listener) {
  process.on('worker', listener);
  t.teardown(() => process.off('worker', listener));
}

test.serial('the result is the same on any number of threads, and those asked for are used', async (t) => {
  const root = project(t, FILES);
  let started = 0;
  onThread(t, () => started++);
  for (const workers of [0, 1, 2]) {
    started = 0;
    t.deepEqual(await beanNames(root, { workers, cache: false }), NAMES);
    t.is(started, workers);
  }
});

test.serial('a small scan starts no thread by itself', async (t) => {
  onThread(t, () => t.fail());
  t.deepEqual(await beanNames(project(t, FILES)), NAMES);
});

test.serial('the files of a thread that is killed are parsed all the same', async (t) => {
  const logger = recordingLogger();
  onThread(t, (worker) => worker.once('online', () => worker.terminate()));
  t.deepEqual(await beanNames(project(t, FILES), { workers: 1, logger }), NAMES);
  t.true(logger.lines.some(({ message }) => /thread failed/.test(message)));
});

test.serial('a file that is deleted during the scan is left out', async (t) => {
  const root = project(t, FILES);
  onThread(t, () => rmSync(join(root, 'src/bean00.ts'), { force: true }));
  t.deepEqual(await beanNames(root, { workers: 1 }), NAMES.slice(1));
});
