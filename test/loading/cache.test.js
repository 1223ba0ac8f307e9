// The cache holds code that will run. It is private, bounded and disposable.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { command, project, writeFiles } from '../support/project.js';
import { application, CACHE, installed, launch, printed, printsColdAndWarm, WAYS } from './launch.js';

const testOnPosix = process.platform === 'win32' ? test.serial.skip : test.serial;

const FILES = {
  ...application(
    "import { word } from './word.js'; import { old } from 'old'; import { modern } from 'modern';",
    'word + old + modern',
  ),
  ...installed('old', {}, { 'index.js': "exports.old = ' old';" }),
  ...installed('modern', { type: 'module', main: 'index.js' }, { 'index.js': "export const modern = ' modern';" }),
  'src/word.ts': "export const word: string = 'first';",
};
const OUTPUT = 'first old modern';
const EDIT = { 'src/word.ts': "export const word: string = 'second';" };

function filesIn(folder) {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }).map((path) => join(folder, path)) : [];
  return paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile()).sort();
}

const packsOf = (root) => filesIn(join(root, CACHE)).filter((file) => file.endsWith('.pack'));
const holds = (root, text) => filesIn(join(root, CACHE)).some((file) => readFileSync(file).includes(text));

function backdate(files) {
  const lastWeek = new Date(Date.now() - 7 * 24 * 3600_000);
  for (const file of files) utimesSync(file, lastWeek, lastWeek);
}

/** Starts an application that keeps running, and waits for its first output. */
async function serve(t, root, env) {
  const child = spawn(process.execPath, [command, 'run', 'src/server.ts'], {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exit = once(child, 'exit');
  t.teardown(() => (child.kill('SIGKILL'), exit));
  const [output] = await Promise.race([once(child.stdout, 'data'), exit]);
  return { child, exit, output: String(output) };
}

const SERVER = {
  'src/server.ts': `import { existsSync, readdirSync } from 'node:fs'; import { createContext } from 'roastery';
    const context = await createContext({ scan: ['src'] });
    const written = existsSync('${CACHE}') ? readdirSync('${CACHE}', { recursive: true }) : [];
    console.log(JSON.stringify([await context.getBean('probe').report(), written]));
    process.stdin.resume();`,
};

for (const way of WAYS) {
  testOnPosix(
    `a cache that others can write is neither read nor written, and a warning says so (${way})`,
    async (t) => {
      const root = project(t, FILES);
      t.is(await printed(root, { way }), OUTPUT);
      const contents = () => filesIn(join(root, CACHE)).map((file) => [file, statSync(file).mtimeMs]);
      const before = contents();
      writeFiles(root, {
        ...EDIT,
        'spy.cjs': `const fs = require('node:fs');
        for (const name of ['openSync', 'readFileSync']) {
          const original = fs[name];
          fs[name] = (path, ...rest) => (/\\.cache.roastery/.test(path) && console.error('Opened', path), original(path, ...rest));
        }`,
      });
      for (const folder of [CACHE, 'node_modules/.cache']) {
        chmodSync(join(root, folder), 0o777);
        const { stdout, stderr } = await launch(root, { way, flags: ['--require', './spy.cjs'] });
        t.regex(stdout, /"second old modern"/);
        t.regex(stdout + stderr, /cache is not used, because other users can write/);
        t.notRegex(stderr, /Opened/);
        t.deepEqual(contents(), before);
        chmodSync(join(root, folder), 0o755);
      }
    },
  );
}

function runAfter(shellCommand, root) {
  const args = ['-c', `${shellCommand} && exec "$@"`, 'sh', process.execPath, command, 'run', 'src/main.ts'];
  const { status, stdout, stderr } = spawnSync('/bin/sh', args, { cwd: root, encoding: 'utf8' });
  return { status, stdout, stderr };
}

testOnPosix('nothing in the cache can be written by others, whatever the umask', (t) => {
  const root = project(t, FILES);
  t.is(runAfter('umask 0', root).status, 0);
  const folder = join(root, 'node_modules/.cache');
  t.not(packsOf(root).length, 0);
  const open = ['.', ...readdirSync(folder, { recursive: true })].filter(
    (path) => statSync(join(folder, path)).mode & 0o022,
  );
  t.deepEqual(open, []);
});

testOnPosix('an application starts on a full disk, and leaves no partial file', async (t) => {
  const root = project(t, FILES);
  t.deepEqual(runAfter('ulimit -f 0', root), { status: 0, stdout: `"${OUTPUT}"\n`, stderr: '' });
  t.deepEqual(filesIn(join(root, CACHE)), []);
  t.is(await printed(root), OUTPUT);
  const before = filesIn(join(root, CACHE));
  writeFiles(root, EDIT);
  t.like(runAfter('ulimit -f 0', root), { status: 0, stdout: '"second old modern"\n' });
  t.deepEqual(filesIn(join(root, CACHE)), before);
});

testOnPosix('an edit runs although the cache is read-only, or cannot be made at all', async (t) => {
  const root = project(t, FILES);
  t.is(await printed(root), OUTPUT);
  writeFiles(root, EDIT);
  const folders = [join(root, CACHE), join(root, CACHE, 'modules')];
  for (const folder of folders) chmodSync(folder, 0o555);
  const result = await launch(root);
  for (const folder of folders) chmodSync(folder, 0o755);
  t.deepEqual(result, { status: 0, stdout: '"second old modern"\n', stderr: '' });

  // Permissions do not bind root, but a file in the place of the folder does.
  rmSync(join(root, 'node_modules/.cache'), { recursive: true });
  writeFiles(root, { 'node_modules/.cache': '' });
  t.is(await printed(root), 'second old modern');
});

for (const cache of [true, false]) {
  testOnPosix(`nothing goes to the temporary folder, and SIGTERM ends the process (cache: ${cache})`, async (t) => {
    const root = project(t, { ...FILES, ...SERVER, 'roastery.config.json': cache ? {} : { cache } });
    const temporary = join(root, 'temporary');
    mkdirSync(temporary);
    const { child, exit, output } = await serve(t, root, { TMPDIR: temporary });
    t.is(JSON.parse(output)[0], OUTPUT);
    t.deepEqual(readdirSync(temporary), []);
    child.kill('SIGTERM');
    t.deepEqual(await exit, [null, 'SIGTERM']);
    t.deepEqual(readdirSync(temporary), []);
    t.is(existsSync(join(root, CACHE)), cache);
  });
}

test.serial('the cache is written while the application idles, and not before its first output', async (t) => {
  const root = project(t, { ...FILES, ...SERVER });
  const { child, output } = await serve(t, root);
  t.deepEqual(JSON.parse(output), [OUTPUT, []]);
  const isWritten = () => ['modules/table', 'index.cache'].every((file) => existsSync(join(root, CACHE, file)));
  for (let tries = 0; tries < 600 && !isWritten(); tries++) await setTimeout(50);
  t.true(isWritten());
  t.not(packsOf(root).length, 0);
  t.is(child.exitCode, null);
});

const DAMAGES = {
  'cut short': (file, bytes) => writeFileSync(file, bytes.subarray(0, bytes.length >> 1)),
  'overwritten in places': (file, bytes) =>
    writeFileSync(
      file,
      bytes.map((byte, at) => (at % 61 === 60 ? ~byte : byte)),
    ),
  deleted: (file) => rmSync(file),
};

for (const [kind, damage] of Object.entries(DAMAGES)) {
  test.serial(`packs or a table that were ${kind} are rebuilt`, async (t) => {
    const root = project(t, FILES);
    t.is(await printed(root), OUTPUT);
    for (const pack of packsOf(root)) damage(pack, readFileSync(pack));
    await printsColdAndWarm(t, root, OUTPUT);
    t.true(holds(root, FILES['./node_modules/old/index.js']));
    const table = join(root, CACHE, 'modules/table');
    damage(table, readFileSync(table));
    t.is(await printed(root), OUTPUT);
  });
}

test.serial('the cache stays bounded under many edits', async (t) => {
  const root = project(t, FILES);
  const size = () => filesIn(join(root, CACHE)).reduce((sum, file) => sum + statSync(file).size, 0);
  const sizes = [];
  for (let edit = 0; edit < 10; edit++) {
    writeFiles(root, { 'src/word.ts': `export const word = '${edit}', ballast = '${String(edit).repeat(100_000)}';` });
    t.is(await printed(root), `${edit} old modern`);
    sizes.push(size());
  }
  t.true(Math.max(...sizes) < 3 * sizes[0], String(sizes));
});

test.serial('deleted sources and what a killed process has left are dropped, but no file of others', async (t) => {
  const root = project(t, {
    ...FILES,
    'src/word.ts': "export { word } from './doomed.js';",
    'src/doomed.ts': "export const word = 'condemned';",
  });
  t.is(await printed(root, { way: 'container' }), 'condemned old modern');
  t.true(holds(root, 'condemned'));
  const leftovers = ['modules/orphan.pack', 'modules/table.a1b2.tmp', 'index.cache.a1b2.tmp'];
  writeFiles(join(root, CACHE), Object.fromEntries([...leftovers, 'notes.txt'].map((path) => [path, 'left'])));
  backdate(filesIn(join(root, CACHE)));
  rmSync(join(root, 'src/doomed.ts'));
  writeFiles(root, EDIT);
  t.is(await printed(root, { way: 'container' }), 'second old modern');
  t.false(holds(root, 'condemned'));
  t.deepEqual(
    [...leftovers, 'notes.txt'].filter((path) => existsSync(join(root, CACHE, path))),
    ['notes.txt'],
  );
});

test.serial('the index that a package ships in version 4 still opens', async (t) => {
  const script = [
    "import { Component } from 'roastery';",
    'let Mailer = class Mailer {};',
    'Mailer = __decorate([Component()], Mailer);',
    'export { Mailer };',
    'function __decorate(_, type) { return type; }\n',
  ];
  const port = {
    name: 'Port',
    at: 2027,
    kind: 'enum',
    scope: { bindings: [{ name: 'Smtp', at: 2034, exported: 1, value: '25' }] },
    exported: 1,
  };
  // The file itself has no `@Lazy`, so a lazy bean shows that the index was read in its place.
  const annotations = [
    ['Component', 3021],
    ['Lazy', 3021],
  ];
  const files = {
    'index.d.ts': {
      hash: '07b7831791be1fc1ad2f',
      facts: { bindings: [{ name: 'Mailer', at: 1022, kind: 'class', exported: 1 }, port] },
      outline: { classes: ['Mailer'] },
    },
    'index.js': {
      hash: 'f754cd1c27f8c20cb740',
      facts: {
        imports: ['Component', 'roastery', 'Component', 'Lazy', 'roastery', 'Lazy'],
        bindings: [{ name: 'Mailer', at: 2005, kind: 'class', annotations, exported: 1 }],
      },
      outline: { classes: ['Mailer'] },
    },
  };
  const root = project(t, {
    ...installed(
      'mail',
      { type: 'module', exports: './index.js' },
      {
        'index.js': script.join('\n'),
        'index.d.ts': 'export declare class Mailer {}\nexport declare const enum Port { Smtp = 25 }\n',
        'roastery.index.json': { version: 4, files },
      },
    ),
    'tsconfig.json': { compilerOptions: { module: 'nodenext' } },
    'src/main.ts': `import { createContext } from 'roastery'; import { Mailer, Port } from 'mail';
      const context = await createContext({ scan: ['mail'] });
      const isLazy = context.getBeanDefinition('mailer').lazyInit;
      console.log(JSON.stringify([isLazy, context.getBean('mailer') instanceof Mailer, Port.Smtp]));`,
  });
  await printsColdAndWarm(t, root, [true, true, 25]);
});
