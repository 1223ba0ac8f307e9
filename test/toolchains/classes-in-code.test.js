import { join } from 'node:path';
import test from 'ava';
import { buildAndMove } from '../build/support.js';
import { checkout, command, node, project } from '../support/project.js';
import { EXPECTED, FILES } from './classes-in-code.js';

const tool = (path) => join(checkout, 'node_modules', path);
const packages = ['@types/node', 'tsx', 'vitest'];

const printed = { status: 0, stdout: `${EXPECTED}\n`, stderr: '' };

for (const [name, args] of Object.entries({
  'roastery run': [command, 'run', 'main.ts'],
  '--import roastery/register': ['--import', 'roastery/register', 'main.ts'],
  tsx: [tool('tsx/dist/cli.mjs'), 'main.ts'],
})) {
  test.serial(`under ${name}, cold and warm`, async (t) => {
    const cwd = project(t, FILES, { packages });
    t.deepEqual(await node(args, { cwd }), printed);
    t.deepEqual(await node(args, { cwd }), printed);
  });
}

for (const flags of [[], ['--experimentalDecorators']]) {
  test.serial(`in what tsc ${flags} has compiled`, async (t) => {
    const cwd = project(t, FILES, { packages });
    await node([tool('typescript/bin/tsc'), '--noCheck', ...flags], { cwd });
    t.deepEqual(await node(['dist/main.js'], { cwd }), printed);
  });
}

test.serial('in a build', async (t) => {
  const { run } = await buildAndMove(t, FILES, { packages, flags: ['--minify'] });
  t.deepEqual(await run(), printed);
});

test.serial('under vitest', async (t) => {
  const files = {
    ...FILES,
    'vitest.config.ts': "import { roastery } from 'roastery/vitest'; export default { plugins: [roastery()] };",
    'app.test.ts': `import { expect, test } from 'vitest'; import { report } from './report.js';
      test('reports', async () => expect(await report()).toBe(${JSON.stringify(EXPECTED)}));`,
  };
  const { status, stdout, stderr } = await node([tool('vitest/vitest.mjs'), 'run'], {
    cwd: project(t, files, { packages }),
  });
  t.is(status, 0, stdout + stderr);
});

async function run(t, main, args = [command, 'run', 'main.ts']) {
  return node(args, { cwd: project(t, { 'main.ts': main }) });
}

test.serial('a class that is declared in the entry, or in a function, has its decorators too', async (t) => {
  const main = `import { Autowired, createContext, Value } from 'roastery';
    class Cup { @Value('\${size:3}') size!: number; }
    function define() { class Till { @Autowired() cup!: Cup; } return Till; }
    const Till = define();
    const context = await createContext({ classes: [Cup, Till] });
    console.log(context.getBean(Till).cup.size);`;
  t.deepEqual(await run(t, main), { status: 0, stdout: '3\n', stderr: '' });
});

test.serial('a member that registerBean cannot meet is a warning, and for register a failure', async (t) => {
  const main = `import { ApplicationContext, Autowired } from 'roastery';
    class Cup {}
    class Till { @Autowired() cup!: Cup; }
    const logger = { debug() {}, info() {}, error() {}, warn: ({ code }: any) => console.log('warning', code) };
    await new ApplicationContext({ logger }).registerBean(Till).refresh();
    await new ApplicationContext({ logger }).register(Till).refresh().catch(({ code }) => console.log('failure', code));`;
  t.like(await run(t, main), { stdout: 'warning NO_SUCH_BEAN\nfailure NO_SUCH_BEAN\n' });
});

test.serial("a decorated class in another tool's bundle works from its deps", async (t) => {
  const cwd = project(t, {
    'main.ts': `import { ApplicationContext, Service } from 'roastery';
      @Service() class Cup {}
      @Service() class Till { constructor(readonly cup: Cup) {} }
      const context = new ApplicationContext().registerBean(Cup).registerBean(Till, { deps: [Cup] });
      await context.refresh();
      console.log(context.getBean(Till).cup === context.getBean(Cup));`,
  });
  const { build } = await import('esbuild');
  const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', external: ['roastery'] };
  await build({ ...options, absWorkingDir: cwd, entryPoints: ['main.ts'], outfile: 'bundle/app.js' });
  t.deepEqual(await node(['bundle/app.js'], { cwd }), { status: 0, stdout: 'true\n', stderr: '' });
});
