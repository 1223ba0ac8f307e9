// Tools that compile TypeScript themselves, and whose modules the container must take.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import test from 'ava';
import { globSync } from 'tinyglobby';
import { command, node, project } from '../support/project.js';
import { application, EXPECTED } from './application.js';
import * as inCode from './classes-in-code.js';
import { linkTypeScript5, tool } from './support.js';

const TS_NODE = tool('ts-node/dist/bin.js');
const MOCHA = tool('mocha/bin/mocha.js');
const env = { ...process.env, TS_NODE_TRANSPILE_ONLY: 'true', NODE_NO_WARNINGS: '1', DO_NOT_TRACK: '1' };

/** One program that scans, and then hands over classes in code. */
function both(t, type, more = {}) {
  const files = {
    ...application({ type, lazy: true }),
    'lib/parts.ts': inCode.FILES['lib/parts.ts'],
    'in-code.ts': inCode.FILES['report.ts'],
    'both.ts': `import { report } from './report.js'; import { report as reportInCode } from './in-code.js';
      export const both = async () => [await report(), await reportInCode()].join('\\n');`,
    'main.ts': "import { both } from './both.js'; both().then(console.log);",
    'hooks.mjs': "import { register } from 'node:module'; register('ts-node/esm', import.meta.url);",
    ...more,
  };
  // ts-node's `require` does not take `.js` for `.ts`.
  for (const name of type === 'commonjs' ? Object.keys(files).filter((file) => file.endsWith('.ts')) : [])
    files[name] = files[name].replaceAll(".js'", "'");
  return linkTypeScript5(project(t, files, { packages: ['@types/node', 'tsx'] }), 'ts-node');
}

const BOTH = `${EXPECTED}\n${inCode.EXPECTED}`;

for (const [name, type, args] of [
  ['the ts-node command', 'commonjs', [TS_NODE]],
  ['-r ts-node/register', 'commonjs', ['-r', 'ts-node/register']],
  ['--loader ts-node/esm', 'module', ['--loader', 'ts-node/esm']],
  ['ts-node/esm, registered by a file', 'module', ['--import', './hooks.mjs']],
]) {
  test.serial(`${name} shares its modules with the container`, async (t) => {
    const result = await node([...args, 'main.ts'], { cwd: both(t, type), env });
    t.deepEqual(result, { status: 0, stdout: `${BOTH}\n`, stderr: '' });
  });
}

const spec = (head = '') => `${head} import { strictEqual } from 'node:assert'; import { both } from './both.js';
  it('reports', async () => strictEqual(await both(), ${JSON.stringify(BOTH)}));`;

for (const [type, config, name = Object.entries(config)[0].join(' ')] of [
  ['commonjs', { require: 'ts-node/register' }],
  ['commonjs', { require: 'tsx' }],
  ['commonjs', { import: 'roastery/register' }],
  ['module', { require: 'tsx/esm' }],
  ['module', { import: 'roastery/register' }],
  ['module', { require: './node_modules/roastery/dist/register.js' }, 'require roastery/register'],
]) {
  test.serial(`mocha shares its modules with the container: ${type}, ${name}`, async (t) => {
    const cwd = both(t, type, { '.mocharc.json': config, 'app.test.ts': spec() });
    const { status, stdout, stderr } = await node([MOCHA, 'app.test.ts'], { cwd, env });
    t.is(status, 0, stdout + stderr);
    t.regex(stdout, /1 passing/);
  });
}

for (const loader of ['roastery/register', 'tsx']) {
  test.serial(`node:test shares its modules with the container under ${loader}`, async (t) => {
    const cwd = both(t, 'module', { 'app.test.ts': spec("import { it } from 'node:test';") });
    const args = ['--import', loader, '--test', '--test-reporter=tap', 'app.test.ts'];
    const { status, stdout } = await node(args, { cwd, env });
    t.is(status, 0, stdout);
    t.regex(stdout, /^# pass 1$/m);
  });
}

// Where npm runs no install scripts, the program stays in the package for this platform.
const [BUN = tool('bun/bin/bun.exe')] = globSync('bun-*/bin/bun{,.exe}', { cwd: tool('@oven'), absolute: true }).sort();
const bun = (cwd, ...args) => promisify(execFile)(BUN, ['--no-install', ...args], { cwd, env });

for (const type of ['module', 'commonjs']) {
  test.serial(`Bun shares its modules with the container in a ${type} package`, async (t) => {
    t.deepEqual(await bun(both(t, type), 'main.ts'), { stdout: `${BOTH}\n`, stderr: '' });
  });
}

test.serial('under Bun, roastery run leaves the modules to Bun', async (t) => {
  t.like(await bun(both(t, 'module'), command, 'run', 'main.ts'), { stdout: `${BOTH}\n` });
});

test.serial("Bun's mocks and its builds of packages reach the container", async (t) => {
  const cwd = project(t, {
    'node_modules/dual/package.json': { exports: { types: './a.d.ts', bun: './bun.mjs', default: './a.mjs' } },
    'node_modules/dual/a.d.ts': 'export declare class Dual {}',
    'node_modules/dual/a.mjs': 'export class Dual {}',
    'node_modules/dual/bun.mjs': 'export class Dual {}',
    'src/clock.ts': 'export const now = () => 1;',
    'src/watch.ts':
      "import { Service } from 'roastery'; import { now } from './clock'; @Service() export class Watch { time = now(); }",
    'app.test.ts': `import { expect, mock, test } from 'bun:test'; import { Dual } from 'dual'; import { createContext } from 'roastery';
      mock.module('./src/clock', () => ({ now: () => 2 }));
      test('mocks', async () => {
        const context = await createContext({ scan: ['src'], classes: ['dual#Dual'] });
        expect(context.getBean('watch').time).toBe(2);
        expect(context.getBean('dual')).toBeInstanceOf(Dual);
      });`,
  });
  t.regex((await bun(cwd, 'test')).stderr, /1 pass/);
});

test.serial('a source that a tool out of reach has evaluated is refused, not evaluated again', async (t) => {
  const files = {
    ...application(),
    'vitest.config.js': 'export default { test: { server: { deps: { external: [/dist/] } } } };',
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
    'app.test.ts': "import { test } from 'vitest'; import { report } from './report.js'; test('reports', report);",
  };
  const cwd = project(t, files, { packages: ['vitest'] });
  const { status, stderr } = await node([tool('vitest/vitest.mjs'), 'run'], { cwd });
  t.is(status, 1);
  t.regex(stderr, /ILLEGAL_STATE: Another tool has evaluated src\/greeter\.ts[^]*roastery\/vitest/);
});
