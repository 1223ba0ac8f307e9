import test from 'ava';
import { ProxyFactory } from 'roastery';
import { failure } from '../support/project.js';

class Till {
  #total = 0;
  name = 'front';

  get total() {
    return this.#total;
  }

  ring(price) {
    this.#total += price;
    return this;
  }

  async close() {
    return this;
  }
}

const noting = (log, label) => (point) => {
  log.push(`${label} ${point.method}(${point.args})`);
  return point.proceed();
};

test('a proxy runs its advice in the order of adding, and is of its class, with private fields', (t) => {
  const log = [];
  const till = new Till();
  const proxy = new ProxyFactory(till)
    .addAdvice(noting(log, 'outer'))
    .addAdvice((point) => point.proceed([point.args[0] * 2]))
    .addAdvice(noting(log, 'inner'))
    .getProxy();
  t.is(proxy.ring(2), proxy);
  proxy.name = 'back';
  t.deepEqual(
    [log, proxy.total, till.name, proxy instanceof Till],
    [['outer ring(2)', 'inner ring(4)'], 4, 'back', true],
  );
});

test('advice that is added later reaches the proxies that exist', (t) => {
  const log = [];
  const factory = new ProxyFactory(new Till());
  const proxy = factory.getProxy();
  const ring = proxy.ring.bind(proxy);
  for (const price of [1, 2, 3]) ring(price);
  factory.addAdvice(noting(log, 'late'));
  ring(4);
  t.deepEqual(log, ['late ring(4)']);
});

test('an async method of a proxy always returns a promise, and does not give the target away', async (t) => {
  const factory = new ProxyFactory(new Till());
  const proxy = factory.getProxy();
  t.is(await proxy.close(), proxy);
  factory.addAdvice(() => {
    throw new Error('refused');
  });
  await t.throwsAsync(proxy.close(), { message: 'refused' });
});

test('a plain object, a frozen one, a Map and another proxy can be targets', (t) => {
  const log = [];
  const advised = (target, label) => new ProxyFactory(target).addAdvice(noting(log, label)).getProxy();
  t.is(
    advised(
      Object.freeze({
        base: 1,
        add(n) {
          return this.base + n;
        },
      }),
      'plain',
    ).add(2),
    3,
  );
  t.is(advised(new Map([['a', 1]]), 'map').get('a'), 1);
  const outer = advised(advised(new Till(), 'inner'), 'outer');
  t.is(outer.ring(5), outer);
  t.deepEqual(log, ['plain add(2)', 'map get(a)', 'outer ring(5)', 'inner ring(5)']);
});

test('a join point has the target, and no bean name', (t) => {
  const till = new Till();
  const point = new ProxyFactory(till)
    .addAdvice((given) => given)
    .getProxy()
    .ring(1);
  t.is(point.target, till);
  t.like(point, { beanName: '', method: 'ring', member: { name: 'ring' } });
});

test('a target that is no object, and advice that is no function, are refused', async (t) => {
  await failure(t, 'TYPE_MISMATCH', () => new ProxyFactory(null));
  await failure(t, 'TYPE_MISMATCH', () => new ProxyFactory({}).addAdvice({}));
});
