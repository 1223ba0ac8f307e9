import test from 'ava';
import { startShop } from './shop.js';

const files = {
  'src/thrower.ts': `
    import { Component } from 'roastery';
    const ring = new Error('ring');
    ring.cause = ring;
    const THROWN: Record<string, unknown> = {
      builtIn: new RangeError('far', { cause: { status: 503 } }),
      detailed: Object.assign(new Error('invalid'), { code: 42, path: ['order', 0], retry() {}, limits: { most: 3 } }),
      several: new AggregateError([new TypeError('one'), 'two'], 'all failed'),
      platform: new DOMException('stopped', 'AbortError'),
      text: 'just text',
      nothing: undefined,
      plain: { code: 'E_PLAIN', message: 'no class' },
      touchy: { get message() { throw new Error('do not touch'); } },
      ring,
    };
    @Component() export class Thrower { async raise(kind: string) { throw THROWN[kind]; } }`,
};

test('whatever a method throws arrives as an error, with all of it that is plain data', async (t) => {
  const { host } = await startShop(t, { files });
  const thrower = (await host.open('a')).bean('thrower');
  const raised = (kind, expected) => t.throwsAsync(thrower.raise(kind), expected);

  t.deepEqual((await raised('builtIn', { instanceOf: RangeError })).cause, { status: 503 });
  t.deepEqual({ ...(await raised('detailed')) }, { code: 42, path: ['order', 0], limits: { most: 3 } });
  t.like((await raised('several', { instanceOf: AggregateError })).errors, [{ name: 'TypeError' }, { message: 'two' }]);
  await raised('platform', { name: 'AbortError', message: 'stopped' });
  await raised('text', { message: 'just text' });
  await raised('nothing', { message: 'undefined' });
  await raised('plain', { code: 'E_PLAIN', message: 'no class' });
  await raised('touchy', { message: /throws when it is read/ });
  t.is((await raised('ring')).cause.cause.message, 'ring');
  t.is(host.status().failures, 0);
});
