import test from 'ava';
import Fastify from 'fastify';
import { ApplicationContext } from 'roastery';
import { controllers } from 'roastery/web';
import { roasteryJson } from '../diagnose/support.js';
import { project, recordingLogger } from '../support/project.js';
import { reports, source, summaries, warningsOf } from './support.js';

const packages = ['kysely', 'lru-cache'];
const MENU = `import { Cacheable, EnableCaching } from 'roastery/caching';
  @Service() export class Menu { @Cacheable('prices') price() { return 1; } }`;
const beans = (content) => `<beans xmlns="http://www.springframework.org/schema/beans"
  xmlns:aop="http://www.springframework.org/schema/aop">${content}</beans>`;

test('each marker that nothing enables is reported once, on a class, a method or a superclass', async (t) => {
  const code = `import { CacheEvict, CachePut } from 'roastery/caching'; import { Transactional } from 'roastery/data';
    ${MENU}
    export class Base { @CachePut('a') put() {} @CacheEvict('a') drop() {} }
    @Service() @Transactional({ propagaton: 'required' }) export class Bank extends Base {}
    @Service() export class Vault { @Transactional() async open() {} }`;
  const expected = [
    "@Transactional has no option 'propagaton'.",
    "@Cacheable has no effect on 'menu', because nothing has @EnableCaching.",
    "@Transactional has no effect on 'bank', because nothing has @EnableRepositories.",
    "@CachePut has no effect on 'bank', because nothing has @EnableCaching.",
    "@CacheEvict has no effect on 'bank', because nothing has @EnableCaching.",
  ];
  const faults = await reports(t, code, expected, { packages });
  t.like(faults[1], { location: { line: 3 }, fix: 'Put @EnableCaching() on a configuration class of this context.' });
});

test('an enabler that a profile has switched off is off on purpose', async (t) => {
  const code = `${MENU} @EnableCaching() export class Caching {}
    @Configuration() @Profile('prod') @Import(Caching) export class Production {}`;
  await reports(t, code, [], { packages });
});

test('a marker of a bean that a profile has left out needs no enabler', async (t) => {
  await reports(t, MENU.replace('@Service()', "@Service() @Profile('prod')"), [], { packages });
});

for (const [way, content] of Object.entries({
  'a configuration class': '<bean class="./src/app.ts#Caching"/>',
  'one under another profile': '<beans profile="prod"><bean class="./src/app.ts#Caching"/></beans>',
  'advice of its own': `<bean id="log" class="./src/app.ts#Log"/><aop:config><aop:aspect ref="log">
    <aop:before pointcut="@annotation(roastery/caching#Cacheable)" method="note"/></aop:aspect></aop:config>`,
})) {
  test(`a bean file enables a marker with ${way}`, async (t) => {
    const files = {
      'src/app.ts': source(`${MENU} @EnableCaching() export class Caching {} export class Log { note() {} }`),
      'beans.xml': beans(content),
    };
    await reports(t, files, [], { packages, config: ['beans.xml'] });
  });
}

const RETRY = {
  'src/retry.ts': `import type { Decorator } from 'roastery';
    export class Retrier {}
    /** @imports ./retry.js#Retrier */ export function EnableRetry(): Decorator { return () => {}; }
    /** @enabledBy ./retry.js#EnableRetry */ export function Retried(): Decorator { return () => {}; }`,
  'src/app.ts': source(`import { Retried } from './retry.js'; @Service() export class Mailer { @Retried() send() {} }`),
};
const retryConfiguration = (decorator) =>
  source(`import { EnableRetry, Retrier } from '../src/retry.js'; @Configuration() ${decorator} export class Setup {}`);

test("the tag @enabledBy does the same for the application's own marker", async (t) => {
  await reports(t, RETRY, ["@Retried has no effect on 'mailer', because nothing has @EnableRetry."]);
  for (const decorator of ['@EnableRetry()', '@Import(Retrier)'])
    await reports(t, { ...RETRY, 'src/setup.ts': retryConfiguration(decorator) }, []);
});

test("a parent context's enabler counts for its children", async (t) => {
  const files = { ...RETRY, 'base/setup.ts': retryConfiguration('@EnableRetry()') };
  const { root, context: parent } = await warningsOf(t, files, { scan: ['base'] });
  t.deepEqual((await warningsOf(t, {}, { root, parent })).warnings, []);
});

test('a plain name in a pointcut is reported if the application has no such type', async (t) => {
  const files = {
    'src/till.ts': source(`import type { Readable } from 'node:stream';
      export function Timed() { return () => {}; }
      export interface Order {}
      @Service() export class Till { ring(_: Readable) {} }`).replace(' Order,', ''),
    'src/app.ts': source(`@Aspect() @Component() export class Log {
      @Before('within(Till) || @annotation(Timed) || execution(* *(Readable, Date, int)) || within(*Nothing)') a() {}
      @Before('execution(* Tlil.*(..))') b() {}
      @Before('@annotation(Audited) && @target(Service)') c() {}
    }`),
    'beans.xml': beans(
      `<aop:config><aop:aspect ref="log"><aop:before pointcut="target(Drawer)" method="a"/></aop:aspect></aop:config>`,
    ),
  };
  const expected = ['Drawer', 'Tlil', 'Audited'].map(
    (name) => `A pointcut names '${name}', but the application has no type or decorator of that name.`,
  );
  const faults = await reports(t, files, expected, { config: ['beans.xml'] });
  t.like(faults[1], { location: { line: 3 } });
  t.regex(faults[1].fix, /^Did you mean 'Till'/);
});

test('a pointcut may name a class that is registered in code', async (t) => {
  const root = project(t, {
    'src/app.ts': source(`@Aspect() @Component() export class Log { @Before('within(Till)') note() {} }`),
  });
  const logger = recordingLogger();
  const context = new ApplicationContext({ root, scan: ['src'], cache: false, logger }).registerBean(class Till {});
  await context.refresh();
  await context.close();
  t.deepEqual(summaries(logger), []);
});

test('a mapping on a bean that is no controller is reported', async (t) => {
  const code = `import { GetMapping } from 'roastery/web'; @Service() export class Menu { @GetMapping('/menu') list() {} }`;
  const { root, context } = await warningsOf(t, code, { packages: ['fastify'] });
  await Fastify().register(controllers, { context }).ready();
  const { status, faults } = await roasteryJson(root, 'check', '--scan', 'src');
  const expected = ["list() of 'menu' is not served, because its bean is no controller."];
  t.deepEqual([summaries(context.logger), status, faults.map(({ summary }) => summary)], [expected, 1, expected]);
});
