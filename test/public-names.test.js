import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { checkout, node, project } from './support/project.js';

// Programs that were written against a release keep working, so a name is never taken off these lists.
const PROMISED = JSON.parse(readFileSync(new URL('public-names.json', import.meta.url), 'utf8'));

for (const [entry, { values }] of Object.entries(PROMISED)) {
  test(`${entry} exports every value that it has promised, and no other`, async (t) => {
    t.deepEqual(Object.keys(await import(entry)).sort(), values);
  });
}

async function typeCheck(t, source) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2023',
    types: ['node'],
    skipLibCheck: true,
  };
  const root = project(t, { 'main.ts': source, 'tsconfig.json': { compilerOptions } }, { packages: ['@types/node'] });
  return node([join(checkout, 'node_modules/typescript/bin/tsc')], { cwd: root });
}

test('every promised type can be imported', async (t) => {
  const imports = Object.entries(PROMISED).map(([entry, { types }], index) => {
    return `import type { ${types.map((name) => `${name} as ${name}${index}`).join(', ')} } from '${entry}';`;
  });
  t.like(await typeCheck(t, imports.join('\n')), { status: 0, stdout: '' });
});

test('the compiler checks deps against the constructor', async (t) => {
  const source = `import { ApplicationContext, type BeanOptions, token } from 'roastery';
    class Kettle { boil() {} }
    class Bar { constructor(kettle: Kettle, size: number, note?: string) {} }
    const Size = token<number>('size');
    const context = new ApplicationContext();
    context.registerBean(Kettle).registerBean<Kettle>(Kettle, { lazy: true });
    context.registerBean(Bar, { deps: [Kettle, Size] }).registerBean(Bar, { deps: ['kettle', 'size', 'note'] });
    context.registerBean(Size, { deps: [Kettle], factory: async (kettle: Kettle) => 1 });
    declare const options: BeanOptions;
    context.registerBean(Bar, options);
    // @ts-expect-error the wrong order
    context.registerBean(Bar, { deps: [Size, Kettle] });
    // @ts-expect-error too few
    context.registerBean(Bar, { deps: [Kettle] });
    // @ts-expect-error the factory makes something else
    context.registerBean(Size, { factory: () => 'large' });
    const size: number = context.getBean(Size);`;
  t.like(await typeCheck(t, source), { status: 0, stdout: '' });
});

test('every error code has an entry in the docs', (t) => {
  const declaration = readFileSync(join(checkout, 'src/errors/container-error.ts'), 'utf8');
  const codes = [...declaration.matchAll(/^ {2}\| '([A-Z_]+)'/gm)].map(([, code]) => code);
  const documented = [...readFileSync(join(checkout, 'docs/errors.md'), 'utf8').matchAll(/^\| `([A-Z_]+)`/gm)].map(
    ([, code]) => code,
  );
  t.is(codes.length, 20);
  t.deepEqual(documented.sort(), codes.sort());
});

test('importing roastery, and a context built in code, load no library', async (t) => {
  const root = project(t, {
    'main.js': `import { createRequire } from 'node:module';
      import { ApplicationContext } from 'roastery';
      await new ApplicationContext().registerBean(class Cup {}).refresh();
      const addons = process.report.getReport().sharedObjects.filter((file) => file.endsWith('.node'));
      console.log(JSON.stringify([...Object.keys(createRequire(import.meta.url).cache), ...addons]));`,
  });
  t.like(await node(['main.js'], { cwd: root }), { status: 0, stdout: '[]\n' });
});
