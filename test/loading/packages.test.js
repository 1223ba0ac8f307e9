// Installed packages run from the cache, and behave as they do when Node loads them.
import { rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { command, node, project, writeFiles } from '../support/project.js';
import { application, COMMONJS, installed, launch, printed, printsColdAndWarm, WAYS } from './launch.js';

const KINDS = {
  CommonJS: {
    project: COMMONJS,
    manifest: { main: 'index.js' },
    value: (text) => `exports.value = '${text}';`,
    forward: (specifier) => `exports.value = require('${specifier}').value;`,
  },
  ES: {
    project: {},
    manifest: { type: 'module', main: 'index.js' },
    value: (text) => `export const value = '${text}';`,
    forward: (specifier) => `export { value } from '${specifier}';`,
  },
};
const ES = KINDS.ES.manifest;

/** A file that is only a moment old is compared by its content, since its times could miss a second edit. */
const letFilesAge = () => setTimeout(100);

/** Runs the command and lists what it takes. A preload would not do, since packages are then left to Node. */
const SPY = `const fs = require('node:fs');
  const used = { files: [], addOns: [], threads: 0 };
  const spy = (owner, name, note) => {
    const original = owner[name];
    owner[name] = (...args) => (note(...args), original(...args));
  };
  for (const name of ['openSync', 'readFileSync'])
    spy(fs, name, (path) => /node_modules.(outer|inner)\\b/.test(path) && used.files.push(path));
  spy(process, 'dlopen', (_, path) => used.addOns.push(path));
  process.on('worker', () => used.threads++);
  process.on('beforeExit', () => {
    used.threads += process.moduleLoadList.includes('NativeModule internal/modules/esm/hooks');
    fs.writeSync(2, JSON.stringify(used));
  });
  import(${JSON.stringify(pathToFileURL(command))});`;

for (const [kind, { project: settings, manifest, value, forward }] of Object.entries(KINDS)) {
  const chain = {
    ...settings,
    ...application("import { value } from 'outer';", 'value'),
    ...installed('outer', manifest, { 'index.js': forward('./lib/part.js'), 'lib/part.js': forward('inner') }),
  };
  const inner = (text, above) => installed('inner', manifest, { 'index.js': value(text) }, above);

  test.serial(`a warm start loads no parser, starts no thread and reads no file of a package (${kind})`, async (t) => {
    const root = project(t, { ...chain, ...inner('one'), 'spy.cjs': SPY });
    await letFilesAge();
    const spied = async () => {
      const { stdout, stderr } = await node(['spy.cjs', 'run', 'src/main.ts'], { cwd: root });
      t.is(stdout, '"one"\n', stderr);
      return JSON.parse(stderr);
    };
    const cold = await spied();
    t.true(cold.files.length > 0 && cold.addOns.length > 0);
    t.deepEqual(await spied(), { files: [], addOns: [], threads: 0 });
  });

  for (const way of ['command', 'container']) {
    test.serial(`a warm start notices a patch, an update and an install that shadows (${kind}, ${way})`, async (t) => {
      const root = project(t, { ...chain, ...inner('one') });
      const file = join(root, 'node_modules/inner/index.js');
      utimesSync(file, 1000, 1000);
      await letFilesAge();
      t.is(await printed(root, { way }), 'one');

      writeFiles(root, { 'node_modules/inner/index.js': value('two') });
      utimesSync(file, 1000, 1000);
      t.is(statSync(file).mtimeMs, 1_000_000);
      t.is(await printed(root, { way }), 'two', 'a patch that keeps the size and the time');

      writeFiles(root, installed('inner', { ...manifest, main: 'next.js' }, { 'next.js': value('updated') }));
      t.is(await printed(root, { way }), 'updated');

      writeFiles(root, installed('inner', { ...manifest, exports: './open.js' }, { 'open.js': value('exported') }));
      t.is(await printed(root, { way }), 'exported');

      writeFiles(root, inner('nested', 'node_modules/outer'));
      t.is(await printed(root, { way }), 'nested');

      rmSync(join(root, 'node_modules/outer/node_modules'), { recursive: true });
      t.is(await printed(root, { way }), 'exported', 'the nested copy is gone');
    });
  }

  test.serial(`a warm start notices that a package's link leads elsewhere (${kind})`, async (t) => {
    const root = project(t, {
      ...chain,
      ...inner('1', 'node_modules/.store/1'),
      ...inner('2', 'node_modules/.store/2'),
    });
    for (const version of ['1', '2']) {
      const link = join(root, 'node_modules/inner');
      rmSync(link, { force: true });
      symlinkSync(join(root, 'node_modules/.store', version, 'node_modules/inner'), link, 'junction');
      t.is(await printed(root), version);
    }
  });

  test.serial(`a package's syntax error names its file, until it is mended (${kind})`, async (t) => {
    const root = project(t, { ...chain, ...inner('one'), 'node_modules/inner/index.js': `${value('a')}\nlet = = 1;` });
    for (const run of ['cold', 'warm']) {
      const { status, stderr } = await launch(root);
      t.is(status, 1, run);
      t.regex(stderr, /SyntaxError/, run);
      t.regex(stderr, /inner.index\.js:2/, run);
    }
    writeFiles(root, inner('mended'));
    t.is(await printed(root), 'mended');
  });
}

test.serial("a warm start notices that a package's `type` has changed", async (t) => {
  const root = project(t, {
    ...application("import 'either';", '(globalThis as any).format'),
    ...installed('either', { main: 'lib/a.js' }, { 'lib/a.js': "globalThis.format = this ? 'commonjs' : 'module';" }),
  });
  t.is(await printed(root), 'commonjs');
  writeFiles(root, installed('either', { main: 'lib/a.js', type: 'module' }));
  t.is(await printed(root), 'module');
  writeFiles(root, { 'node_modules/either/lib/package.json': { type: 'commonjs' } });
  t.is(await printed(root), 'commonjs', 'a package.json that is added inside');
});

test.serial('a warm start notices a new file that takes over a `require` inside a package', async (t) => {
  const { value } = KINDS.CommonJS;
  const root = project(t, {
    ...application("import { values } from 'outer';", 'values'),
    ...installed('outer', {}, { 'index.js': "exports.values = [require('./a').value, require('./b').value];" }),
    'node_modules/outer/a/index.js': value('folder'),
    'node_modules/outer/b.json': { value: 'json' },
  });
  t.deepEqual(await printed(root), ['folder', 'json']);
  writeFiles(root, { 'node_modules/outer/a.js': value('file'), 'node_modules/outer/b.js': value('script') });
  t.deepEqual(await printed(root), ['file', 'script']);
});

for (const way of WAYS) {
  test.serial(`a warm start notices that a package's dependency has begun to await (${way})`, async (t) => {
    const root = project(t, {
      ...application("import { value } from 'outer';", 'value', { lazy: true }),
      ...installed('outer', ES, { 'index.js': "export * from 'inner';" }),
      ...installed('inner', ES, { 'index.js': "export const value = 'at once';" }),
    });
    t.is(await printed(root, { way }), 'at once');
    writeFiles(root, { 'node_modules/inner/index.js': "export const value = await 'later';" });
    t.is(await printed(root, { way }), 'later');
  });
}

for (const way of ['command', 'container']) {
  test.serial(`metadata and const enums follow an edit of the types that they rest on (${way})`, async (t) => {
    const root = project(
      t,
      {
        ...application(
          `import 'reflect-metadata'; import { type Key, Limit } from '../lib/barrel.js'; import type { Id } from 'ids';
          const column = (..._: unknown[]) => {};
          class Row { @column key!: Key; @column id!: Id }`,
          "[...['key', 'id'].map((name) => Reflect.getMetadata('design:type', Row.prototype, name).name), Limit.Most]",
        ),
        'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
        'lib/barrel.ts': "export * from './types.js';",
        'lib/types.ts': "import type { Raw } from './raw.js'; export type Key = Raw; export * from './limit.js';",
        'lib/raw.ts': 'export type Raw = string;',
        'lib/limit.ts': 'export const enum Limit { Most = 10 }',
        ...installed('ids', {}, { 'index.js': '', 'index.d.ts': 'export type Id = number;' }),
      },
      { packages: ['reflect-metadata'] },
    );
    t.deepEqual(await printed(root, { way }), ['String', 'Number', 10]);
    writeFiles(root, { 'lib/raw.ts': 'export type Raw = boolean;' });
    t.deepEqual(await printed(root, { way }), ['Boolean', 'Number', 10]);
    writeFiles(root, { 'node_modules/ids/index.d.ts': 'export type Id = string;' });
    t.deepEqual(await printed(root, { way }), ['Boolean', 'String', 10]);
    writeFiles(root, { 'lib/limit.ts': 'export const enum Limit { Most = 20 }' });
    t.deepEqual(await printed(root, { way }), ['Boolean', 'String', 20]);
  });
}

for (const way of WAYS) {
  test.serial(
    `packages read their own files, start workers, clear require.cache and load add-ons (${way})`,
    async (t) => {
      const files = {
        ...application(
          "import old from 'old'; import modern from 'modern'; import { ResolverFactory } from 'oxc-resolver';",
          "[await old(), await modern(), new ResolverFactory().sync(process.cwd(), './start.mjs').path.slice(-9)]",
        ),
        ...installed(
          'old',
          {},
          {
            'index.js': `#!/usr/bin/env node
          const { readFileSync } = require('fs'), { once } = require('events'), { Worker } = require('worker_threads');
          const counts = [require('./count'), require('./count')];
          delete require.cache[require.resolve('./count')];
          counts.push(require('./count'));
          module.exports = async () => [
            readFileSync(__dirname + '/data.txt', 'utf8'), require('./package.json').version, counts,
            require.cache[__filename] === module, module.children.length > 0,
            ...(await once(new Worker(require.resolve('./thread')), 'message')),
          ];
          return;`,
            'count.js': 'module.exports = globalThis.count = (globalThis.count ?? 0) + 1;',
            'thread.js':
              "require('worker_threads').parentPort.postMessage(require.main === module && require('./count'));",
            'data.txt': 'old data',
          },
        ),
        ...installed('modern', ES, {
          'index.js': `import { readFileSync } from 'node:fs'; import { once } from 'node:events';
          import { createRequire } from 'node:module'; import { Worker } from 'node:worker_threads';
          export default async () => [
            readFileSync(new URL('data.txt', import.meta.url), 'utf8'),
            createRequire(import.meta.url)('./package.json').name,
            ...(await once(new Worker(new URL(import.meta.resolve('./thread.js'))), 'message')),
          ];`,
          'thread.js': "import { parentPort } from 'node:worker_threads'; parentPort.postMessage('thread');",
          'data.txt': 'new data',
        }),
      };
      const root = project(t, files, { packages: ['oxc-resolver'] });
      const expected = [['old data', '1.0.0', [1, 1, 2], true, true, 1], ['new data', 'modern', 'thread'], 'start.mjs'];
      await printsColdAndWarm(t, root, expected, { way });
    },
  );

  test.serial(
    `\`import()\` in a package, also in generated code, gives the module that all get (${way})`,
    async (t) => {
      const loaders = `[(name) => import(name), new Function('name', 'return import(name)'), (name) => eval('import(name)')]`;
      const root = project(t, {
        ...application(
          `import old from 'old'; import modern from 'modern'; import { token } from 'target';
        const tryAll = (loaders: any[], name: string) => Promise.all(loaders.map((load) =>
          load(name).then((module: any) => module.token === token, (error: any) => error.code)));`,
          `{ byName: await tryAll([...old, ...modern], 'target'), beside: await tryAll([...old, ...modern], './beside.mjs'),
          notInstalled: await tryAll([...old, ...modern, (name: string) => import(name)], 'saxes') }`,
        ),
        ...installed('target', ES, { 'index.js': 'export const token = {};' }),
        ...installed(
          'old',
          {},
          { 'index.js': `module.exports = ${loaders};`, 'beside.mjs': "export * from 'target';" },
        ),
        ...installed('modern', ES, {
          'index.js': `export default ${loaders};`,
          'beside.mjs': "export * from 'target';",
        }),
      });
      // roastery depends on saxes, which the application must not find through it.
      const notInstalled = Array(7).fill('ERR_MODULE_NOT_FOUND');
      await printsColdAndWarm(
        t,
        root,
        { byName: Array(6).fill(true), beside: Array(6).fill(true), notInstalled },
        { way },
      );
    },
  );

  test.serial(`call sites and stack traces name the real files, lines and columns (${way})`, async (t) => {
    const place = (start) =>
      `${start} function place() { const { stack } = new Error(); return [callerFile(), stack.split('\\n')[1]]; }`;
    const root = project(t, {
      ...application(
        "import { place as a } from 'old'; import { place as b } from 'modern'; import { place as c } from './own.js';",
        '[a(), b(), c()]',
      ),
      ...installed(
        'caller',
        {},
        {
          'index.js': `module.exports = () => {
          const { prepareStackTrace } = Error;
          Error.prepareStackTrace = (_, sites) => sites[1].getFileName();
          try { return new Error().stack; } finally { Error.prepareStackTrace = prepareStackTrace; }
        };`,
        },
      ),
      ...installed('old', {}, { 'index.js': `${place('exports.place =')}\nconst callerFile = require('caller');` }),
      ...installed('modern', ES, { 'index.js': `import callerFile from 'caller';\n${place('')}\nexport { place };` }),
      'src/own.ts': `import callerFile from 'caller';\ninterface Gone {\n}\n${place('export')}`,
    });
    const urlOf = (path) => pathToFileURL(join(root, path)).href;
    const [old, modern] = [join(root, 'node_modules/old/index.js'), urlOf('node_modules/modern/index.js')];
    const columnAfter = (start) => place(start).indexOf('new Error') + 1;
    for (const run of ['cold', 'warm']) {
      const [a, b, c] = await printed(root, { way });
      t.deepEqual(a, [old, `    at place (${old}:1:${columnAfter('exports.place =')})`], run);
      t.deepEqual(b, [modern, `    at place (${modern}:2:${columnAfter('')})`], run);
      t.is(c[0], urlOf('src/own.ts'), run);
      t.true(c[1].endsWith(`own.ts:4:${columnAfter('export')})`), c[1]);
    }
  });

  test.serial(`an ES package follows syncBuiltinESMExports, as a source does (${way})`, async (t) => {
    const root = project(t, {
      ...application(
        `import os, { hostname } from 'node:os'; import { syncBuiltinESMExports } from 'node:module';
        import { ask } from 'modern';
        os.hostname = () => 'mocked'; syncBuiltinESMExports();`,
        '[hostname(), ask()]',
      ),
      ...installed('modern', ES, { 'index.js': "import { hostname } from 'os'; export const ask = () => hostname();" }),
    });
    await printsColdAndWarm(t, root, ['mocked', 'mocked'], { way });
  });
}

for (const experimentalDecorators of [false, true]) {
  const decorators = experimentalDecorators ? 'legacy' : 'standard';
  test.serial(`a function that is sent as text needs no helper (${decorators} decorators)`, async (t) => {
    const root = project(t, {
      ...application(
        "import { runInNewContext } from 'node:vm'; import { sent } from './sent.js'; import { packed } from 'modern';",
        'await Promise.all([...sent, packed].map((work) => runInNewContext(`(${work})(2)`)))',
      ),
      'tsconfig.json': { compilerOptions: { target: 'es2022', module: 'esnext', experimentalDecorators } },
      'src/sent.ts': `const mark = (..._: any[]) => {};
        @mark export class Marked { @mark method() {} }
        export const sent = [
          (n: number) => { const twice = (m: number) => m * 2; function named() {} return twice(n) + named.name; },
          async function (n: number) { class Box { #n = n; static of = () => new Box(); get n() { return this.#n; } } return Box.of().n; },
          (n: number) => { enum Size { Small = 1 } const { a, ...rest } = { a: n, b: Size.Small }; return rest.b + a; },
        ];`,
      ...installed('modern', ES, {
        'index.js': 'export const packed = (n) => { const add = () => n + 5; return add(); };',
      }),
    });
    await printsColdAndWarm(t, root, ['4named', 2, 3, 7]);
  });

  // Schema libraries take the name of a class from such a text, since calling the function may be too early.
  test.serial(`\`() => Role\` in a decorator keeps its text (${decorators} decorators)`, async (t) => {
    const root = project(t, {
      ...application("import { texts } from './user.js';", 'texts'),
      'tsconfig.json': { compilerOptions: { target: 'es2022', module: 'esnext', experimentalDecorators } },
      'src/role.ts': 'export class Role {}',
      'src/user.ts': `import { Role } from './role.js';
        export const texts: string[] = [];
        const relation = (type: () => unknown) => (texts.push(String(type)), (..._: any[]) => {});
        export class Team {}
        export class User { @relation(() => Role) role?: Role; @relation(() => [Team]) teams?: Team[]; }`,
    });
    await printsColdAndWarm(t, root, ['() => Role', '() => [Team]']);
  });
}

// The source map of a minified package is of no use if its columns move.
test.serial('a stack trace keeps the columns of an ES package on lines with imports and exports', async (t) => {
  const line = "import { sep } from 'node:path'; export const trace = () => new Error(sep).stack;";
  const root = project(t, {
    ...application("import { trace } from 'modern';", 'trace()'),
    ...installed('modern', ES, { 'index.js': line }),
  });
  t.is(/modern.index\.js:(\d+:\d+)/.exec(await printed(root))[1], `1:${line.indexOf('new Error') + 1}`);
});
