import { setImmediate as tick, setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { start } from '../support/project.js';

const SOURCE = `import { Configuration, Service } from 'roastery';
  import { Cacheable, EnableCaching } from 'roastery/caching';
  @Configuration() @EnableCaching() export class App {}
  @Service() export class Prices {
    calls = 0;
    @Cacheable('prices', { key: '#drink' }) async of(drink: string, work: () => unknown) { this.calls++; return work(); }
    @Cacheable('serials') serial(key: unknown): number { return ++this.calls; }
  }`;

const open = async (t, properties) => (await start(t, { 'src/app.ts': SOURCE }, { properties })).getBean('prices');
const hang = () => new Promise(() => {});

test('a call that asks for its own key, at once, later or through others, does not wait for itself', async (t) => {
  const prices = await open(t);
  const later = (drink, work) => () => tick().then(() => prices.of(drink, work));
  t.is(await prices.of('a', () => prices.of('a', () => 1)), 1);
  t.is(
    await prices.of(
      'b',
      later('b', () => 2),
    ),
    2,
  );
  t.is(
    await prices.of(
      'c',
      later(
        'd',
        later('c', () => 3),
      ),
    ),
    3,
  );
});

test("two calls that each ask for the other's key both finish", async (t) => {
  const prices = await open(t);
  const crossing = (drink, other) => prices.of(drink, () => tick().then(() => prices.of(other, () => 4)));
  t.deepEqual(await Promise.all([crossing('a', 'b'), crossing('b', 'a')]), [4, 4]);
});

test('calls from within other cached calls still share one', async (t) => {
  const prices = await open(t);
  const viaMilk = (drink) => prices.of(drink, () => prices.of('milk', () => tick().then(() => 1)));
  t.deepEqual([await Promise.all(['latte', 'mocha'].map(viaMilk)), prices.calls], [[1, 1], 3]);
});

test('a call that hangs holds neither those who wait for it nor later ones past the time to live', async (t) => {
  const prices = await open(t, { 'caching.prices.ttl': 50 });
  const alive = setInterval(() => {}, 1000);
  t.teardown(() => clearInterval(alive));
  for (const drink of ['a', 'b']) void prices.of(drink, hang);
  t.deepEqual(await Promise.all([prices.of('a', () => 1), prices.of('a', () => 1)]), [1, 1]);
  await sleep(60);
  t.is(await prices.of('b', () => 2), 2);
});

test('a call that outlasts the time to live is kept, unless a later one has ended first', async (t) => {
  const prices = await open(t, { 'caching.prices.ttl': 500 });
  const finish = {};
  const slow = (drink, name) => prices.of(drink, () => new Promise((resolve) => (finish[name] = () => resolve(name))));
  const first = [slow('a', 'a1'), slow('b', 'b1')];
  await sleep(520);
  const second = [slow('a', 'a2'), slow('b', 'b2')];
  finish.b2();
  await second[1];
  for (const name of ['a1', 'b1']) finish[name]();
  await Promise.all(first);
  t.deepEqual([await prices.of('a', hang), await prices.of('b', hang)], ['a1', 'b2']);
  finish.a2();
});

test('a limit of any size works', async (t) => {
  const prices = await open(t, {
    'caching.max-entries': Number.MAX_SAFE_INTEGER,
    'caching.ttl': Number.MAX_SAFE_INTEGER,
  });
  t.deepEqual([prices.serial('a'), prices.serial('a')], [1, 1]);
  t.deepEqual(await Promise.all([prices.of('a', () => sleep(20, 1)), prices.of('a', () => 2)]), [1, 1]);
});

test('keys with equal content are equal, whatever their order, sharing, depth or cycles', async (t) => {
  const prices = await open(t);
  const nest = (depth, leaf, wrap) => Array.from({ length: depth }).reduce(wrap, leaf);
  const ring = (name) => {
    const first = { name };
    return Object.assign(first, { next: [{ first }] });
  };
  const day = new Date(0);
  const groups = [
    [
      { from: day, to: day },
      { to: new Date(0), from: new Date(0) },
    ],
    [new Set(['a', { b: 1 }]), new Set([{ b: 1 }, 'a'])],
    [new Map(Object.entries({ a: 1, b: [2] })), new Map(Object.entries({ b: [2], a: 1 }))],
    [new Map(Object.entries({ a: [2], b: 1 }))],
    [new Uint8Array([1]).buffer, new Uint8Array([1]).buffer],
    [ring('a'), ring('a')],
    [ring('b')],
    [1, 1].map((leaf) => nest(20_000, leaf, (inner) => ({ inner }))),
    [nest(20_000, 2, (inner) => ({ inner }))],
    [1, 1].map((leaf) => nest(100, leaf, (inner) => [inner, inner])),
  ];
  t.deepEqual(
    groups.map((group) => group.map((key) => prices.serial(key))),
    groups.map((group, at) => group.map(() => at + 1)),
  );
});

test('an object of a class is another key once the data in it has changed', async (t) => {
  const prices = await open(t);
  const query = new (class {
    filter = { ids: [1] };
  })();
  t.deepEqual([prices.serial(query), prices.serial(query)], [1, 1]);
  query.filter.ids.push(2);
  t.is(prices.serial(query), 2);
});
