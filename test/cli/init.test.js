import { existsSync, readdirSync, readFileSync, symlinkSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import test from 'ava';
import { checkout, command, node, project, writeFiles } from '../support/project.js';
import { component } from '../support/sources.js';

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

async function init(cwd, ...args) {
  const { stdout } = await node([command, 'init', '--json', ...args], { cwd });
  return JSON.parse(stdout);
}

test('init sets up a project that runs, passes check and type-checks', async (t) => {
  const { root } = await init(project(t), 'Café Shop');
  const manifest = readJson(root, 'package.json');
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

const COMPILERS = {
  7: join(checkout, 'node_modules/.bin/tsc'),
  5: join(checkout, 'test/typescript-5/node_modules/typescript/bin/tsc'),
};

/** Carries out the last of the commands that init has named. */
const follow = ({ root, next }) => node([command, ...next.at(-1).split('roastery ')[1].split(' ')], { cwd: root });

async function expectWorking(t, outcome, folder = outcome.root, versions = [7, 5]) {
  const started = await follow(outcome);
  t.regex(started.stdout, /^Hello, world!/, started.stderr);
  t.like(JSON.parse((await node([command, 'check', '--json'], { cwd: outcome.root })).stdout), { ok: true, beans: 2 });
  for (const version of versions)
    t.like(await node([COMPILERS[version], '--noEmit'], { cwd: folder }), { status: 0, stdout: '' });
}

const COMMONJS = { 'package.json': { name: 'shop', type: 'commonjs' } };
const options = (compilerOptions, more) => ({
  'tsconfig.json': { compilerOptions: { target: 'es2022', skipLibCheck: true, ...compilerOptions }, ...more },
});

for (const [kind, files, entry] of [
  ['a CommonJS package', COMMONJS, 'src/main.ts'],
  ['a package with no type', { 'package.json': {}, 'src/index.ts': 'export const one = 1;' }, 'src/main.ts'],
  [
    'what npm init and tsc --init leave',
    { ...COMMONJS, ...options({ module: 'nodenext', verbatimModuleSyntax: true }) },
    'src/main.mts',
  ],
  ['CommonJS under node16', { ...COMMONJS, ...options({ module: 'node16' }) }, 'src/main.ts'],
  ['module: commonjs', { 'package.json': {}, ...options({ module: 'commonjs' }) }, 'src/main.ts'],
  [
    'legacy decorators',
    options({ module: 'nodenext', experimentalDecorators: true, emitDecoratorMetadata: true }),
    'src/main.ts',
  ],
  ['a target without top-level await', options({ module: 'es2020', moduleResolution: 'bundler' }), 'src/main.ts'],
  ['erasable syntax', options({ module: 'nodenext', erasableSyntaxOnly: true }), 'src/main.ts'],
  ['sources in lib', options({ module: 'nodenext' }, { include: ['lib/**/*.ts'] }), 'lib/main.ts'],
  ['a rootDir', options({ module: 'nodenext', rootDir: 'source' }), 'source/main.ts'],
  ['sources at the top', options({ module: 'nodenext' }, { include: ['*.ts'] }), 'main.ts'],
  ['a folder that is scanned already', { 'roastery.config.json': { scan: ['app'] } }, 'app/main.ts'],
]) {
  test.serial(`what init adds runs, passes check and type-checks: ${kind}`, async (t) => {
    const root = project(t, files);
    const outcome = await init(root);
    t.deepEqual(outcome.next, [`npx roastery run ${entry}`]);
    await expectWorking(t, outcome);
    t.deepEqual((await init(root)).created, []);
  });
}

const member = (name, source = 'src/bean.ts') => ({
  [`${name}/package.json`]: { name: basename(name) },
  [`${name}/${source}`]: component(`Of${basename(name)}`),
});
const PATTERNS = ['packages/*', 'apps/*', 'tools/*', '!packages/old'];
const MEMBERS = { ...member('packages/a'), ...member('packages/old'), ...member('apps/b', 'bean.ts') };

for (const [manager, files, add, exec] of [
  ['npm', { 'package.json': { workspaces: PATTERNS } }, 'npm install', 'npx'],
  ['pnpm', { 'pnpm-workspace.yaml': `packages: ${JSON.stringify(PATTERNS)}` }, 'pnpm add -w', 'pnpm exec'],
  ['Yarn 1', { 'package.json': { workspaces: { packages: PATTERNS } }, 'yarn.lock': '' }, 'yarn add -W', 'yarn'],
  ['Yarn 4', { 'package.json': { workspaces: PATTERNS, packageManager: 'yarn@4.9.0' } }, 'yarn add', 'yarn'],
]) {
  test.serial(
    `at the root of a workspace of ${manager}, init has the packages scanned and adds no sources`,
    async (t) => {
      const root = project(t, { ...files, ...MEMBERS });
      t.deepEqual((await init(root)).created, ['roastery.config.json', '.gitignore']);
      t.like(JSON.parse((await node([command, 'check', '--json'], { cwd: root })).stdout), { ok: true, beans: 2 });
      unlinkSync(join(root, 'node_modules/roastery'));
      t.deepEqual((await init(root)).next, [`${add} roastery`, `${exec} roastery check`]);
    },
  );
}

test.serial('an empty workspace gets its first package', async (t) => {
  const root = project(t, { 'package.json': { workspaces: ['packages/*'], dependencies: { roastery: 'file:r.tgz' } } });
  await expectWorking(t, await init(root), join(root, 'packages/app'), [7]);
  t.is(readJson(root, 'packages/app/package.json').dependencies.roastery, 'file:../../r.tgz');
});

test.serial("a package of a workspace keeps the tsconfig from above, and finds roastery's files there", async (t) => {
  const root = project(t, {
    'package.json': { workspaces: ['packages/*'] },
    'packages/api/package.json': { name: 'api' },
    ...options({ module: 'node16', experimentalDecorators: true }, { include: ['packages'] }),
  });
  const outcome = await init(root, 'packages/api');
  await expectWorking(t, outcome);
  t.is(readJson(outcome.root, 'tsconfig.json').extends, '../../tsconfig.json');
  t.true(existsSync(join(outcome.root, readJson(outcome.root, 'roastery.config.json').$schema)));
  t.is(outcome.manual, join(root, 'node_modules/roastery/README.md'));
});

test('init says where the manual is', async (t) => {
  const { stdout } = await node([command, 'init'], { cwd: project(t) });
  t.true(stdout.endsWith(`The manual begins at ${join('node_modules/roastery/README.md')}\n`), stdout);
});

test('a module in JavaScript is not put out of use by a namesake of the sample', async (t) => {
  const root = project(t, { 'src/main.js': '' });
  t.deepEqual((await init(root)).next, ['npx roastery run src/main.js']);
  t.deepEqual(readdirSync(join(root, 'src')), ['main.js']);
});

test('init takes back what it has written when a later file fails', async (t) => {
  const root = project(t);
  symlinkSync(join(root, 'nowhere'), join(root, 'src'));
  t.like(await node([command, 'init'], { cwd: root }), { status: 2 });
  t.deepEqual(readdirSync(root).sort(), ['node_modules', 'package.json', 'src']);
});

test('a broken package.json is named, and nothing is written', async (t) => {
  const root = project(t);
  writeFiles(root, { 'shop/package.json': '{ "name": ' });
  const { status, stderr } = await node([command, 'init', 'shop'], { cwd: root });
  t.is(status, 2);
  t.regex(stderr, /shop.package\.json holds no JSON object\. Mend it/);
  t.deepEqual(readdirSync(join(root, 'shop')), ['package.json']);
});
