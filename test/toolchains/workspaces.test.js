import { mkdirSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { checkout, command, node, project } from '../support/project.js';
import { askNewProcess, component } from '../support/sources.js';

const LIBRARY = {
  'package.json': {
    name: '@acme/lib',
    type: 'module',
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
  },
  'tsconfig.json': { include: ['src'], compilerOptions: { rootDir: 'src', outDir: 'dist' } },
  'src/index.ts': component('Part', "from = 'source';"),
};
const OUTPUT = {
  'dist/index.js': "export class Part { from = 'output'; }",
  'dist/index.d.ts': 'export declare class Part {}',
};

function workspace(t, library) {
  const root = project(t, {
    ...Object.fromEntries(Object.entries(library).map(([path, content]) => [`packages/lib/${path}`, content])),
    'src/user.ts': component('User', 'constructor(readonly part: Part) {}', "import type { Part } from '@acme/lib';"),
    'main.js': `import { createContext } from 'roastery'; import { Part } from '@acme/lib';
      const context = await createContext({ scan: ['src', '@acme/lib'] });
      console.log(context.getBean(Part) === context.getBean('user').part, new Part().from);`,
  });
  mkdirSync(join(root, 'node_modules/@acme'));
  symlinkSync('../../packages/lib', join(root, 'node_modules/@acme/lib'));
  return root;
}

test('a workspace package that exports its output has the classes that the application imports', async (t) => {
  const cwd = workspace(t, { ...LIBRARY, ...OUTPUT });
  for (const runner of [[], [join(checkout, 'node_modules/tsx/dist/cli.mjs')]]) {
    t.like(await node([...runner, 'main.js'], { cwd }), { stdout: 'true output\n' });
  }
});

test('`roastery run` takes its sources, and needs no build', async (t) => {
  t.like(await node([command, 'run', 'main.js'], { cwd: workspace(t, LIBRARY) }), { stdout: 'true source\n' });
});

test("the application's own stale output is not taken for its source", async (t) => {
  const root = project(t, { ...LIBRARY, ...OUTPUT });
  utimesSync(join(root, 'dist/index.js'), 1000, 1000);
  t.is(await askNewProcess(t, root, "context.getBean('part').from"), 'source');
});

test('an entry is not taken for the output of a source with the same name', async (t) => {
  const cwd = project(t, {
    'src/shop.ts': component('Shop'),
    'shop.js':
      "import { createContext } from 'roastery'; console.log((await createContext({ scan: ['src'] })).getBean('shop'));",
  });
  t.like(await node(['shop.js'], { cwd }), { stdout: 'Shop {}\n' });
});
