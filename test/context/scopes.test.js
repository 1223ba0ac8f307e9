import test from 'ava';
import { assemble, settle } from '../support/code.js';
import { failure, node, project, start } from '../support/project.js';

const SHOP = {
  'src/app.ts': `import { Component, PreDestroy, Scope } from 'roastery';
    @Component() @Scope('request', { proxy: true }) export class Basket {
      #items: string[] = [];
      constructor(private closed: string[]) {}
      get size() { return this.#items.length; }
      add(item: string) { this.#items.push(item); }
      @PreDestroy() async close() { this.closed.push(this.#items.join()); }
    }
    @Component() export class Till { constructor(readonly basket: Basket) {} }`,
};

test('a singleton uses the bean of whichever request is running', async (t) => {
  const closed = [];
  const context = await start(t, SHOP, { overrides: { closed } });
  const { basket } = context.getBean('till');
  const shop = (...items) =>
    context.runInScope('request', async () => {
      for (const item of items) {
        basket.add(item);
        await settle();
      }
      return basket.size;
    });
  t.deepEqual(await Promise.all([shop('tea', 'cake'), shop('mocha')]), [2, 1]);
  t.deepEqual(closed, ['mocha', 'tea,cake']);
  await failure(t, 'SCOPE_NOT_ACTIVE', () => basket.size);
});

test("a request's beans are destroyed also when its work throws, and are gone for work that it left behind", async (t) => {
  const closed = [];
  const context = await start(t, SHOP, { overrides: { closed } });
  const { basket } = context.getBean('till');
  let leftBehind;
  const work = () => {
    basket.add('tea');
    leftBehind = failure(
      t,
      'SCOPE_NOT_ACTIVE',
      settle().then(() => basket.size),
    );
    throw new Error('spilt');
  };
  await t.throwsAsync(context.runInScope('request', work), { message: 'spilt' });
  await leftBehind;
  t.deepEqual(closed, ['tea']);
});

test('an async request bean is made once a request, after waiting for a singleton that another request began', async (t) => {
  let made = 0;
  const context = await assemble(t, (beans) => {
    beans.registerBean('pool', { lazy: true, factory: settle });
    beans.registerBean('id', { scope: 'request', factory: () => ++made });
    beans.registerBean('session', {
      scope: 'request',
      deps: ['pool'],
      factory: async () => ({ id: context.getBean('id') }),
    });
  });
  const request = () =>
    context.runInScope('request', () =>
      Promise.all([context.getBeanAsync('session'), context.getBeanAsync('session')]),
    );
  const [first, second] = await Promise.all([request(), request()]);
  t.true(first[0] === first[1] && second[0] === second[1]);
  t.deepEqual([first[0].id, second[0].id], [1, 2]);
});

test("a request serves a context's parent, but no unrelated context", async (t) => {
  const register = (beans) => beans.registerBean('id', { scope: 'request', factory: () => ({}) });
  const [parent, stranger] = [await assemble(t, register), await assemble(t, register)];
  const child = await assemble(t, () => {}, { parent });
  await child.runInScope('request', async () => {
    t.is(child.getBean('id'), parent.getBean('id'));
    await failure(t, 'SCOPE_NOT_ACTIVE', () => stranger.getBean('id'));
  });
});

test('a custom scope stores the promise of an async bean', async (t) => {
  const stored = new Map();
  const context = await assemble(t, (beans) => {
    const get = (name, create) => stored.get(name) ?? stored.set(name, create()).get(name);
    beans.registerScope('shift', { get, registerDestructionCallback() {} });
    beans.registerBean('apron', { scope: 'shift', factory: async () => ({}) });
  });
  const apron = await context.getBeanAsync('apron');
  t.is(await stored.get('apron'), apron);
  t.is(context.getBean('apron'), apron);
});

test('neither a finished request nor a closed child is kept alive', async (t) => {
  const root = project(t, {
    'main.js': `import { ApplicationContext } from 'roastery';
      class Session {}
      class Cup { constructor(session) { this.session = session; } }
      const parent = new ApplicationContext().registerBean(Session, { scope: 'request' }).registerBean(Cup, { scope: 'prototype', deps: [Session] });
      await parent.refresh();
      const references = [];
      async function use() {
        await parent.runInScope('request', () => {
          for (let i = 0; i < 3; i++) references.push(new WeakRef(parent.getBean(Cup).session));
          setTimeout(() => {}, 60_000).unref();
        });
        const child = new ApplicationContext({ parent }).registerBean('own', { factory: async () => ({}) });
        await child.refresh();
        child.registerShutdownHook();
        references.push(new WeakRef(child), new WeakRef(child.getBean('own')));
        await child.close();
      }
      await use();
      await new Promise((resolve) => setTimeout(resolve));
      gc();
      console.log(references.filter((reference) => reference.deref()).length, parent.containsBean('cup'));`,
  });
  t.like(await node(['--expose-gc', 'main.js'], { cwd: root }), { stdout: '0 true\n', stderr: '' });
});

test('a request bean that is reached through a stand-in closes after its user, and both before the singletons', async (t) => {
  const closed = [];
  const context = await start(
    t,
    {
      'src/app.ts': `import { Component, PreDestroy, Scope } from 'roastery';
      @Component() export class Pool { constructor(readonly closed: string[]) {} @PreDestroy() close() { this.closed.push('pool'); } }
      @Component() @Scope('request', { proxy: true }) export class Session {
        constructor(private pool: Pool) {}
        use() {}
        @PreDestroy() async close() { await new Promise(setImmediate); this.pool.closed.push('session'); }
      }
      @Component() @Scope('request') export class Order {
        constructor(readonly session: Session, private pool: Pool) {}
        @PreDestroy() close() { this.pool.closed.push('order'); }
      }`,
    },
    { overrides: { closed } },
  );
  const request = context.runInScope('request', () => context.getBean('order').session.use());
  await Promise.all([request, context.close()]);
  t.deepEqual(closed, ['order', 'session', 'pool']);
});
