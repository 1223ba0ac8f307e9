import { setTimeout as delay } from 'node:timers/promises';
import test from 'ava';
import fc from 'fast-check';
import { startShop } from './shop.js';

const EXPECTED_CODES = ['WORKER_FAILED', 'ILLEGAL_STATE'];

const step = fc.record({
  id: fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f'),
  action: fc.oneof(
    { weight: 30, arbitrary: fc.constantFrom('call', 'slowCall') },
    { weight: 10, arbitrary: fc.constantFrom('open', 'open', 'close') },
    { weight: 1, arbitrary: fc.constant('kill') },
  ),
  pause: fc.constantFrom(0, 0, 0, 1, 15),
});

test('whatever is opened, closed, killed or left idle, each call gets its own answer or an error', async (t) => {
  const { host } = await startShop(t, { threads: 2, idleTimeoutMs: 20, maxRestartDelayMs: 20 });
  const ask = async (id, call) => host.get(id) && t.is(await call(host.get(id).bean('till')), id);
  const actions = {
    open: (id) => host.open(id, { properties: { currency: id } }),
    close: async (id) => host.get(id)?.close(),
    call: (id) => ask(id, (till) => till.getCurrency()),
    slowCall: (id) => ask(id, (till) => till.wait(10, id)),
    kill: (id) => ask(id, (till) => till.exit()),
  };

  const outcomes = [];
  for (const { id, action, pause } of fc.sample(step, { seed: 7, numRuns: 600 })) {
    outcomes.push(actions[action](id).catch((error) => t.true(EXPECTED_CODES.includes(error.code), error.stack)));
    if (pause > 0) await delay(pause);
  }
  await Promise.all(outcomes);
  t.true(host.status().failures > 0);
  await Promise.all(host.list().map((tenant) => tenant.close()));
  t.like(host.status(), { pendingCalls: 0, threads: [{ tenants: 0 }, { tenants: 0 }] });
});
