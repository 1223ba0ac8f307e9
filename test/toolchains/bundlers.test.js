// Bundles that other tools make, with roastery inside, run in a folder that has no node_modules.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { build, transform } from 'esbuild';
import webpack from 'webpack';
import { node, project, writeFiles } from '../support/project.js';
import { application } from './application.js';
import { installCopy } from './support.js';

const MAIN = `import { ApplicationContext, ContainerError, ContextRefreshedEvent, Service, token } from 'roastery';
  const Size = token<number>('size');
  @Service() class Beans { grams = 18; }
  class Grinder {
    constructor(readonly beans: Beans, readonly size: number) {}
    close() { console.log('closed'); }
  }
  async function main() {
    const context = new ApplicationContext({ properties: { size: 3 } })
      .registerBean(Beans)
      .registerBean(Size, { factory: async () => Number(context.environment.getProperty('size')) })
      .registerBean(Grinder, { deps: [Beans, Size], destroyMethod: 'close' });
    await context.refresh();
    const { beans, size } = context.getBean(Grinder);
    console.log(beans.grams, size, context.getBean(ApplicationContext) === context);
    try { context.getBean('none'); } catch (error) { console.log(error instanceof ContainerError && error.code); }
    await context.close();
    await new ApplicationContext({ scan: ['.'] }).refresh().catch(({ message }) => console.log(/roastery build/.test(message) || message));
  }
  main();`;

const PRINTED = '18 3 true\nNO_SUCH_BEAN\nclosed\ntrue\n';

async function withEsbuild(root, outfile, format, more = {}) {
  const options = { bundle: true, platform: 'node', target: 'node20', logLevel: 'silent', ...more };
  const { warnings } = await build({ ...options, absWorkingDir: root, entryPoints: ['main.ts'], format, outfile });
  return warnings.map(({ text }) => text);
}

async function withWebpack(root, outfile, format) {
  writeFiles(root, { 'main.js': (await transform(MAIN, { loader: 'ts', target: 'node20' })).code });
  const isModule = format === 'esm';
  const stats = await promisify(webpack)({
    mode: 'production',
    optimization: { minimize: false },
    target: 'node20',
    context: root,
    entry: './main.js',
    experiments: { outputModule: isModule },
    output: { path: join(outfile, '..'), filename: `main.${isModule ? 'mjs' : 'cjs'}`, module: isModule },
  });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  return [...errors, ...warnings].map(({ message }) => message);
}

for (const [name, bundle] of Object.entries({ esbuild: withEsbuild, webpack: withWebpack })) {
  for (const format of ['cjs', 'esm']) {
    test.serial(
      `registration in code works in ${name}'s ${format} bundle, and a scan says why it cannot`,
      async (t) => {
        const root = installCopy(project(t, { 'main.ts': MAIN }));
        const cwd = mkdtempSync(join(tmpdir(), 'roastery-bundle-'));
        t.teardown(() => rmSync(cwd, { recursive: true }));
        const outfile = join(cwd, format === 'esm' ? 'main.mjs' : 'main.cjs');
        t.deepEqual(await bundle(root, outfile, format), []);
        rmSync(join(root, 'node_modules'), { recursive: true });
        t.deepEqual(await node([outfile], { cwd }), { status: 0, stdout: PRINTED, stderr: '' });
      },
    );
  }
}

test.serial('a bundle that both requires and imports roastery holds it once', async (t) => {
  const cwd = project(t, {
    'main.ts': "import { token } from 'roastery'; console.log(token === require('roastery').token);",
  });
  for (const conditions of [undefined, ['custom']]) {
    await withEsbuild(cwd, 'main.cjs', 'cjs', { conditions });
    t.like(await node(['main.cjs'], { cwd }), { stdout: 'true\n' });
  }
});

test.serial('a scan of sources that the bundle holds too is refused', async (t) => {
  const cwd = project(t, application());
  await withEsbuild(cwd, 'out/app.mjs', 'esm', { external: ['roastery'] });
  const { status, stderr } = await node(['out/app.mjs'], { cwd });
  t.is(status, 1);
  t.regex(stderr, /ILLEGAL_STATE: Another tool has evaluated src\/greeter\.ts/);
});
