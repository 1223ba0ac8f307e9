import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { command, node, writeFiles } from '../support/project.js';
import { build } from './support.js';

const BUILD = [command, 'build', 'main.ts', '--out', 'out'];

/** It makes its bean only when its input ends. The padding puts that into a part of the script that is read late. */
const release = (name) => ({
  'main.ts': `import { createContext } from 'roastery';
    const context = await createContext({ scan: ['src'], lazy: true });
    console.log('${name} started');
    if (process.argv[2]) for await (const _ of process.stdin);
    console.log(context.getBean('shop').describe());`,
  'application.properties': `release=${name}`,
  'src/shop.ts': `import { Service, Value } from 'roastery';
    @Service() export class Shop {
      @Value('\${release}') release!: string;
      padding = '${name.repeat(40_000)}';
      describe() { return '${name} ' + this.release; }
    }`,
});

test('an application that is running keeps its build when another takes its place', async (t) => {
  const { root } = await build(t, release('old'));
  const running = spawn(process.execPath, ['out/main.js', 'wait'], { cwd: root, stdio: ['pipe', 'pipe', 'inherit'] });
  t.teardown(() => running.kill());
  await once(running.stdout, 'data');
  writeFiles(root, { ...release('newer'), 'out/mine.txt': 'mine' });
  t.is((await node(BUILD, { cwd: root })).status, 0);
  running.stdin.end();
  t.is(String(await once(running.stdout, 'data')), 'old old\n');
  t.is((await node(['out/main.js'], { cwd: root })).stdout, 'newer started\nnewer newer\n');
  t.is(readFileSync(join(root, 'out/mine.txt'), 'utf8'), 'mine');
});

test('a builder that is killed at any step leaves one whole build, and the next clears up', async (t) => {
  const { root } = await build(t, release('r0'));
  const names = readdirSync(join(root, 'out'));
  writeFiles(root, {
    'killer.cjs': `const fs = require('node:fs');
      const { renameSync } = fs;
      let left = Number(process.env.STEPS);
      fs.renameSync = (from, to) => (to.includes('/out/') && left-- === 0 ? process.kill(process.pid, 'SIGKILL') : renameSync(from, to));
      require('node:module').syncBuiltinESMExports();`,
  });
  const seen = [];
  // Each of the eleven files is renamed twice. main.js, the second, commits.
  for (const steps of [3, 12, 13, 17]) {
    writeFiles(root, release(`r${steps}`));
    const env = { ...process.env, STEPS: steps };
    t.is((await node(['-r', './killer.cjs', ...BUILD], { cwd: root, env })).status, 'SIGKILL');
    seen.push((await node(['out/main.js'], { cwd: root })).stdout);
  }
  t.deepEqual(seen, ['r0', 'r0', 'r13', 'r17'].map((name) => `${name} started\n${name} ${name}\n`));
  t.is((await node(BUILD, { cwd: root })).status, 0);
  t.deepEqual(readdirSync(join(root, 'out')), names);
});

test('a second builder is told that the folder is in use', async (t) => {
  const { root } = await build(t, { 'main.ts': '' });
  writeFileSync(join(root, 'out/.roastery-build.lock'), String(process.pid));
  const { status, stderr } = await node(BUILD, { cwd: root });
  t.is(status, 1);
  t.regex(stderr, /Process \d+ is writing a build to out/);
});

test('a build with a warm or a damaged cache is the one that a cold cache gives, and shows an edit', async (t) => {
  const { root } = await build(t, release('old'));
  const contents = () => ['app.cjs', 'app.cjs.map', 'index.json'].map((name) => readFileSync(join(root, 'out', name), 'utf8'));
  const cold = contents();
  await node(BUILD, { cwd: root });
  t.deepEqual(contents(), cold);
  const cache = join(root, 'node_modules/.cache/roastery/build.cache');
  writeFileSync(cache, readFileSync(cache, 'latin1').replaceAll('describe', 'deskribe'), 'latin1');
  await node(BUILD, { cwd: root });
  t.deepEqual(contents(), cold);
  writeFiles(root, release('new'));
  await node(BUILD, { cwd: root });
  t.is((await node(['out/main.js'], { cwd: root })).stdout, 'new started\nnew new\n');
});
