// What real servers and their packages do with modules, in a build that was moved away from its sources.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { node, writeFiles } from '../support/project.js';
import { build, buildAndMove } from './support.js';

const COMMONJS = {
  'package.json': {},
  'tsconfig.json': { compilerOptions: { module: 'commonjs', esModuleInterop: true } },
};

const installed = (name, files, manifest = {}) =>
  Object.fromEntries(
    Object.entries({ 'package.json': { name, version: '1.0.0', ...manifest }, ...files }).map(([path, text]) => [
      `node_modules/${name}/${path}`,
      text,
    ]),
  );

const dependenciesIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'))).dependencies;

test('the entry is the main module, and no other is', async (t) => {
  const { run, folder } = await buildAndMove(t, {
    ...COMMONJS,
    'main.ts':
      "import { isMain } from './other'; console.log(require.main === module, isMain, __filename === process.argv[1]);",
    'other.ts': 'export const isMain = require.main === module;',
  });
  t.like(await run(), { status: 0, stdout: 'true false true\n' });
  t.regex((await node(['-e', "require('./main.js')"], { cwd: folder })).stdout, /^false false/);
});

test('a CommonJS entry keeps its exports for require and for import', async (t) => {
  const { folder } = await buildAndMove(t, {
    ...COMMONJS,
    'main.ts': 'export interface Event { n: number }\nexport const handler = async ({ n }: Event) => n + 1;',
  });
  writeFiles(folder, {
    'a.cjs': "require('./main.js').handler({ n: 1 }).then(console.log);",
    'b.mjs': "import { handler } from './main.js'; console.log(await handler({ n: 2 }));",
  });
  t.is((await node(['a.cjs'], { cwd: folder })).stdout, '2\n');
  t.is((await node(['b.mjs'], { cwd: folder })).stdout, '3\n');
});

test('an entry that awaits behind a barrel keeps its exports, and they stay live', async (t) => {
  const { folder } = await buildAndMove(t, {
    'main.ts': "export * from './barrel.js'; export let calls = 0; export default () => ++calls;",
    'barrel.ts': "export * from './slow.js';",
    'slow.ts': "export const ready = await new Promise((resolve) => setTimeout(resolve, 5, 'ready'));",
  });
  writeFiles(folder, {
    'use.mjs': "import call, { calls, ready } from './main.js'; call(); console.log(ready, calls);",
  });
  t.like(await node(['use.mjs'], { cwd: folder }), { stderr: '', stdout: 'ready 1\n' });
});

test('an optional peer is held if it is installed, and can be caught if it is not', async (t) => {
  const { run } = await buildAndMove(t, {
    ...installed('framework', {
      'index.js': `function attempt(load) { try { return load(); } catch (error) { return error.code; } }
        module.exports = [attempt(() => require('present')), attempt(() => require('absent'))];`,
    }),
    ...installed('present', { 'index.js': "module.exports = 'here';" }),
    'main.ts': "import peers from 'framework'; console.log(peers.join());",
  });
  t.is((await run()).stdout, 'here,MODULE_NOT_FOUND\n');
});

test('createRequire reaches packages and JSON, under any name', async (t) => {
  const { run } = await buildAndMove(t, {
    ...installed('old', { 'index.js': 'exports.age = 90;' }),
    'data.json': { size: 3 },
    'more.json': { size: 4 },
    'main.ts': `import { createRequire } from 'node:module';
      const load = createRequire(import.meta.url);
      console.log(load('old').age, load('./data.json').size, createRequire(import.meta.url)('./more.json').size);`,
  });
  t.like(await run(), { stderr: '', stdout: '90 3 4\n' });
});

test('a package that reads its own files, or those of another, finds them', async (t) => {
  const { run, folder } = await buildAndMove(t, {
    ...installed('views', {
      'index.js': `const { readFileSync } = require('node:fs');
        exports.own = readFileSync(require('node:path').join(__dirname, 'pages', 'a.html'), 'utf8');
        exports.other = readFileSync(require.resolve('assets/logo.txt'), 'utf8');`,
      'pages/a.html': '<p>',
    }),
    ...installed('assets', { 'logo.txt': 'logo' }),
    'main.ts': "import { own, other } from 'views'; console.log(own, other);",
  });
  t.like(await run(), { stderr: '', stdout: '<p> logo\n' });
  t.deepEqual(dependenciesIn(folder), {});
});

test('a path that is completed at run time finds any module that it could name', async (t) => {
  const { run } = await buildAndMove(t, {
    ...installed('dates', {
      'index.js': "const load = require; exports.greet = (language) => load('./locales/' + language);",
      'locales/de.js': "module.exports = 'Hallo';",
      'locales/broken.js': 'let = ;',
    }),
    'jobs/clean.ts': "export const name: string = 'clean';",
    'main.ts': `import { greet } from 'dates';
      console.log(greet(process.argv[2]), (await import(\`./jobs/\${process.argv[3]}.js\`)).name);`,
  });
  t.like(await run(['de', 'clean']), { stderr: '', stdout: 'Hallo clean\n' });
});

test('a driver that a package loads by the name in a setting is held', async (t) => {
  const { run } = await buildAndMove(t, {
    'package.json': { type: 'module', dependencies: { orm: '1', driver: '1' } },
    ...installed('orm', { 'index.js': 'exports.connect = ({ client }) => require(client).name;' }),
    ...installed('driver', { 'index.js': "exports.name = 'connected';" }),
    'main.ts': "import { connect } from 'orm'; console.log(connect({ client: 'driver' }));",
  });
  t.like(await run(), { stderr: '', stdout: 'connected\n' });
});

test('a package that requires an add-on stays outside, and so does its peer', async (t) => {
  const { folder, report } = await buildAndMove(t, {
    ...installed(
      'fast',
      { 'index.js': "exports.load = () => require('./out/fast.node');", 'out/fast.node': '' },
      { peerDependencies: { shared: '*' } },
    ),
    ...installed('shared', { 'index.js': '' }),
    ...installed('plain', { 'index.js': '' }),
    'main.ts': "import 'shared'; import 'plain'; import 'fast';",
  });
  t.deepEqual(dependenciesIn(folder), { fast: '1.0.0', shared: '1.0.0' });
  t.regex(report, /needs .*fast.* installed/);
});

test('threads and forked processes run modules of the build', async (t) => {
  const { run } = await buildAndMove(t, {
    'main.ts': `import { fork } from 'node:child_process';
      import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      const [fromThread] = await once(new Worker(new URL('./tasks/thread.js', import.meta.url), { workerData: 2 }), 'message');
      const [fromProcess] = await once(fork(new URL('./tasks/process.ts', import.meta.url), ['3']), 'message');
      console.log(fromThread, fromProcess);`,
    'tasks/double.ts': 'export const double = (n: number) => 2 * n;',
    'tasks/thread.ts': `import { parentPort, workerData } from 'node:worker_threads'; import { double } from './double.js';
      parentPort!.postMessage(double(workerData));`,
    'tasks/process.ts':
      "import { double } from './double.js'; process.send!(double(Number(process.argv[2])), () => process.exit());",
  });
  t.like(await run(), { stderr: '', stdout: '4 6\n' });
});

test("pino's transports work with nothing installed", async (t) => {
  const { run } = await buildAndMove(
    t,
    {
      'package.json': { type: 'module', dependencies: { pino: '*', plain: '1' } },
      ...installed('plain', {
        'index.js': "module.exports = () => require('node:fs').createWriteStream('', { fd: 1, autoClose: false });",
      }),
      'main.ts': `import { pino } from 'pino';
        pino({ base: null, timestamp: false, transport: { target: 'plain' } }).info('brewed');`,
    },
    { packages: ['pino'] },
  );
  t.like(await run(), { stderr: '', stdout: '{"level":30,"msg":"brewed"}\n' });
});

test('what a build cannot foresee is reported with its place and the remedy', async (t) => {
  const { status, stderr } = await build(t, {
    'mail/welcome.html': '<p>',
    'main.ts': `import { readFileSync } from 'node:fs';
      readFileSync(new URL('./mail/welcome.html', import.meta.url));
      await import(process.argv[2]);
      await import('absent');
      console.log({ entities: [import.meta.dirname + '/**/*.entity.{js,ts}'] });`,
  });
  t.is(status, 0);
  t.regex(stderr, /main\.ts:3 loads a module by a name that only a run can tell.*--include/);
  t.regex(stderr, /main\.ts:4 may load 'absent', which was not found/);
  t.regex(stderr, /may read mail\/welcome\.html.*put it at 'mail\/welcome\.html'/);
  t.regex(stderr, /looks for modules by the pattern/);
});

test('a build holds no path of its machine, and no scanned file that is not needed', async (t) => {
  const { root, status, stderr } = await build(t, {
    'main.ts':
      "import { createContext } from 'roastery'; await createContext({ scan: ['src'], config: ['beans.xml'] });",
    'beans.xml':
      '<beans xmlns="http://www.springframework.org/schema/beans"><bean class="./src/till.ts#Till"/></beans>',
    'application.properties': 'a=1',
    'src/till.ts': 'export class Till {}',
    'src/shop.ts': "import { Service } from 'roastery'; @Service() export class Shop {}",
    'src/seed.ts': "export class SeedPasswords { admin = 'hunter2'; }",
  });
  t.is(status, 0, stderr);
  const files = readdirSync(join(root, 'out'), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const everything = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1')).join();
  t.true(everything.includes('Till') && everything.includes('Shop'));
  for (const secret of [root, process.cwd(), 'hunter2', 'SeedPasswords']) t.false(everything.includes(secret), secret);
});

test('a type whose members branch without end does not keep a build from ending', async (t) => {
  const members = Array.from({ length: 30 }, (_, n) => `where${n}(): Query<[T, ${n}]>;`).join(' ');
  const { run } = await buildAndMove(t, {
    'src/orders.ts': `import { Service } from 'roastery';
      type Query<T> = { ${members} };
      @Service() export class Orders { query?: Query<string>; }`,
    'main.ts': `import { createContext } from 'roastery';
      console.log((await createContext({ scan: ['src'] })).containsBean('orders'));`,
  });
  t.like(await run(), { stderr: '', stdout: 'true\n' });
});
