// Modules run as functions from packs where they can, and as ES modules where they must. No program may see which.
import test from 'ava';
import { failure, project, start } from '../support/project.js';
import { askNewProcess, component } from '../support/sources.js';

const probe = (body, imports) => ({ 'src/probe.ts': component('Probe', body, imports) });
const logged = (name, code = '') => `${code}\n((globalThis as any).order ??= []).push('${name}');`;

test('an export that changes is seen to change, also through a barrel and from a package', async (t) => {
  const counter = 'export let count = 0; export function add() { count++; }';
  const context = await start(t, {
    'src/a.ts': component('Local', 'read() { add(); return count; }', "import { add, count } from '../lib/barrel.js';"),
    'src/b.ts': component('Installed', 'read() { add(); return count; }', "import { add, count } from 'counter';"),
    'lib/barrel.ts': "export * from './inner.js';",
    'lib/inner.ts': "import { add, count } from './counter.js'; export { add, count };",
    'lib/counter.ts': counter,
    'node_modules/counter/package.json': { type: 'module', exports: './index.js' },
    'node_modules/counter/index.js': "export * from './counter.js';",
    'node_modules/counter/counter.js': counter,
  });
  t.deepEqual([context.getBean('local').read(), context.getBean('installed').read()], [1, 1]);
});

test('modules are evaluated once and in the order of their imports, around a cycle too, cold and warm', async (t) => {
  const root = project(t, {
    ...probe(
      'value = first() + base;',
      "import { base } from './x.js'; import './plain.js'; import { first } from './y.js';",
    ),
    'src/x.ts': logged('x', 'export const base = 1;'),
    'src/plain.js': "globalThis.order.push('plain');",
    'src/y.ts': logged(
      'y',
      "import { second } from './z.js'; export const first = () => second(); export const two = 2;",
    ),
    'src/z.ts': logged(
      'z',
      "import { base } from './x.js'; import { two } from './y.js'; export const second = () => two + base;",
    ),
  });
  for (const run of ['cold', 'warm']) {
    t.deepEqual(
      await askNewProcess(t, root, "[context.getBean('probe').value, order]"),
      [4, ['x', 'plain', 'z', 'y']],
      run,
    );
  }
});

test('every form of import and export means what it does to Node', async (t) => {
  const imports = `
    import Named, * as all from './forms.js'; import value from './value.js'; import nameless from './nameless.js';
    import * as barrel from './barrel.js'; import old, { part } from './old.cjs'; import { sep } from 'node:path';`;
  const context = await start(t, {
    ...probe(
      'seen = { Named, all, value, nameless, barrel, old, part, sep }; later = () => import("./forms.js");',
      imports,
    ),
    'src/forms.ts':
      "export default class Named {} export const { a, b: [c] } = { a: 1, b: [2] }; const d = 3; export { d as 'e f' };",
    'src/value.ts': 'export default { self: this };',
    'src/nameless.ts': 'export default () => {};',
    'src/barrel.ts':
      "export * from './forms.js'; export * as forms from './forms.js'; export { default as value } from './value.js';",
    'src/old.cjs': 'exports.part = 5;',
  });
  const { seen, later } = context.getBean('probe');
  t.deepEqual({ ...seen.all }, { a: 1, c: 2, default: seen.Named, 'e f': 3 });
  t.deepEqual(Object.keys(seen.barrel), ['a', 'c', 'e f', 'forms', 'value']);
  t.deepEqual([seen.value, seen.nameless.name, seen.old, seen.part], [{ self: undefined }, 'default', { part: 5 }, 5]);
  t.is(seen.barrel.forms, seen.all);
  t.is(await later(), seen.all);
});

test('importing a name that is not exported fails', async (t) => {
  const files = { ...probe('value = gone;', "import { gone } from './a.js';"), 'src/a.ts': 'export const here = 1;' };
  const { cause } = await failure(t, 'BEAN_CREATION_FAILED', start(t, files));
  t.regex(cause.message, /export named 'gone'/);
});

test('a module that has thrown is not evaluated again', async (t) => {
  const user = (name) => component(name, '', "import './bad.js';");
  const context = await start(
    t,
    { 'src/a.ts': user('Ay'), 'src/b.ts': user('Bee'), 'src/bad.ts': "throw new Error('boom');" },
    { lazy: true },
  );
  const errors = await Promise.all(
    ['ay', 'bee', 'ay'].map((name) => failure(t, 'BEAN_CREATION_FAILED', () => context.getBean(name))),
  );
  t.is(new Set(errors.map(({ cause }) => cause)).size, 1);
  t.regex(errors[0].cause.stack, /bad\.ts:1:7/);
});

test("with Node's own source maps on, modules are files that point at their source", async (t) => {
  const root = project(t, probe("stack = new Error('here').stack;", ''));
  t.regex(
    await askNewProcess(t, root, "context.getBean('probe').stack", { flags: ['--enable-source-maps'] }),
    /probe\.ts:5:9/,
  );
});
