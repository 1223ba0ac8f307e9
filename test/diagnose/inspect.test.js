import test from 'ava';
import { project } from '../support/project.js';
import { application, roastery, roasteryJson, SHOP } from './support.js';

test('inspect lists the beans', async (t) => {
  const { stdout } = await roastery(project(t, application(SHOP)), 'inspect');
  t.is(
    stdout,
    `Bean      Type      Scope               Defined
card      Card      singleton, primary  src/app.ts:2
cash      Cash      singleton           src/app.ts:3
checkout  Checkout  singleton           src/app.ts:6
orders    Orders    singleton           src/app.ts:10
setup     Setup     singleton           src/app.ts:11
receipts  string[]  singleton           src/app.ts:11

6 beans
`,
  );
});

test('inspect explains one bean, and shows no secret', async (t) => {
  const { stdout } = await roastery(project(t, application(SHOP)), 'inspect', 'checkout');
  t.is(
    stdout,
    `checkout
  Type     Checkout
  Defined  src/app.ts:6
  Scope    singleton
  Made by  new Checkout(gateway: Gateway, port: number, key: string, coupons?: Coupons)

Injected
  constructor parameter 'gateway'  card      is primary
                                   not cash  is not primary
                                   not fake  requires profile 'dev' (active: none)
  field 'orders'                   orders    the only candidate; fetched at first use

Values
  constructor parameter 'port'     \${port:8080}
  constructor parameter 'key'      a secret
  constructor parameter 'coupons'  nothing: no bean fits

Used by
  orders  src/app.ts:10  constructor parameter 'checkout'
`,
  );
});

test('inspect finds a @Bean by its alias, and names the overload that is chosen', async (t) => {
  const root = project(
    t,
    application(`@Service() export class Kettle {} export class Milk {}
      @Configuration() export class Setup {
        bar(kettle: Kettle, milk: Milk): string;
        bar(kettle: Kettle): string;
        @Bean({ name: ['bar', 'cafe'] }) bar(): string { return ''; }
      }`),
  );
  t.like(await roasteryJson(root, 'inspect', 'cafe'), {
    name: 'bar',
    aliases: ['cafe'],
    madeBy: 'setup.bar(kettle: Kettle)',
    injections: [{ bean: 'setup' }, { bean: 'kettle', reason: 'only' }],
  });
});

test('an unknown bean is a fault, with the nearest name', async (t) => {
  const { status, stderr } = await roastery(project(t, application(SHOP)), 'inspect', 'chekout');
  t.is(status, 1);
  t.regex(stderr, /NO_SUCH_BEAN.*Did you mean 'checkout'\?/s);
});

test('a name cannot steer the terminal', async (t) => {
  const root = project(t, application(String.raw`@Service('a\x1b[31m\nb') export class A {}`));
  t.true((await roastery(root, 'inspect')).stdout.includes(String.raw`a\x1b[31m\x0ab  A`));
});
