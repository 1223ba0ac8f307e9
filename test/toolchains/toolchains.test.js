import { join } from 'node:path';
import test from 'ava';
import { checkout, command, node, project } from '../support/project.js';
import { application, EXPECTED } from './application.js';

const tool = (path) => join(checkout, 'node_modules', path);
const packages = ['@types/node', 'ava', 'tsx', 'vitest'];

async function expectReport(t, root, args) {
  const { status, stdout, stderr } = await node(args, { cwd: root });
  t.deepEqual({ status, stdout: stdout.trim(), stderr }, { status: 0, stdout: EXPECTED, stderr: '' });
}

const RUNNERS = {
  'roastery run': [command, 'run', 'main.ts'],
  '--import roastery/register': ['--import', 'roastery/register', 'main.ts'],
  tsx: [tool('tsx/dist/cli.mjs'), 'main.ts'],
};

for (const type of ['module', 'commonjs']) {
  for (const [name, args] of Object.entries(RUNNERS)) {
    test.serial(`${name} runs the application of a ${type} package`, async (t) => {
      await expectReport(t, project(t, application({ type, lazy: type === 'module' }), { packages }), args);
    });
  }

  test.serial(`the application runs from what tsc has compiled to ${type}`, async (t) => {
    const root = project(t, application({ type, lazy: true }), { packages });
    await node([tool('typescript/bin/tsc'), '--noCheck'], { cwd: root });
    await expectReport(t, root, ['dist/main.js']);
  });
}

test.serial('ava tests the application with roastery/register', async (t) => {
  const files = {
    ...application(),
    'package.json': {
      type: 'module',
      ava: { extensions: { ts: 'module' }, nodeArguments: ['--import=roastery/register'] },
    },
    'app.test.ts': `import test from 'ava'; import { report } from './report.js';
      test('reports', async (t) => { t.is(await report(), '${EXPECTED}'); });`,
  };
  const { status, stdout } = await node([tool('ava/entrypoints/cli.mjs')], { cwd: project(t, files, { packages }) });
  t.is(status, 0, stdout);
  t.regex(stdout, /1 test passed/);
});

test.serial('vitest tests the application with the plugin, and its mocks reach the beans', async (t) => {
  const files = {
    ...application(),
    'vitest.config.ts': "import { roastery } from 'roastery/vitest'; export default { plugins: [roastery()] };",
    'more/clock.ts': 'export const now = () => 1;',
    'more/watch.ts':
      "import { Service } from 'roastery'; import { now } from './clock.js'; @Service() export class Watch { time = now(); }",
    'app.test.ts': `import { expect, test, vi } from 'vitest'; import { createContext } from 'roastery'; import { report } from './report.js';
      vi.mock('./more/clock.js', () => ({ now: () => 2 }));
      test('reports', async () => expect(await report()).toBe('${EXPECTED}'));
      test('mocks', async () => expect((await createContext({ scan: ['more'] })).getBean('watch').time).toBe(2));`,
  };
  const { status, stdout, stderr } = await node([tool('vitest/vitest.mjs'), 'run'], {
    cwd: project(t, files, { packages }),
  });
  t.is(status, 0, stdout + stderr);
});
