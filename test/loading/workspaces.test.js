import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { command, node, project, writeFiles } from '../support/project.js';
import { component } from '../support/sources.js';
import { DEFAULTS, LAYOUTS } from './workspace-layouts.js';

const STALE = "import { Component } from 'roastery'; @Component() export class Clock { from = 'output'; }";

function link(root, links) {
  for (const [path, target] of Object.entries(links)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    symlinkSync(join(root, target), join(root, path));
  }
}

/** It prints where each `Clock` came from, if that is the class of the one bean. */
function application(imports, scan) {
  const names = imports.map((_, index) => `Clock${index}`);
  const values = names.filter((_, index) => !imports[index].startsWith('type '));
  const head = imports.map((text, index) =>
    text.replace(/^(type )?(.*)/, `import $1{ Clock as ${names[index]} } from '$2';`),
  );
  const body = `constructor(${names.map((name) => `readonly my${name}: ${name}`)}) {}
    report() { return [${values}].every((type) => this.myClock0 instanceof type) && Object.values(this).map(({ from }) => from); }`;
  return {
    'apps/api/src/door.ts': component('Door', body, head.join('\n')),
    'main.ts': `import { createContext } from 'roastery';
      const context = await createContext({ scan: ['apps/api/src', '${scan}'] });
      console.log(String(context.getBean('door').report()));`,
  };
}

function workspace(t, layout) {
  const { files, sources, scan, imports, links } = { ...DEFAULTS, ...layout };
  const root = project(t, {
    [`${sources}/index.ts`]: "export * from './time/clock.js';",
    [`${sources}/time/clock.ts`]: component('Clock', "from = 'source';"),
    ...application(imports, scan),
    ...files,
  });
  link(root, links);
  return root;
}

const run = (cwd, ...args) => node([command, ...args], { cwd });

for (const [name, layout] of Object.entries(LAYOUTS)) {
  test.serial(`a library has the classes of its sources, built or not: ${name}`, async (t) => {
    const { scan, imports, output } = { ...DEFAULTS, ...layout };
    const root = workspace(t, layout);
    const expected = { stdout: `${imports.map(() => 'source')}\n`, stderr: '' };
    t.like(await run(root, 'run', 'main.ts'), expected, 'unbuilt');

    const contentOf = (path) =>
      path.endsWith('.json') ? {} : path.endsWith('ts') ? 'export declare class Clock {}' : STALE;
    writeFiles(root, Object.fromEntries(output.map((path) => [path, contentOf(path)])));
    t.like(await run(root, 'run', 'main.ts'), expected, 'built, warm');
    rmSync(join(root, 'node_modules/.cache'), { recursive: true });
    t.like(await run(root, 'check', '--scan', 'apps/api/src', '--scan', scan), { status: 0, stderr: '' });
    t.like(await run(root, 'build', 'main.ts', '--out', 'bundled'), { status: 0, stderr: '' });
    t.like(await node(['bundled/main.js'], { cwd: root }), expected, 'bundled');

    for (const path of output) rmSync(join(root, path));
    t.like(await run(root, 'run', 'main.ts'), expected, 'cleaned, warm');
  });
}

/** Starts an application that prints `from` of `@shop/core`, and returns a way to do so again after a change. */
function printing(t, files) {
  const root = project(t, { 'main.ts': "import { from } from '@shop/core'; console.log(from);", ...files });
  link(root, DEFAULTS.links);
  return async (changes = {}) => {
    writeFiles(root, changes);
    const { stdout, stderr } = await run(root, 'run', 'main.ts');
    return stdout.trim() || stderr;
  };
}

const from = (text) => `export const from = '${text}';`;

test.serial('a warm start notices a tsconfig that is added or edited, and a source that appears', async (t) => {
  const printedAfter = printing(t, {
    'packages/core/package.json': { name: '@shop/core', type: 'module', main: 'emitted/index.js' },
    'packages/core/emitted/index.js': from('output'),
    'packages/core/one/index.ts': from('one'),
    'packages/core/two/other.ts': '',
  });
  const built = (rootDir) => ({
    'packages/core/tsconfig.build.json': { compilerOptions: { rootDir, outDir: 'emitted' } },
  });
  t.is(await printedAfter(), 'output');
  t.is(await printedAfter(built('one')), 'one');
  t.is(await printedAfter(built('two')), 'output');
  t.is(await printedAfter({ 'packages/core/two/index.ts': from('two') }), 'two');
});

test.serial('JavaScript that is written by hand is not taken for output', async (t) => {
  const written = (manifest, path) =>
    printing(t, {
      'packages/core/package.json': { name: '@shop/core', type: 'module', ...manifest },
      'packages/core/src/types.ts': from('types'),
      [`packages/core/${path}`]: from('hand'),
    })();
  t.is(await written({ main: 'lib/index.js', types: 'src/types.ts' }, 'lib/index.js'), 'hand');
  t.is(await written({ main: 'types.js', types: 'src/types.ts' }, 'types.js'), 'hand');
  t.is(await written({ main: 'dist/generated/types.js' }, 'dist/generated/types.js'), 'hand');
});

test.serial('the sources of a package with allowJs may be JavaScript', async (t) => {
  const printedAfter = printing(t, {
    'packages/core/package.json': { name: '@shop/core', type: 'module', main: 'dist/index.js' },
    'packages/core/tsconfig.json': { include: ['src'], compilerOptions: { allowJs: true, outDir: 'dist' } },
    'packages/core/src/index.js': from('source'),
  });
  t.is(await printedAfter(), 'source');
  t.is(await printedAfter({ 'packages/core/dist/index.js': from('output') }), 'source');
});

test.serial('an installed package that imports a workspace package gets its sources too', async (t) => {
  const printedAfter = printing(t, {
    'packages/core/package.json': { name: '@shop/core', type: 'module', main: 'dist/index.js' },
    'packages/core/src/index.ts': from('source'),
    'node_modules/plugin/package.json': { name: 'plugin' },
    'node_modules/plugin/a.mjs': "export { from as a } from '@shop/core';",
    'node_modules/plugin/b.cjs': "exports.b = require('@shop/core').from;",
    'main.ts': "import { a } from 'plugin/a.mjs'; import { b } from 'plugin/b.cjs'; console.log(a, b);",
  });
  t.is(await printedAfter(), 'source source');
  t.is(await printedAfter({ 'packages/core/dist/index.js': from('output') }), 'source source');
});

const ES_CLOCK = "export class Clock { from = 'import'; }";
const COMMONJS_CLOCK = "exports.Clock = class Clock { from = 'require'; };";
const INJECTED = LAYOUTS['an injected dependency of pnpm'];

/** Each has the layout, what was built, and the build that an ES module and CommonJS get. */
const BUILDS = {
  'two bundles': [
    LAYOUTS["a bundler's output, which no tsconfig names"],
    { 'packages/core/lib/index.mjs': ES_CLOCK, 'packages/core/lib/index.cjs': COMMONJS_CLOCK },
    ['import', 'require'],
  ],
  'a bundle with a name of its own': [
    LAYOUTS['a bundle with a name of its own'],
    { 'packages/core/dist/shop.js': ES_CLOCK },
    ['import', 'import'],
  ],
  'two outputs of tsc': [
    LAYOUTS['three outputs, with patterns and a package.json of their own'],
    {
      'packages/core/lib/esm/index.js': "export * from './time/clock.js';",
      'packages/core/lib/esm/time/clock.js': ES_CLOCK,
      'packages/core/lib/cjs/package.json': {},
      'packages/core/lib/cjs/index.js': "module.exports = require('./time/clock.js');",
      'packages/core/lib/cjs/time/clock.js': COMMONJS_CLOCK,
    },
    ['import', 'require'],
  ],
  'an injected copy': [
    INJECTED,
    { [INJECTED.output[0]]: ES_CLOCK, 'packages/core/dist/index.js': "export class Clock { from = 'original'; }" },
    ['import', 'import'],
  ],
};

for (const [name, [layout, built, [imported, required]]] of Object.entries(BUILDS)) {
  test.serial(`under plain Node a bean has the class that the application imports: ${name}`, async (t) => {
    const start = `createContext({ scan: ['apps/api/src', 'packages/core/src'] })
      .then((context) => console.log(context.getBean(Clock).from, String(context.getBean('door').report())));`;
    const cwd = workspace(t, { ...layout, imports: ['@shop/core'], scan: 'packages/core/src' });
    writeFiles(cwd, {
      ...built,
      'start.mjs': `import { createContext } from 'roastery'; import { Clock } from '@shop/core'; ${start}`,
      'start.cjs': `const { createContext } = require('roastery'); const { Clock } = require('@shop/core'); ${start}`,
    });
    t.like(await run(cwd, 'run', 'main.ts'), { stdout: 'source\n' });
    t.like(await node(['start.mjs'], { cwd }), { stdout: `${imported} ${imported}\n`, stderr: '' });
    t.like(await node(['start.cjs'], { cwd }), { stdout: `${required} ${required}\n`, stderr: '' });
  });
}

test.serial('under plain Node a class that is newer than the build comes from its source', async (t) => {
  const cwd = workspace(t, LAYOUTS['an outDir in a referenced tsconfig']);
  writeFiles(cwd, {
    'packages/core/dist/index.js': 'export {};',
    'start.mjs': `import { createContext } from 'roastery';
      console.log((await createContext({ scan: ['packages/core'] })).getBean('clock').from);`,
  });
  t.like(await node(['start.mjs'], { cwd }), { stdout: 'source\n', stderr: '' });
});
