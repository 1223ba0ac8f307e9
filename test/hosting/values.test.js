import { createSecretKey } from 'node:crypto';
import test from 'ava';
import { failure } from '../support/project.js';
import { startShop } from './shop.js';

const files = {
  'src/values.ts': `
    import { Component, type Remote } from 'roastery';
    const WRAPS: Record<string, (inner: unknown) => unknown> = {
      object: (inner) => ({ inner }),
      array: (inner) => [inner],
      map: (inner) => new Map([['inner', inner]]),
      cause: (inner) => new Error('outer', { cause: inner }),
    };
    function nest(kind: string, levels: number): unknown {
      let value: unknown = 'core';
      while (levels--) value = WRAPS[kind](value);
      return value;
    }
    const endless = (): object => ({ get next() { return endless(); } });

    @Component() export class Store {
      echo(value: unknown) { return value; }
      nest(kind: string, levels: number) { return nest(kind, levels); }
    }

    @Component() export class Values {
      constructor(private readonly store: Remote<Store>) {}
      echo(value: unknown) { return value; }
      nest(kind: string, levels: number) { return nest(kind, levels); }
      raise(levels: number) { throw Object.assign(nest('cause', levels) as Error, { detail: nest('object', levels) }); }
      endless() { return endless(); }
      repeated() { return Array(100_000).fill('x'.repeat(100_000)); }
      alike() { return Array(100_000).fill({ text: 'x'.repeat(100_000) }); }
      raiseRepeated() { throw Object.assign(new Error('large'), { rows: this.repeated() }); }
      blob() { return { file: new Blob(['tea']), bytes: Buffer.from('tea') }; }
      bump(counter: Int32Array) { counter[0]++; }
      viaShared(value: unknown) { return this.store.echo(value); }
      nestInShared(levels: number) { return this.store.nest('object', levels); }
      sendNestedToShared(levels: number) { return this.store.echo(nest('object', levels)); }
    }`,
};

const cleanUps = [];
test.before(async (t) => {
  const owner = { teardown: (cleanUp) => cleanUps.unshift(cleanUp) };
  t.context.host = (await startShop(owner, { files, shared: ['store'] })).host;
});
test.after.always(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

const open = async (t, dedicated) => (await t.context.host.open(`in ${dedicated}`, { dedicated })).bean('values');

function chain(levels) {
  let value = 'core';
  while (levels--) value = { inner: value };
  return value;
}

function levelsOf(value) {
  let levels = 0;
  for (; value !== 'core'; levels++) value = value.inner ?? value.cause ?? value[0] ?? value.get('inner');
  return levels;
}

for (const [place, dedicated] of [
  ['a thread', false],
  ['a child process', 'process'],
]) {
  test(`each kind of value keeps its class through ${place} and a shared bean`, async (t) => {
    const values = await open(t, dedicated);
    const samples = [
      Buffer.from('tea'),
      Buffer.alloc(0),
      new Uint8Array([1, 2, 3]).subarray(1),
      new Float64Array([0.5, NaN]),
      new BigInt64Array([-1n]),
      new DataView(new Uint8Array([7, 8]).buffer, 1),
      new Uint8Array([9]).buffer,
      { files: new Map([['a', [Buffer.from('a')]]]), seen: new Set([Buffer.from('b')]) },
      [new Date(0), /tea/gi, -0, undefined, 2n ** 70n, '\ud800'],
      'long '.repeat(10_000),
    ];
    for (const sample of samples) t.deepEqual(await values.echo(sample), sample);
    t.deepEqual(await Promise.all(samples.map((sample) => values.viaShared(sample))), samples);
    t.deepEqual(
      await values.echo(
        new (class Order {
          cups = 2;
        })(),
      ),
      { cups: 2 },
    );
  });

  test(`a Buffer from ${place} holds its own bytes, and none of those around it`, async (t) => {
    const bytes = Buffer.from('secret tea').subarray(7);
    const [first, second] = await (await open(t, dedicated)).echo([bytes, bytes]);
    t.is(Buffer.from(first.buffer).toString(), 'tea');
    t.is(first, second);
  });

  test(`a result from ${place} may be 1,500 deep, and a deeper one fails only its own call`, async (t) => {
    const values = await open(t, dedicated);
    for (const kind of ['object', 'array', 'map', 'cause']) {
      t.is(levelsOf(await values.nest(kind, 1500)), 1500);
      for (const levels of [1502, 2500, 5000, 50_000]) {
        const [before, deep, after] = await Promise.allSettled([
          values.echo(1),
          values.nest(kind, levels),
          values.echo(2),
        ]);
        t.deepEqual([before.value, deep.reason?.code, after.value], [1, 'TYPE_MISMATCH', 2]);
        t.regex(deep.reason.message, /values\.nest\(\).*nested more than 1500 deep/s);
      }
    }
    t.is(t.context.host.status().failures, 0);
  });

  test(`deep arguments, errors and values of shared beans do ${place} no harm`, async (t) => {
    const values = await open(t, dedicated);
    t.is(levelsOf(await values.echo(chain(1400))), 1400);
    t.regex((await failure(t, 'TYPE_MISMATCH', values.echo(chain(2500)))).message, /An argument of values\.echo/);
    t.regex((await failure(t, 'TYPE_MISMATCH', values.nestInShared(2500))).message, /The result of store\.nest/);
    t.regex((await failure(t, 'TYPE_MISMATCH', values.sendNestedToShared(2500))).message, /An argument of store\.echo/);
    await t.throwsAsync(values.raise(5000), { message: 'outer' });
    t.is(t.context.host.status().failures, 0);
  });

  test(`a value that is small in ${place} but has no end on its way is refused`, async (t) => {
    const values = await open(t, dedicated);
    await failure(t, 'TYPE_MISMATCH', values.endless());
    t.regex((await failure(t, 'TYPE_MISMATCH', values.repeated())).message, /larger than 1 GB/);
    await failure(t, 'TYPE_MISMATCH', values.raiseRepeated());
    t.is(new Set(await values.alike()).size, 1);
    t.is(t.context.host.status().failures, 0);
  });

  test(`a Buffer among the properties is text in ${place}`, async (t) => {
    const tenant = await t.context.host.open(t.title, { dedicated, properties: { currency: Buffer.from('SEK') } });
    t.is(await tenant.bean('till').getCurrency(), 'SEK');
  });
}

test('shared memory and handles reach a thread', async (t) => {
  const values = await open(t, false);
  const counter = new Int32Array(new SharedArrayBuffer(4));
  await Promise.all([values.bump(counter), values.bump(counter)]);
  t.is(counter[0], 2);
  const { file, bytes } = await values.blob();
  t.deepEqual([await file.text(), bytes], ['tea', Buffer.from('tea')]);
  t.is((await values.echo(createSecretKey('tea', 'utf8'))).export().toString(), 'tea');
});

test('a handle is refused for a child process, and does not arrive as an empty object', async (t) => {
  const values = await open(t, 'process');
  t.regex((await failure(t, 'TYPE_MISMATCH', values.blob())).cause.message, /A Blob cannot leave its process/);
  await failure(t, 'TYPE_MISMATCH', values.echo(new SharedArrayBuffer(4)));
  await failure(t, 'TYPE_MISMATCH', values.echo({ key: createSecretKey('tea', 'utf8') }));
});
