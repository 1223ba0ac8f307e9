import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { createContext } from 'roastery';
import { checkout, failure, project, start } from '../support/project.js';
import { askNewProcess, component } from '../support/sources.js';

async function open(t, options) {
  const context = await createContext({ scan: ['src'], ...options });
  t.teardown(() => context.close());
  return context;
}

test('contexts with different caches share each module, and leave each cache fit for other processes', async (t) => {
  const root = project(t, {
    'src/a.ts': component('Ay'),
    'more/b.ts': component('Bee', 'type = Ay;', "import { Ay } from '../src/a.js';"),
  });
  const first = await open(t, { root, cache: false });
  const second = await open(t, { root, scan: ['src', 'more'] });
  t.is(second.getBean('bee').type, first.getBean('ay').constructor);
  t.is(second.getBean('ay').constructor, first.getBean('ay').constructor);
  const question = "context.getBean('bee').type === context.getBean('ay').constructor";
  t.true(await askNewProcess(t, root, question, { options: { scan: ['src', 'more'] } }));
});

test('a class of plain JavaScript is the one that the application imports, and no namesake is imported to find it', async (t) => {
  const root = project(t, {
    'src/a.js': "export class Store { a() {} }\nthrow new Error('imported');",
    'src/b.js': 'export class Store { b() {} }',
  });
  const { Store } = await import(pathToFileURL(join(root, 'src/b.js')));
  const { types } = await open(t, { root, scan: [] });
  const [, declaration] = await types.scan(['src']);
  t.is(types.declarationOf(Store), declaration);
  t.is(types.loadClass(declaration), Store);
  t.is(types.declarationOf(class Store {}), undefined);
});

test('a class that lives unscanned beside loaded code is known', async (t) => {
  const context = await start(t, {
    'src/a.ts': component('Ay', 'made = make();', "import { make } from '../lib/make.js';"),
    'lib/make.ts': 'class Hidden {} export const make = () => new Hidden();',
  });
  t.is(context.types.declarationOf(context.getBean('ay').made.constructor).dottedName, 'lib.make.Hidden');
});

const REPLACEMENTS = {
  'an anonymous subclass': 'return class extends type { replaced = true; };',
  'a proxy': 'return new Proxy(type, { construct: (t, args) => Object.assign(new t(...args), { replaced: true }) });',
  'a function': `function Wrapper(...args: any[]) { return Object.assign(new type(...args), { replaced: true }); }
    Wrapper.prototype = type.prototype; return Wrapper;`,
};
for (const [kind, body] of Object.entries(REPLACEMENTS)) {
  for (const experimentalDecorators of [false, true]) {
    test(`a ${experimentalDecorators ? 'legacy' : 'standard'} decorator may replace a component by ${kind}`, async (t) => {
      const files = {
        'tsconfig.json': { compilerOptions: { experimentalDecorators } },
        'src/replace.ts': `export function replace(type: any): any { ${body} }`,
        'src/a.ts': `import { Component } from 'roastery'; import { replace } from './replace.js';
          @Component() export class Part {}
          @Component() @replace export class Whole { constructor(readonly part: Part) {} }
          @Component() export class Keys { whole = Whole; }`,
      };
      const context = await start(t, files, { lazy: true });
      const whole = context.getBean(context.getBean('keys').whole);
      t.is(whole, context.getBean('whole'));
      t.like(whole, { replaced: true, part: context.getBean('part') });
    });
  }
}

test('under `lazy` only a module that must be awaited is imported ahead', async (t) => {
  const loud = (name) => `(globalThis.evaluated ??= []).push('${name}');`;
  const files = {
    'src/waits.ts': `${loud('waits')} export const n = await Promise.resolve(5); export interface Shape {}`,
    'src/user.ts': component(
      'User',
      'value = n + m;',
      `import { n } from './waits.js'; import { m } from 'slow'; ${loud('user')}`,
    ),
    'src/typed.ts': component('Typed', 'shape?: Shape;', `import { Shape } from './waits.js'; ${loud('typed')}`),
    'src/package-user.ts': component('PackageUser', 'value = m;', "import { m } from 'slow';"),
    'node_modules/slow/package.json': { type: 'module', exports: './index.js' },
    'node_modules/slow/index.js': "export * from './inner.js';",
    'node_modules/slow/inner.js': 'export const m = await 1;',
  };
  const context = await start(t, files, { lazy: true });
  t.deepEqual(globalThis.evaluated, ['waits', 'user']);
  t.deepEqual(
    ['user', 'packageUser', 'typed'].map((name) => context.getBean(name).value),
    [6, 1, undefined],
  );
});

test('a module that throws fails its bean, with the error as the cause', async (t) => {
  for (const code of ["throw new RangeError('boom');", "await Promise.reject(new RangeError('boom'));"]) {
    const context = await start(t, { 'src/a.ts': component('Ay') + code }, { lazy: true });
    const error = await failure(t, 'BEAN_CREATION_FAILED', () => context.getBean('ay'));
    t.true(error.cause instanceof RangeError);
    t.deepEqual(error.path, ['ay']);
  }
});

test('an import that leads nowhere is reported at its line', async (t) => {
  const error = await failure(
    t,
    'BEAN_CREATION_FAILED',
    start(t, { 'src/a.ts': component('Ay', '', "import './gone.js';") }),
  );
  t.regex(error.message, /a\.ts imports '\.\/gone\.js'/);
  t.is(error.location.line, 2);
});

test('a component that is not exported gets an error that says so', async (t) => {
  const error = await t.throwsAsync(start(t, { 'src/a.ts': component('Ay').replace('export ', '') }));
  t.regex(error.message, /not exported/);
});

function installSecondCopy(root, folder) {
  const copy = join(root, folder, 'node_modules/roastery');
  for (const part of ['package.json', 'dist']) cpSync(join(checkout, part), join(copy, part), { recursive: true });
  symlinkSync(join(checkout, 'node_modules'), join(copy, 'node_modules'));
  return copy;
}

test('a package with its own copy of roastery joins the one graph', async (t) => {
  const root = project(t, { 'lib/a.ts': component('Ay', 'token = Ordered;', "import { Ordered } from 'roastery';") });
  installSecondCopy(root, 'lib');
  const context = await open(t, { root, scan: ['lib'] });
  t.is(context.getBean('ay').token, (await import('roastery')).Ordered);
});

test('plain JavaScript that takes values from a second copy of roastery gets an error that names both', async (t) => {
  const root = project(t, { 'lib/a.js': "import { Ordered } from 'roastery';\nexport class Ay { token = Ordered; }" });
  const copy = installSecondCopy(root, 'lib');
  const { message } = await failure(t, 'ILLEGAL_STATE', createContext({ root, classes: ['./lib/a.js#Ay'] }));
  t.true(message.includes(copy) && message.includes(join(checkout, '.')));
});

test('the cache may be deleted under a running application', async (t) => {
  const root = project(t, {
    'src/a.ts': `${component('Ay')} export let count = 0; export const add = () => count++;`,
    'src/b.ts': component('Bee', 'type = Ay;', "import { Ay } from './a.js';"),
  });
  const context = await open(t, { root, lazy: true });
  const type = context.getBean('ay').constructor;
  rmSync(join(root, 'node_modules/.cache'), { recursive: true });
  t.is(context.getBean('bee').type, type);
  t.true((await open(t, { root })).getBean('ay') instanceof type);
});
