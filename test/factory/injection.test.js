import test from 'ava';
import { ApplicationContext } from 'roastery';
import { failure, project, start } from '../support/project.js';

const IMPORTS = `import { Autowired, Bean, Component, Configuration, Lazy, Lookup, PreDestroy, Profile, Qualifier, Scope, Value,
  type Converter, type ObjectProvider } from 'roastery';\n`;
const app = (t, source, options) => start(t, { 'src/app.ts': IMPORTS + source }, options);

test('a default value or `| undefined` makes a parameter optional', async (t) => {
  const context = await app(
    t,
    `export interface Milk {}
    @Component() export class Bar {
      constructor(readonly milk: Milk | undefined, readonly cups = 0, readonly options = { hot: false }) {}
    }`,
  );
  t.deepEqual({ ...context.getBean('bar') }, { milk: undefined, cups: 0, options: { hot: false } });
});

test('an optional bean that exists but throws still fails', async (t) => {
  const started = app(
    t,
    `@Component() export class Bar { constructor(readonly milk?: Milk) {} }
    @Component() @Lazy() export class Milk { constructor() { throw new Error('sour'); } }`,
  );
  const error = await failure(t, 'BEAN_CREATION_FAILED', started);
  t.deepEqual([error.path, error.cause.message], [['bar', 'milk'], 'sour']);
});

test("a subclass's own constructor decides, not its parent's", async (t) => {
  const base = `export interface Milk {}
    export class Base { constructor(readonly milk?: Milk, readonly size?: number) {} }`;
  const context = await app(
    t,
    `${base} @Component() export class Plain extends Base { constructor() { super(undefined, 3); } }`,
  );
  t.is(context.getBean('plain').size, 3);
  await failure(
    t,
    'NO_SUCH_BEAN',
    app(t, `${base} @Component() export class Latte extends Base { constructor(milk: Milk) { super(milk); } }`),
  );
});

test('a sole constructor gets empty collections, and a rest parameter all beans', async (t) => {
  const context = await app(
    t,
    `export interface Syrup {} export interface Cup {}
    @Component() export class Small implements Cup {}
    @Component() export class Large implements Cup {}
    @Component() export class Bar {
      cups: Cup[];
      constructor(readonly syrups: Syrup[], readonly byName: Map<string, Syrup>, ...cups: Cup[]) { this.cups = cups; }
    }`,
  );
  const { syrups, byName, cups } = context.getBean('bar');
  t.deepEqual([syrups, byName, cups], [[], new Map(), [context.getBean('small'), context.getBean('large')]]);
});

test('a decorator with the doc tag @qualifier selects beans by its arguments', async (t) => {
  const context = await app(
    t,
    `/** @qualifier */
    export function Origin(country: string) { return (..._: unknown[]): void => {}; }
    export interface Beans {}
    @Component() @Origin('Kenya') export class Bright implements Beans {}
    @Component() @Origin('Peru') export class Mild implements Beans {}
    @Component() export class Bar { @Autowired() @Origin('Peru') beans!: Beans; }`,
  );
  t.is(context.getBean('bar').beans, context.getBean('mild'));
});

test('a stand-in for a lazy bean reaches its #private fields, and is not made by being awaited', async (t) => {
  const context = await app(
    t,
    `@Component() @Lazy() export class Safe {
      static made = 0;
      #cash = ++Safe.made * 10;
      get cash() { return this.#cash; }
      add(amount: number) { this.#cash += amount; return this; }
    }
    @Component() export class Till { readonly Safe = Safe; constructor(readonly safe: Lazy<Safe>) {} }`,
  );
  const { safe, Safe } = context.getBean('till');
  t.true((await safe) instanceof Safe);
  t.is(Safe.made, 0);
  t.is(safe.add(1).add(2).cash, 13);
});

test('a bean reached through Lazy or a provider is closed after the bean that uses it', async (t) => {
  const closed = [];
  const context = await app(
    t,
    `@Component() @Lazy() export class Pool {
      constructor(private closed: string[]) {}
      ping() {}
      @PreDestroy() close() { this.closed.push('pool'); }
    }
    @Component() export class User {
      constructor(private closed: string[], readonly pool: Lazy<Pool>) {}
      @PreDestroy() close() { this.pool.ping(); this.closed.push('user'); }
    }`,
    { overrides: { closed } },
  );
  context.getBean('user').pool.ping();
  await context.close();
  t.deepEqual(closed, ['user', 'pool']);
});

test('an override is injected by the declared type of the bean that it replaces, whose module stays unloaded', async (t) => {
  const fake = { charge: () => 'fake' };
  const context = await start(
    t,
    {
      'src/gateway.ts': 'export interface Gateway { charge(): string }',
      'src/card.ts': `${IMPORTS} import type { Gateway } from './gateway.js';
      throw new Error('never imported');
      @Component() export class Card implements Gateway { charge() { return 'real'; } }`,
      'src/till.ts': `${IMPORTS} import type { Gateway } from './gateway.js';
      @Component() export class Till { constructor(readonly gateway: Gateway) {} }`,
    },
    { overrides: { card: fake } },
  );
  t.is(context.getBean('till').gateway, fake);
});

test('an object literal among the overrides is injected by the name of the parameter', async (t) => {
  const clock = { now: () => 0 };
  const context = await app(
    t,
    'export interface Clock {} @Component() export class Till { constructor(readonly clock: Clock) {} }',
    { overrides: { clock } },
  );
  t.is(context.getBean('till').clock, clock);
});

test('a Converter bean turns text into its type', async (t) => {
  const context = await app(
    t,
    `export class Money { constructor(readonly cents: number, readonly currency: string) {} }
    @Component() export class Till { @Value('2.50 EUR') float!: Money; }
    @Component() export class MoneyConverter implements Converter<Money> {
      convert(text: string) { const [amount, currency] = text.split(' '); return new Money(Number(amount) * 100, currency); }
    }`,
  );
  t.deepEqual({ ...context.getBean('till').float }, { cents: 250, currency: 'EUR' });
});

test('an async @Bean is injected settled, into parameters, fields and expressions', async (t) => {
  const context = await app(
    t,
    `export class Pool { size = 4; }
    @Component() export class Repo {
      @Autowired() field!: Pool;
      @Value('#{pool.size}') size!: number;
      constructor(readonly pool: Pool) {}
    }
    @Configuration() export class Config {
      @Bean() async names(): Promise<string[]> { return [String((await this.pool()).size)]; }
      @Bean() async pool(): Promise<Pool> { await new Promise(setImmediate); return new Pool(); }
    }`,
  );
  const pool = context.getBean('pool');
  t.deepEqual({ ...context.getBean('repo') }, { pool, field: pool, size: 4 });
  t.deepEqual(context.getBean('names'), ['4']);
});

test('a decorator on a #private member is refused, not ignored', async (t) => {
  const error = await failure(
    t,
    'INVALID_DEFINITION',
    app(t, '@Component() export class Bar { @Value("1") #size = 0; }'),
  );
  t.regex(error.message, /Bar\.#size/);
});

test('a secret that does not convert is not shown', async (t) => {
  const files = {
    'demo.ts': 'export class Db { port?: number }',
    'beans.xml': '<beans><bean id="db" class="demo.Db"><property name="port" value="${db.password}"/></bean></beans>',
  };
  const error = await failure(
    t,
    'TYPE_MISMATCH',
    start(t, files, { config: ['beans.xml'], properties: { 'db.password': 'hunter2' } }),
  );
  t.notRegex(error.stack, /hunter2/);
});

const messageOf = (error) => error.message.replaceAll(/\S*src\//g, 'src/').replaceAll(/ {2,}/g, '  ');

test('a missing bean is reported with its chain, the candidates and a fix', async (t) => {
  const error = await failure(
    t,
    'NO_SUCH_BEAN',
    app(
      t,
      `export interface PaymentGateway {}
    @Component() export class Orders { constructor(checkout: Checkout) {} }
    @Component() export class Checkout { constructor(gateway: PaymentGateway) {} }
    @Component() @Profile('prod') export class CardGateway implements PaymentGateway {}`,
      { profiles: ['dev'] },
    ),
  );
  t.deepEqual(error.path, ['orders', 'checkout']);
  t.is(error.location.line, 5);
  t.deepEqual(messageOf(error).split('\n'), [
    "NO_SUCH_BEAN: No bean of type PaymentGateway for constructor parameter 'gateway' of 'checkout'.",
    "  Chain:  orders  src/app.ts:4  constructor parameter 'checkout' needs 'checkout'",
    "  checkout  src/app.ts:5  constructor parameter 'gateway' needs a PaymentGateway",
    "  Candidates: cardGateway  src/app.ts:6  requires profile 'prod' (active: 'dev')",
    '  Fix:  Remove what keeps one of the candidates out.',
    '  Define a bean that is declared to extend or implement PaymentGateway, in a file that is scanned, or make the dependency optional.',
  ]);
});

for (const lazy of [false, true]) {
  test(`a constructor cycle is reported link by link (lazy: ${lazy})`, async (t) => {
    const error = await failure(
      t,
      'CIRCULAR_DEPENDENCY',
      app(
        t,
        `@Component() export class Orders { constructor(mailer: Mailer) {} }
      @Component() export class Mailer { constructor(orders: Orders) {} }`,
        { lazy },
      ),
    );
    t.deepEqual(error.path, ['orders', 'mailer']);
    t.deepEqual(messageOf(error).split('\n'), [
      "CIRCULAR_DEPENDENCY: The constructors of 'orders' and 'mailer' form a cycle, so none can run first.",
      "  Chain:  orders  src/app.ts:3  constructor parameter 'mailer' needs 'mailer'",
      "  mailer  src/app.ts:4  constructor parameter 'orders' needs 'orders', which closes the cycle",
      "  Fix:  Defer one link, for example with Lazy<> where 'mailer' needs 'orders' at src/app.ts:4,",
      '  or move what they use of each other into a bean of its own.',
    ]);
  });
}

for (const scope of ['singleton', 'prototype']) {
  test(`a ${scope} inherits its constructor through a mixin`, async (t) => {
    const context = await app(
      t,
      `@Component() export class Kettle {}
      export class Base { constructor(readonly kettle: Kettle) {} }
      const Timed = <T extends new (...args: any[]) => object>(base: T) => class extends base { constructor(...args: any[]) { super(...args); } };
      @Component() @Scope('${scope}') export class Bar extends Timed(Base) {}`,
    );
    for (let request = 0; request < 3; request++) t.is(context.getBean('bar').kettle, context.getBean('kettle'));
  });
}

test('a scanned class is not lost to a registered one of the same name', async (t) => {
  const root = project(t, { 'src/app.ts': `${IMPORTS} @Component() export class Repo { scanned = true; }` });
  class Repo {}
  const context = new ApplicationContext({ root, scan: ['src'], cache: false }).registerBean(Repo);
  await context.refresh();
  t.true(context.getBean(Repo) instanceof Repo);
  t.true(context.getBeanProvider('./src/app.ts#Repo').getObject().scanned);
});
