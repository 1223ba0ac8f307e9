import { inspect } from 'node:util';
import test from 'ava';
import fc from 'fast-check';
import { ContainerError } from 'roastery';
import { failure } from '../support/project.js';
import { openTill, startShop } from './shop.js';

const FILES = {
  'src/more.ts': `
    import { Component, Lazy, PostConstruct, Scope } from 'roastery';
    @Component() @Lazy() export class Slow {
      private calls = 0;
      @PostConstruct() async warmUp() { await new Promise((done) => setTimeout(done, 20)); }
      next() { return ++this.calls; }
    }
    @Component() @Scope('prototype') export class Ticket { private uses = 0; use() { return ++this.uses; } }
    @Component() @Lazy() export class Broken { constructor() { throw new RangeError('boom'); } run() {} }
    @Component() @Lazy() export class Front { constructor(readonly broken: Broken) {} run() {} }`,
};

const cleanUps = [];
test.before(async (t) => {
  t.context.host = (await startShop({ teardown: (cleanUp) => cleanUps.unshift(cleanUp) }, { files: FILES })).host;
});
test.after.always(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

for (const [place, dedicated] of [
  ['a thread', false],
  ['a child process', 'process'],
]) {
  test(`values reach ${place} and come back as they were, alone or in a batch`, async (t) => {
    const till = await openTill(t.context.host, t.title, { dedicated });
    const values = fc.sample(fc.anything({ withMap: true, withSet: true, withBigInt: true, withDate: true }), {
      seed: 7,
      numRuns: 300,
    });
    const ring = { name: 'ring' };
    values.push(Object.assign(ring, { self: ring }), JSON.parse('{"__proto__": {"own": true}}'));
    t.deepEqual(await Promise.all(values.map((value) => till.echo(value))), structuredClone(values));
    t.deepEqual(await till.echo(ring), ring);
  });

  test(`a value that cannot be cloned for ${place} fails only its own call, and names bean and method`, async (t) => {
    const till = await openTill(t.context.host, t.title, { dedicated });
    const faults = [
      [() => till.echo({ callback() {} }), /An argument of till\.echo\(\)/],
      [() => till.makeFunction(), /The result of till\.makeFunction\(\)/],
      [() => till.makeFunctionLater(), /The result of till\.makeFunctionLater\(\)/],
    ];
    for (const [call, message] of faults) {
      t.regex((await failure(t, 'TYPE_MISMATCH', call)).message, message);
      const [first, before, bad, after] = await Promise.allSettled([till.echo(0), till.echo(1), call(), till.echo(2)]);
      t.deepEqual([first.value, before.value, after.value], [0, 1, 2]);
      t.regex(bad.reason.message, message);
    }
  });

  test(`an error leaves ${place} with its name, code, cause and stack`, async (t) => {
    const till = await openTill(t.context.host, t.title, { dedicated });
    const error = await t.throwsAsync(till.fail(), { name: 'PayError', code: 'E_PAY', message: 'declined' });
    t.like(error.cause, { name: 'TypeError', message: 'no card' });
    t.regex(error.stack, /Till\.fail/);
  });
}

test('calls that are made without waiting run in their order', async (t) => {
  const till = await openTill(t.context.host, t.title);
  const numbers = Array.from({ length: 1000 }, (_, index) => index + 1);
  t.deepEqual(await Promise.all(numbers.map((number) => till.add(number))), numbers);
});

test('a batched argument arrives as it was at the call, and is shared with no other call', async (t) => {
  const till = await openTill(t.context.host, t.title);
  const order = { stamps: 0 };
  const calls = [till.stamp(order), till.stamp(order), till.stamp(order)];
  order.stamps = 10;
  t.deepEqual(await Promise.all(calls), [1, 1, 1]);
});

test('a batched result arrives as it was when it was returned', async (t) => {
  const till = await openTill(t.context.host, t.title);
  const [, list] = await Promise.all([till.add('tea'), till.list(), till.add('cake')]);
  t.deepEqual(list, ['tea']);
});

test('a slow call holds back none of its batch', async (t) => {
  const till = await openTill(t.context.host, t.title);
  const calls = [till.echo(0), till.wait(60_000, 'slow'), till.wait(1, 'soon'), till.echo('now')];
  calls[1].catch(() => {});
  t.deepEqual(await Promise.all(calls.slice(2)), ['soon', 'now']);
});

test('a failure to make the bean arrives as a ContainerError with its path and cause', async (t) => {
  const tenant = await t.context.host.open(t.title);
  const error = await t.throwsAsync(tenant.bean('front').run(), { instanceOf: ContainerError });
  t.like(error, { code: 'BEAN_CREATION_FAILED', path: ['front', 'broken'], cause: { name: 'RangeError' } });
  t.regex(error.location.file, /more\.ts$/);
});

test('an async bean is made once for all who call it, and a prototype for each call', async (t) => {
  const tenant = await t.context.host.open(t.title);
  const [slow, ticket] = [tenant.bean('slow'), tenant.bean('ticket')];
  t.deepEqual(await Promise.all([slow.next(), slow.next(), slow.next()]), [1, 2, 3]);
  t.deepEqual(await Promise.all([ticket.use(), ticket.use()]), [1, 1]);
});

test('an unknown bean or method, or a field, is refused', async (t) => {
  const tenant = await t.context.host.open(t.title);
  await failure(t, 'NO_SUCH_BEAN', tenant.bean('tilt').add(1));
  await failure(t, 'INVALID_PROPERTY', tenant.bean('till').items());
  t.regex((await failure(t, 'INVALID_PROPERTY', tenant.bean('till').ad())).message, /Did you mean 'add'/);
});

test('a handle can be awaited and printed without calling anything', async (t) => {
  const till = await openTill(t.context.host, t.title);
  t.is(await till, till);
  t.is(String(till), '[object Remote till]');
  t.regex(inspect(till), /Remote till/);
  t.is(JSON.stringify(till), '{}');
  t.is(till.add, till.add);
});
