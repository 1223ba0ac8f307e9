import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { loadBlueprint } from 'roastery';
import { buildAndMove } from '../build/support.js';
import { startShop } from '../hosting/shop.js';
import { command, node, project, recordingLogger, writeFiles } from '../support/project.js';
import { source, summaries, warningsOf } from './support.js';

const FAULTY = {
  'src/a.ts': `import { Servce } from 'roastery'; @Servce() export class Lost {}`,
  'src/b.ts': source(`import { Cacheable } from 'roastery/caching';
    @Controller('/menu') export class Menu {}
    @Service() export class Prices { @Cacheable('prices') of() {} }
    @Aspect() @Component() export class Log { @Before('within(Nope) || within(Menu)') note() {} }`),
};
const WARNINGS = [
  "'roastery' exports no decorator named Servce.",
  "@Controller('/menu') names the bean, and puts no prefix before its routes.",
  "@Cacheable has no effect on 'prices', because nothing has @EnableCaching.",
  "A pointcut names 'Nope', but the application has no type or decorator of that name.",
];
const packages = ['lru-cache'];
const main = (more = '') => `import { createContext } from 'roastery';
  const context = await createContext({ scan: ['src'] }); ${more}`;
const logged = ({ stderr }) =>
  stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map(({ msg, location }) => ({ level: 'warn', message: msg, location }));

test('a warm start warns as a cold one does, at the lines as they are now', async (t) => {
  const cwd = project(t, { ...FAULTY, 'main.ts': main() }, { packages });
  for (const blankLines of [0, 0, 3]) {
    writeFiles(cwd, { 'src/b.ts': '\n'.repeat(blankLines) + FAULTY['src/b.ts'] });
    const lines = logged(await node([command, 'run', 'main.ts'], { cwd }));
    t.deepEqual(summaries({ lines }), WARNINGS);
    t.is(lines[1].location.line, 2 + blankLines);
  }
});

test('a build warns as the sources do', async (t) => {
  const { run } = await buildAndMove(t, { ...FAULTY, 'main.ts': main() }, { packages });
  t.deepEqual(summaries({ lines: logged(await run()) }), WARNINGS);
});

test('a build obeys basePackageClasses', async (t) => {
  const { run } = await buildAndMove(t, {
    'src/app.ts': source(`import { Oven } from '../kitchen/oven.js';
      @Configuration() @ComponentScan({ basePackageClasses: [Oven] }) export class App {}`),
    'kitchen/oven.ts': 'export class Oven {}',
    'kitchen/fridge.ts': source('@Component() export class Fridge {}'),
    'main.ts': main('console.log(context.getBeanDefinitionNames().join());'),
  });
  t.like(await run(), { stdout: 'app,fridge\n', stderr: '' });
});

test('a faultless build starts without the facts of any class', async (t) => {
  const { folder, run } = await buildAndMove(t, {
    'application.yaml': 'seats: 40',
    'src/app.ts': source(`const init = Symbol();
      export class Base { @PostConstruct() [init]() { console.log('ready'); } }
      @Service() export class Door extends Base { capacity!: Value<number, '\${seats}'>; }`),
    'main.ts': main("console.log(context.getBean<any>('door').capacity);"),
  });
  rmSync(join(folder, 'facts.txt'));
  t.like(await run(), { stdout: 'ready\n40\n', stderr: '' });
});

test('a blueprint warns once, however many contexts and variants it has', async (t) => {
  const root = project(
    t,
    { ...FAULTY, 'src/c.ts': source(`@Service() @Profile('a') @Primary(1) export class C {}`) },
    { packages },
  );
  const logger = recordingLogger();
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false, logger });
  for (const profiles of [undefined, ['a'], ['a'], ['b']])
    await (await blueprint.createContext({ profiles, overrides: { extra: 1 } })).close();
  t.deepEqual(
    summaries(logger).sort(),
    [
      ...WARNINGS,
      '@Primary takes no arguments, and is given 1.',
      "The override 'extra' replaces no bean, and no bean uses it.",
    ].sort(),
  );
});

test('a host warns once, and not for each thread or tenant', async (t) => {
  const { host, logs } = await startShop(t, { files: { 'src/a.ts': FAULTY['src/a.ts'] }, threads: 2 });
  for (const id of ['a', 'b', 'c']) await host.open(id);
  await host.close();
  t.deepEqual(summaries({ lines: logs }), WARNINGS.slice(0, 1));
});

const MAIL = `export interface Clock {} export interface Scale {}
  @Service() export class Mailer {}
  @Service() @Profile('prod') export class Pager {}
  @Service() export class Till { constructor(clock: Clock) {} }
  @Service() @Scope('prototype') export class Sale { constructor(scale: Scale) {} }`;

for (const lazy of [false, true]) {
  test(`an override is warned of only if it replaces nothing and nothing uses it (lazy: ${lazy})`, async (t) => {
    const logger = recordingLogger();
    const overrides = { mailer: {}, pager: {}, clock: {}, scale: {}, mailr: {}, printer: {} };
    await warningsOf(t, MAIL, { overrides, lazy, logger });
    t.deepEqual(summaries(logger), [
      "The override 'mailr' replaces no bean, and no bean uses it.",
      "The override 'printer' replaces no bean, and no bean uses it.",
    ]);
    t.regex(logger.lines.at(-2).message, /Did you mean 'mailer'/);
  });
}

test('where a bean could look an override up, only one that looks misspelt is warned of', async (t) => {
  const code = `import { ApplicationContext } from 'roastery';
    @Service() export class Mailer { constructor(context: ApplicationContext) { context.getBean('mailers'); } }`;
  const { warnings } = await warningsOf(t, code, { overrides: { printer: {}, mailers: [], mailr: {} } });
  t.deepEqual(warnings, ["The override 'mailr' replaces no bean, and no bean uses it."]);
});
