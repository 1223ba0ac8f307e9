// Which file declares a package's types, held against TypeScript's own resolution.
import { mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import test from 'ava';
import { createContext } from 'roastery';
import { checkout, project, start, writeFiles } from '../support/project.js';
import { parameterTypes } from './support.js';

const ts = createRequire(join(checkout, 'test/typescript-5/package.json'))('typescript');

const DECLARED = 'export declare class Client {}';

/** A package whose files all declare a `Client`. */
function installed(name, manifest, paths, above = 'node_modules') {
  const files = paths.map((path) => [`${above}/${name}/${path}`, path.endsWith('ts') ? DECLARED : '']);
  return { [`${above}/${name}/package.json`]: { name, version: '1.0.0', ...manifest }, ...Object.fromEntries(files) };
}

const lib = (manifest, ...paths) => installed('lib', manifest, ['index.js', ...paths]);
const NODE10 = { module: 'commonjs', moduleResolution: 'node10' };
const NODENEXT = { module: 'nodenext', moduleResolution: 'nodenext' };
const STORE = 'node_modules/.pnpm';

/** Each has its files and, by the specifier, the file that is meant below node_modules; null for none. */
const CASES = {
  '`types`, and `typings` before it': {
    files: lib({ types: 'a.d.ts', typings: 'b.d.ts' }, 'a.d.ts', 'b.d.ts'),
    meant: { lib: 'lib/b.d.ts', 'lib/a': 'lib/a.d.ts', 'lib/a.js': 'lib/a.d.ts' },
  },
  '`types` that names a folder, and a folder with a package.json': {
    files: {
      ...lib({ types: 'types' }, 'types/index.d.ts', 'types/part.d.ts'),
      'node_modules/lib/part/package.json': { types: '../types/part' },
    },
    meant: { lib: 'lib/types/index.d.ts', 'lib/part': 'lib/types/part.d.ts' },
  },
  'declarations beside `main`': {
    files: lib({ main: 'out/main.cjs' }, 'out/main.cjs', 'out/main.d.cts', 'index.d.ts'),
    meant: { lib: 'lib/out/main.d.cts' },
  },
  'nested conditions, patterns and closed subpaths': {
    files: lib(
      {
        types: 'old.d.ts',
        exports: {
          '.': { browser: { types: './old.d.ts' }, node: { import: { types: './a.d.mts', default: './index.js' } } },
          './parts/*': { types: './types/*.d.ts', default: './parts/*.js' },
          './parts/hidden': null,
          './beside': './b.mjs',
        },
      },
      'old.d.ts',
      'a.d.mts',
      'b.mjs',
      'b.d.mts',
      'types/c.d.ts',
      'types/hidden.d.ts',
    ),
    options: NODENEXT,
    meant: {
      lib: 'lib/a.d.mts',
      'lib/parts/c': 'lib/types/c.d.ts',
      'lib/beside': 'lib/b.d.mts',
      'lib/parts/hidden': null,
      'lib/old': null,
    },
  },
  'a `types` condition that comes last, or after one that leads nowhere': {
    files: lib(
      {
        exports: {
          '.': { import: './index.js', default: './index.js', types: './types/a.d.ts' },
          './b': { types: './gone.d.ts', default: './b.js' },
          './c': ['./gone.js', './b.js'],
        },
      },
      'types/a.d.ts',
      'b.js',
      'b.d.ts',
    ),
    meant: { lib: 'lib/types/a.d.ts', 'lib/b': 'lib/b.d.ts', 'lib/c': 'lib/b.d.ts' },
  },
  'conditions for versions of TypeScript': {
    files: lib(
      { exports: { 'types@>=6': './6.d.ts', 'types@>=5': './5.d.ts', types: './4.d.ts', default: './index.js' } },
      '4.d.ts',
      '5.d.ts',
      '6.d.ts',
    ),
    meant: { lib: 'lib/5.d.ts' },
  },
  'a custom condition': {
    files: lib({ exports: { edge: { types: './edge.d.ts' }, types: './a.d.ts' } }, 'edge.d.ts', 'a.d.ts'),
    options: { customConditions: ['edge'] },
    meant: { lib: 'lib/edge.d.ts' },
  },
  'a package that offers only `require`': {
    files: lib({ exports: { require: { types: './a.d.cts', default: './index.js' } } }, 'a.d.cts'),
    options: NODENEXT,
    importer: 'src/user.cts',
    meant: { lib: 'lib/a.d.cts' },
  },
  'ranges of typesVersions': {
    files: lib(
      {
        types: 'index.d.ts',
        typesVersions: { '>=6': { '*': ['6/*'] }, '<4.2': { '*': ['4/*'] }, '>=4.2 <6': { '*': ['5/*'] } },
      },
      ...['', '4/', '5/', '6/'].flatMap((folder) => [`${folder}index.d.ts`, `${folder}part.d.ts`]),
    ),
    meant: { lib: 'lib/5/index.d.ts', 'lib/part': 'lib/5/part.d.ts' },
  },
  'patterns of typesVersions': {
    files: lib(
      {
        typesVersions: { '*': { a: ['gone.d.ts', 'types/one.d.ts'], 'b/*': ['types/b/*/index.d.ts'], '*': ['all/*'] } },
      },
      'types/one.d.ts',
      'types/b/c/index.d.ts',
      'all/index.d.ts',
      'all/d.d.ts',
      'e.d.ts',
    ),
    meant: {
      lib: 'lib/all/index.d.ts',
      'lib/a': 'lib/types/one.d.ts',
      'lib/b/c': 'lib/types/b/c/index.d.ts',
      'lib/d': 'lib/all/d.d.ts',
    },
  },
  'the most exact pattern of typesVersions, wherever it stands': {
    files: lib(
      { typesVersions: { '*': { '*': ['all/*'], 'b/*': ['b-types/*'], a: ['one.d.ts'] } } },
      'all/a.d.ts',
      'one.d.ts',
      'all/b/c.d.ts',
      'b-types/c.d.ts',
    ),
    meant: { 'lib/a': 'lib/one.d.ts', 'lib/b/c': 'lib/b-types/c.d.ts' },
  },
  'typesVersions, which `exports` overrules': {
    files: lib(
      { exports: { '.': './index.js' }, typesVersions: { '*': { '*': ['old/*'] } } },
      'index.d.ts',
      'old/index.d.ts',
      'old/part.d.ts',
    ),
    meant: { lib: 'lib/index.d.ts', 'lib/part': null },
  },
  'node10, which looks past `exports`': {
    files: lib(
      { exports: { '.': './index.js' }, types: 'types/a.d.ts', typesVersions: { '*': { b: ['types/b.d.ts'] } } },
      'types/a.d.ts',
      'types/b.d.ts',
      'types/c.d.ts',
    ),
    options: NODE10,
    meant: { lib: 'lib/types/a.d.ts', 'lib/b': 'lib/types/b.d.ts', 'lib/types/c': 'lib/types/c.d.ts' },
  },
  '@types, with scopes and subpaths': {
    files: {
      ...lib({ exports: { '.': './index.js', './part': './index.js' } }),
      ...installed('@types/lib', {}, ['index.d.ts', 'part.d.ts']),
      ...installed('@acme/db', {}, ['index.js']),
      ...installed('@types/acme__db', { typesVersions: { '<6': { '*': ['5/*'] } } }, [
        'index.d.ts',
        '5/index.d.ts',
        '5/pool.d.ts',
      ]),
      ...installed('@types/alone', { exports: { '.': { import: './a.d.mts', require: './a.d.ts' } } }, ['a.d.mts']),
    },
    meant: {
      lib: '@types/lib/index.d.ts',
      'lib/part': '@types/lib/part.d.ts',
      '@acme/db': '@types/acme__db/5/index.d.ts',
      '@acme/db/pool': '@types/acme__db/5/pool.d.ts',
      alone: '@types/alone/a.d.mts',
    },
  },
  "a package's own types before those of @types": {
    files: {
      ...lib({ exports: { import: './index.js', types: './own.d.ts' } }, 'own.d.ts'),
      ...installed('@types/lib', {}, ['index.d.ts']),
    },
    meant: { lib: 'lib/own.d.ts' },
  },
  typeRoots: {
    files: { 'typings/lib/index.d.ts': DECLARED, 'typings/@acme/db/index.d.ts': DECLARED },
    options: { typeRoots: ['./typings'] },
    meant: { lib: '../typings/lib/index.d.ts', '@acme/db': '../typings/@acme/db/index.d.ts' },
  },
  "pnpm's store": {
    files: {
      ...installed('lib', {}, ['index.js'], `${STORE}/lib@1/node_modules`),
      ...installed('@types/lib', {}, ['index.d.ts'], `${STORE}/@types+lib@1/node_modules`),
      ...installed('unlinked', {}, ['index.d.ts'], `${STORE}/node_modules`),
    },
    links: { lib: 'lib@1/node_modules/lib', '@types/lib': '@types+lib@1/node_modules/@types/lib' },
    meant: { lib: '.pnpm/@types+lib@1/node_modules/@types/lib/index.d.ts', unlinked: null },
  },
};

function userOf(specifiers) {
  return `${specifiers.map((specifier, index) => `import type { Client as C${index} } from '${specifier}';`).join('\n')}
    export class User { constructor(${specifiers.map((_, index) => `c${index}: C${index}`)}) {} }`;
}

/** The files that declare the types of the parameters of `User`. */
async function declaringFiles(root, importer, options) {
  const context = await createContext({ root, scan: [], ...options });
  const types = Object.values(parameterTypes(context.types.find(`./${importer}#User`)));
  await context.close();
  return types.map((type) => type.declaration?.location.file);
}

for (const [name, { files, meant, options, links = {}, importer = 'src/user.ts' }] of Object.entries(CASES)) {
  test(`types come from the file that tsc takes: ${name}`, async (t) => {
    const specifiers = Object.keys(meant);
    const compilerOptions = { module: 'esnext', moduleResolution: 'bundler', ...options };
    const root = project(t, {
      ...files,
      'tsconfig.json': { compilerOptions },
      'node_modules/typescript/package.json': { name: 'typescript', version: ts.version },
      [importer]: userOf(specifiers),
    });
    for (const [path, target] of Object.entries(links)) {
      mkdirSync(dirname(join(root, 'node_modules', path)), { recursive: true });
      symlinkSync(join(root, STORE, target), join(root, 'node_modules', path));
    }
    const bySpecifier = (paths) =>
      Object.fromEntries(
        paths.map((path, index) => [
          specifiers[index],
          path?.endsWith('ts') ? relative(join(root, 'node_modules'), path) : null,
        ]),
      );

    const parsed = ts.convertCompilerOptionsFromJson(compilerOptions, root).options;
    const file = join(root, importer);
    const mode = ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, parsed);
    const byTsc = (specifier) =>
      ts.resolveModuleName(
        specifier,
        file,
        parsed,
        ts.sys,
        undefined,
        undefined,
        options === NODE10 ? undefined : mode,
      );
    t.deepEqual(bySpecifier(specifiers.map((name) => byTsc(name).resolvedModule?.resolvedFileName)), meant, 'tsc');
    t.deepEqual(bySpecifier(await declaringFiles(root, importer, { cache: false })), meant, 'roastery');
  });
}

test('CommonJS, an ES module and another package agree on the types of a package with several sets', async (t) => {
  const sets = (folder) => ({
    import: { types: `./${folder}/index.d.mts`, default: './index.mjs' },
    require: { types: `./${folder}/index.d.cts`, default: './index.cjs' },
  });
  const context = await start(t, {
    ...installed(
      'dual',
      { exports: { 'types@<6': sets('old'), ...sets('new') } },
      ['old', 'new'].flatMap((folder) => [`${folder}/index.d.mts`, `${folder}/index.d.cts`]),
    ),
    'node_modules/typescript/package.json': { name: 'typescript', version: '5.4.0' },
    'node_modules/wrapper/index.d.ts': "export { Client } from 'dual';",
    'tsconfig.json': { compilerOptions: { module: 'nodenext' } },
    'src/setup.cts': `import { Bean, Configuration } from 'roastery'; import type { Client } from 'dual';
      @Configuration() export class Setup { @Bean() client(): Client { return { id: 7 }; } }`,
    'src/user.mts': `import { Service } from 'roastery';
      import type { Client } from 'dual'; import type { Client as Wrapped } from 'wrapper';
      @Service() export class User { constructor(readonly direct: Client, readonly wrapped: Wrapped) {} }`,
  });
  t.deepEqual({ ...context.getBean('user') }, { direct: { id: 7 }, wrapped: { id: 7 } });
});

test('a warm start notices types that are installed above a package, and an update of TypeScript', async (t) => {
  const root = project(t, {
    ...installed('lib', { type: 'module' }, [], 'app/node_modules'),
    'app/node_modules/lib/index.js': 'export class Client {}',
    'app/user.ts': userOf(['lib']),
  });
  const declaredAfter = async (changes) => {
    writeFiles(root, changes);
    return relative(root, (await declaringFiles(root, 'app/user.ts'))[0]);
  };
  const types = installed('@types/lib', { typesVersions: { '<6': { '*': ['5/*'] } } }, ['index.d.ts', '5/index.d.ts']);
  t.is(await declaredAfter({}), 'app/node_modules/lib/index.js');
  t.is(await declaredAfter(types), 'node_modules/@types/lib/index.d.ts');
  t.is(
    await declaredAfter({ 'node_modules/typescript/package.json': { version: '5.9.0' } }),
    'node_modules/@types/lib/5/index.d.ts',
  );
});
