import test from 'ava';
import { createContext, loadBlueprint } from 'roastery';
import { createHost } from 'roastery/host';
import { buildAndMove } from '../build/support.js';
import { command, failure, node, project, recordingLogger, start } from '../support/project.js';

const IMPORTS = `import {
  Around, Aspect, Bean, Before, Component, ComponentScan, Configuration, EnableLoadTimeWeaving, Order, PostConstruct, PreDestroy, Profile, Scope,
  type FactoryBean, type JoinPoint, type ProceedingJoinPoint, type Value,
} from 'roastery';`;

/** `probe` hands out the log and the classes of the source. Each line of the log is the context's label and a method. */
function files(source, { pointcut = 'execution(* ring*(..))', classes = 'Till' } = {}) {
  return {
    'src/shop.ts': `${IMPORTS} export const log: string[] = [];
      ${source}
      @Component() export class Probe { log = log; classes = { ${classes} }; }
      @Configuration() @Profile('!plain') @EnableLoadTimeWeaving() export class Weave {}
      @Aspect() @Component() @Order(1) export class Trace {
        constructor(readonly label: Value<string, '\${label:}'>) {}
        @Before('${pointcut}') note(point: JoinPoint): void { log.push(this.label + point.method); }
      }`,
  };
}

async function startWoven(t, source, settings, options) {
  const context = await start(t, files(source, settings), options);
  const { log, classes } = context.getBean('probe');
  return { context, log, ...classes };
}

async function tenants(t, source) {
  const blueprint = await loadBlueprint({ root: project(t, files(source)), scan: ['src'], cache: false });
  return async (label, options) => {
    const context = await blueprint.createContext({ properties: { label: `${label} ` }, ...options });
    t.teardown(() => context.close());
    return context;
  };
}

const TILL = `@Component() export class Till { #count = 0; ring(): number { return ++this.#count; } sell(): number { return this.ring(); } }`;

test('advice reaches calls on this and objects made by new, once for a call, until the context closes', async (t) => {
  const { context, log, Till, Cup } = await startWoven(t, `${TILL} export class Cup { ring(a, b): void {} }`, {
    classes: 'Till, Cup',
  });
  const till = context.getBean('till');
  t.is(Object.getPrototypeOf(till), Till.prototype);
  t.deepEqual([till.ring(), till.sell(), till.sell(), new Till().sell()], [1, 2, 3, 1]);
  new Cup().ring();
  t.is(log.splice(0).length, 5);
  t.deepEqual([Cup.prototype.ring.name, Cup.prototype.ring.length, Object.keys(Cup.prototype)], ['ring', 2, []]);
  const held = Cup.prototype.ring;
  await context.close();
  till.sell();
  held.call(new Cup());
  t.deepEqual(log, []);
  t.regex(String(Till.prototype.ring), /#count/);
});

test('inherited methods and calls on super run each piece of advice once', async (t) => {
  const { context, log, Base, Heir, Sub } = await startWoven(
    t,
    `export const Timed = () => (..._: unknown[]) => {};
    export class Base { @Timed() async ring(): Promise<void> {} }
    export class Heir extends Base {}
    @Component() export class Sub extends Heir { override async ring(): Promise<void> { await null; return super.ring(); } }
    @Aspect() @Component() export class Timing { @Before('@annotation(Timed)') note(): void { log.push('timed'); } }`,
    { classes: 'Base, Heir, Sub' },
  );
  class Stranger extends Heir {
    ring() {
      return super.ring();
    }
  }
  for (const object of [new Base(), new Heir(), new Sub(), context.getBean('sub'), new Stranger()]) {
    await object.ring();
    t.deepEqual(log.splice(0), ['ring', 'timed']);
  }
  await context.close();
  t.false(Object.hasOwn(Heir.prototype, 'ring'));
});

test('a method that calls itself is advised at each call, and so are private ones and callbacks', async (t) => {
  const { context, log } = await startWoven(
    t,
    `@Component() export class Till {
      constructor() { this.help(0); }
      @PostConstruct() open(): void { this.help(1); }
      @PreDestroy() shut(): void { log.push('done'); }
      private help(depth: number): void { if (depth > 0) this.help(depth - 1); }
    }`,
    { pointcut: 'within(Till)' },
  );
  await context.close();
  t.deepEqual(log, ['help', 'open', 'help', 'help', 'shut', 'done']);
});

test('a destroy method runs, whether or not its aspect has been made', async (t) => {
  const source = `@Component() export class Till { @PreDestroy() ring(): void { log.push('done'); } }`;
  for (const lazy of [false, true]) {
    const { context, log } = await startWoven(t, source, undefined, { lazy });
    context.getBean('till');
    await context.close();
    t.deepEqual(log, lazy ? ['done'] : ['ring', 'done']);
  }
});

test('a bean() pointcut keeps its stand-in, and all advice still runs once and in its order', async (t) => {
  const { context, log } = await startWoven(
    t,
    `${TILL} @Aspect() @Component() @Order(2) export class Named { @Before('bean(till)') note(point: JoinPoint): void { log.push('named ' + point.method); } }`,
  );
  for (let round = 0; round < 3; round++) {
    context.getBean('till').ring();
    context.getBean('till').sell();
    t.deepEqual(log.splice(0), ['ring', 'named ring', 'named sell', 'ring']);
  }
});

test('beans of every make are advised once', async (t) => {
  const { context, log } = await startWoven(
    t,
    `${TILL}
    export interface Rings { ring(): unknown }
    export class Frozen { ring(): void {} } Object.freeze(Frozen.prototype);
    @Component() @Scope('prototype') export class Bound { constructor() { this.ring = this.ring.bind(this); } ring(): void {} }
    @Component() @Scope('prototype', { proxy: true }) export class Scoped { ring(): void {} }
    @Component() export class Product implements FactoryBean<Till> { getObject(): Till { return new Till(); } }
    @Configuration() export class Config {
      @Bean() literal(): Rings { return { ring() {} }; }
      @Bean() local(): Rings { return new (class { ring() {} })(); }
      @Bean() frozen(): Frozen { return new Frozen(); }
      @Bean() made(): Rings { return new Till(); }
      @Bean() again(): Rings { return this.made(); }
      @Bean() wrapped(): Rings { return new Proxy(new Scoped(), {}); }
    }`,
    undefined,
    { logger: recordingLogger() },
  );
  for (const name of [
    'bound',
    'bound',
    'scoped',
    'product',
    'literal',
    'local',
    'frozen',
    'made',
    'again',
    'wrapped',
  ]) {
    context.getBean(name).ring();
    t.deepEqual(log.splice(0), ['ring'], name);
  }
});

test('woven advice binds arguments, and an async method waits for it', async (t) => {
  const { log, Till } = await startWoven(
    t,
    `export class Till { async sell(item: unknown): Promise<void> { log.push('sold'); } }
    @Aspect() @Component() export class Guard {
      @Before('args(item) && this(till)') async check(item: string, till: Till) { await null; log.push(item + (till instanceof Till)); }
    }`,
  );
  await new Till().sell('tea');
  await new Till().sell(1);
  t.deepEqual(log, ['teatrue', 'sold', 'sold']);
});

for (const order of [
  [0, 1],
  [1, 0],
]) {
  test(`a bean gets the advice of its own context, and any other object that of each open one, closing ${order}`, async (t) => {
    const create = await tenants(t, TILL.replace('#count = 0;', '#count = 0; constructor() { this.ring(); }'));
    const contexts = [await create('a'), await create('b')];
    const { log, classes } = contexts[0].getBean('probe');
    t.deepEqual(log.splice(0), ['a ring', 'b ring']);
    const tills = contexts.map((context) => context.getBean('till'));
    tills[1].sell();
    const stray = new classes.Till();
    t.deepEqual(log.splice(0), ['b ring', 'a ring', 'b ring']);
    await contexts[order[0]].close();
    for (const till of [...tills, stray]) till.sell();
    t.deepEqual(log.splice(0), Array(2).fill(`${'ab'[order[1]]} ring`));
    await contexts[order[1]].close();
    stray.sell();
    t.deepEqual(log, []);
    t.regex(String(classes.Till.prototype.ring), /#count/);
  });
}

test('many tenants stay apart, also once their beans are made by generated code', async (t) => {
  const create = await tenants(
    t,
    `@Component() @Scope('prototype') export class Cup { constructor() { this.ring(); } ring(): void {} }
    @Component() export class Till { constructor(readonly cup: Cup) { this.ring(); } ring(): void { this.cup.ring(); } }`,
  );
  for (let number = 0; number < 40; number++) {
    const context = await create(number);
    context.getBean('till').ring();
    t.deepEqual(context.getBean('probe').log.splice(0), Array(5).fill(`${number} ring`));
  }
});

test('a context that does not weave keeps its stand-ins and its own advice, whether it starts before or after', async (t) => {
  const create = await tenants(t, TILL);
  const before = await create('before', { profiles: ['plain'] });
  await create('woven');
  const after = await create('after', { profiles: ['plain'] });
  for (const context of [before, after]) {
    context.getBean('till').ring();
    context.getBean('till').sell();
  }
  t.deepEqual(after.getBean('probe').log, ['before ring', 'after ring']);
});

test('a child weaves as its parent does, and their shared aspect runs once', async (t) => {
  const root = project(t, {
    ...files(TILL),
    'child/kiosk.ts': `${IMPORTS} import { Till } from '../src/shop.js'; @Component() export class Kiosk extends Till {}`,
  });
  const parent = await createContext({ root, scan: ['src'], cache: false });
  const child = await createContext({ root, scan: ['child'], cache: false, parent });
  const kiosk = child.getBean('kiosk');
  kiosk.sell();
  new kiosk.constructor().sell();
  t.deepEqual(parent.getBean('probe').log, ['ring', 'ring']);
  await child.close();
  await parent.close();
});

test('a refresh that fails leaves the classes as they were', async (t) => {
  const source = `${TILL} @Component() export class Faulty { constructor() { throw Object.assign(new Error('boom'), { Till }); } }`;
  const { cause } = await failure(t, 'BEAN_CREATION_FAILED', startWoven(t, source));
  t.regex(String(cause.Till.prototype.ring), /#count/);
});

test('a class that cannot be woven is warned of, once for all the contexts of a blueprint', async (t) => {
  const logger = recordingLogger();
  const create = await tenants(t, `${TILL} export class Frozen { ring(): void {} } Object.freeze(Frozen.prototype);`);
  for (const label of ['a', 'b']) await create(label, { logger });
  const warnings = logger.lines.filter(({ level }) => level === 'warn');
  t.is(warnings.length, 1);
  t.regex(warnings[0].message, /Frozen is selected by a pointcut, but cannot be woven/);
});

for (const [attributes, expected] of [
  ['', 2],
  ['aspectj-weaving="on" weaver-class="org.example.Weaver"', 2],
  ['aspectj-weaving="off"', 0],
]) {
  test(`<context:load-time-weaver ${attributes}/> gives ${expected} runs of advice`, async (t) => {
    const xml = `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:context="http://www.springframework.org/schema/context">
      <context:load-time-weaver ${attributes}/><context:component-scan base-package="./src"/></beans>`;
    const sources = { ...files(`${TILL} export class Cup { ring(): void {} }`, { classes: 'Cup' }), 'beans.xml': xml };
    const context = await start(t, sources, { config: ['beans.xml'], profiles: ['plain'] });
    const { log, classes } = context.getBean('probe');
    context.getBean('till').sell();
    new classes.Cup().ring();
    t.is(log.length, expected);
  });
}

const APPLICATION = {
  ...files(`${TILL} @Configuration() @ComponentScan('../model') export class Model {}`),
  'model/cup.ts': `export class Cup { ring(): void {} }`,
  'model/hidden.ts': `class Hidden { ringHidden(): void {} } export const hide = () => new Hidden();`,
  'model/late.ts': `await null; export class Late { ringLate(): void {} }`,
  'model/idle.ts': `console.log('imported in vain'); export class Idle { rest(): void {} }`,
  'main.ts': `import { createContext } from 'roastery';
    import { log } from './src/shop.js';
    const context = await createContext({ scan: ['src'] });
    const [{ Cup }, { hide }, { Late }] = [await import('./model/cup.js'), await import('./model/hidden.js'), await import('./model/late.js')];
    const use = (till) => [till.sell(), new Cup().ring(), hide().ringHidden(), new Late().ringLate()];
    const till = context.getBean('till');
    use(till);
    await context.close();
    use(till);
    console.log(log.join());`,
};
const PRINTED = { stdout: 'ring,ring,ringHidden,ringLate\n', stderr: '' };

test('cold and warm, it weaves scanned classes, exported or not, and imports no other module', async (t) => {
  const root = project(t, APPLICATION);
  for (const _ of ['cold', 'warm', 'warmer']) t.like(await node([command, 'run', 'main.ts'], { cwd: root }), PRINTED);
});

test('it weaves the same in a build', async (t) => {
  const { run } = await buildAndMove(t, APPLICATION, { flags: ['--minify'] });
  t.like(await run(), PRINTED);
});

test('a cached method is cached for calls on this too', async (t) => {
  const { context } = await startWoven(
    t,
    `import { Cacheable, EnableCaching } from 'roastery/caching';
    @Configuration() @EnableCaching() export class Caches {}
    @Component() export class Till {
      asked = 0;
      @Cacheable('prices') price(item: string): number { return ++this.asked; }
      twice(item: string): number[] { return [this.price(item), this.price(item)]; }
    }`,
  );
  t.deepEqual([...context.getBean('till').twice('tea'), context.getBean('till').price('tea')], [1, 1, 1]);
});

test('an init method waits for an aspect that starts asynchronously, and cycles stay whole', async (t) => {
  const { context, log } = await startWoven(
    t,
    `import { Autowired } from 'roastery';
    @Component() export class Till { @Autowired() clerk!: Clerk; @PostConstruct() open(): void {} }
    @Component() export class Clerk { @Autowired() till!: Till; open(): void {} }
    @Aspect() @Component() export class Slow {
      @PostConstruct() async warm(): Promise<void> { await new Promise((resolve) => setImmediate(resolve)); log.push('warm'); }
      @Before('execution(* open())') note(): void { log.push('open'); }
    }`,
  );
  t.deepEqual(log, ['warm', 'open']);
  t.is(context.getBean('clerk').till, context.getBean('till'));
});

test("it weaves in a host's threads", async (t) => {
  const root = project(t, {
    ...files(`import { Cup } from './cup.js';
      @Component() export class Till { ring(): void {} sell(): string[] { this.ring(); new Cup().ringCup(); return log; } }`),
    'src/cup.ts': 'export class Cup { ringCup(): void {} }',
  });
  const host = await createHost({ root, scan: ['src'], threads: 1, cache: false });
  t.teardown(() => host.close());
  const tenant = await host.open('a');
  t.deepEqual(await tenant.bean('till').sell(), ['ring', 'ringCup']);
});

test('under another loader it weaves what is exported, and warns of the rest', async (t) => {
  const root = project(t, APPLICATION, { packages: ['tsx'] });
  const { stdout, stderr } = await node(['--import', 'tsx', 'main.ts'], { cwd: root });
  t.regex(stdout, /^ring,ring,ringLate$/m);
  t.regex(stdout + stderr, /Hidden is selected by a pointcut, but cannot be woven/);
});

test('a caching decorator on a class leaves its helpers and callbacks alone', async (t) => {
  const { context, log } = await startWoven(
    t,
    `import { Cacheable, EnableCaching } from 'roastery/caching';
    @Configuration() @EnableCaching() export class Caches {}
    @Cacheable('prices') @Component() export class Till {
      @PostConstruct() open(): void { log.push('open'); }
      @PreDestroy() shut(): void { log.push('shut'); }
      total(item: string): number { log.push('total'); return this.net(item) + this.tax(item) + this.tip(item); }
      private net(item: string): number { return 100; }
      private tax(item: string): number { return 20; }
      protected tip(item: string): number { return 3; }
    }`,
  );
  const till = context.getBean('till');
  t.deepEqual([till.total('tea'), till.total('tea')], [123, 123]);
  await context.close();
  t.deepEqual(log, ['open', 'total', 'shut']);
});

test('a module may call a selected method as it is loaded, also one that holds or feeds the aspect', async (t) => {
  const logger = recordingLogger();
  const more = {
    'src/cups/cup.ts': 'export class Cup { ring(): number { return 1; } }',
    'src/cups/saucer.ts': `import { Cup } from './cup.js'; export const ONE = new Cup().ring(); export class Saucer { ring() {} }`,
  };
  const source = `import { Cup } from './cups/cup.js'; import { ONE } from './cups/saucer.js'; export const TWO = ONE + new Cup().ring();`;
  const context = await start(t, { ...files(source, { classes: 'Cup' }), ...more }, { logger });
  const { log, classes } = context.getBean('probe');
  new classes.Cup().ring();
  t.deepEqual(log, ['ring']);
  t.false(logger.lines.some(({ level }) => level === 'warn'));
});

test('a call that an aspect cannot be made without gets the other advice, and a warning', async (t) => {
  const logger = recordingLogger();
  const { log, Cup } = await startWoven(
    t,
    `export class Cup { ring(): void {} }
    @Component() export class Shelf { first = new Cup().ring(); }
    @Aspect() @Component() export class Audit {
      second = new Cup().ring();
      constructor(readonly shelf: Shelf) {}
      @Before('execution(* ring())') note(): void { log.push('audit'); }
    }`,
    { classes: 'Cup' },
    { logger },
  );
  t.deepEqual(log.splice(0), ['ring', 'ring']);
  new Cup().ring();
  t.deepEqual(log, ['ring', 'audit']);
  const warnings = logger.lines.filter(({ level }) => level === 'warn');
  t.is(warnings.length, 1);
  t.regex(warnings[0].message, /Cup\.ring\(\) ran without the advice of 'audit'[^]*src.shop\.ts/);
});

test('a bean that is a proxy from a ProxyFactory is advised once, also for calls on this', async (t) => {
  const { context, log } = await startWoven(
    t,
    `import { ProxyFactory } from 'roastery';
    ${TILL.replace('@Component() ', '')}
    const proxied = (): Till => new ProxyFactory(new Till()).addAdvice((point) => point.proceed()).getProxy();
    @Configuration() export class Shop { @Bean() till(): Till { return proxied(); } @Bean() named(): Till { return proxied(); } }
    @Aspect() @Component() export class ByName { @Before('bean(named)') note(): void { log.push('named'); } }`,
  );
  context.getBean('till').ring();
  context.getBean('till').sell();
  context.getBean('named').ring();
  t.deepEqual(log, ['ring', 'ring', 'ring', 'named']);
});

test('a bean that a post-processor wraps in a Proxy gets the advice of its own context only', async (t) => {
  const open = await tenants(
    t,
    `import type { BeanPostProcessor } from 'roastery';
    @Component() export class Till { ring(): void {} }
    @Component() export class Wrapper implements BeanPostProcessor {
      postProcessAfterInitialization(bean: object, name: string): object { return name === 'till' ? new Proxy(bean, {}) : bean; }
    }`,
  );
  const [first, second] = [await open('a'), await open('b')];
  second.getBean('till').ring();
  t.deepEqual(first.getBean('probe').log, ['b ring']);
});

for (const lazy of [false, true]) {
  test(`an aspect that starts asynchronously is ready for an object made by new, ${lazy ? 'lazy' : 'eager'}`, async (t) => {
    const { context, log } = await startWoven(
      t,
      `export class Cup { fill(): void {} }
      @Component() export class Till { first = new Cup().fill(); }
      @Aspect() @Component() export class Slow {
        @PostConstruct() async warm(): Promise<void> { await null; log.push('warm'); }
        @Before('execution(* fill())') note(): void { log.push('fill'); }
      }`,
      {},
      { lazy },
    );
    context.getBean('till');
    t.deepEqual(log, ['warm', 'fill']);
  });
}
