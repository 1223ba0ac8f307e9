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

const MET_EARLY = {
  'tsconfig.json': FILES['tsconfig.json'],
  'lib/parts.ts': `import { Autowired, type InitializingBean } from 'roastery';
    export interface Clock { now(): number }
    export class Watch implements Clock { now() { return 1; } }
    export class Cup {}
    export class Lamp implements InitializingBean { isOn = false; afterPropertiesSet() { this.isOn = true; } }
    export class Guest { @Autowired() cup!: Cup; }
    export class Alarm { @Autowired() clock!: Clock; }`,
  'main.ts': `import { ApplicationContext, Autowired, createContext, Scope } from 'roastery';
    import { Alarm, Cup, Guest, Lamp, Watch } from './lib/parts.js';
    const parent = new ApplicationContext().registerBean(Cup).registerBean(Watch);
    await parent.refresh();
    const child = await createContext({ parent, classes: [Guest] });
    console.log(child.getBean(Guest).cup instanceof Cup, parent.createBean(Guest).cup instanceof Cup);
    console.log(parent.createBean(Alarm).clock.now(), (await createContext({ classes: [Lamp] })).getBean(Lamp).isOn);

    class Saucer {}
    @Scope('prototype') class Table { @Autowired() saucer!: Saucer; }
    function define() { class Table { @Autowired() beside!: Saucer; } return Table; }
    const Other = define();
    const context = new ApplicationContext();
    context.registerSingleton('given', new Saucer());
    await context.register(Table, Other).refresh();
    console.log(context.isPrototype('table'), context.getBean(Table).saucer === context.getBean(Other).beside);
    console.log(context.getBean(Table).saucer instanceof Saucer);`,
};

const wired = { status: 0, stdout: 'true true\n1 true\ntrue true\ntrue\n', stderr: '' };
const ANY_ORDER = 'classes are wired in whatever order and place they were met';

test.serial(`${ANY_ORDER}, from the sources and from tsc's output`, async (t) => {
  const cwd = project(t, MET_EARLY, { packages });
  t.deepEqual(await node([command, 'run', 'main.ts'], { cwd }), wired);
  t.deepEqual(await node([tool('tsx/dist/cli.mjs'), 'main.ts'], { cwd }), wired);
  await node([tool('typescript/bin/tsc'), '--noCheck'], { cwd });
  t.deepEqual(await node(['dist/main.js'], { cwd }), wired);
});

test.serial(`${ANY_ORDER}, in a build whose entry is still running`, async (t) => {
  const { run } = await buildAndMove(t, MET_EARLY, { packages, flags: ['--minify'] });
  t.deepEqual(await run(), wired);
});

test.serial(
  "members' decorators that another tool's bundle has lost are warned of, however the class is given",
  async (t) => {
    const cwd = project(t, {
      'main.ts': `import { ApplicationContext, createContext, PostConstruct } from 'roastery';
      class Till { @PostConstruct() open() {} }
      const logger = { debug() {}, info() {}, error() {}, warn: (_: object, text: string) => console.log(/no effect/.test(text)) };
      new ApplicationContext({ logger }).registerBean(Till);
      const context = await createContext({ logger, classes: [Till] });
      context.createBean(Till);`,
    });
    const { build } = await import('esbuild');
    const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', external: ['roastery'] };
    await build({ ...options, absWorkingDir: cwd, entryPoints: ['main.ts'], outfile: 'bundle/app.js' });
    t.deepEqual(await node(['bundle/app.js'], { cwd }), { status: 0, stdout: 'true\ntrue\ntrue\n', stderr: '' });
  },
);

test.serial('registerBean starts a class whose values, settings or @DependsOn cannot be met', async (t) => {
  const main = `import { ApplicationContext, ConfigurationProperties, DependsOn, Value } from 'roastery';
    class Till { @Value('many') seats: number = 1; @Value('#{absent.size}') size = 2; @Value('7') cups: number = 3; }
    @ConfigurationProperties('db') class Settings { url!: string; }
    @DependsOn('absent') class Door {}
    const logger = { debug() {}, info() {}, error() {}, warn: ({ code }: any) => console.log(code) };
    const context = new ApplicationContext({ logger }).registerBean(Till).registerBean(Settings).registerBean(Door);
    await context.refresh();
    console.log(Object.values(context.getBean(Till)).join());`;
  const stdout = 'NO_SUCH_BEAN\nTYPE_MISMATCH\nINVALID_EXPRESSION\nINVALID_PROPERTY\n1,2,7\n';
  t.deepEqual(await run(t, main), { status: 0, stdout, stderr: '' });
});

test.serial('in a build too, an unmet @Bean method of a class with no stereotype fails no start', async (t) => {
  const main = `import { ApplicationContext, Bean } from 'roastery';
    class Cup {}
    class Shop { @Bean() size(cup: Cup): number { return 1; } }
    const logger = { debug() {}, info() {}, error() {}, warn: ({ code }: any) => console.log(code) };
    await new ApplicationContext({ logger }).registerBean(Shop).refresh();`;
  const built = await buildAndMove(t, { 'main.ts': main });
  t.deepEqual(await built.run(), { status: 0, stdout: 'NO_SUCH_BEAN\n', stderr: '' });
});
