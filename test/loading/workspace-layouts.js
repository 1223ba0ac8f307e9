// The ways in which a repository lays out a library, and in which an application imports it.

const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
const core = (files) => within('packages/core', files);
const manifest = (fields) => ({ name: '@shop/core', type: 'module', ...fields });
const tsconfig = (compilerOptions, rest = { include: ['src'] }) => ({ compilerOptions, ...rest });
const solution = (...paths) => ({ files: [], references: paths.map((path) => ({ path })) });

const DIST = { types: './dist/index.d.ts', default: './dist/index.js' };
const INJECTED = 'node_modules/.pnpm/@shop+core@file+packages+core/node_modules/@shop/core';

/**
 * The library's sources are index.ts and time/clock.ts in `sources`. `output` is what a build adds, and the application
 * in apps/api imports `Clock` by each of `imports`. `links` lead from the key to the value.
 */
export const DEFAULTS = {
  sources: 'packages/core/src',
  scan: 'packages/core',
  imports: ['@shop/core'],
  links: { 'node_modules/@shop/core': 'packages/core' },
};

export const LAYOUTS = {
  'an outDir in a referenced tsconfig': {
    files: core({
      'package.json': manifest({ exports: { '.': DIST } }),
      'tsconfig.json': solution('./tsconfig.lib.json', './tsconfig.spec.json'),
      'tsconfig.lib.json': tsconfig({ rootDir: 'src', outDir: 'dist' }),
      'tsconfig.spec.json': tsconfig({ outDir: 'out-tsc/spec' }, { include: ['**/*.spec.ts'] }),
    }),
    output: ['packages/core/dist/index.js', 'packages/core/dist/index.d.ts', 'packages/core/out-tsc/spec/a.js'],
  },
  'an outDir and a declarationDir in a tsconfig that nothing refers to': {
    files: core({
      'package.json': manifest({ main: 'compiled-js/index.js', types: 'declared/index.d.ts' }),
      'tsconfig.json': tsconfig({ noEmit: true }),
      'tsconfig.build.json': tsconfig({ outDir: 'compiled-js', declarationDir: 'declared' }, { extends: './tsconfig' }),
    }),
    imports: ['@shop/core', '@shop/core/compiled-js/time/clock.js', 'type @shop/core/declared/time/clock'],
    output: [
      'compiled-js/index.js',
      'compiled-js/time/clock.js',
      'declared/index.d.ts',
      'declared/time/clock.d.ts',
    ].map((path) => `packages/core/${path}`),
  },
  'CommonJS names with no extension, or of a folder': {
    files: core({
      'package.json': manifest({ type: 'commonjs', main: 'lib' }),
      'tsconfig.json': tsconfig({ module: 'commonjs', outDir: 'lib' }),
    }),
    imports: ['@shop/core', '@shop/core/lib', '@shop/core/lib/time/clock', '../../../packages/core'],
    output: ['packages/core/lib/index.js', 'packages/core/lib/time/clock.js'],
  },
  'an implied rootDir, with a namesake beside the sources': {
    files: core({
      'package.json': manifest({ main: 'dist/index.js' }),
      'tsconfig.json': tsconfig({ outDir: 'dist' }),
      'index.ts': 'export {};',
    }),
    output: ['packages/core/dist/index.js'],
  },
  'an implied rootDir above the sources': {
    files: core({
      'package.json': manifest({ main: 'dist/src/index.js' }),
      'tsconfig.json': tsconfig({ outDir: 'dist' }, { include: ['src', 'test'] }),
    }),
    output: ['packages/core/dist/src/index.js'],
  },
  'an implied rootDir above the package': {
    files: core({
      'package.json': manifest({ main: 'dist/packages/core/src/index.js' }),
      'tsconfig.json': tsconfig({ outDir: 'dist', paths: { '@shop/money': ['../../libs/money/src'] } }),
    }),
    output: ['packages/core/dist/packages/core/src/index.js'],
  },
  'three outputs, with patterns and a package.json of their own': {
    files: core({
      'package.json': manifest({
        exports: {
          '.': { types: './lib/types/index.d.ts', import: './lib/esm/index.js', require: './lib/cjs/index.js' },
          './*': './nowhere/*.js',
          './time/*': { types: './lib/types/time/*.d.ts', require: './lib/cjs/time/*.js' },
          './types': { types: './lib/types/index.d.ts' },
        },
      }),
      'tsconfig.json': tsconfig({ outDir: 'lib/esm' }),
      'tsconfig.cjs.json': tsconfig({ outDir: 'lib/cjs' }, { extends: './tsconfig.json' }),
    }),
    imports: ['@shop/core', 'type @shop/core/time/clock', 'type @shop/core/types', '../../../packages/core/lib/cjs'],
    output: ['esm/index.js', 'cjs/index.js', 'cjs/package.json', 'cjs/time/clock.js', 'types/index.d.ts'].map(
      (path) => `packages/core/lib/${path}`,
    ),
  },
  "a bundler's output, which no tsconfig names": {
    files: core({
      'package.json': manifest({
        exports: {
          '.': { import: { types: './lib/index.d.mts', default: './lib/index.mjs' }, require: './lib/index.cjs' },
          './clock': './lib/time/clock.esm.js',
        },
      }),
    }),
    imports: ['@shop/core', '@shop/core/clock'],
    output: ['index.mjs', 'index.cjs', 'index.d.mts', 'chunk-1.mjs'].map((path) => `packages/core/lib/${path}`),
  },
  'a bundle with a name of its own': {
    files: core({
      'package.json': manifest({
        source: 'src/index.ts',
        exports: {
          '.': './dist/shop.js',
          './clock': { '@shop/source': './src/time/clock.ts', default: './dist/c.js' },
        },
      }),
    }),
    imports: ['@shop/core', '@shop/core/clock'],
    output: ['packages/core/dist/shop.js', 'packages/core/dist/c.js'],
  },
  'a bundle that is named after its package': {
    files: core({
      'package.json': manifest({ main: 'dist/shop-core.cjs.js', types: 'dist/shop-core.d.ts' }),
      'clock/package.json': { main: '../dist/time/clock.js' },
    }),
    imports: ['@shop/core', '@shop/core/clock'],
    output: ['shop-core.cjs.js', 'shop-core.d.ts', 'time/clock.js'].map((path) => `packages/core/dist/${path}`),
  },
  'a declaration file that the build copies': {
    files: core({
      'package.json': manifest({ exports: { '.': DIST, './api': { types: './dist/api.d.ts' } } }),
      'src/api.d.ts': "export { Clock } from './time/clock.js';",
    }),
    imports: ['@shop/core', 'type @shop/core/api'],
    output: ['packages/core/dist/index.js', 'packages/core/dist/api.d.ts'],
  },
  'subpaths through typesVersions': {
    files: core({
      'package.json': manifest({ main: 'dist/index.js', typesVersions: { '*': { 'time/*': ['dist/time/*'] } } }),
    }),
    imports: ['@shop/core', 'type @shop/core/time/clock'],
    output: ['packages/core/dist/index.js', 'packages/core/dist/time/clock.d.ts'],
  },
  'output beside the sources': {
    files: core({ 'package.json': manifest({ exports: { types: './src/index.d.ts', default: './src/index.js' } }) }),
    output: ['packages/core/src/index.js', 'packages/core/src/index.d.ts', 'packages/core/src/time/clock.js'],
  },
  'Nx with a source condition': {
    files: {
      'tsconfig.base.json': tsconfig({ composite: true, module: 'nodenext', customConditions: ['shop'] }, {}),
      'tsconfig.json': solution('./packages/core', './apps/api'),
      'apps/api/tsconfig.json': { extends: '../../tsconfig.base.json' },
      ...core({
        'package.json': manifest({ exports: { '.': { shop: './src/index.ts', ...DIST } } }),
        'tsconfig.json': solution('./tsconfig.lib.json'),
        'tsconfig.lib.json': tsconfig({ rootDir: 'src', outDir: 'dist' }, { extends: '../../tsconfig.base.json' }),
      }),
    },
    output: ['packages/core/dist/index.js', 'packages/core/dist/index.d.ts'],
  },
  'Nx with paths, and output at the root': {
    files: {
      'nx.json': {},
      'tsconfig.base.json': tsconfig(
        { rootDir: '.', paths: { '@shop/core': ['./packages/core/src/index.ts'], '@built/*': ['./dist/packages/*'] } },
        {},
      ),
      'apps/api/tsconfig.json': { extends: '../../tsconfig.base.json', ...solution('./tsconfig.app.json') },
      'apps/api/tsconfig.app.json': { extends: './tsconfig.json', include: ['src'] },
      ...core({
        'package.json': manifest({ main: './src/index.js' }),
        'tsconfig.json': { extends: '../../tsconfig.base.json', ...solution('./tsconfig.lib.json') },
        'tsconfig.lib.json': tsconfig({ outDir: '../../dist/out-tsc' }, { extends: './tsconfig', include: ['src'] }),
      }),
    },
    links: {},
    imports: ['@shop/core', '@built/core/src', '../../../dist/out-tsc/packages/core/src/time/clock.js'],
    output: [
      'dist/packages/core/package.json',
      'dist/packages/core/src/index.js',
      'dist/out-tsc/packages/core/src/time/clock.js',
    ],
  },
  'a package whose output lies outside it': {
    files: core({
      'package.json': manifest({ main: '../../out-tsc/core/index.js' }),
      'tsconfig.json': tsconfig({ outDir: '../../out-tsc/core' }),
    }),
    output: ['out-tsc/core/index.js'],
  },
  "Turborepo's compiled package, with a shared tsconfig, under pnpm": {
    files: {
      'pnpm-workspace.yaml': 'packages:\n  - apps/*\n  - packages/*\n',
      'packages/config/package.json': { name: '@shop/config' },
      'packages/config/base.json': tsconfig({ outDir: '${configDir}/emitted' }, { include: ['${configDir}/src'] }),
      ...core({
        'package.json': manifest({ exports: { './*': { types: './src/*.ts', default: './emitted/*.js' } } }),
        'tsconfig.json': { extends: '@shop/config/base.json' },
      }),
    },
    links: {
      'apps/api/node_modules/@shop/core': 'packages/core',
      'packages/core/node_modules/@shop/config': 'packages/config',
    },
    scan: '@shop/core',
    imports: ['@shop/core/index', '@shop/core/time/clock'],
    output: ['packages/core/emitted/index.js', 'packages/core/emitted/time/clock.js'],
  },
  "Turborepo's just-in-time package, under Yarn": {
    files: {
      'package.json': { type: 'module', workspaces: { packages: ['apps/*', 'packages/*'] } },
      ...core({ 'package.json': manifest({ exports: { '.': './src/index.ts', './*': './src/time/*.ts' } }) }),
    },
    scan: '@shop/c*',
    imports: ['@shop/core', '@shop/core/clock'],
    output: [],
  },
  'an injected dependency of pnpm': {
    files: {
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
      ...core({ 'package.json': manifest({ exports: DIST }), 'tsconfig.json': tsconfig({ outDir: 'dist' }) }),
      [`${INJECTED}/package.json`]: manifest({ exports: DIST }),
    },
    links: { 'node_modules/@shop/core': INJECTED },
    scan: '@shop/core',
    output: [`${INJECTED}/dist/index.js`, `${INJECTED}/dist/index.d.ts`, 'packages/core/dist/index.js'],
  },
  'project references with no package.json': {
    files: {
      'apps/api/tsconfig.json': tsconfig(
        { paths: { 'core/*': ['../../built/core/*'] } },
        { references: [{ path: '../../packages/core' }] },
      ),
      'packages/core/tsconfig.json': tsconfig({ composite: true, rootDir: 'src', outDir: '../../built/core' }),
    },
    links: {},
    imports: ['core/time/clock', '../../../built/core/index.js', '../../../packages/core/src/index.js'],
    output: ['built/core/index.js', 'built/core/index.d.ts', 'built/core/time/clock.js', 'built/core/time/clock.d.ts'],
  },
};
