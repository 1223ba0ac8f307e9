import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import fc from 'fast-check';
import { loadBlueprint } from 'roastery';
import { failure, project, start } from '../support/project.js';

const IMPORTS = `import { Bean, Component, Configuration, Service } from 'roastery';
  import { type Cache, Cacheable, CacheEvict, CacheManager, CachePut, EnableCaching } from 'roastery/caching';`;

const MENU = `
interface Drink { id: number; name: string }
@Service()
export class Menu {
  calls = 0;
  pending: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
  @Cacheable('any') serial(...args: unknown[]): number { return ++this.calls; }
  @Cacheable('nothing') nothing(): undefined { this.calls++; return undefined; }
  @Cacheable('drinks') find(id: number): Promise<unknown> { return new Promise((resolve, reject) => this.pending.push({ resolve, reject })); }
  @Cacheable('sized', { key: "#drink.name + #size" }) price(drink: Drink, size: string, ignored?: unknown): number { return ++this.calls; }
  @CachePut('drinks', { key: '#result.id' }) async save(drink: Drink): Promise<Drink> { return drink; }
  @CacheEvict('drinks', { key: '#p0' }) async remove(id: number, fails = false): Promise<void> { if (fails) throw new Error('kept'); }
  @CacheEvict('any', { allEntries: true }) reset(): void {}
}`;

function app(source) {
  return { 'src/app.ts': `${IMPORTS} @Configuration() @EnableCaching() export class App {} ${source}` };
}

function startCaching(t, source, options) {
  return start(t, app(source), options);
}

async function startMenu(t, options) {
  return (await startCaching(t, MENU, options)).getBean('menu');
}

test('a second call is answered from the cache, even if the result was undefined', async (t) => {
  const menu = await startMenu(t, { lazy: true });
  t.deepEqual([menu.serial('a'), menu.serial('a'), menu.serial('b')], [1, 1, 2]);
  t.deepEqual([menu.nothing(), menu.nothing(), menu.calls], [undefined, undefined, 3]);
});

test('different arguments never share a key', async (t) => {
  class Secret {
    #value;
    constructor(value) {
      this.#value = value;
    }
    reveal() {
      return this.#value;
    }
  }
  const menu = await startMenu(t);
  const cycle = {};
  cycle.self = cycle;
  const values = [
    1,
    '1',
    1n,
    [1],
    null,
    undefined,
    'null',
    NaN,
    0,
    -0,
    '',
    {},
    [],
    { a: undefined },
    new Map(),
    new Set(),
    new Map([[1, 2]]),
    new Set([[1, 2]]),
    new Date(0),
    new Date(0).toJSON(),
    Symbol('a'),
    Symbol('a'),
    () => 1,
    () => 1,
    new Secret(1),
    new Secret(2),
    Buffer.from('a'),
    Buffer.from('b'),
    /a/,
    /b/,
    cycle,
    `${'x'.repeat(999)}a`,
    `${'x'.repeat(999)}b`,
  ];
  const lists = [[], ['a,b'], ['a', 'b'], ['a","b'], ...values.map((value) => [value])];
  const first = lists.map((args) => menu.serial(...args));
  t.is(new Set(first).size, lists.length);
  t.deepEqual(
    lists.map((args) => menu.serial(...args)),
    first,
  );
});

test('equal data shares a key', async (t) => {
  const menu = await startMenu(t);
  t.notThrows(() =>
    fc.assert(
      fc.property(fc.jsonValue(), (value) => menu.serial(value) === menu.serial(structuredClone(value))),
      { seed: 9 },
    ),
  );
});

test('a key picks its parts, and keeps them apart', async (t) => {
  const menu = await startMenu(t);
  t.deepEqual(
    [menu.price({ name: 'a' }, 'bc', 1), menu.price({ name: 'a' }, 'bc', 2), menu.price({ name: 'ab' }, 'c')],
    [1, 1, 2],
  );
});

test('concurrent calls for one key share one call, and a failure is not kept', async (t) => {
  const menu = await startMenu(t);
  const calls = Promise.allSettled([menu.find(1), menu.find(1)]);
  t.is(menu.pending.length, 1);
  menu.pending[0].reject(new Error('down'));
  t.deepEqual(
    (await calls).map(({ reason }) => reason.message),
    ['down', 'down'],
  );
  const again = menu.find(1);
  menu.pending[1].resolve('mocha');
  t.deepEqual([await again, await menu.find(1).then(String), menu.pending.length], ['mocha', 'mocha', 2]);
});

test('a put replaces an entry, and an eviction removes it only if its method succeeds', async (t) => {
  const menu = await startMenu(t);
  await menu.save({ id: 1, name: 'mocha' });
  await t.throwsAsync(menu.remove(1, true));
  t.like(await menu.find(1), { name: 'mocha' });
  await menu.remove(1);
  void menu.find(1);
  t.is(menu.pending.length, 1);
  t.deepEqual([menu.serial(), menu.reset(), menu.serial()], [1, undefined, 2]);
});

test('a result that was under way during a put does not overwrite it', async (t) => {
  const menu = await startMenu(t);
  const stale = menu.find(1);
  await menu.save({ id: 1, name: 'new' });
  menu.pending[0].resolve({ id: 1, name: 'old' });
  await stale;
  t.like(await menu.find(1), { name: 'new' });
});

test('a cache drops its least recently used entry, and those that have expired', async (t) => {
  const menu = await startMenu(t, { properties: { 'caching.max-entries': 2, 'caching.sized.ttl': 5 } });
  t.deepEqual(
    ['a', 'b', 'a', 'c', 'a', 'b'].map((key) => menu.serial(key)),
    [1, 2, 1, 3, 1, 4],
  );
  const before = menu.price({ name: 'a' }, 'b');
  await setTimeout(30);
  t.not(menu.price({ name: 'a' }, 'b'), before);
});

const REMOTE = `
export class Remote implements CacheManager {
  entries = new Map();
  getCache(): Cache {
    const { entries } = this;
    return { get: async (key) => entries.get(key), put: async (key, entry) => void entries.set(key, entry), evict() {}, clear() {} };
  }
}`;

for (const name of ['cacheManager', 'remote']) {
  test(`a CacheManager named ${name} replaces the built-in one, and may be async`, async (t) => {
    const context = await startCaching(
      t,
      `${MENU} ${REMOTE} @Configuration() export class Caches { @Bean() ${name}(): Remote { return new Remote(); } }`,
    );
    const menu = context.getBean('menu');
    await menu.save({ id: 1, name: 'mocha' });
    t.like(await menu.find(1), { name: 'mocha' });
    t.is(context.getBean(name).entries.size, 1);
    t.deepEqual(context.getBeanNamesForType('roastery/caching#CacheManager'), [name]);
    await failure(t, 'ILLEGAL_STATE', () => menu.serial());
  });
}

for (const [key, message] of [
  ['#nmae', /Did you mean 'name'/],
  ['#result', /does not have/],
  ['#name.constructor', /cannot be read/],
  ['#name +', /cannot be read/],
]) {
  test(`the key ${key} fails the refresh`, async (t) => {
    const source = `@Service() export class Menu { @Cacheable('a', { key: '${key}' }) find(name: string): void {} }`;
    t.regex((await failure(t, 'INVALID_DEFINITION', startCaching(t, source))).message, message);
  });
}

test('a limit that is not a number fails the refresh', async (t) => {
  await failure(t, 'TYPE_MISMATCH', startMenu(t, { properties: { 'caching.ttl': 'soon' } }));
});

test('the contexts of one blueprint share no cache', async (t) => {
  const blueprint = await loadBlueprint({ root: project(t, app(MENU)), scan: ['src'], cache: false });
  for (const earlierCalls of [0, 10, 20]) {
    const context = await blueprint.createContext();
    t.teardown(() => context.close());
    const menu = context.getBean('menu');
    menu.calls = earlierCalls;
    t.deepEqual(new Set([1, 2, 3, 4, 5].map(() => menu.serial())), new Set([earlierCalls + 1]));
  }
});

test('a key may call a method, and may stand in braces', async (t) => {
  const code = `@Service() export class Guests { calls = 0;
    @Cacheable('guests', { key: '#{#email?.toLowerCase()}' }) find(email?: string): number { return ++this.calls; } }`;
  const guests = (await startCaching(t, code)).getBean('guests');
  t.deepEqual([guests.find('A@b'), guests.find('a@B'), guests.find('c@d'), guests.find()], [1, 1, 2, 3]);
});
