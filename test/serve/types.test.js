import { Ajv2020 } from 'ajv/dist/2020.js';
import test from 'ava';
import { refusal, shareServer, startServer } from './server.js';

const ENTITIES = Array.from({ length: 30 }, (_, number) => number);
const LINKS = 1500;

const files = {
  'src/bar.ts': 'export interface Item { drink: string }',
  'src/kitchen.ts': 'export interface Item { dish: string }',
  'src/model.ts': [
    ...ENTITIES.map((n) => `export interface E${n} { id: number; ${ENTITIES.map((m) => `e${m}?: E${m}`).join(';')} }`),
    ...ENTITIES.map(
      (n) => `export interface P${n} { id: number; a?: Partial<P${(n + 1) % 30}>; b?: Omit<P${(n + 2) % 30}, 'id'> }`,
    ),
    ...ENTITIES.map((n) => `export type U${n} = ${n === 29 ? 'number' : `U${n + 1}[] | Record<string, U${n + 1}>`};`),
    ...Array.from({ length: LINKS }, (_, n) => `export interface L${n} { next?: L${(n + 1) % LINKS} }`),
  ].join('\n'),
  'src/desk.ts': `
    import { Component } from 'roastery';
    import type { Item as BarItem } from './bar.js';
    import type { Item as KitchenItem } from './kitchen.js';
    import type { E0, L0, P0, U0 } from './model.js';
    interface Page<T> { items: T[]; next?: Page<T> }
    interface Nest<T> { value?: T; a?: Nest<T[]>; b?: Nest<Page<T>> }
    interface Error { line: number }
    interface Left { next?: Left | Right; left: number }
    interface Right { next?: Left | Right; right: number }
    type Json = null | string | Json[] | { [key: string]: Json };
    class Money { cents = 0; plus(other: Money) { return this.cents + other.cents; } }
    class Address { town = ''; }

    @Component() export class Desk {
      set(value: Set<string>) {}
      map(value: ReadonlyMap<string, number>) {}
      date(value: Date) {}
      big(value: bigint) {}
      bytes(value: Uint8Array) {}
      callback(value: () => void) {}
      money(value: Money) {}
      inner(value: { lines: { at: Date }[] }) {}
      rest(...values: URL[]) {}
      bound<T extends Set<string>>(value: T) {}
      lenient(when: Date | string, address: Address, encoding: BufferEncoding, extra: { tags?: Set<string> }, at?: Date) { return when; }
      overloaded(value: Date): string;
      overloaded(value: number, times: number): string;
      overloaded(value: unknown, times?: number) { return 'ran'; }

      order(drinks: Page<BarItem>, dishes: Page<KitchenItem>, more?: [BarItem, KitchenItem]) {}
      graph(entity: E0, partial?: P0, union?: U0, link?: L0, nest?: Nest<string>): E0 { return entity; }
      faults(first: Error, second: Error) {}
      turn(path: Left | Right) {}
      json(value: Json) {}
      report(): { at: Date; total: bigint; byDay: Map<string, Set<number>>; raw: Buffer } {
        return { at: new Date(0), total: 1n, byDay: new Map([['monday', new Set([2])]]), raw: Buffer.from([3]) };
      }
      make(kind: string): unknown {
        const ring: Record<string, unknown> = {};
        let wide: unknown = 'x';
        for (let level = 0; level < 60; level++) wide = [wide, wide];
        const shared = { cups: 1 };
        return {
          ring: Object.assign(ring, { ring }), wide, holes: new Array(2 ** 31), keys: new Map([[{}, 1]]), pattern: [/tea/],
          fine: [shared, shared, new Int16Array([-1]), new Uint8Array([4]).buffer, new Map([[1, NaN]])],
        }[kind];
      }
    }`,
};

const IMPOSSIBLE = {
  set: ['a'],
  map: { a: 1 },
  date: '2020-01-01',
  big: 1,
  bytes: [1],
  callback: 'f',
  money: { cents: 1 },
  inner: { lines: [{ at: 0 }] },
  rest: 'http://localhost/',
  bound: [],
};
const OTHERS = ['lenient', 'overloaded', 'order', 'graph', 'faults', 'turn', 'json', 'report', 'make'];

shareServer(test, { files, expose: { desk: [...Object.keys(IMPOSSIBLE), ...OTHERS] } });
test.serial.before((t) => t.context.send('PUT', '/tenants/main'));

const call = (t, method, ...args) => t.context.send('POST', `/tenants/main/beans/desk/${method}`, { args });
const BAD = refusal(400, 'BAD_ARGUMENTS');

test('an argument of a type that JSON cannot be is refused, with its place', async (t) => {
  for (const [method, value] of Object.entries(IMPOSSIBLE)) {
    const answer = await call(t, method, value);
    t.like(answer, BAD, method);
    t.regex(answer.body.error.message, /which JSON cannot be/);
  }
  t.regex((await call(t, 'inner', IMPOSSIBLE.inner)).body.error.message, /'value\/lines\/0\/at' is declared as Date/);
});

test('such a type does no harm where it can be left out, or another will do', async (t) => {
  t.like(await call(t, 'lenient', 'now', { town: 'Bern' }, 'utf8', {}), { body: { result: 'now' } });
  t.like(await call(t, 'lenient', 'now', { town: 'Bern' }, 'utf8', { tags: [] }), BAD);
  t.like(await call(t, 'overloaded', 1, 2), { body: { result: 'ran' } });
  t.like(await call(t, 'overloaded', 'now'), BAD);
});

test('the start names a method that no JSON can call', async (t) => {
  const { child, ended } = await startServer(t, { files, expose: { desk: ['set', 'lenient'] } });
  child.kill();
  t.deepEqual((await ended).log.match(/Every call of \S+/g), ['Every call of desk.set()']);
});

test('recursive and generic types are checked to any depth', async (t) => {
  const nested = (core, key) =>
    Array.from({ length: 100 }).reduce((inner) => ({ id: 1, right: 1, [key]: inner }), core);
  t.like(await call(t, 'graph', nested({ id: 1 }, 'e7')), { status: 200 });
  t.like(await call(t, 'graph', nested({ id: 'one' }, 'e7')), BAD);
  t.like(await call(t, 'turn', nested({ left: 1 }, 'next')), { status: 200 });
  t.like(await call(t, 'turn', nested({}, 'next')), BAD);
  t.like(await call(t, 'json', { a: [null, ['b']] }), { status: 200 });
  t.like(await call(t, 'json', { a: [null, [1]] }), BAD);
  const [drinks, dishes] = [{ items: [{ drink: 'tea' }] }, { items: [], next: { items: [{ dish: 'soup' }] } }];
  t.like(await call(t, 'order', drinks, dishes), { status: 200 });
  t.like(await call(t, 'order', drinks, drinks), BAD);
});

test('a result that JSON cannot be is a failure of that call alone', async (t) => {
  for (const kind of ['ring', 'wide', 'holes', 'keys', 'pattern']) {
    t.like(await call(t, 'make', kind), refusal(500, 'TYPE_MISMATCH'), kind);
  }
  t.deepEqual((await call(t, 'make', 'fine')).body.result, [{ cups: 1 }, { cups: 1 }, [-1], [4], { 1: null }]);
});

test('the description has each type once, under a name of its own, and no reference leads nowhere', async (t) => {
  const { body } = await t.context.send('GET', '/openapi.json');
  const { schemas } = body.components;
  const text = JSON.stringify(body);
  t.true(text.length < 300_000, `${text.length} characters`);
  for (const [, name] of text.matchAll(/"#\/components\/schemas\/([^"]+)"/g)) t.true(name in schemas, name);
  for (const name of Object.keys(schemas)) t.regex(name, /^[\w.-]+$/);
  t.deepEqual([schemas.ItemInput.required, schemas['ItemInput-2'].required], [['drink'], ['dish']]);
  t.deepEqual([schemas.Error.required, schemas.ErrorInput.required], [['error'], ['line']]);
  t.deepEqual(schemas.E3.properties.e4, { $ref: '#/components/schemas/E4' });
});

test('the description of a result fits what is sent', async (t) => {
  const { paths } = (await t.context.send('GET', '/openapi.json')).body;
  const { schema } = paths['/tenants/{id}/beans/desk/report'].post.responses[200].content['application/json'];
  const { body } = await call(t, 'report');
  t.deepEqual(body.result, { at: '1970-01-01T00:00:00.000Z', total: '1', byDay: { monday: [2] }, raw: [3] });
  const fits = new Ajv2020().compile(schema);
  t.true(fits(body));
  t.false(fits({ result: { ...body.result, total: 1 } }));
});
