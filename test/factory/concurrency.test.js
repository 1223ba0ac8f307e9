import test from 'ava';
import { FactoryBean, ref } from 'roastery';
import { assemble, emptyContext, gate, settle } from '../support/code.js';
import { failure, start } from '../support/project.js';

test('independent beans start together, and a dependant waits for them', async (t) => {
  const [database, cache] = [gate(), gate()];
  const started = [];
  const context = emptyContext();
  context.registerBean('app', { deps: ['database', 'cache'], factory: (...deps) => (started.push('app'), deps) });
  context.registerBean('database', { lazy: true, factory: () => (started.push('database'), database.promise) });
  context.registerBean('cache', { lazy: true, factory: () => (started.push('cache'), cache.promise) });
  context.registerBean('other', { factory: () => started.push('other') });
  const refreshed = context.refresh();
  await settle();
  t.deepEqual(started, ['database', 'cache', 'other']);
  cache.open('c');
  database.open('d');
  await refreshed;
  t.deepEqual(context.getBean('app'), ['d', 'c']);
});

test('getBean refuses an async singleton until it exists, and it is still made once', async (t) => {
  const pool = gate();
  let made = 0;
  const context = await assemble(t, (beans) => {
    beans.registerBean('pool', { lazy: true, factory: () => (made++, pool.promise) });
    beans.registerBean('user', { lazy: true, deps: ['pool'], factory: (value) => [value] });
  });
  t.regex((await failure(t, 'BEAN_IS_ASYNC', () => context.getBean('user'))).message, /needs 'pool'/);
  const asked = Promise.all([context.getBeanAsync('pool'), context.getBeanAsync('user'), context.getBeanAsync('pool')]);
  pool.open('ready');
  t.deepEqual(await asked, ['ready', ['ready'], 'ready']);
  t.deepEqual([context.getBean('user'), made], [['ready'], 1]);
});

test('a failure reaches all who waited, and the next request tries again', async (t) => {
  let tries = 0;
  const factory = async () => {
    if (++tries === 1) throw new Error('down');
    return 'up';
  };
  const context = await assemble(t, (beans) => beans.registerBean('pool', { lazy: true, factory }));
  const errors = await Promise.all([1, 2].map(() => failure(t, 'BEAN_CREATION_FAILED', context.getBeanAsync('pool'))));
  t.deepEqual(
    errors.map((error) => error.cause.message),
    ['down', 'down'],
  );
  t.is(await context.getBeanAsync('pool'), 'up');
});

test('a cycle of getBeanAsync calls in factories is an error, not a hang', async (t) => {
  const context = emptyContext();
  for (const [name, other] of [
    ['a', 'b'],
    ['b', 'c'],
    ['c', 'a'],
  ]) {
    context.registerBean(name, { factory: () => settle().then(() => context.getBeanAsync(other)) });
  }
  const error = await failure(t, 'CIRCULAR_DEPENDENCY', context.refresh());
  t.regex(error.message, /'a', 'b' and 'c'/);
});

test('a cycle of getBeanAsync calls in init methods ends in an early reference', async (t) => {
  const context = emptyContext();
  for (const [name, other] of [
    ['a', 'b'],
    ['b', 'a'],
  ]) {
    const bean = {
      async open() {
        await settle();
        this.other = await context.getBeanAsync(other);
      },
    };
    context.registerBean(name, { factory: () => bean, initMethod: 'open' });
  }
  await context.refresh();
  t.true(context.getBean('a').other.other === context.getBean('a'));
});

test('a caller outside a cycle waits until the whole cycle is finished', async (t) => {
  const slow = gate();
  class Part {
    other;
    ready = false;
    async open() {
      await slow.promise;
      this.ready = true;
    }
  }
  const context = await assemble(t, (beans) => {
    beans.registerBeanDefinition('a', {
      beanClass: Part,
      lazyInit: true,
      initMethod: 'open',
      properties: new Map([['other', ref('b')]]),
    });
    beans.registerBeanDefinition('b', { beanClass: Part, lazyInit: true, properties: new Map([['other', ref('a')]]) });
  });
  const first = context.getBeanAsync('a');
  await failure(t, 'BEAN_IS_ASYNC', () => context.getBean('b'));
  const seen = context.getBeanAsync('b').then((b) => b.other.ready);
  await settle();
  slow.open();
  t.true(await seen);
  await first;
});

test('a cycle that Spring resolves is resolved too if a wait has it entered at the constructor', async (t) => {
  class Part {
    other;
    constructor(given = undefined) {
      this.other = given;
    }
  }
  const context = await assemble(t, (beans) => {
    beans.registerBeanDefinition('first', {
      beanClass: Part,
      dependsOn: ['slow'],
      properties: new Map([['other', ref('plain')]]),
    });
    beans.registerBeanDefinition('built', { beanClass: Part, constructorArgs: [{ value: ref('plain') }] });
    beans.registerBeanDefinition('plain', { beanClass: Part, properties: new Map([['other', ref('built')]]) });
    beans.registerBean('slow', { factory: settle });
  });
  t.true(context.getBean('built').other.other === context.getBean('built'));
});

test('a bean with a then method is injected, never awaited', async (t) => {
  class Query {
    // oxlint-disable-next-line unicorn/no-thenable -- that is the point
    then() {
      t.fail('it was awaited');
    }
    async open() {}
  }
  const context = await assemble(t, (beans) => {
    beans.registerBean(Query, { initMethod: 'open' }).registerBean('made', { factory: () => new Query() });
    beans.registerBean('user', { deps: ['query', 'made'], factory: (...deps) => deps });
    beans.registerBean(Query, { name: 'late', lazy: true, initMethod: 'open' });
  });
  t.deepEqual(context.getBean('user'), [context.getBean('query'), context.getBean('made')]);
  t.regex((await failure(t, 'ILLEGAL_STATE', context.getBeanAsync('late'))).message, /`getBean`/);
  t.true(context.getBean('late') instanceof Query);
});

test('an async post-processor and an async FactoryBean are awaited, each once', async (t) => {
  let made = 0;
  const context = await assemble(t, (beans) => {
    beans.addBeanPostProcessor({
      postProcessAfterInitialization: async (bean) => (typeof bean === 'number' ? bean * 10 : undefined),
    });
    beans.registerBean('count', { provides: [FactoryBean], factory: () => ({ getObject: async () => ++made }) });
  });
  t.deepEqual(await Promise.all([context.getBeanAsync('count'), context.getBeanAsync('count')]), [10, 10]);
});

test('concurrent first creations of a prototype share one choice of constructor', async (t) => {
  const context = await start(t, {
    'src/app.ts': `import { Bean, Component, Configuration, Lazy, Scope } from 'roastery';
      export class Milk {}
      export class Water {}
      @Component() @Scope('prototype') export class Probe { static made = 0; constructor() { Probe.made++; } }
      @Configuration() export class Config { @Bean() @Lazy() async water(): Promise<Water> { return new Water(); } }
      @Component() @Scope('prototype') export class Cup {
        /** @autowired optional */ constructor(probe: Probe, milk: Milk);
        /** @autowired optional */ constructor(water: Water);
        constructor(readonly content: unknown) {}
      }`,
  });
  const cups = await Promise.all([1, 2, 3].map(() => context.getBeanAsync('cup')));
  t.is(new Set(cups).size, 3);
  t.true(cups.every((cup) => cup.content === context.getBean('water')));
  // The overload that cannot be satisfied was tried by the first creation alone.
  t.is(context.getBean('probe').constructor.made, 2);
});

test.serial('a bean that is still starting after 10 s is logged with what waits for it', async (t) => {
  const timers = [];
  const { setTimeout: original } = globalThis;
  globalThis.setTimeout = (callback, delay) =>
    delay === 10_000 ? void timers.push(callback) : original(callback, delay);
  t.teardown(() => (globalThis.setTimeout = original));
  const pool = gate();
  const context = emptyContext()
    .registerBean('user', { deps: ['pool'], factory: () => 1 })
    .registerBean('pool', { factory: () => pool.promise });
  const refreshed = context.refresh();
  await settle();
  timers.forEach((fire) => fire());
  t.like(context.logger.lines, [{ level: 'warn', bean: 'pool', waitedForBy: ['user'] }]);
  pool.open();
  await refreshed;
});
