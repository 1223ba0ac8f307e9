import { inspect } from 'node:util';
import test from 'ava';
import { ApplicationContext, registerAdvice } from 'roastery';
import { node, project } from '../support/project.js';
import { shop, startShop } from './support.js';

const TILL = `
@Component()
export class Till {
  #takings = 0;
  label = 'front';
  get takings(): number { return this.#takings; }
  set takings(amount: number) { this.#takings = amount; }
  ring(...amounts: number[]): number { return (this.#takings += amounts.reduce((a, b) => a + b, 0)); }
  rename(label: string): this { this.label = label; return this; }
  async later(): Promise<this> { return this; }
  note(text: string): void { (this as any).noted = text; }
  *[Symbol.iterator]() { yield this.#takings; }
}
@Component() export class Safe { open(): void {} }
@Aspect() @Component()
export class Trace {
  @Around('execution(* shop.Till.r*(..)) || execution(* later())')
  wrap({ proceed, method, beanName, args }: ProceedingJoinPoint): unknown {
    log.push(\`\${beanName}.\${method}(\${args})\`);
    return proceed();
  }
}`;

test('an advised bean keeps its class, accessors and private fields', async (t) => {
  const { context, log } = await startShop(t, TILL);
  const till = context.getBean('till');
  const Till = context.types.loadClass(context.types.find('shop.Till'));
  till.takings = 4;
  t.is(till.ring(3), 7);
  t.deepEqual([till.takings, ...till], [7, 7]);
  t.true(till instanceof Till);
  t.is(till.constructor, Till);
  t.is(context.getBean(Till), till);
  t.deepEqual(log, ['till.ring(3)']);
});

test('fields are read from and written to the bean itself, also those that it gets later', async (t) => {
  const till = (await startShop(t, TILL)).context.getBean('till');
  till.rename('back');
  t.deepEqual(Object.entries(till), [['label', 'back']]);
  till.note('low on change');
  t.is(till.noted, 'low on change');
  till.label = 'side';
  till.extra = 1;
  t.is(inspect(till, { breakLength: Infinity }), "Till { label: 'side', noted: 'low on change', extra: 1 }");
});

test('a method that returns or resolves to this gives the advised bean', async (t) => {
  const till = (await startShop(t, TILL)).context.getBean('till');
  for (let call = 0; call < 5; call++) t.true(till.rename('x') === till && (await till.later()) === till);
});

test('a bean that no pointcut selects is the plain object', async (t) => {
  const safe = (await startShop(t, TILL)).context.getBean('safe');
  t.is(Object.getPrototypeOf(safe), safe.constructor.prototype);
});

test('a method gets the same advice and arguments however often it has been called', async (t) => {
  const { context, log } = await startShop(t, TILL);
  const lists = [[], [1], [1, 2], [1, 2, 3], [1, 2, 3, 4], [1, 2, 3, 4, 5]];
  const calls = [...lists, ...lists];
  t.is(calls.map((amounts) => context.getBean('till').ring(...amounts)).at(-1), 70);
  t.deepEqual(
    log,
    calls.map((amounts) => `till.ring(${amounts})`),
  );
});

test('advice works where code cannot be generated', async (t) => {
  const main = `import { createContext } from 'roastery';
    const context = await createContext({ scan: ['src'], cache: false });
    for (let call = 0; call < 9; call++) context.getBean('till').ring(1);
    console.log(context.getBean('log').length);`;
  const cwd = project(t, { ...shop(TILL), 'main.js': main });
  t.like(await node(['--disallow-code-generation-from-strings', 'main.js'], { cwd }), { stdout: '9\n', status: 0 });
});

test('a method that the constructor binds is still advised', async (t) => {
  const { context, log } = await startShop(
    t,
    `
    @Component() export class Till { constructor() { this.ring = this.ring.bind(this); } ring(): number { return 1; } }
    @Aspect() @Component() export class Trace { @Before('bean(till)') note(): void { log.push('before'); } }`,
  );
  t.is(context.getBean('till').ring(), 1);
  t.deepEqual(log, ['before']);
});

test('an object literal is advised as the interface that it is declared with', async (t) => {
  const { context, log } = await startShop(
    t,
    `
    export interface Greeter { name: string; greet(whom: string): string }
    @Configuration() export class Config {
      @Bean() greeter(): Greeter { return { name: 'Bo', greet(whom) { return this.name + ' greets ' + whom; } }; }
      @Bean() prices(): Map<string, number> { return new Map(); }
    }
    @Aspect() @Component() export class Trace {
      @Before('execution(string shop.Greeter.*(string)) || bean(prices)')
      note(point: JoinPoint): void { log.push(point.member.signatures[0].parameters[0].name); }
    }`,
  );
  t.is(context.getBean('greeter').greet('Al'), 'Bo greets Al');
  t.is(Object.getPrototypeOf(context.getBean('prices')), Map.prototype);
  t.deepEqual(log, ['whom']);
});

test('registerAdvice advises beans that were registered in code', async (t) => {
  class Till {
    ring() {
      return 'receipt';
    }
  }
  class Loud {
    shout(point) {
      return point.proceed().toUpperCase();
    }
  }
  const context = new ApplicationContext().registerBean(Till, { scope: 'prototype' }).registerBean(Loud);
  registerAdvice(context, { bean: 'loud', method: 'shout', kind: 'around', pointcut: 'within(Till)' });
  await context.refresh();
  t.teardown(() => context.close());
  const provider = context.getBeanProvider(Till);
  t.deepEqual(new Set(Array.from({ length: 500 }, () => provider.getObject().ring())), new Set(['RECEIPT']));
});

test('advice works with @Bean calls, look-up methods and lazy injection', async (t) => {
  const { context, log } = await startShop(
    t,
    `
    export class Cup { fill(): string { return 'full'; } }
    @Configuration() export class Cups {
      @Bean() cup(): Cup { return new Cup(); }
      @Bean() tray(): Cup[] { return [this.cup()]; }
    }
    @Component() export class Bar {
      constructor(readonly later: Lazy<Cup>) {}
      @Lookup() next(): Cup { throw new Error('replaced'); }
    }
    @Aspect() @Component() export class Trace {
      @Before('within(shop.Cup* || shop.Bar)') note(point: JoinPoint): void { log.push(point.method); }
    }`,
  );
  const [cup, bar] = [context.getBean('cup'), context.getBean('bar')];
  t.true(context.getBean('tray')[0] === cup && bar.next() === cup);
  t.deepEqual(
    [1, 2, 3, 4].map(() => bar.later.fill()),
    ['full', 'full', 'full', 'full'],
  );
  t.deepEqual(log, ['cup', 'tray', 'next', 'fill', 'fill', 'fill', 'fill']);
});

test('what a bean inherits from the platform works, and is not within its class', async (t) => {
  const { context, log } = await startShop(
    t,
    `import { EventEmitter } from 'node:events';
    @Component() export class Bell extends EventEmitter { ring(): void { this.emit('rung'); } }
    @Component() export class Prices extends Map<string, number> { reset(): void { this.clear(); } }
    @Aspect() @Component() export class Trace {
      @Before('within(Bell || Prices)') note(point: JoinPoint): void { log.push(point.method); }
    }`,
  );
  context
    .getBean('bell')
    .on('rung', () => log.push('heard'))
    .ring();
  t.is(context.getBean('prices').set('mocha', 4).size, 1);
  t.deepEqual(log, ['ring', 'heard']);
});
