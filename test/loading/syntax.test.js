import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { createContext } from 'roastery';
import { project, start } from '../support/project.js';
import { component } from '../support/sources.js';

/** What `value` is in a component with these imports. */
async function valueOf(t, expression, imports, files = {}, options = {}) {
  const context = await start(
    t,
    { 'src/probe.ts': component('Probe', `value = ${expression};`, imports), ...files },
    options,
  );
  return context.getBean('probe').value;
}

test('enums, namespaces, `using` and `accessor` run', async (t) => {
  const prelude = `
    import { Size } from './size.js';
    namespace Counter { export let count = 1; count++; }
    const log: string[] = [];
    { using _ = { [Symbol.dispose]: () => log.push('disposed') }; }
    class Box { accessor content = 3; }`;
  const files = { 'src/size.ts': 'export const enum Size { Small, Large }' };
  t.deepEqual(await valueOf(t, '[Size.Large, Counter.count, log, new Box().content]', prelude, files), [
    1,
    2,
    ['disposed'],
    3,
  ]);
});

test('imports may use `paths`, `imports`, folders and any extension', async (t) => {
  const imports = `
    import { a } from '@lib/a'; import { b } from '#b'; import { c } from '../lib/c'; import { d } from '../lib/d.mjs';
    import { e } from '../lib/e.ts'; import data from '../lib/data.json';`;
  const files = {
    'package.json': { type: 'module', imports: { '#b': './lib/b.js' } },
    'tsconfig.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
    'lib/data.json': { f: 'f' },
  };
  for (const [name, file] of Object.entries({ a: 'a.ts', b: 'b.ts', c: 'c/index.ts', d: 'd.mts', e: 'e.ts' })) {
    files[`lib/${file}`] = `export const ${name}: string = '${name}';`;
  }
  t.is(await valueOf(t, 'a + b + c + d + e + data.f', imports, files), 'abcdef');
});

test('a package is taken from beside the source, by its `import` condition', async (t) => {
  const files = {
    'src/node_modules/dual/package.json': { exports: { require: './r.cjs', import: './i.mjs' } },
    'src/node_modules/dual/r.cjs': "exports.kind = 'require';",
    'src/node_modules/dual/i.mjs': "export const kind = 'import';",
  };
  t.is(await valueOf(t, 'kind', "import { kind } from 'dual';", files), 'import');
});

test('`import.meta` and `import()` start from the source, in a path with spaces and accents', async (t) => {
  const body =
    "meta = import.meta; load = (name: string) => import(`./${name}.js`); text = `\nimport x from './late.js';`;";
  const root = project(t, {
    'crème brûlée #1/a.ts': component('Probe', body),
    'crème brûlée #1/late.ts': 'export const n: number = 1;',
  });
  await thenClose(await createContext({ root, scan: ['crème brûlée #1'] }), async (context) => {
    const { meta, load, text } = context.getBean('probe');
    const file = join(root, 'crème brûlée #1/a.ts');
    t.like(meta, { url: pathToFileURL(file).href, filename: file, dirname: join(root, 'crème brûlée #1') });
    t.is(meta.resolve('./b.txt'), new URL('./b.txt', meta.url).href);
    t.is((await load('late')).n, 1);
    t.is(text, "\nimport x from './late.js';");
  });
});

test('CommonJS sources run, and reach the same modules', async (t) => {
  const files = {
    'lib/shared.ts': 'export const shared: object = {};',
    'lib/old.cts':
      "import s = require('./shared.js'); export = { shared: s.shared, name: require('node:path').basename(__filename) };",
    'src/bean.cts': component('Legacy'),
    'other/package.json': {},
    'other/mixed.ts': "export const here: string = require('node:path').basename(__dirname);",
  };
  const imports =
    "import old from '../lib/old.cjs'; import { shared } from '../lib/shared.js'; import { here } from '../other/mixed';";
  t.deepEqual(await valueOf(t, '[old.shared === shared, old.name, here]', imports, files), [true, 'old.cts', 'other']);
});

test('JSX follows the tsconfig', async (t) => {
  const files = {
    'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h' } },
    'src/view.tsx': 'const h = (tag: string) => tag; export const view = <main />;',
  };
  t.is(await valueOf(t, 'view', "import { view } from './view.js';", files), 'main');
});

test('a barrel may pass a type on without saying that it is one', async (t) => {
  const files = {
    'src/parts.ts': 'export interface Shape {} export type Id = string; export const size = 2;',
    'src/barrel.ts': "export { Shape, size } from './parts.js'; import { Id } from './parts.js'; export { Id };",
  };
  t.is(await valueOf(t, 'size as unknown as Shape', "import { Shape, size } from './barrel.js';", files), 2);
});

test('plain JavaScript with decorators, or with imports of TypeScript, runs', async (t) => {
  const context = await start(t, {
    'src/a.js': component('Ay', 'value = n;', "import { n } from './between.js';"),
    'src/between.js': "export { n } from './typed.js';",
    'src/typed.ts': 'export const n: number = 4;',
  });
  t.is(context.getBean('ay').value, 4);
});

test('legacy decorators of other libraries get their parameters and metadata', async (t) => {
  const prelude = `
    import 'reflect-metadata';
    const seen: unknown[] = [];
    const note = (_: object, key?: string, detail?: unknown): any => void seen.push(key, typeof detail);
    const twice = (_: object, __: string, { value }: PropertyDescriptor) => ({ value: () => value() * 2 });
    class Sample { @note field!: Date; @twice run(@note _?: string) { return 21; } }`;
  const files = { 'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } } };
  const expression = "[seen, new Sample().run(), Reflect.getMetadata('design:type', Sample.prototype, 'field')]";
  t.deepEqual(await valueOf(t, expression, prelude, files, { packages: ['reflect-metadata'] }), [
    ['field', 'undefined', 'run', 'number'],
    42,
    Date,
  ]);
});

test('a stack trace points at the source', async (t) => {
  const body = '\n\ninterfaceOnly?: { a: string };\n\n  fail(): never { throw new Error("boom"); }';
  const root = project(t, { 'src/a.ts': component('Probe', body) });
  await thenClose(await createContext({ root, scan: ['src'] }), (context) => {
    const { stack } = t.throws(() => context.getBean('probe').fail());
    t.is(stack.split('\n')[1].trim(), `at Probe.fail (${join(root, 'src/a.ts')}:9:25)`);
  });
});

async function thenClose(context, work) {
  try {
    await work(context);
  } finally {
    await context.close();
  }
}

test('decorator metadata may name an interface that is imported without `type`', async (t) => {
  const prelude = "import { Port, mark } from './port.js'; @mark class Marked { constructor(_: Port) {} }";
  const files = {
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
    'src/port.ts': "export interface Port {} export const mark = () => {}; export { ObjectProvider } from 'roastery';",
  };
  t.is(await valueOf(t, 'Marked.name', prelude, files), 'Marked');
});
