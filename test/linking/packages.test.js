import { execFileSync } from 'node:child_process';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { buildSync } from 'esbuild';
import { ancestorsOf, createContext } from 'roastery';
import { checkout, project, start, writeFiles } from '../support/project.js';
import { parameterTypes, typesOf } from './support.js';

test('the types of installed packages have one identity, however they are named', async (t) => {
  const types = await typesOf(
    t,
    {
      'a.ts': `import pino, { type Logger } from 'pino'; import pg, { Pool } from 'pg'; import type { Kysely } from 'kysely';
        import type { FastifyInstance } from 'fastify'; import { EventEmitter } from 'events';
        export class A { constructor(a: Logger, b: pino.Logger, c: Pool, d: pg.Pool, e: Kysely<{}>, f: FastifyInstance, g: EventEmitter) {} }`,
    },
    { packages: ['pino', 'pg', '@types/pg', 'kysely', 'fastify'] },
  );
  const [a, b, c, d, e, f, g] = Object.values(parameterTypes(types.find('./a.ts#A'))).map((type) => type.declaration);
  t.deepEqual(
    [a, c, e, f].map(({ name }) => name),
    ['Logger', 'Pool', 'Kysely', 'FastifyInstance'],
  );
  t.true(a === b && c === d);
  t.true(ancestorsOf(a).some(({ declaration }) => declaration.name === 'BaseLogger'));
  t.true(ancestorsOf(c).some(({ declaration }) => declaration === g));
  t.is(types.loadClass(c), (await import('pg')).default.Pool);
});

test('a package that is declared with `declare module` and `export =` is injected by type', async (t) => {
  const context = await start(t, {
    'node_modules/old/package.json': { name: 'old', main: 'main.js', types: 'types.d.ts' },
    'node_modules/old/main.js': 'module.exports = function Client() {};',
    'node_modules/old/types.d.ts': `declare module 'old' {
      class Client implements Client.Api {} namespace Client { interface Api {} } export = Client; }`,
    'src/a.ts': `import { Bean, Configuration } from 'roastery'; import Client from 'old';
      @Configuration() export class A {
        @Bean() client(): Client { return new Client(); }
        @Bean() user(api: Client.Api): object { return { api }; }
      }`,
  });
  t.is(context.getBean('user').api, context.getBean('client'));
});

const library = {
  'src/names.ts': `export const NAMES = { mailer: 'smtp' }; export interface Mailer {} export class Base {}`,
  'src/index.ts': `import { Autowired, Bean, Configuration, Service, Value } from 'roastery';
    import { Base, NAMES, type Mailer } from './names.js';
    export type { Mailer };
    enum Beans { Outbox = 'out' }
    export class Queue {}
    @Service(NAMES.mailer) export class Smtp extends Base implements Mailer { @Value('\${port:25}') port!: number; }
    @Service(Beans.Outbox) export class Outbox { @Autowired() queue!: Queue; constructor(readonly mailer: Mailer) {} }
    @Configuration() export class Setup { @Bean() static queue(): Queue { return new Queue(); } }`,
};

const tsc = (cwd, ...flags) =>
  execFileSync(
    join(checkout, 'node_modules/.bin/tsc'),
    ['--noCheck', '--declaration', '--outDir', 'dist', '--rootDir', 'src', '--ignoreConfig', ...flags, 'src/index.ts'],
    { cwd },
  );

function esbuild(cwd, experimentalDecorators) {
  tsc(cwd, '--emitDeclarationOnly');
  const tsconfigRaw = { compilerOptions: { experimentalDecorators } };
  const options = { bundle: true, packages: 'external', format: 'esm', target: 'es2022', tsconfigRaw };
  buildSync({ ...options, absWorkingDir: cwd, entryPoints: ['src/index.ts'], outdir: 'dist' });
}

const COMPILERS = {
  'tsc, standard decorators': ['module', (cwd) => tsc(cwd, '--target', 'es2022', '--module', 'nodenext')],
  'tsc, standard decorators, an old target': [
    'commonjs',
    (cwd) => tsc(cwd, '--target', 'es2020', '--module', 'commonjs'),
  ],
  'tsc, legacy decorators': [
    'commonjs',
    (cwd) => tsc(cwd, '--target', 'es2020', '--module', 'commonjs', '--experimentalDecorators'),
  ],
  'esbuild, standard decorators': ['module', (cwd) => esbuild(cwd, false)],
  'esbuild, legacy decorators': ['module', (cwd) => esbuild(cwd, true)],
};

for (const [name, [type, compile]] of Object.entries(COMPILERS)) {
  test(`a published package gives its components: ${name}`, async (t) => {
    const root = project(t, {
      'src/user.ts': `import { Service } from 'roastery'; import type { Mailer, Outbox } from 'mail';
        @Service() export class User { constructor(readonly mailer: Mailer, readonly outbox: Outbox) {} }`,
    });
    const folder = join(root, 'mail');
    writeFiles(folder, { ...library, 'package.json': { name: 'mail', type, main: 'dist/index.js' } });
    compile(folder);
    rmSync(join(folder, 'src'), { recursive: true });
    renameSync(folder, join(root, 'node_modules/mail'));

    const context = await createContext({ root, scan: ['src', 'mail'], cache: false });
    t.teardown(() => context.close());
    const { mailer, outbox } = context.getBean('user');
    t.is(mailer, context.getBean('smtp'));
    t.is(mailer.port, 25);
    t.is(outbox, context.getBean('out'));
    t.true(outbox.mailer === mailer && outbox.queue === context.getBean('queue'));
  });
}
