import {
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import test from 'ava';
import { createContext } from 'roastery';
import { project, recordingLogger, writeFiles } from '../support/project.js';
import { askNewProcess, beanNames, component } from '../support/sources.js';

const cacheOf = (root) => join(root, 'node_modules/.cache/roastery');
const consumer = (specifier) =>
  component('User', 'constructor(readonly port: Port) {}', `import type { Port } from '${specifier}';`);
const PORT = 'export class Port {}';

/** The file that declares the type of the user's parameter. */
async function portFile(root) {
  const context = await createContext({ root });
  const [user] = await context.types.scan(['src/user.ts']);
  const { file } = user.signatures[0].parameters[0].type.declaration.location;
  await context.close();
  return file.slice(root.length + 1);
}

test('a warm start loads no parser, resolver or compiler', async (t) => {
  const root = project(t, {
    'src/a.ts': component(
      'Ay',
      'constructor(readonly bee: Bee) {} value = VALUE;',
      "import { Bee, VALUE } from './b.js';",
    ),
    'src/b.ts': `${component('Bee')}export const VALUE = 7;`,
    'questions/README': '',
  });
  const question = "[context.getBean('ay').value, nativeParts().length > 0]";
  t.deepEqual(await askNewProcess(t, root, question), [7, true]);
  t.deepEqual(await askNewProcess(t, root, question), [7, false]);
});

test('after an edit only that file is parsed, and its new code runs', async (t) => {
  const root = project(t, {
    'src/a.ts': component('Ay', 'value = VALUE;', "import { VALUE } from './b.js';"),
    'src/b.ts': 'export const VALUE: number = 1;',
  });
  t.is(await askNewProcess(t, root, "context.getBean('ay').value"), 1);
  writeFiles(root, { 'src/b.ts': 'export const VALUE: number = 2;' });
  const logger = recordingLogger();
  await beanNames(root, { logger });
  t.deepEqual(
    logger.lines.filter(({ job }) => job).map(({ files }) => files),
    [1],
  );
  t.is(await askNewProcess(t, root, "context.getBean('ay').value"), 2);
});

test('an edit that keeps the size and the modification time is noticed', async (t) => {
  const root = project(t, { 'src/a.ts': component('Old') });
  const file = join(root, 'src/a.ts');
  utimesSync(file, 1000, 1000);
  await delay(100);
  t.deepEqual(await beanNames(root), ['old']);
  for (const name of ['one', 'two']) {
    writeFileSync(file, component(name));
    utimesSync(file, 1000, 1000);
    t.deepEqual(await beanNames(root), [name]);
  }
});

test('additions, renames and deletions are noticed', async (t) => {
  const root = project(t, { 'src/a.ts': component('Ay'), 'src/b.ts': component('Bee') });
  t.deepEqual(await beanNames(root), ['ay', 'bee']);
  renameSync(join(root, 'src/a.ts'), join(root, 'src/z.ts'));
  writeFiles(root, { 'src/new/c.ts': component('Cee') });
  t.deepEqual(await beanNames(root), ['bee', 'cee', 'ay']);
  rmSync(join(root, 'src/b.ts'));
  t.deepEqual(await beanNames(root), ['cee', 'ay']);
});

test('a change of `paths` in a tsconfig that is only extended is noticed', async (t) => {
  const paths = (folder) => ({ 'base.json': { compilerOptions: { paths: { '@/*': [`./${folder}/*`] } } } });
  const root = project(t, {
    'tsconfig.json': { extends: './base.json' },
    'src/user.ts': consumer('@/port.js'),
    'one/port.ts': PORT,
    'two/port.ts': PORT,
    ...paths('one'),
  });
  t.is(await portFile(root), 'one/port.ts');
  writeFiles(root, paths('two'));
  t.is(await portFile(root), 'two/port.ts');
});

test("a change of a package's exports, or of where its link leads, is noticed", async (t) => {
  const root = project(t, {
    'src/user.ts': consumer('lib'),
    'one/package.json': { name: 'lib', exports: './a.ts' },
    'two/package.json': { name: 'lib', exports: './a.ts' },
    ...Object.fromEntries(['one/a.ts', 'one/b.ts', 'two/a.ts'].map((file) => [file, PORT])),
  });
  symlinkSync('../one', join(root, 'node_modules/lib'));
  t.is(await portFile(root), 'one/a.ts');
  writeFiles(root, { 'one/package.json': { name: 'lib', exports: './b.ts' } });
  t.is(await portFile(root), 'one/b.ts');
  rmSync(join(root, 'node_modules/lib'));
  symlinkSync('../two', join(root, 'node_modules/lib'));
  t.is(await portFile(root), 'two/a.ts');
});

test('a new file that takes an import over is noticed', async (t) => {
  const root = project(t, { 'src/user.ts': consumer('../lib/port'), 'lib/port/index.ts': PORT });
  t.is(await portFile(root), 'lib/port/index.ts');
  writeFiles(root, { 'lib/port.ts': PORT });
  t.is(await portFile(root), 'lib/port.ts');
});

test("a change of the compiler's options reaches the code", async (t) => {
  const root = project(t, { 'src/a.ts': component('Ay', 'field?: number;'), 'tsconfig.json': {} });
  t.deepEqual(await askNewProcess(t, root, "Object.keys(context.getBean('ay'))"), ['field']);
  writeFiles(root, { 'tsconfig.json': { compilerOptions: { useDefineForClassFields: false } } });
  t.deepEqual(await askNewProcess(t, root, "Object.keys(context.getBean('ay'))"), []);
});

const DAMAGE = {
  truncated: (text) => text.slice(0, text.length / 2),
  'altered in place': (text) => text.replaceAll('value', 'vulue'),
};
for (const [how, damage] of Object.entries(DAMAGE)) {
  test(`a cache whose files are ${how} is rebuilt`, async (t) => {
    const root = project(t, { 'src/a.ts': component('Ay', 'value = 7;') });
    const question = "[context.getBean('ay').value, context.types.find('a.Ay').members[0].name]";
    await askNewProcess(t, root, question);
    for (const name of readdirSync(cacheOf(root), { recursive: true })) {
      const file = join(cacheOf(root), name);
      if (statSync(file).isFile()) writeFileSync(file, damage(readFileSync(file, 'utf8')));
    }
    t.deepEqual(await askNewProcess(t, root, question), [7, 'value']);
  });
}

test('processes that fill one cache at once all get their beans', async (t) => {
  const files = Array.from({ length: 40 }, (_, n) => [
    `src/s${n}.ts`,
    n === 0
      ? component('Step0', 'static n = 0;')
      : component(`Step${n}`, `static n = Step${n - 1}.n + 1;`, `import { Step${n - 1} } from './s${n - 1}.js';`),
  ]);
  const root = project(t, Object.fromEntries(files));
  const ask = () => askNewProcess(t, root, "context.getBean('step39').constructor.n");
  t.deepEqual([...(await Promise.all([ask(), ask(), ask()])), await ask()], [39, 39, 39, 39]);
});

test('an application runs where neither its cache nor a temporary folder can be written', async (t) => {
  const root = project(t, {
    'src/a.ts': component('Ay', 'value = VALUE;', "import { VALUE } from './b.js';"),
    'src/b.ts': 'export const VALUE: number = 7;',
    file: '',
  });
  const options = { cache: 'file/cache', lazy: true };
  const env = { ...process.env, TMPDIR: join(root, 'file/tmp') };
  t.is(await askNewProcess(t, root, "context.getBean('ay').value", { options }), 7);
  t.is(await askNewProcess(t, root, "context.getBean('ay').value", { options, env }), 7);
});

test('`cache: false` leaves nothing behind', async (t) => {
  const root = project(t, { 'src/a.ts': component('Ay'), 'tmp/.keep': '' });
  const env = { ...process.env, TMPDIR: join(root, 'tmp') };
  await askNewProcess(t, root, 'true', { options: { cache: false }, env });
  t.deepEqual([readdirSync(join(root, 'node_modules')), readdirSync(join(root, 'tmp'))], [['roastery'], ['.keep']]);
});

test('a change outside the scan that alters the wiring is noticed', async (t) => {
  const root = project(t, {
    'src/a.ts': component('Ay', '', "import { Base } from '../lib/base.js';").replace(
      'class Ay',
      'class Ay extends Base',
    ),
    'src/b.ts': "import { Job } from 'jobs'; @Job() export class Bee {}",
    'lib/base.ts': 'export interface Port {} export class Base {}',
  });
  const question = "[context.getBeanNamesForType('./lib/base.ts#Port'), context.containsBean('bee')]";
  const ask = () => askNewProcess(t, root, question, { options: { lazy: true } });
  t.deepEqual(await ask(), [[], false]);
  writeFiles(root, { 'lib/base.ts': 'export interface Port {} export class Base implements Port {}' });
  t.deepEqual(await ask(), [['ay'], false]);
  writeFiles(root, { 'node_modules/jobs/index.ts': '/** @component */ export function Job() { return () => {}; }' });
  t.deepEqual(await ask(), [['ay'], true]);
});
