// Writes dist/require, which a tool reaches whose `require` does not take ES modules, and dist/jest, the copy behind it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, posix, relative, sep } from 'node:path';
import { build } from 'esbuild';

/** The entry points that share the core. The others are integrations, or have no use under jest. */
const CORE = { index: './src/index.ts', host: './src/host/index.ts' };
const WITH_DEFAULT_EXPORT = new Set(['vitest']);

export async function buildForRequire(common, integrations) {
  const commonJs = {
    ...common,
    format: 'cjs',
    bundle: true,
    packages: 'external',
    outExtension: { '.js': '.cjs' },
    define: { 'import.meta.url': '__filename' },
  };
  await buildCore(commonJs);
  await buildIntegrations(commonJs, integrations);
  await build({ ...commonJs, entryPoints: { 'require/jest': 'src/require.ts' } });

  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const entry of Object.values(exports).filter(({ require }) => require !== undefined)) {
    const name = posix.relative('dist/require', entry.require.default).replace(/\.cjs$/, '');
    writeEntry(name, entry, name in CORE || integrations.includes(`src/${name}/index.ts`));
  }
}

/** One file, so that nothing of it is loaded again after `jest.resetModules()`. */
function buildCore(options) {
  const entries = Object.entries(CORE).map(([name, file]) => `exports.${name} = () => require('${file}');`);
  return build({
    ...options,
    stdin: { contents: entries.join('\n'), resolveDir: '.' },
    outdir: undefined,
    outfile: 'dist/jest/core.cjs',
    minifyWhitespace: true,
    lineLimit: 160,
  });
}

/** File by file, since the container loads their classes from the modules that the scanner has found. */
function buildIntegrations(options, entryPoints) {
  const keepApart = {
    name: 'keep-apart',
    setup(bundler) {
      bundler.onResolve({ filter: /^\.|^roastery$/ }, ({ kind, path, resolveDir }) => {
        if (kind === 'entry-point') return undefined;
        const toDist = posix.join(relative(resolveDir, '.').replaceAll(sep, '/'), '..');
        return {
          path: path === 'roastery' ? `${toDist}/require/index.cjs` : path.replace(/js$/, 'cjs'),
          external: true,
        };
      });
    },
  };
  // jest has no `import()` unless it is run with ES modules.
  const supported = { 'dynamic-import': false };
  return build({ ...options, entryPoints, outbase: '.', outdir: 'dist/jest', supported, plugins: [keepApart] });
}

/** Both files pass on what the ES module has, so each class and each type exists once. */
function writeEntry(name, { require, types, default: module }, hasCopy) {
  const folder = dirname(require.default);
  const quoted = (path) => `'${posix.relative(folder, path).replace(/^(?!\.)/, './')}'`;
  const copy = hasCopy ? `require(${quoted('dist/require/jest.cjs')}).entryForJest('${name}') ?? ` : '';
  const declarations = quoted(types.replace(/\.d\.ts$/, '.js'));
  const clauses = WITH_DEFAULT_EXPORT.has(name) ? ['*', '{ default }'] : ['*'];
  const excuse = '// @ts-ignore Under node16, TypeScript does not know that Node can require an ES module.';
  mkdirSync(folder, { recursive: true });
  const exported = `${copy}require(${quoted(module)})`;
  const withDefault = `const all = ${exported};\nexports.__esModule = true;\nexports.default = all.default;\nObject.assign(exports, all);\n`;
  writeFileSync(require.default, WITH_DEFAULT_EXPORT.has(name) ? withDefault : `module.exports = ${exported};\n`);
  writeFileSync(require.types, clauses.map((clause) => `${excuse}\nexport ${clause} from ${declarations};\n`).join(''));
}
