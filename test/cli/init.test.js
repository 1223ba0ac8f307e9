import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { checkout, command, node, project } from '../support/project.js';

async function init(cwd, ...args) {
  const { stdout } = await node([command, 'init', '--json', ...args], { cwd });
  return JSON.parse(stdout);
}

test('init sets up a project that runs, passes check and type-checks', async (t) => {
  const { root } = await init(project(t), 'Café Shop');
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  t.is(manifest.name, 'cafe-shop');

  const runScript = (name) => node([command, ...manifest.scripts[name].split(' ').slice(1)], { cwd: root });
  const [started, checked, compiled] = await Promise.all([
    runScript('start'),
    runScript('check'),
    node([join(checkout, 'node_modules/.bin/tsc')], { cwd: root }),
  ]);
  t.regex(started.stdout, /^Hello, world! It is \d/, started.stderr);
  t.is(checked.status, 0, checked.stdout + checked.stderr);
  t.is(compiled.status, 0, compiled.stdout);
});

test('init keeps the files that exist, and adds no half of its sample', async (t) => {
  const root = project(t, { 'tsconfig.json': '// mine', 'src/clock.ts': '// mine too' });
  const { created, kept } = await init(root);
  t.deepEqual(kept, ['package.json', 'tsconfig.json', 'src/clock.ts']);
  t.deepEqual(created, ['roastery.config.json', '.gitignore']);
  t.is(readFileSync(join(root, 'tsconfig.json'), 'utf8'), '// mine');
  t.deepEqual(readdirSync(join(root, 'src')), ['clock.ts']);
});

test('init writes nothing where a folder of the project cannot be made', async (t) => {
  const root = project(t, { src: 'a file' });
  const { status, stderr } = await node([command, 'init'], { cwd: root });
  t.is(status, 2);
  t.regex(stderr, /No project can be set up in .*Choose a writable folder/);
  t.false(existsSync(join(root, 'tsconfig.json')));
});
