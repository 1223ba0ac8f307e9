import test from 'ava';
import { failure } from '../support/project.js';
import { openTill, startShop } from './shop.js';

const files = {
  'src/settings.ts': `
    import { Component, ConfigurationProperties } from 'roastery';
    interface All { all: number; next?: All | Any }
    interface Any { any: number; next?: All | Any }
    @Component() @ConfigurationProperties('shop') export class Settings {
      rule?: All | Any;
      prices?: number[];
      free?: unknown;
      read() { return { ...this }; }
    }`,
};

function nest(levels, wrap, core = {}) {
  for (let level = 0; level < levels; level++) core = wrap(core);
  return core;
}

test('properties that expand to too much are refused, and the thread keeps its tenants', async (t) => {
  const { host } = await startShop(t, { files, maxHeapMb: 64 });
  const neighbour = await openTill(host, 'neighbour');
  await neighbour.add('tea');
  const ring = {};
  const tooLarge = {
    'a long key above many': {
      ['k'.repeat(50_000)]: Object.fromEntries(Array.from({ length: 500 }, (_, n) => [n, n])),
    },
    'one object in many places': nest(60, (inner) => ({ left: inner, right: inner })),
    'one text in many places': { list: Array(1000).fill('x'.repeat(100_000)) },
    'a list with holes': { list: Object.assign([], { length: 2 ** 31 }) },
    'a key of many parts': { ['shop.free' + '.a'.repeat(400_000)]: 1 },
    'an instance of a class': {
      it: new (class {
        list = Array(200_000).fill(0);
      })(),
    },
    'a cycle': Object.assign(ring, { ring }),
    'many profiles': { 'roastery.profiles.active': Array.from({ length: 5000 }, (_, n) => `p${n}`).join() },
  };
  for (const [id, properties] of Object.entries(tooLarge))
    await failure(t, 'LIMIT_EXCEEDED', host.open(id, { properties }));
  t.deepEqual([await neighbour.list(), host.status().failures, host.list().length], [['tea'], 0, 1]);
});

test('large properties within the limits are bound', async (t) => {
  const { host } = await startShop(t, { files, maxHeapMb: 64 });
  const shop = {
    rule: nest(100, (next) => ({ any: 1, next }), { all: 2 }),
    prices: Array.from({ length: 20_000 }, (_, price) => price),
    free: 'x'.repeat(900_000),
  };
  t.deepEqual(await (await host.open('a', { properties: { shop } })).bean('settings').read(), shop);
});

test('a list that is wrong in every item gives a short error', async (t) => {
  const { host } = await startShop(t, { files, maxHeapMb: 64 });
  const properties = { shop: { prices: Array(30_000).fill('free') } };
  const { message } = await failure(t, 'TYPE_MISMATCH', host.open('a', { properties }));
  t.is(message.match(/^ +shop\.prices\[\d+\]:/gm).length, 100);
});
