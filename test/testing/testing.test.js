import test from 'ava';
import { testApplication } from 'roastery/testing';
import { failure, node, project } from '../support/project.js';

const SHOP = {
  'src/shop.ts': `
    import { Component, PreDestroy, type Value } from 'roastery';
    export interface Mailer { send(to: string): string }
    export interface Tax {}
    @Component() export class Smtp implements Mailer {
      constructor(host: Value<string, '\${smtp.host}'>) {}
      send(to: string) { return 'really sent'; }
    }
    @Component() export class Vat implements Tax {}
    @Component() export class Duty implements Tax {}
    @Component() export class Checkout {
      open = true;
      orders = 0;
      constructor(private readonly mailer: Mailer) {}
      order(to: string) { this.orders++; return this.mailer.send(to); }
      @PreDestroy() shut() { this.open = false; }
    }`,
};
const fake = { send: (to) => `noted ${to}` };

function shop(t, options) {
  return testApplication({ root: project(t, SHOP), scan: ['src'], cache: false, ...options });
}

test('a bean is replaced by name, interface or class, and the real one is never made', async (t) => {
  const app = shop(t);
  const real = await app.start(t, { properties: { 'smtp.host': 'mail' } });
  const Smtp = real.getBean('smtp').constructor;
  const ways = [
    { beans: { smtp: fake } },
    { types: [['./src/shop.ts#Mailer', fake]] },
    { types: new Map([[Smtp, fake]]) },
  ];
  for (const way of ways) {
    const checkout = (await app.start(t, way)).getBean('checkout');
    t.deepEqual([checkout.order('ada'), checkout.orders], ['noted ada', 1]);
  }
  t.is(real.getBean('checkout').order('ada'), 'really sent');
});

test('a replacement that matches no bean, or several, is an error', async (t) => {
  const app = shop(t);
  await failure(t, 'NO_SUCH_BEAN', app.start(t, { beans: { smpt: fake } }));
  await failure(t, 'NO_SUCH_BEAN', app.start(t, { types: [[class Stranger {}, fake]] }));
  const error = await failure(t, 'NO_UNIQUE_BEAN', app.start(t, { types: [['./src/shop.ts#Tax', {}]] }));
  t.regex(error.message, /vat[^]*duty/);
});

test("a test's replacements are laid over the application's overrides", async (t) => {
  const context = await shop(t, { overrides: { smtp: fake } }).start(t, { beans: { vat: 'none' } });
  t.deepEqual([context.getBean('smtp'), context.getBean('vat')], [fake, 'none']);
});

test('closeAll closes every context that is still open', async (t) => {
  const app = shop(t, { overrides: { smtp: fake } });
  const checkouts = (await Promise.all([app.createContext(), app.createContext()])).map((it) => it.getBean('checkout'));
  await app.closeAll();
  t.like(checkouts, [{ open: false }, { open: false }]);
});

test('under node:test a context is closed when its test ends', async (t) => {
  const tests = `
    import assert from 'node:assert';
    import test from 'node:test';
    import { testApplication } from 'roastery/testing';
    const app = testApplication({ scan: ['src'], properties: { 'smtp.host': 'mail' } });
    let checkout;
    test('first', async (t) => assert.ok((checkout = (await app.start(t)).getBean('checkout')).open));
    test('second', () => assert.equal(checkout.open, false));`;
  const { status, stdout } = await node(['checks.js'], { cwd: project(t, { ...SHOP, 'checks.js': tests }) });
  t.is(status, 0, stdout);
  t.regex(stdout, /pass 2/);
});
