// These tests install from the npm registry, or from npm's cache where that has the packages.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import test from 'ava';
import { publint } from 'publint';
import { globSync } from 'tinyglobby';
import { checkout, node, project, writeFiles } from '../support/project.js';
import { application, EXPECTED } from './application.js';

const NEWEST_NODE = 'node@26';
const LOCAL_DEPENDENCY = 'test/typescript-5/package.json';
/** The build needs none of them, and installing them would take a minute. */
const LARGE_TOOLS = [
  '@arethetypeswrong/cli',
  '@swc/core',
  '@swc/jest',
  'bun',
  'c8',
  'jest',
  'mocha',
  'typescript-5',
  'webpack',
];
const LEFT_OUT = new Set(['.git', 'node_modules', 'dist', 'test', 'bench']);

async function exec(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 });
  return stdout.trim();
}

const install = (cwd, ...packages) =>
  exec(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

function scratch(t) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'roastery-install-')));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A copy, since packing builds the package, and other tests are using this checkout's build. */
function copyOfCheckout(t, ...more) {
  const folder = scratch(t);
  for (const part of readdirSync(checkout).filter((name) => more.includes(name) || !LEFT_OUT.has(name))) {
    cpSync(join(checkout, part), join(folder, part), { recursive: true });
  }
  // The lockfile names this package, which lies among the tests.
  cpSync(join(checkout, LOCAL_DEPENDENCY), join(folder, LOCAL_DEPENDENCY));
  return folder;
}

async function expectWorkingInstall(t, specifier) {
  const root = join(scratch(t), 'my café');
  mkdirSync(root);
  writeFiles(root, application());
  await install(root, specifier);
  const roastery = join(root, 'node_modules/.bin/roastery');
  t.is(await exec(root, roastery, 'run', 'main.ts', '--workers', '2'), EXPECTED);
  const typeRoots = join(checkout, 'node_modules/@types');
  const types = await node(
    [
      join(checkout, 'node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--skipLibCheck',
      'false',
      '--typeRoots',
      typeRoots,
    ],
    { cwd: root },
  );
  t.is(types.status, 0, types.stdout);
  return join(root, 'node_modules/roastery');
}

function brokenLinksIn(folder) {
  return globSync('**/*.md', { cwd: folder, ignore: ['node_modules'] }).flatMap((page) => {
    const prose = readFileSync(join(folder, page), 'utf8').replace(/^```[^]*?^```/gm, '');
    const paths = [...prose.matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, path]) => path);
    return paths.filter((path) => !existsSync(join(folder, dirname(page), path))).map((path) => `${page}: ${path}`);
  });
}

test.serial(
  'the packed package runs an application on its pool, has its command, types and manual, and passes publint',
  async (t) => {
    const folder = copyOfCheckout(t, 'dist');
    // npm runs `prepare` even when it is told to run no scripts; the build is there already.
    await exec(folder, 'npm', 'pkg', 'delete', 'scripts.prepare');
    const tarball = (await exec(folder, 'npm', 'pack')).split('\n').at(-1);
    const pkgDir = await expectWorkingInstall(t, join(folder, tarball));
    t.deepEqual((await publint({ pkgDir, pack: false, level: 'warning' })).messages, []);
    t.deepEqual(brokenLinksIn(pkgDir), []);
  },
);

test.serial('the package builds itself and works when it is installed from git', async (t) => {
  const folder = copyOfCheckout(t);
  await exec(folder, 'npm', 'pkg', 'delete', ...LARGE_TOOLS.map((name) => `devDependencies.${name}`));
  await exec(folder, 'git', 'init');
  await exec(folder, 'git', 'add', '.');
  await exec(
    folder,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'All',
  );
  await expectWorkingInstall(t, `git+${pathToFileURL(folder)}`);
});

test.serial('the newest Node runs the application, with its own type stripping where the syntax allows', async (t) => {
  const folder = scratch(t);
  writeFiles(folder, { 'package.json': {} });
  await install(folder, NEWEST_NODE);
  const newest = join(folder, 'node_modules/.bin/node');
  t.is(await exec(project(t, application({ decorators: false, lazy: true })), newest, 'main.ts'), EXPECTED);
  t.is(await exec(project(t, application()), newest, '--import', 'roastery/register', 'main.ts'), EXPECTED);
});
