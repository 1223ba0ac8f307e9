import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { checkout, node, project, writeFiles } from '../support/project.js';
import { copyPackage, installCopy, tool } from './support.js';

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const ENTRIES = Object.keys(manifest.exports).filter((subpath) => manifest.exports[subpath].types !== undefined);

test.serial('are-the-types-wrong finds no fault in any entry point of the packed package', async (t) => {
  const cwd = join(project(t), 'package');
  copyPackage(cwd);
  writeFiles(cwd, { 'package.json': { ...manifest, scripts: {} } });
  const { stdout: tarball } = await promisify(execFile)('npm', ['pack', '--silent'], { cwd });
  const attw = [tool('@arethetypeswrong/cli/dist/index.js'), tarball.trim(), '--no-definitely-typed'];
  const { status, stdout, stderr } = await node([...attw, '--format=ascii'], { cwd });
  t.is(status, 0, stdout + stderr);
});

for (const [module, moduleResolution] of [
  ['commonjs', 'node10'],
  ['node16', 'node16'],
  ['esnext', 'bundler'],
]) {
  test.serial(`under ${moduleResolution}, CommonJS and ES modules have the same types`, async (t) => {
    const compilerOptions = { module, moduleResolution, target: 'es2022', strict: true, skipLibCheck: true, types: [] };
    const files = {
      'package.json': { type: 'commonjs' },
      'tsconfig.json': { compilerOptions },
      'all.ts': ENTRIES.map((subpath, at) => `export * as entry${at} from 'roastery${subpath.slice(1)}';`).join('\n'),
      'start.ts': `import { createContext } from 'roastery'; import { testApplication } from 'roastery/testing';
        export const parent = createContext();
        // @ts-expect-error the options are typed
        testApplication({ scan: 1 });`,
      'use.mts': `import type { ApplicationContext } from 'roastery'; import { parent } from './start.js';
        export const same: Promise<ApplicationContext> = parent;`,
    };
    const tsc = tool('typescript-5/node_modules/typescript/bin/tsc');
    t.like(await node([tsc, '--noEmit'], { cwd: installCopy(project(t, files)) }), { status: 0, stdout: '' });
  });
}
