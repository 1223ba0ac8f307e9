import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import test from 'ava';
import { node, project } from '../support/project.js';
import { application, EXPECTED } from './application.js';
import * as inCode from './classes-in-code.js';
import { installCopy, linkTypeScript5, tool } from './support.js';

const packages = ['@jest/globals', '@types/node', 'fastify', 'kysely', 'lru-cache'];
const WITH_MODULES = ['--experimental-vm-modules', '--no-warnings'];

const swc = (transform = {}) => [
  tool('@swc/jest'),
  { jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform } },
];
const babel = [
  tool('babel-jest'),
  {
    plugins: [
      tool('@babel/plugin-transform-typescript'),
      [tool('@babel/plugin-proposal-decorators'), { version: '2023-11' }],
      tool('@babel/plugin-transform-modules-commonjs'),
    ],
  },
];

function jestProject(t, files, { type = 'commonjs', transform = swc(), isLinked = false, ...config } = {}) {
  const jest = {
    transform: { '\\.ts$': transform },
    extensionsToTreatAsEsm: type === 'module' ? ['.ts'] : [],
    moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
    cacheDirectory: '<rootDir>/node_modules/.cache/jest',
    testTimeout: 100_000,
    ...config,
  };
  const root = linkTypeScript5(project(t, { ...files, 'package.json': { type, jest } }, { packages }), 'ts-jest');
  return isLinked ? root : installCopy(root);
}

async function expectPassing(t, cwd, count, { flags = [], args = [] } = {}) {
  const { status, stdout, stderr } = await node([...flags, tool('jest/bin/jest.js'), '-i', '--json', ...args], { cwd });
  t.is(status, 0, stderr);
  t.like(JSON.parse(stdout), { numPassedTests: count, openHandles: [] });
}

const HEAD = "import { expect, jest, test } from '@jest/globals';";

function suite(type) {
  const mock = "('./more/clock.js', () => ({ now: () => 2 }))";
  return {
    ...application({ type, lazy: true }),
    'lib/parts.ts': inCode.FILES['lib/parts.ts'],
    'in-code.ts': inCode.FILES['report.ts'],
    'more/clock.ts': 'export const now = () => 1;',
    'more/watch.ts': `import { Service } from 'roastery'; import { now } from './clock.js';
      @Service() export default class Watch {
        time = now();
        never() {
          return 0;
        }
      }`,
    'app.test.ts': `${HEAD} import { Autowired, ContextRefreshedEvent, createContext, EventListener, Service } from 'roastery';
      import { report } from './report.js'; import { report as reportInCode } from './in-code.js';
      ${type === 'module' ? `jest.unstable_mockModule${mock}` : `jest.mock${mock}`};
      test('reports', async () => expect(await report()).toBe('${EXPECTED}'));
      test('classes in code', async () => expect(await reportInCode()).toBe('${inCode.EXPECTED}'));
      test('classes of the test', async () => {
        @Service() class Cup {
          heard: unknown[] = [];
          @EventListener() on(event: ContextRefreshedEvent) { this.heard.push(event); }
        }
        class Till { @Autowired() cup!: Cup; }
        const context = await createContext({ classes: [Cup, Till] });
        expect(context.getBean(Till).cup.heard).toEqual([expect.any(ContextRefreshedEvent)]);
      });
      test('mocks', async () => {
        const context = await createContext({ scan: ['more'] });
        expect(context.getBean<{ time: number }>('watch').time).toBe(2);
      });`,
  };
}

const typeChecked = { tsconfig: { module: 'commonjs', moduleResolution: 'node10', experimentalDecorators: true } };
const TRANSFORMS = [
  ['ts-jest, which checks the types', 'commonjs', ['ts-jest', typeChecked]],
  ['ts-jest', 'module', ['ts-jest', { useESM: true, tsconfig: { module: 'esnext', isolatedModules: true } }]],
  ['@swc/jest', 'commonjs', swc({ decoratorVersion: '2022-03' })],
  ['@swc/jest', 'module', swc()],
  ['babel-jest', 'commonjs', babel],
];

for (const [name, type, transform] of TRANSFORMS) {
  test.serial(
    `jest shares its modules and mocks with the container, and covers the sources: ${type}, ${name}`,
    async (t) => {
      const root = jestProject(t, suite(type), { type, transform });
      const provider = name === '@swc/jest' ? 'v8' : 'babel';
      const args = ['--coverage', '--coverageReporters=json', `--coverageProvider=${provider}`];
      await expectPassing(t, root, 4, { flags: type === 'module' ? WITH_MODULES : [], args });

      const coverage = JSON.parse(readFileSync(join(root, 'coverage/coverage-final.json'), 'utf8'));
      const covered = Object.keys(coverage).map((file) => relative(root, file));
      for (const file of ['src/greeter.ts', 'src/words.ts', 'more/watch.ts']) t.true(covered.includes(file), file);
      const { s: counts, statementMap } = coverage[join(root, 'more/watch.ts')];
      const missed = Object.keys(counts).flatMap((id) => (counts[id] === 0 ? statementMap[id].start.line : []));
      t.true(missed.includes(5) && !missed.includes(3), `missed lines: ${missed}`);
    },
  );
}

const SHOP = {
  'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
  'application.yml': 'shop:\n  drinks: [mocha, latte]\n  hours: { from: 8 }',
  'beans.xml': '<beans><bean id="spare" class="./src/menu.ts#Spare"/></beans>',
  'src/menu.ts': `import { Configuration, Controller, EnableScheduling, Scheduled, Service, Value } from 'roastery';
    import { Cacheable, EnableCaching } from 'roastery/caching';
    import { GetMapping, type PathVariable } from 'roastery/web';
    export class Spare {}
    @Configuration() @EnableCaching() @EnableScheduling() export class App {}
    @Service() export class Menu {
      calls = 0;
      @Value('\${shop.hours.from}') opens!: number;
      @Cacheable('drinks') async find(id: number): Promise<number> { this.calls++; return id + 1; }
      @Scheduled({ cron: '0 0 0 1 1 *' }) renew(): void {}
    }
    @Controller() export class Counter {
      constructor(private readonly menu: Menu) {}
      @GetMapping('/:id') async find(id: PathVariable<number>) { return { id: await this.menu.find(id) }; }
    }`,
  'schema.sql': 'create table lot (id serial primary key, origin text, picked timestamptz)',
  'data/lots.ts': `import { Configuration } from 'roastery'; import { type CrudRepository, EnableRepositories } from 'roastery/data';
    @Configuration() @EnableRepositories() export class Data {}
    export interface Lot { id?: number; origin: string; picked: Date }
    export interface Lots extends CrudRepository<Lot, number> {}`,
  'shop.test.ts': `${HEAD} import Fastify from 'fastify';
    import { ContainerError, createContext } from 'roastery';
    import { createHost } from 'roastery/host';
    import { testApplication } from 'roastery/testing';
    import { controllers } from 'roastery/web';
    import { Menu, Spare } from './src/menu.js';
    test('serves and caches', async () => {
      const app = testApplication({ scan: ['src'], config: ['beans.xml'] });
      const context = await app.createContext();
      const server = Fastify().register(controllers, { context });
      const address = await server.listen({ host: '127.0.0.1', port: 0 });
      for (const _ of [1, 2]) expect(await (await fetch(address + '/4')).json()).toEqual({ id: 5 });
      await server.close();
      expect([context.getBean(Menu).calls, context.getBean(Menu).opens]).toEqual([1, 8]);
      expect(context.getBean('spare')).toBeInstanceOf(Spare);
      expect(() => context.getBean('none')).toThrow(ContainerError);
      await app.closeAll();
    });
    test('has repositories', async () => {
      const context = await createContext({ scan: ['data'] });
      const lot = { origin: 'Peru', picked: new Date(0) };
      await context.getBean<any>('lots').save({ ...lot });
      expect(await context.getBean<any>('lots').findAll()).toStrictEqual([{ id: 1, ...lot }]);
      await context.close();
    });
    test('hosts', async () => {
      const host = await createHost({ scan: ['src'], threads: 1 });
      expect(await (await host.open('acme')).bean<Menu>('menu').find(1)).toBe(2);
      await host.close();
    });`,
};

// PGlite itself needs `import()`, which jest has only with the flag.
for (const [type, isLinked, flags] of [
  ['commonjs', false, WITH_MODULES],
  ['commonjs', true, []],
  ['module', false, WITH_MODULES],
]) {
  test.serial(`the integrations work under jest: ${type}, ${isLinked ? 'linked' : 'installed'}`, async (t) => {
    const args = flags.length > 0 ? [] : ['--testNamePattern=serves|hosts'];
    await expectPassing(t, jestProject(t, SHOP, { type, isLinked }), flags.length > 0 ? 3 : 2, { flags, args });
  });
}

test.serial("the container follows jest's resets, automatic mocks, fake timers and mapped packages", async (t) => {
  const service = (name, body = '') =>
    `import { Service } from 'roastery'; @Service() export class ${name} { ${body} }`;
  const files = {
    'src/oven.ts': `import { ApplicationContext } from 'roastery';
      ${service('Oven', 'constructor(readonly context: ApplicationContext) {} heat() { return 200; }')}`,
    'src/broken.ts': `${service('Broken')} if (!process.env.MEND) throw new Error('loaded');`,
    'kit/package.json': { name: 'kit', main: 'dist/index.js' },
    'kit/tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist' } },
    'kit/src/index.ts': service('Kit'),
    'kit/dist/index.js': 'exports.Kit = class Kit {};',
    'node_modules/dual/package.json': { exports: { types: './a.d.ts', import: './a.mjs', require: './a.cjs' } },
    'node_modules/dual/a.d.ts': 'export declare class Dual {}',
    'node_modules/dual/a.mjs': 'export class Dual {}',
    'node_modules/dual/a.cjs': 'exports.Dual = class Dual {};',
    'reset.test.ts': `import { ApplicationContext, createContext } from 'roastery'; import { Kit } from 'kit';
      jest.useFakeTimers();
      const start = () => createContext({ scan: ['src', 'kit/src'], classes: ['dual#Dual'], lazy: true });
      test('reset', async () => {
        const before = (await start()).getBean('oven');
        jest.resetModules();
        const context = await start();
        const { Oven } = require('./src/oven');
        expect(before).not.toBeInstanceOf(Oven);
        expect(context.getBean(Oven).context).toBe(context);
        expect(require('roastery').ApplicationContext).toBe(ApplicationContext);
        expect(context.getBean('dual')).toBeInstanceOf(require('dual').Dual);
        expect(context.getBean('kit')).toBeInstanceOf(require('kit').Kit);
      });`,
    'auto.test.ts': `import { createContext } from 'roastery'; import { Oven } from './src/oven';
      jest.mock('./src/oven');
      jest.mock('node:fs');
      test('automock', async () => {
        jest.mocked(Oven.prototype.heat).mockReturnValue(1);
        expect((await createContext({ scan: ['src'], lazy: true })).getBean(Oven).heat()).toBe(1);
      });`,
    'wait.test.ts': "test('outlasts the others', () => new Promise((done) => setTimeout(done, 600)));",
  };
  const moduleNameMapper = { '^kit$': '<rootDir>/kit/src/index.ts' };
  await expectPassing(t, jestProject(t, files, { moduleNameMapper }), 3, { args: ['--detectOpenHandles'] });
});

test.serial('jest tests what tsc has compiled, with no transform', async (t) => {
  const files = application({ type: 'commonjs' });
  files['all.test.ts'] = `import { report } from './report.js';
    test('reports', async () => expect(await report()).toBe('${EXPECTED}'));`;
  files['tsconfig.json'].exclude = [];
  const root = jestProject(t, files, { roots: ['dist'], moduleNameMapper: {} });
  await node([tool('typescript/bin/tsc'), '--noCheck'], { cwd: root });
  await expectPassing(t, root, 1);
});
