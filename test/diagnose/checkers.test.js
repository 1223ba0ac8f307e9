import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createContext } from 'roastery';
import { project } from '../support/project.js';
import { application, roasteryJson } from './support.js';

/** A library whose checker wants each `@Every` to name a number of seconds, and a queue to be set. */
function jobsLibrary(folder, check = '') {
  return {
    [`${folder}/package.json`]: { name: 'acme-jobs', type: 'module', exports: './index.js' },
    [`${folder}/index.js`]: 'export function Every() { return () => {}; }',
    [`${folder}/index.d.ts`]: `/** @checkedBy ./checker.js#JobChecker */
      export declare function Every(seconds: number): (...args: unknown[]) => void;`,
    [`${folder}/checker.d.ts`]: 'export declare class JobChecker { check(application: unknown): void }',
    [`${folder}/checker.js`]: `import { ContainerError, membersOf } from 'roastery';
      const fault = (summary, location) => new ContainerError({ code: 'INVALID_DEFINITION', summary, location });
      export class JobChecker {
        async check({ beans, environment, report, attempt }) {
          ${check}
          for (const { name, type } of beans)
            for (const member of membersOf(type))
              for (const { args, location } of member.annotations)
                if (attempt(() => args[0], name) <= 0) report(fault(member.name + ' never waits.', location), name);
          await attempt(async () => {
            if (!environment.containsProperty('jobs.queue')) throw fault('There is no queue for ' + beans.map((it) => it.name));
          });
        }
      }`,
  };
}

const JOBS = application(`import { Every } from 'acme-jobs';
  export class Base { @Every(-1) sweep() {} }
  @Service() export class Cleaner extends Base { @Every(5) dust() {} }
  @Service() export class Idle {}
  export class Mailer { @Every(0) send() {} }
  @Configuration() export class Setup { @Bean() mailer(): Mailer { return new Mailer(); } }`);

const summaries = (faults) => faults.map(({ summary, path }) => [...path, summary].join(': '));

test("an installed package's checker adds its faults, given the beans that use its decorator", async (t) => {
  const root = project(t, { ...JOBS, ...jobsLibrary('node_modules/acme-jobs') });
  const expected = ['cleaner: sweep never waits.', 'mailer: send never waits.', 'There is no queue for cleaner,mailer'];
  for (const cache of ['cold', 'warm']) {
    const { status, faults, undecided } = await roasteryJson(root, 'check');
    t.deepEqual([status, summaries(faults), undecided], [1, expected, []], cache);
  }
  const { faults } = await roasteryJson(root, 'check', '--set', 'jobs.queue=main');
  t.deepEqual(summaries(faults), expected.slice(0, 2));
});

test('a checker that is part of the application or its workspace is not run', async (t) => {
  const root = project(t, { ...JOBS, ...jobsLibrary('packages/jobs', 'process.exit(9);') });
  symlinkSync(join(root, 'packages/jobs'), join(root, 'node_modules/acme-jobs'));
  const { status, undecided } = await roasteryJson(root, 'check');
  t.is(status, 0);
  t.deepEqual(
    undecided.map(({ what }) => what),
    ['The checker JobChecker is not that of an installed package, and may find further faults.'],
  );
});

test('a checker that breaks is one fault, and hides no other', async (t) => {
  const root = project(t, {
    ...JOBS,
    ...jobsLibrary('node_modules/acme-jobs', "throw new Error('out of beans');"),
    'src/till.ts': "import { Service } from 'roastery'; @Service() export class Till { constructor(rate: Date) {} }",
  });
  const { faults } = await roasteryJson(root, 'check');
  t.like(faults, [{ summary: 'JobChecker.check threw: out of beans' }, { code: 'NO_SUCH_BEAN' }]);
});

test('a start runs no checker', async (t) => {
  const root = project(t, {
    ...jobsLibrary('node_modules/acme-jobs', "throw new Error('run');"),
    'src/app.ts': `import { Service } from 'roastery'; import { Every } from 'acme-jobs';
      @Service() export class Cleaner { @Every(0) dust() { return 'clean'; } }`,
  });
  const context = await createContext({ root, scan: ['src'], cache: false });
  t.teardown(() => context.close());
  t.is(context.getBean('cleaner').dust(), 'clean');
});

const WEB = `import { Controller } from 'roastery'; import { GetMapping, type PathVariable } from 'roastery/web';`;

test("a variable of the plugin's prefix is known once check is told of it", async (t) => {
  const root = project(
    t,
    application(
      `${WEB} @Controller() export class Orders { @GetMapping('/orders') all(shop: PathVariable<string>) {} }`,
    ),
  );
  t.like(await roasteryJson(root, 'check'), { status: 1, faults: [{ path: ['orders'] }] });
  t.like(await roasteryJson(root, 'check', '--set', 'check.web.prefix=/:shop'), { status: 0 });
});

test('a route of two controllers that have conditions is only a possible fault', async (t) => {
  const root = project(
    t,
    application(`${WEB} export class OnLinux implements Condition { matches() { return true; } }
      @Controller() @Conditional(OnLinux) export class One { @GetMapping('/a') find() {} }
      @Controller() export class Two { @GetMapping('/a') find() {} }`),
  );
  t.like(await roasteryJson(root, 'check'), {
    status: 0,
    possibleFaults: [{ summary: 'The route GET /a is declared twice.' }],
  });
});

const DATA = `import { EnableRepositories, Transactional } from 'roastery/data';
  @Configuration() @EnableRepositories() export class Setup {}`;

test('a transaction that could never begin is a fault, though only a call would show it', async (t) => {
  const root = project(
    t,
    application(`${DATA}
      @Service() export class Till {
        @Transactional() count(): number { return 1; }
        @Transactional({ propagation: 'nested' }) async sell() {}
        @Transactional({ propagation: 'requiresNew' }) async log() {}
      }
      @Service() @Transactional({ propagation: 'never' }) export class Bank { async pay() {} rate(): number { return 1; } }`),
  );
  const { faults } = await roasteryJson(root, 'check');
  t.deepEqual(
    faults.map(({ summary, location }) => `${location.line} ${summary}`),
    [
      "4 @Transactional is on 'count', which cannot wait for a commit.",
      "5 There is no propagation 'nested'.",
      "8 There is no propagation 'never'.",
    ],
  );
});

test('each missing script is a fault if it would be run, and no database is asked', async (t) => {
  const root = project(t, {
    ...application(DATA),
    'application.properties': `spring.sql.init.schema-locations=tables.sql, views.sql, optional:more.sql
      spring.sql.init.data-locations=rows.sql`,
    'tables.sql': 'this is not run',
  });
  const missing = ["There is no SQL script at 'views.sql'.", "There is no SQL script at 'rows.sql'."];
  const check = async (...flags) => summaries((await roasteryJson(root, 'check', ...flags)).faults);
  const server = ['--set', `datasource.url=postgres:///shop?host=${root}/no-server`];
  t.deepEqual(await check(), missing);
  t.deepEqual(await check(...server), []);
  t.deepEqual(await check(...server, '--set', 'datasource.initialize=always'), missing);
});

test('the key of a caching decorator on a class must fit each of its methods', async (t) => {
  const root = project(
    t,
    application(`import { Cacheable, EnableCaching } from 'roastery/caching';
      @Configuration() @EnableCaching() export class Setup {}
      @Service() @Cacheable('menu', { key: '#id' }) export class Menu { find(id: string) {} all() {} private tidy() {} }`),
  );
  const { faults } = await roasteryJson(root, 'check');
  t.deepEqual(summaries(faults), ["menu: The cache key uses '#id', which the method does not have."]);
});
