import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import {
  ApplicationListener,
  ContextClosedEvent,
  ContextRefreshedEvent,
  FactoryBean,
  Lifecycle,
  loadBlueprint,
} from 'roastery';
import { project, start } from '../support/project.js';
import { IMPORTS, isFreed, quietContext } from './support.js';

test('a getBeanAsync that a factory begins and does not await still settles', async (t) => {
  const context = quietContext();
  context.registerBean('user', { factory: () => ({ pool: context.getBeanAsync('pool') }) });
  context.registerBean('pool', { factory: () => sleep(1, 'open') });
  await context.refresh();
  t.is(await context.getBean('user').pool, 'open');
});

test('an event from a factory reaches a listener that is still starting', async (t) => {
  const heard = [];
  const event = {};
  const context = quietContext();
  context.registerBean('sender', { factory: () => ({ sent: context.publishEvent(event) }) });
  context.registerBean('listener', {
    provides: [ApplicationListener],
    factory: () => sleep(1, { onApplicationEvent: (it) => void heard.push(it) }),
  });
  await context.refresh();
  t.true(heard.includes(event));
});

for (const type of [ContextRefreshedEvent, ContextClosedEvent]) {
  test(`a listener of ${type.name} and a destroy method may await close`, async (t) => {
    let destroyed = 0;
    const context = quietContext();
    const closeLater = () => sleep(1).then(() => context.close());
    context.addApplicationListener({ onApplicationEvent: (event) => event instanceof type && closeLater() });
    context.registerBean('pool', { factory: () => ({ end: () => ++destroyed && closeLater() }), destroyMethod: 'end' });
    await context.refresh();
    await context.close();
    t.is(destroyed, 1);
  });
}

test('start, stop and close wait for each other', async (t) => {
  const calls = [];
  const server = {
    start: () => sleep(1).then(() => calls.push('start')),
    stop: () => calls.push('stop'),
    isRunning: () => calls.at(-1) === 'start',
  };
  const context = quietContext().registerBean('server', { factory: () => server, provides: [Lifecycle] });
  await context.refresh();
  await Promise.all([context.start(), context.start(), context.close()]);
  t.deepEqual(calls, ['start', 'stop']);
});

test('a missing bean names the @Bean methods that declare no type', async (t) => {
  const source = `${IMPORTS} export class Pool {}
    @Component() export class User { constructor(pool: Pool) {} }
    @Configuration() export class Beans { @Bean() main() { return new Pool(); } }`;
  await t.throwsAsync(start(t, { 'src/app.ts': source }), { message: /main .* no declared return type/ });
});

test('a singleton whose definition is replaced while it starts is not kept', async (t) => {
  const context = quietContext({ lazy: true }).registerBean('pool', { factory: () => sleep(1, 'old') });
  await context.refresh();
  const starting = context.getBeanAsync('pool');
  context.registerBean('pool', { factory: () => 'new' });
  await starting;
  t.is(context.getBean('pool'), 'new');
});

test('a proxy is not asked for a dispose method that it does not have', async (t) => {
  const asked = [];
  const client = new Proxy({}, { get: (_, key) => void asked.push(key) });
  const context = quietContext().registerBean('client', { factory: () => client });
  await context.refresh();
  await context.close();
  t.deepEqual(asked, []);
});

test("a child that is built in code depends on its parent's scanned class", async (t) => {
  const parent = await start(t, { 'src/app.ts': `${IMPORTS} @Component() export class Pool {}` });
  const pool = parent.getBean('pool');
  const child = quietContext({ parent }).registerBean('user', { deps: [pool.constructor], factory: (it) => [it] });
  await child.refresh();
  t.is(child.getBean('user')[0], pool);
});

test('a bean that was looked up is closed after its user, and a stand-in shows its fields', async (t) => {
  const context = await start(t, {
    'src/app.ts': `${IMPORTS} const closed: string[] = [];
      @Component() export class User {
        closed = closed;
        @Autowired() standIn!: Lazy<Settings>;
        @Lookup() pool(): Pool { return null!; }
        @PreDestroy() end() { closed.push('user'); }
      }
      @Component() export class Settings { size = 5; }
      @Component() export class Pool { @PreDestroy() end() { closed.push('pool'); } }`,
  });
  const user = context.getBean('user');
  t.is(JSON.stringify(user.standIn), '{"size":5}');
  user.pool();
  await context.close();
  t.deepEqual(user.closed, ['user', 'pool']);
});

for (const [what, options] of Object.entries({
  "a FactoryBean's product": { factory: () => ({ getObject: () => ({}) }), provides: [FactoryBean] },
  'a bean with a timer': { factory: () => ({ timer: setInterval(() => {}, 1e6).unref() }) },
})) {
  test.serial(`a parent does not keep the child that first asked for ${what}`, async (t) => {
    const parent = quietContext({ lazy: true }).registerBean('pool', options);
    await parent.refresh();
    const useChild = async () => {
      const child = quietContext({ parent }).registerBean('user', {
        deps: ['pool'],
        scope: 'request',
        factory: () => ({}),
      });
      await child.refresh();
      await child.runInScope('request', () => child.getBean('user'));
      await child.close();
      return new WeakRef(child);
    };
    t.true(await isFreed(await useChild()));
    await parent.close();
  });
}

test.serial("a blueprint does not keep the class of a closed context's override", async (t) => {
  const root = project(t, { 'src/app.ts': `${IMPORTS} @Component() export class Pool {}` });
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false });
  const useContext = async () => {
    class Fake {}
    await (await blueprint.createContext({ overrides: { pool: new Fake() } })).close();
    return new WeakRef(Fake);
  };
  t.true(await isFreed(await useContext()));
  t.deepEqual(blueprint.getBeanDefinitionNames(), ['pool']);
});
