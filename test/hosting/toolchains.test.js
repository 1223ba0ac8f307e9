import test from 'ava';
import { node, project } from '../support/project.js';

const greeter = (word) => `
  import { Component } from 'roastery';
  @Component() export class Greeter { greet(): string { return '${word}'; } }`;

const MAIN = `
  import { createHost } from 'roastery/host';
  const host = await createHost({ scan: ['src'], threads: 1 });
  for (const dedicated of [false, 'process']) {
    const tenant = await host.open(String(dedicated), { dedicated });
    console.log(await tenant.bean('greeter').greet());
  }
  await host.close();`;

test.serial('a host runs under tsx', async (t) => {
  const cwd = project(t, { 'src/greeter.ts': greeter('hello'), 'main.ts': MAIN }, { packages: ['tsx'] });
  t.like(await node(['--import', 'tsx', 'main.ts'], { cwd }), { status: 0, stdout: 'hello\nhello\n', stderr: '' });
});

test.serial("the tenants of a compiled application run the compiler's output", async (t) => {
  const cwd = project(t, {
    'tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist' } },
    'src/greeter.ts': greeter('source'),
    'src/main.ts': MAIN,
    'dist/greeter.js': `export class Greeter { greet() { return 'compiled'; } }`,
    'dist/main.js': MAIN,
  });
  t.like(await node(['dist/main.js'], { cwd }), { status: 0, stdout: 'compiled\ncompiled\n', stderr: '' });
});
