// Writes the JavaScript of dist/; `tsc` adds the declarations.
import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { globSync } from 'tinyglobby';

const common = { format: 'esm', platform: 'node', target: 'node20.19', outdir: 'dist', logLevel: 'warning' };

const ENTRY_NAMES = {
  'src/cli/main.ts': 'cli',
  'src/host/index.ts': 'host',
  'src/build/runtime/install.ts': 'built/install',
  'src/build/runtime/launcher.ts': 'built/launcher',
};
const coreEntries = globSync(['src/*.ts', 'workers/*.ts', ...Object.keys(ENTRY_NAMES)]).map((file) => ({
  in: file,
  out: ENTRY_NAMES[file] ?? (file.startsWith('workers/') ? file.replace(/\.ts$/, '') : basename(file, '.ts')),
}));

rmSync('dist', { recursive: true, force: true });

// The core is bundled, because loading its modules one by one would cost every application tens of milliseconds.
await build({
  ...common,
  entryPoints: coreEntries,
  bundle: true,
  splitting: true,
  packages: 'external',
  chunkNames: 'chunks/[name]-[hash]',
});

// Integrations are not: like any other library, each module lies beside its declarations, where the scanner finds it.
await build({ ...common, entryPoints: globSync('src/{testing,web,caching,data}/**/*.ts'), outbase: '.' });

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
