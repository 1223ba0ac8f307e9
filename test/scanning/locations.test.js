import { symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { failure, project, recordingLogger } from '../support/project.js';
import { beanNames, component } from '../support/sources.js';

const components = (paths) => Object.fromEntries(Object.entries(paths).map(([path, name]) => [path, component(name)]));

test('beans come by path, then by their place in the file', async (t) => {
  const root = project(t, {
    ...components({ 'src/z.ts': 'Last', 'src/b/deep.ts': 'Deep' }),
    'src/a.ts': `${component('Second')}@Component() export class First {}`,
  });
  t.deepEqual(await beanNames(root), ['second', 'first', 'deep', 'last']);
});

test('tests, declarations, build output and dependencies are skipped', async (t) => {
  const root = project(t, {
    ...components({ 'src/a.ts': 'Kept', 'src/build/b.ts': 'AlsoKept', 'src/a.js': 'InPlace', 'src/a.test.ts': 'Test' }),
    ...components({
      'src/__tests__/c.ts': 'Suite',
      'dist/d.js': 'Built',
      'output/e.js': 'Compiled',
      '.git/f.ts': 'Hidden',
    }),
    ...components({ 'src/g.d.ts': 'Declared', 'node_modules/lib/h.ts': 'Installed' }),
    'tsconfig.json': { compilerOptions: { outDir: 'output' } },
  });
  t.deepEqual(await beanNames(root, { scan: ['.'] }), ['kept', 'alsoKept']);
  t.deepEqual(await beanNames(root, { scan: ['**/*.ts'] }), ['kept', 'alsoKept']);
});

test('what is skipped is scanned once it is named', async (t) => {
  const root = project(t, components({ 'src/a.ts': 'Main', 'src/a.test.ts': 'Test', 'test/fakes/b.ts': 'Fake' }));
  t.deepEqual(await beanNames(root, { scan: ['src/a.test.ts', 'test'] }), ['test', 'fake']);
  t.deepEqual(await beanNames(root, { scan: ['**/*.test.ts'] }), ['test']);
  t.deepEqual(await beanNames(root, { scan: ['{src,test}/fakes'] }), ['fake']);
});

test('globs, exclusions, dotted names and Windows separators are locations', async (t) => {
  const root = project(
    t,
    components({ 'packages/a/src/a.ts': 'Ay', 'packages/b/src/b.ts': 'Bee', 'src/shop/web.ts': 'Web' }),
  );
  t.deepEqual(await beanNames(root, { scan: ['packages/*/src'] }), ['ay', 'bee']);
  t.deepEqual(await beanNames(root, { scan: ['packages\\*\\src', '!packages\\a'] }), ['bee']);
  t.deepEqual(await beanNames(root, { scan: ['shop.web'] }), ['web']);
});

test('a workspace package is found by name, linked as by npm or not as by pnpm', async (t) => {
  const root = project(t, {
    'pnpm-workspace.yaml': 'packages:\n  - libs/*\n',
    'libs/a/package.json': { name: '@acme/a', type: 'module' },
    'libs/b/package.json': { name: '@acme/b', type: 'module' },
    'elsewhere/package.json': { name: 'linked', type: 'module' },
    ...components({ 'libs/a/src/a.ts': 'Ay', 'libs/b/src/b.ts': 'Bee', 'elsewhere/c.ts': 'Cee' }),
  });
  symlinkSync(join(root, 'elsewhere'), join(root, 'node_modules/linked'));
  t.deepEqual(await beanNames(root, { scan: ['@acme/b', 'linked'] }), ['cee', 'bee']);
  t.deepEqual(await beanNames(root, { scan: ['@acme/*'] }), ['ay', 'bee']);
});

test('a file that is reached by a link and by its real path is one bean, and loops end', async (t) => {
  const root = project(t, components({ 'src/real/a.ts': 'Once', 'outside.ts': 'Outside' }));
  symlinkSync('real', join(root, 'src/alias'));
  symlinkSync('real/a.ts', join(root, 'src/b.ts'));
  symlinkSync('../..', join(root, 'src/real/up'));
  symlinkSync('itself.ts', join(root, 'src/itself.ts'));
  symlinkSync('gone.ts', join(root, 'src/broken.ts'));
  t.deepEqual(await beanNames(root, { scan: ['src', 'src/alias'] }), ['once']);
});

test('a location that matches nothing is an error that names it', async (t) => {
  const root = project(t, components({ 'src/a.ts': 'Ay' }));
  for (const location of ['scr', 'packages/*/src', '@acme/missing']) {
    const error = await failure(t, 'RESOURCE_NOT_FOUND', beanNames(root, { scan: [location] }));
    t.true(error.message.includes(`'${location}'`));
  }
});

test('a syntax error in a component has its file and line, cold and warm', async (t) => {
  const root = project(t, { 'src/a.ts': component('Broken', 'run( {') });
  for (const workers of [1, 0]) {
    const { location } = await failure(t, 'INVALID_DEFINITION', beanNames(root, { workers }));
    t.is(location.file, join(root, 'src/a.ts'));
    t.true(location.line >= 5);
  }
});

test('a syntax error in a file that can hold no component is only logged', async (t) => {
  const logger = recordingLogger();
  const root = project(t, { 'src/a.ts': component('Sound'), 'src/notes.ts': 'export const x = ;' });
  t.deepEqual(await beanNames(root, { logger }), ['sound']);
  t.like(
    logger.lines.find(({ level }) => level === 'warn'),
    { file: join(root, 'src/notes.ts'), line: 1 },
  );
});

test('a source of more than 64 MB is refused', async (t) => {
  const root = project(t, { 'src/huge.ts': '' });
  truncateSync(join(root, 'src/huge.ts'), 65 * 1024 * 1024);
  await failure(t, 'LIMIT_EXCEEDED', beanNames(root, { workers: 1 }));
});
