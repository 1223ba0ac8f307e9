import test from 'ava';
import { loadBlueprint } from 'roastery';
import { xml } from '../bean-files/support.js';
import { buildAndMove } from '../build/support.js';
import { command, failure, node, project, recordingLogger, start } from '../support/project.js';

const SPRING = 'org.springframework.cache';
const MANAGER = `<bean id="cacheManager" class="${SPRING}.concurrent.ConcurrentMapCacheManager"/>`;
const DEMO = `import { type Cache, Cacheable, CacheManager } from 'roastery/caching';
export class Menu {
  calls = 0;
  async find(name: string): Promise<string> { return name + ++this.calls; }
  async remove(name: string): Promise<void> {}
}
export class Marked { calls = 0; @Cacheable('drinks') find(name: string): number { return ++this.calls; } }
export class Switch { on = true; }
export class Broken extends CacheManager {
  getCache(): Cache { const fail = (): never => { throw new Error('down'); }; return { get: fail, put: fail, evict: fail, clear: fail }; }
}
export class Lenient { seen: string[] = []; handleCacheGetError() { this.seen.push('get'); } handleCachePutError() { this.seen.push('put'); } }`;

function files(body) {
  const prefixes = ['cache', 'aop'].map((name) => `xmlns:${name}="http://www.springframework.org/schema/${name}"`);
  return { 'beans.xml': xml(body, prefixes.join(' ')), 'demo.ts': DEMO };
}

function advice(rules, manager = MANAGER) {
  return files(`<cache:advice id="caching"><cache:caching cache="drinks">${rules}</cache:caching></cache:advice>
    <aop:config><aop:advisor advice-ref="caching" pointcut="bean(menu)"/></aop:config>
    <bean id="menu" class="demo.Menu"/><bean id="switch" class="demo.Switch"/>${manager}`);
}

const load = (t, given, options) => start(t, given, { config: [Object.keys(given)[0]], ...options });
const CONDITIONAL = advice('<cache:cacheable method="find" key="#name.trim()" condition="@switch.on"/>');

test('advice shares concurrent calls, and does not keep what was evicted meanwhile', async (t) => {
  const menu = (
    await load(
      t,
      advice(
        '<cache:cacheable method="find" sync="true"/><cache:cache-evict method="remove" key="#name" before-invocation="true"/>',
      ),
    )
  ).getBean('menu');
  t.deepEqual(await Promise.all([menu.find('tea'), menu.find('tea'), menu.remove('tea')]), ['tea1', 'tea1', undefined]);
  t.is(await menu.find('tea'), 'tea2');
});

test('with no manager in the file, the built-in one serves', async (t) => {
  const menu = (await load(t, advice('<cache:cacheable method="find"/>', ''))).getBean('menu');
  t.deepEqual([await menu.find('tea'), await menu.find('tea')], ['tea1', 'tea1']);
});

test('each context of a blueprint has its own caches, and its own beans in conditions', async (t) => {
  const blueprint = await loadBlueprint({ root: project(t, CONDITIONAL), config: ['beans.xml'], cache: false });
  const [on, off] = [await blueprint.createContext(), await blueprint.createContext()];
  off.getBean('switch').on = false;
  const twice = async (menu) => [await menu.find('tea'), await menu.find('tea')];
  t.deepEqual(await twice(on.getBean('menu')), ['tea1', 'tea1']);
  t.deepEqual(await twice(off.getBean('menu')), ['tea1', 'tea2']);
});

test('annotation-driven works from YAML, and counts as the enabler', async (t) => {
  const logger = recordingLogger();
  const yaml = `cache:annotation-driven:\nbeans:\n  marked: demo.Marked\n  caches: ${SPRING}.concurrent.ConcurrentMapCacheManager`;
  const context = await load(t, { 'beans.yaml': yaml, 'demo.ts': DEMO }, { logger });
  t.deepEqual([context.getBean('marked').find('a'), context.getBean('marked').find('a')], [1, 1]);
  t.deepEqual(context.getBean('caches').getCacheNames(), ['drinks']);
  t.deepEqual(
    logger.lines.filter(({ level }) => level === 'warn'),
    [],
  );
});

test('advice with no rules follows the decorators, where its advisor points', async (t) => {
  const context = await load(
    t,
    files(`${MANAGER}<cache:advice id="caching"/><bean id="in" class="demo.Marked"/><bean id="out" class="demo.Marked"/>
    <aop:config><aop:advisor advice-ref="caching" pointcut="bean(in)"/></aop:config>`),
    { logger: recordingLogger() },
  );
  t.deepEqual(
    ['in', 'in', 'out', 'out'].map((name) => context.getBean(name).find('a')),
    [1, 1, 1, 2],
  );
});

test('a resolver chooses the caches, and an error handler lets a call go on without them', async (t) => {
  const context = await load(
    t,
    files(`<cache:annotation-driven cache-resolver="resolver" error-handler="lenient"/>
    <bean id="resolver" class="${SPRING}.interceptor.SimpleCacheResolver"><property name="cacheManager"><bean class="demo.Broken"/></property></bean>
    <bean id="lenient" class="demo.Lenient"/><bean id="marked" class="demo.Marked"/>`),
  );
  t.is(context.getBean('marked').find('a'), 1);
  t.deepEqual(context.getBean('lenient').seen, ['get', 'put']);
});

test('a cache that the manager does not list, and a variable that the method lacks, fail the call', async (t) => {
  const listing = MANAGER.replace('/>', ' p:cacheNames="drink"/>');
  const unlisted = await load(t, advice('<cache:cacheable method="find"/>', listing));
  t.regex(
    (await failure(t, 'INVALID_DEFINITION', () => unlisted.getBean('menu').find('a'))).message,
    /Did you mean 'drink'/,
  );
  const misspelt = await load(t, advice('<cache:cacheable method="find" key="#nmae"/>'));
  t.regex((await failure(t, 'INVALID_DEFINITION', () => misspelt.getBean('menu').find('a'))).message, /beans\.xml:2/);
});

test('check passes a sound file, and reports each faulty rule', async (t) => {
  const check = (given) =>
    node([command, 'check'], { cwd: project(t, { ...given, 'roastery.config.json': { config: ['beans.xml'] } }) });
  t.like(await check(CONDITIONAL), { status: 0 });
  const { status, stdout, stderr } = await check(
    advice(`<cache:cacheable/>
    <cache:cacheable method="a" condition="#p0 =="/>
    <cache:cacheable method="b" key="#p0" key-generator="switch"/>
    <cache:cacheable method="c" cache-manager="absent"/>`),
  );
  t.is(status, 1);
  for (const fault of [/names no method/, /INVALID_EXPRESSION/, /both a key and a key-generator/, /'absent'/])
    t.regex(stdout + stderr, fault);
});

test('a build holds what the namespace needs', async (t) => {
  const { run } = await buildAndMove(t, {
    ...CONDITIONAL,
    'demo.ts': DEMO.replace(/^import.*|^export class (?:Marked|Lenient).*|^export class Broken[^]*?^}/gm, ''),
    'main.ts': `import { createContext } from 'roastery';
      const menu = (await createContext({ config: ['beans.xml'] })).getBean<any>('menu');
      console.log(await menu.find('tea'), await menu.find(' tea'));`,
  });
  t.like(await run(), { status: 0, stdout: 'tea1 tea1\n', stderr: '' });
});
