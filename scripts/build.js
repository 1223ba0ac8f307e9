// Writes the JavaScript of dist/; `tsc` adds the declarations.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { parseSync, Visitor } from 'oxc-parser';
import { globSync } from 'tinyglobby';
import { buildForRequire } from './build-for-require.js';

const common = { format: 'esm', platform: 'node', target: 'node20.19', outdir: 'dist', logLevel: 'warning' };

/** These share one copy of the core, and its state, within a thread. */
const CORE_ENTRIES = {
  index: 'src/index.ts',
  register: 'src/register.ts',
  vitest: 'src/vitest.ts',
  cli: 'src/cli/main.ts',
  host: 'src/host/index.ts',
  'workers/host': 'workers/host.ts',
  'workers/application': 'workers/application.ts',
};

/** These run where there is no context, and should not pay for one. */
const SEPARATE_ENTRIES = {
  'workers/parse': 'workers/parse.ts',
  'workers/import-hooks': 'workers/import-hooks.ts',
};

/** These may run an application that has no context, so they take only the part of the core that is the loader. */
const LOADER_ENTRIES = ['register', 'cli', 'workers/application'];

const MAIN = resolve(CORE_ENTRIES.index);

/**
 * esbuild makes a chunk for each set of entries that reach a module, which would cut the core into twenty, and Node
 * takes longer to link those than to read them. If every entry and every `import()` reaches all of it, it is one,
 * but for what the loader's entries take.
 */
const coreInOneChunk = {
  name: 'core-in-one-chunk',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const file = resolve(resolveDir, path).replace(/\.js$/, '.ts');
      return kind === 'dynamic-import' && file !== MAIN ? { path: relative('.', file), namespace: 'later' } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: 'later' }, ({ path }) => ({
      contents: `import ${JSON.stringify(MAIN)}; export * from ${JSON.stringify(resolve(path))};`,
      resolveDir: '.',
    }));
    const others = new Set(Object.values(CORE_ENTRIES).map((file) => resolve(file)));
    for (const name of ['index', ...LOADER_ENTRIES]) others.delete(resolve(CORE_ENTRIES[name]));
    bundler.onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) => {
      if (!others.has(path)) return undefined;
      return { contents: `${readFileSync(path, 'utf8')}\nimport ${JSON.stringify(MAIN)};`, loader: 'ts' };
    });
  },
};

rmSync('dist', { recursive: true, force: true });

// The core is bundled, because loading its modules one by one would cost every application tens of milliseconds.
// Names are kept, for stack traces.
const bundled = {
  ...common,
  bundle: true,
  splitting: true,
  packages: 'external',
  chunkNames: 'chunks/[name]-[hash]',
  minifyWhitespace: true,
  lineLimit: 160,
};
await build({ ...bundled, entryPoints: CORE_ENTRIES, plugins: [coreInOneChunk] });
await build({ ...bundled, entryPoints: SEPARATE_ENTRIES });

// esbuild drops such a comment with the white space.
for (const chunk of globSync('dist/chunks/*.js')) {
  const text = readFileSync(chunk, 'utf8');
  writeFileSync(chunk, text.replace(/(?<=\bimport\(\s*)(?=unbundled\b)/, '/* webpackIgnore: true */'));
}

// It is asked for where nothing can wait, also while ES modules are being linked, so it is CommonJS and shares no chunk.
// It lies among the chunks, whose names tell a cache that roastery has changed.
const { metafile } = await build({
  ...bundled,
  entryPoints: ['src/front-end.ts'],
  entryNames: bundled.chunkNames,
  metafile: true,
  format: 'cjs',
  splitting: false,
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': '__filename' },
});
const [frontEnd] = Object.keys(metafile.outputs);
writeFileSync('dist/front-end.cjs', `module.exports = require('./chunks/${basename(frontEnd)}');\n`);
writeFileSync('dist/front-end.d.cts', '// Nothing of it is public.\nexport {};\n');

const integrations = globSync('src/{testing,web,transactions,caching,data}/**/*.ts');

// `roastery build` copies these two into its output: one expression that is the core, and the start of main.js.
const forBuilds = { ...bundled, splitting: false, format: 'iife', charset: 'ascii' };
await build({
  ...forBuilds,
  entryPoints: { 'built/kernel': 'src/kernel.ts' },
  globalName: 'kernel',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '$url' },
  banner: {
    js: '(function ($url) {"use strict"; const require = (name) => process.getBuiltinModule(name) ?? kernel.requireInBuild(name);',
  },
  footer: { js: 'return kernel; })' },
});
writeFileSync('dist/built/kernel.js', withEagerModules(readFileSync('dist/built/kernel.js', 'utf8')));
await build({
  ...forBuilds,
  entryPoints: { 'built/launcher': 'src/build/runtime/launcher.ts' },
  globalName: 'launcher',
});

// Integrations are not: like any other library, each module lies beside its declarations, where the scanner finds it.
await build({ ...common, entryPoints: integrations, outbase: '.' });

await buildForRequire(common, integrations);

// The graph page runs in a browser; `roastery graph` puts these two files inside the HTML that it writes.
await build({
  ...common,
  entryPoints: ['pages/graph/main.ts', 'pages/graph/style.css'],
  outbase: '.',
  bundle: true,
  platform: 'browser',
  format: 'iife',
  target: 'es2023',
});

/** V8 compiles a function in parentheses at once, so a build's code cache holds the top level of each module. */
function withEagerModules(code) {
  const wrappers = [];
  const visitor = new Visitor({
    CallExpression: ({ callee, arguments: [object] }) => callee.name === '__esm' && wrappers.push(object.properties[0]),
  });
  visitor.visit(parseSync('kernel.js', code).program);
  const pieces = wrappers.map(
    ({ key, value }, index) =>
      `${code.slice(key.start, key.end)}:(function${code.slice(value.start, value.end)})${code.slice(value.end, wrappers[index + 1]?.start)}`,
  );
  return code.slice(0, wrappers[0].start) + pieces.join('');
}
