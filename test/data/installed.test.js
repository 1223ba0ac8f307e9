// A linked checkout is read from its sources. Here the integrations are read as users get them: from .d.ts files.
import { cpSync, mkdirSync, readFileSync, symlinkSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { checkout, node, project, writeFiles } from '../support/project.js';

const FILES = {
  'src/app.ts': `import { Configuration, Service } from 'roastery';
    import { Cacheable, CacheManager, EnableCaching } from 'roastery/caching';
    import { type CrudRepository, Database, EnableRepositories } from 'roastery/data';
    @Configuration() @EnableCaching() @EnableRepositories() export class App {}
    export interface Lots extends CrudRepository<Lot, number> {}
    export interface Lot { id: number }
    @Service() export class Stock { constructor(lots: Lots, database: Database, caches: CacheManager) {} }
    @Service() export class Menu { calls = 0; @Cacheable('menu') read(): number { return ++this.calls; } }`,
  'main.js': `import { createContext } from 'roastery';
    try {
      const context = await createContext({ scan: ['src'], lazy: true });
      console.log(context.getBean('menu').read(), context.getBean('menu').read());
      await context.getBeanAsync('lots');
    } catch (error) {
      console.log(error.fault.fix);
    }`,
};

function install(t, peers) {
  const root = project(t, FILES);
  const target = join(root, 'node_modules/roastery');
  unlinkSync(target);
  for (const path of ['package.json', 'dist']) cpSync(join(checkout, path), join(target, path), { recursive: true });
  const { dependencies } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  for (const name of [...Object.keys(dependencies), ...peers]) {
    mkdirSync(dirname(join(root, 'node_modules', name)), { recursive: true });
    symlinkSync(join(checkout, 'node_modules', name), join(root, 'node_modules', name));
  }
  return root;
}

for (const [peers, stdout] of [
  [[], 'Run `npm install lru-cache`.\n'],
  [['lru-cache'], '1 1\nRun `npm install kysely`.\n'],
  [['lru-cache', 'kysely'], '1 1\nRun `npm install @electric-sql/pglite`.\n'],
]) {
  test(`with the peers [${peers}], the error gives the command that installs the next`, async (t) => {
    t.like(await node(['main.js'], { cwd: install(t, peers) }), { stdout });
  });
}

test('check knows the beans of the integrations, and opens no database', async (t) => {
  const { status, stdout } = await node(['node_modules/roastery/dist/cli.js', 'check', '--scan', 'src', '--json'], {
    cwd: install(t, ['lru-cache']),
  });
  t.is(status, 0, stdout);
  t.like(JSON.parse(stdout), { faults: [], undecided: [] });
});

test('check names each peer that is missing, and finds the faults of controllers without Fastify', async (t) => {
  const root = install(t, []);
  writeFiles(root, {
    'src/orders.ts': `import type { FastifyRequest } from 'fastify';
      import { Controller } from 'roastery'; import { GetMapping } from 'roastery/web';
      @Controller() export class Orders { @GetMapping('/:id') find(request: FastifyRequest, wanted: string) {} }`,
  });
  const check = async (...flags) => {
    const command = ['node_modules/roastery/dist/cli.js', 'check', '--scan', 'src', '--json', ...flags];
    const { faults, possibleFaults } = JSON.parse((await node(command, { cwd: root })).stdout);
    return [faults, possibleFaults].map((list) =>
      list.map(({ summary }) => /(?:package|parameter) '(.*?)'/.exec(summary)[1]),
    );
  };
  t.deepEqual(await check(), [
    ['lru-cache', 'wanted'],
    ['kysely', '@electric-sql/pglite'],
  ]);
  t.deepEqual((await check('--set', `datasource.url=postgres:///shop?host=${root}`))[1], ['kysely', 'pg']);
});
