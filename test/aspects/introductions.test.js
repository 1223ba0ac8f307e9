import test from 'ava';
import { AopContext, createContext, loadBlueprint } from 'roastery';
import { buildAndMove } from '../build/support.js';
import { command, failure, node, project, start, writeFiles } from '../support/project.js';

const SHOP = `import { AopContext, Component, Scope, type JoinPoint } from 'roastery';
  export interface Lockable { locked: boolean; lock(): Promise<Lockable> }
  export class Lock implements Lockable { locked = false; async lock() { this.locked = true; return this; } }
  export class Latch { locked = false; }
  @Component() export class Clerk { constructor(readonly lockable: Lockable) {} }
  @Component() @Scope('prototype') export class Till {
    #name = 'till';
    ring(): string { return this.#name; }
    async later(): Promise<object> { await new Promise((resolve) => setImmediate(resolve)); return AopContext.currentProxy(); }
  }`;

const parents = (attributes = 'implement-interface="shop.Lockable" default-impl="shop.Lock"', type = 'shop.Till') =>
  `<aop:aspect><aop:declare-parents types-matching="${type}" ${attributes}/></aop:aspect>`;

const files = (config = parents()) => ({
  'src/shop.ts': SHOP,
  'beans.xml': `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:aop="http://www.springframework.org/schema/aop">
    <aop:config expose-proxy="true">${config}</aop:config></beans>`,
});

const OPTIONS = { scan: ['src'], config: ['beans.xml'] };

test('a bean is injected by an introduced interface before it exists, and has its fields and async methods', async (t) => {
  const context = await start(t, files(), OPTIONS);
  const { lockable } = context.getBean('clerk');
  t.is(await lockable.lock(), lockable);
  t.deepEqual([lockable.ring(), lockable.locked, context.getBean('till').locked], ['till', true, false]);
  lockable.locked = false;
  t.false(lockable.locked);
  t.deepEqual(context.getBeanNamesForType('shop.Lockable'), ['till']);
});

test('an introduction holds in each context of a blueprint, lazy or not', async (t) => {
  const blueprint = await loadBlueprint({ ...OPTIONS, root: project(t, files()), cache: false });
  for (const lazy of [false, true, false]) {
    const context = await blueprint.createContext({ lazy });
    t.false(context.getBean('clerk').lockable.locked);
    await context.close();
  }
});

test('an introduction holds cold, warm and built, and no longer once it is taken out', async (t) => {
  const main = `import { createContext } from 'roastery';
    const context = await createContext({ scan: ['src'], config: ['beans.xml'] });
    console.log((await context.getBean('clerk').lockable.lock()).locked);
    await context.close();`;
  const root = project(t, { ...files(), 'main.js': main });
  for (const _ of ['cold', 'warm']) t.like(await node(['main.js'], { cwd: root }), { stdout: 'true\n', stderr: '' });
  writeFiles(root, { 'beans.xml': files('')['beans.xml'] });
  t.regex((await node(['main.js'], { cwd: root })).stderr, /NO_SUCH_BEAN/);
  const { run } = await buildAndMove(t, { ...files(), 'main.js': main }, { entry: 'main.js' });
  t.like(await run(), { stdout: 'true\n', stderr: '' });
});

const check = (t, config) =>
  node([command, 'check', '--scan', 'src', '--config', 'beans.xml'], { cwd: project(t, files(config)) });

test('check knows that a bean will have an introduced interface', async (t) => {
  const { status, stdout, stderr } = await check(t, parents());
  t.is(status, 0, stdout + stderr);
});

for (const [config, code, message] of [
  [parents('implement-interface="shop.Nothing" default-impl="shop.Lock"'), 'INVALID_DEFINITION', /'shop.Nothing'/],
  [parents('implement-interface="shop.Lock" default-impl="shop.Lock"'), 'INVALID_DEFINITION', /only add an interface/],
  [parents('implement-interface="shop.Lockable" default-impl="shop.Latch"'), 'INVALID_DEFINITION', /has no 'lock'/],
  [parents('implement-interface="shop.Lockable" default-impl="shop.Gone"'), 'CLASS_NOT_FOUND', /shop.Gone/],
  [parents('implement-interface="shop.Lockable" delegate-ref="nobody"'), 'NO_SUCH_BEAN', /named 'nobody'/],
  [parents(undefined, 'shop.Till shop.Clerk'), 'INVALID_DEFINITION', /needs '&&'/],
  ['<aop:aspect><aop:before pointcut="bean(till)" method="a"/></aop:aspect>', 'INVALID_DEFINITION', /attribute 'ref'/],
]) {
  test(`a start and check both report ${message.source}`, async (t) => {
    const error = await failure(t, code, start(t, files(config), OPTIONS));
    t.regex(error.message, message);
    t.is(error.location.line, 2);
    const { stdout, stderr } = await check(t, config);
    t.regex(stdout + stderr, message);
  });
}

test('each of several calls has its own current proxy, also after an await, and nobody else has one', async (t) => {
  const context = await createContext({ ...OPTIONS, root: project(t, files()), cache: false });
  t.teardown(() => context.close());
  const tills = [1, 2, 3].map(() => context.getBean('till'));
  const found = await Promise.all(tills.map((till) => till.later()));
  t.deepEqual(
    found.map((proxy) => tills.indexOf(proxy)),
    [0, 1, 2],
  );
  await failure(t, 'ILLEGAL_STATE', () => AopContext.currentProxy());
});

test("Spring's auto-proxy creator refuses a setting that would have no effect", async (t) => {
  const withSetting = (name) => ({
    'beans.xml': `<beans><bean class="org.springframework.aop.aspectj.annotation.AnnotationAwareAspectJAutoProxyCreator">
      <property name="${name}" value="true"/></bean></beans>`,
  });
  await start(t, withSetting('proxyTargetClass'), { config: ['beans.xml'] });
  await failure(t, 'INVALID_PROPERTY', start(t, withSetting('exposeProxy'), { config: ['beans.xml'] }));
});
