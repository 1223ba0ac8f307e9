// Each file means what tsc makes of it under the tsconfig and the package that it belongs to.
import { join } from 'node:path';
import test from 'ava';
import { project, writeFiles } from '../support/project.js';
import { application, COMMONJS, installed, launch, printed, printsColdAndWarm, WAYS } from './launch.js';

/** Tells from the outside whether `useDefineForClassFields` was on. */
const FIELDS = "class Row { id?: number } export const fields = 'id' in new Row() ? 'defined' : 'assigned';";
const DEFINING = { target: 'es2022', module: 'esnext' };
const ASSIGNING = { target: 'es2020', module: 'esnext' };

/** An application that prints one export of each of these modules. */
function printing(name, specifiers) {
  const imports = specifiers.map((specifier, at) => `import { ${name} as v${at} } from '${specifier}';`);
  return application(imports.join('\n'), `[${specifiers.map((_, at) => `v${at}`)}]`);
}

test.serial('a file is compiled by the referenced project that includes it, also two in one folder', async (t) => {
  const root = project(t, {
    ...printing('fields', ['../mixed/a.old.js', '../mixed/b.js', '../mixed/c.old.js', '../far/deep/d.js']),
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.new.json' }, { path: './configs' }] },
    'tsconfig.new.json': { compilerOptions: DEFINING, include: ['src', 'mixed'], exclude: ['**/*.old.ts'] },
    'configs/tsconfig.json': { files: [], references: [{ path: './old.json' }] },
    'configs/old.json': { compilerOptions: ASSIGNING, include: ['../mixed/*.old.ts'], files: ['../far/deep/d.ts'] },
    'mixed/a.old.ts': FIELDS,
    'mixed/b.ts': FIELDS,
    'mixed/c.old.ts': FIELDS,
    'far/deep/d.ts': FIELDS,
  });
  await printsColdAndWarm(t, root, ['assigned', 'defined', 'assigned', 'assigned']);
});

test.serial('`extends` is followed through chains, arrays and packages, and an edit there is noticed', async (t) => {
  const root = project(t, {
    ...printing('fields', ['../chain/a.js', '../array/a.js', '../own/a.js', '../reset/a.js']),
    ...installed('@team/config', {}, { 'base.json': { compilerOptions: ASSIGNING } }),
    'bases/middle.json': '{ /* as tsc allows */ "extends": "@team/config/base.json", }',
    'bases/new.json': { compilerOptions: DEFINING },
    'bases/forced.json': { compilerOptions: { ...DEFINING, useDefineForClassFields: false } },
    'chain/tsconfig.json': { extends: '../bases/middle' },
    'array/tsconfig.json': { extends: ['../bases/middle.json', '../bases/new.json'] },
    'own/tsconfig.json': { extends: ['../bases/new.json'], compilerOptions: { useDefineForClassFields: false } },
    'reset/tsconfig.json': { extends: '../bases/forced.json', compilerOptions: { useDefineForClassFields: null } },
    ...Object.fromEntries(['chain', 'array', 'own', 'reset'].map((folder) => [`${folder}/a.ts`, FIELDS])),
  });
  t.deepEqual(await printed(root), ['assigned', 'defined', 'assigned', 'defined']);
  writeFiles(root, { 'node_modules/@team/config/base.json': { compilerOptions: DEFINING } });
  t.deepEqual(await printed(root), ['defined', 'defined', 'assigned', 'defined']);
});

test.serial('a tsconfig that is added nearer to a file takes it over', async (t) => {
  const root = project(t, {
    ...printing('fields', ['../lib/a.js']),
    'tsconfig.json': { compilerOptions: DEFINING },
    'lib/a.ts': FIELDS,
  });
  t.deepEqual(await printed(root), ['defined']);
  writeFiles(root, { 'lib/tsconfig.json': { compilerOptions: ASSIGNING } });
  t.deepEqual(await printed(root), ['assigned']);
});

for (const way of WAYS) {
  test.serial(
    `a source package in node_modules has its own tsconfig, or else the application's (${way})`,
    async (t) => {
      const sourcePackage = (name, files) =>
        installed(name, { type: 'module', exports: './src/index.ts' }, { 'src/index.ts': FIELDS, ...files });
      const root = project(t, {
        ...printing('fields', ['with-own', 'with-none', 'with-orphan']),
        'tsconfig.json': { compilerOptions: ASSIGNING },
        ...sourcePackage('with-own', { 'tsconfig.json': { compilerOptions: DEFINING } }),
        ...sourcePackage('with-none'),
        ...sourcePackage('with-orphan', { 'tsconfig.json': { extends: '../../tsconfig.repository.json' } }),
      });
      await printsColdAndWarm(t, root, ['defined', 'assigned', 'assigned'], { way });
    },
  );
}

test.serial('a broken tsconfig is an error that names it, until it is mended', async (t) => {
  const root = project(t, application('', "'started'"));
  for (const broken of ['{ "compilerOptions": { "target": ', '{ "extends": "./missing.json" }']) {
    writeFiles(root, { 'tsconfig.json': broken });
    const { status, stderr } = await launch(root);
    t.is(status, 1);
    t.regex(stderr, /INVALID_DEFINITION.*tsconfig\.json cannot be used/);
  }
  writeFiles(root, { 'tsconfig.json': {} });
  t.is(await printed(root), 'started');
});

test.serial('the installed TypeScript decides the defaults, and its update is noticed', async (t) => {
  const root = project(t, {
    ...application("import { fields } from './row'; import * as call from 'callable';", '[fields, typeof call]'),
    ...installed('callable', {}, { 'index.js': 'module.exports = () => {};' }),
    'package.json': {},
    'tsconfig.json': { compilerOptions: { module: 'commonjs' } },
    'src/row.ts': FIELDS,
  });
  t.deepEqual(await printed(root), ['defined', 'object'], 'none');
  writeFiles(root, installed('typescript', { version: '5.4.5' }));
  t.deepEqual(await printed(root), ['assigned', 'function'], 'version 5');
  writeFiles(root, installed('typescript', { version: '7.0.1' }));
  t.deepEqual(await printed(root), ['defined', 'object'], 'version 7');
});

test.serial('before TypeScript 4.3 fields are assigned even under `esnext`, unless the tsconfig asks', async (t) => {
  const compilerOptions = { target: 'esnext', module: 'esnext' };
  const root = project(t, {
    ...printing('fields', ['./row.js', '../asking/row.js', '../heir/row.js', '../reset/row.js']),
    'tsconfig.json': { compilerOptions },
    'asking/tsconfig.json': { compilerOptions: { ...compilerOptions, useDefineForClassFields: true } },
    'heir/tsconfig.json': { extends: '../asking/tsconfig.json' },
    'reset/tsconfig.json': { extends: '../asking/tsconfig.json', compilerOptions: { useDefineForClassFields: null } },
    ...Object.fromEntries(['src', 'asking', 'heir', 'reset'].map((folder) => [`${folder}/row.ts`, FIELDS])),
  });
  const defaults = { '3.9.10': 'assigned', '4.3.2': 'defined', '4.2.4': 'assigned', '5.0.4': 'defined' };
  for (const [version, expected] of Object.entries(defaults)) {
    writeFiles(root, installed('typescript', { version }));
    t.deepEqual(await printed(root), [expected, 'defined', 'defined', expected], version);
  }
});

for (const [type, condition] of Object.entries({ module: 'import', commonjs: 'require' })) {
  test.serial(`\`imports\` and the package's own name lead from the output to the sources (${type})`, async (t) => {
    const root = project(t, {
      ...printing('name', ['#parts/wheel', '#way', '#vendor', 'shop', 'shop/parts/wheel']),
      ...installed('vendor', {}, { 'index.js': "exports.name = 'vendor';" }),
      'package.json': {
        name: 'shop',
        type,
        exports: { '.': './out/shop.js', './parts/*': { types: './out/parts/*.d.ts', default: './out/parts/*.js' } },
        imports: {
          '#parts/*': './out/parts/*.js',
          '#way': { import: './out/import.js', require: './out/require.js' },
          '#vendor': 'vendor',
        },
      },
      'tsconfig.json': { compilerOptions: { module: 'nodenext', rootDir: 'src', outDir: 'out' } },
      'src/parts/wheel.ts': "export const name = 'wheel';",
      'src/shop.ts': "export const name = 'shop';",
      'src/import.ts': "export const name = 'import';",
      'src/require.ts': "export const name = 'require';",
      'out/parts/wheel.js': "throw new Error('stale output');",
    });
    await printsColdAndWarm(t, root, ['wheel', condition, 'vendor', 'shop', 'wheel']);
  });
}

for (const [kind, files] of Object.entries({ ES: {}, CommonJS: COMMONJS })) {
  test.serial(`--conditions choose for sources and packages, whatever filled the cache (${kind})`, async (t) => {
    const root = project(t, {
      ...files,
      ...printing('name', ['switch', 'old-user', 'new-user']),
      ...installed(
        'switch',
        { exports: { staging: './staging.js', default: './usual.js' } },
        { 'staging.js': "exports.name = 'staging';", 'usual.js': "exports.name = 'usual';" },
      ),
      ...installed('old-user', {}, { 'index.js': "exports.name = require('switch').name;" }),
      ...installed('new-user', { type: 'module', main: 'index.js' }, { 'index.js': "export { name } from 'switch';" }),
    });
    const [usual, staging] = [Array(3).fill('usual'), Array(3).fill('staging')];
    t.deepEqual(await printed(root), usual);
    t.deepEqual(await printed(root, { flags: ['--conditions=staging'] }), staging);
    t.deepEqual(await printed(root), usual);
    t.deepEqual(await printed(root, { env: { ...process.env, NODE_OPTIONS: '-C staging' } }), staging);
  });
}

for (const way of WAYS) {
  test.serial(`paths, baseUrl and rootDirs work below a folder with #, ?, % and spaces (${way})`, async (t) => {
    const folder = process.platform === 'win32' ? 'F# 100%25 sure' : 'F# 100%25 sure?';
    const files = {
      ...printing('name', ['@kit/saw', 'tools/drill', './schema.js', './two words/note.js', 'plain']),
      ...installed('plain', { type: 'module', exports: './a.js' }, { 'a.js': "export * from './b.js';" }),
      'node_modules/plain/b.js': "export const name = 'plain';",
      'package.json': { type: 'module' },
      'tsconfig.json': {
        compilerOptions: {
          ...DEFINING,
          baseUrl: 'base',
          paths: { '@kit/*': ['../absent/*', '../kit/*'] },
          rootDirs: ['src', 'generated'],
        },
      },
      'kit/saw.ts': "export const name = 'saw';",
      'base/tools/drill.ts': "export const name = 'drill';",
      'generated/schema.ts': "export const name = 'schema';",
      'src/two words/note.ts': "export const name = 'note';",
    };
    const root = join(project(t), folder);
    writeFiles(root, files);
    await printsColdAndWarm(t, root, ['saw', 'drill', 'schema', 'note', 'plain'], { way });
  });

  test.serial(`a specifier with a query or a fragment is a module of its own (${way})`, async (t) => {
    const root = project(t, {
      ...application(
        "import { seen as plain } from './count.js'; import { seen as first } from './count.js?v=1';",
        `[plain, first, (await import('./count.js?v=1')).seen, (await import('./count.js#top')).seen,
          (await import(new URL('./count.ts?v=' + 2, import.meta.url).href)).seen]`,
      ),
      'src/count.ts': `const all = globalThis as any;
        export const seen = (all.count = (all.count ?? 0) + 1) + import.meta.url.split('count.ts')[1];`,
    });
    await printsColdAndWarm(t, root, ['1', '2?v=1', '2?v=1', '3#top', '4?v=2'], { way });
  });
}

test.serial('const enums that exist only in declaration files are inlined, and follow an edit', async (t) => {
  const root = project(t, {
    ...application(
      "import { Side } from './sides.js'; import { Wire } from 'protocol';",
      '[Level.High, Net.Port.Web, Side.Left, Wire.Text]',
    ),
    ...installed('protocol', {}, { 'index.js': '', 'index.d.ts': 'export const enum Wire { Binary = 4, Text }' }),
    'tsconfig.json': { compilerOptions: DEFINING, include: ['src', 'types'] },
    'types/levels.d.ts': 'declare const enum Level { Low = 1, High = Low << 3 }',
    'types/net.d.ts': 'declare namespace Net { const enum Port { Web = 80 } }',
    'src/sides.d.ts': "export declare const enum Side { Left = 'left' }",
  });
  await printsColdAndWarm(t, root, [8, 80, 'left', 5]);
  writeFiles(root, { 'types/levels.d.ts': 'declare const enum Level { Low = 2, High = Low << 3 }' });
  t.deepEqual(await printed(root), [16, 80, 'left', 5]);
});

test.serial('a warm start notices a declaration file that is added', async (t) => {
  const root = project(t, {
    ...application('const level = () => { try { return Level.High; } catch { return "undeclared"; } };', 'level()'),
    'tsconfig.json': { compilerOptions: DEFINING },
  });
  t.is(await printed(root), 'undeclared');
  writeFiles(root, { 'types/levels.d.ts': 'declare const enum Level { High = 8 }' });
  t.is(await printed(root), 8);
});

test.serial('the declaration files that count are those that the tsconfig includes', async (t) => {
  const root = project(t, {
    ...printing('level', ['../inner/a.js', '../outer/a.js']),
    'inner/tsconfig.json': { compilerOptions: DEFINING, exclude: ['archive'] },
    'inner/archive/levels.d.ts': 'declare const enum Level { High = -1 }',
    'inner/levels.d.ts': 'declare const enum Level { High = 8 }',
    'inner/a.ts': 'export const level = Level.High;',
    'outer/tsconfig.json': { compilerOptions: DEFINING, include: ['.', '../types'] },
    'outer/a.ts': "export let level: unknown = 'undeclared'; try { level = Level.High; } catch {}",
    'types/levels.d.ts': 'declare const enum Level { High = 9 }',
  });
  t.deepEqual(await printed(root), [8, 9]);
});

test.serial('a generated source that nests very deep runs, or is refused with LIMIT_EXCEEDED', async (t) => {
  const root = project(t, application("import { value } from './generated.js';", 'value'));
  for (const expression of [`${'false ? 0 : '.repeat(50_000)}1`, `${'!!'.repeat(50_000)}1 ? 1 : 0`]) {
    writeFiles(root, { 'src/generated.ts': `export const value: number = ${expression};` });
    const { status, stdout, stderr } = await launch(root);
    t.regex(`${status} ${stdout}${stderr.slice(0, 500)}`, /^0 1\n|^1 .*LIMIT_EXCEEDED/s);
  }
});

test.serial('a value that tsc does not know is refused, not taken for the default', async (t) => {
  for (const [name, value] of Object.entries({ module: 'common-js', target: '2022', jsx: 'vue' })) {
    const root = project(t, { 'tsconfig.json': { compilerOptions: { [name]: value } }, 'src/main.ts': '' });
    const { status, stderr } = await launch(root);
    t.is(status, 1);
    t.true(stderr.includes(`tsconfig.json cannot be used: tsc knows no "${name}": "${value}"`), stderr);
  }
});

test.serial('an uncaught error of a CommonJS entry is shown with the line that threw it', async (t) => {
  const root = project(t, { ...COMMONJS, 'src/main.ts': "\nthrow new Error('no beans left');" });
  const { status, stderr } = await launch(root);
  t.is(status, 1);
  t.regex(stderr, /^.*main\.ts:2\nthrow new Error\('no beans left'\);/);
});
