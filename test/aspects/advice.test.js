import test from 'ava';
import { failure, start } from '../support/project.js';
import { shop, startShop } from './support.js';

const FIVE_KINDS = `
@Component()
export class Till {
  async ring(fails: boolean): Promise<string> {
    await new Promise((resolve) => setImmediate(resolve));
    log.push('ring');
    if (fails) throw new Error('no change');
    return 'receipt';
  }
  query(): unknown { return { then() { log.push('then'); } }; }
}
@Aspect() @Component()
export class Trace {
  @AfterThrowing('bean(till)') a(point: JoinPoint, error: Error): void { log.push('threw ' + error.message); }
  @AfterReturning('bean(till)') b(point: JoinPoint, result: unknown): void { log.push('returned ' + typeof result); }
  @After('bean(till)') c(): void { log.push('after'); }
  @Before('bean(till)') d(): void { log.push('before'); }
  @Around('bean(till)') e(point: ProceedingJoinPoint): unknown { log.push('around'); return point.proceed(); }
}`;

test('after advice waits for the promise, and the kinds of one aspect nest in a fixed order', async (t) => {
  const { context, log } = await startShop(t, FIVE_KINDS);
  t.is(await context.getBean('till').ring(false), 'receipt');
  t.deepEqual(log.splice(0), ['around', 'before', 'ring', 'returned string', 'after']);
  await t.throwsAsync(context.getBean('till').ring(true), { message: 'no change' });
  t.deepEqual(log, ['around', 'before', 'ring', 'threw no change', 'after']);
});

test('a result that merely has a then method is not awaited', async (t) => {
  const { context, log } = await startShop(t, FIVE_KINDS);
  context.getBean('till').query();
  t.deepEqual(log, ['around', 'before', 'returned object', 'after']);
});

test('an async method waits for async advice, and always returns a promise', async (t) => {
  const { context, log } = await startShop(
    t,
    `
    @Component() export class Till { async a() { log.push('ran'); } async b() {} async c() {} }
    @Aspect() @Component() export class Guard {
      @Before('execution(* a())') async check(): Promise<void> { await null; throw new Error('later'); }
      @Before('execution(* b())') refuse(): void { throw new Error('at once'); }
      @Around('execution(* c())') answer(): string { return 'instead'; }
    }`,
  );
  const till = context.getBean('till');
  await t.throwsAsync(till.a(), { message: 'later' });
  await t.throwsAsync(till.b(), { message: 'at once' });
  t.is(await till.c().then(String), 'instead');
  t.deepEqual(log, []);
});

const slowAspect = (extra = '') => `
@Component() export class Till { ring(): string { return 'receipt'; } async order(): Promise<string> { return 'ok'; } }
@Aspect() @Component()
export class Audit implements Ordered {
  ${extra}
  state = 'cold';
  getOrder(): number { return 1; }
  @PostConstruct() async connect(): Promise<void> { await new Promise((resolve) => setImmediate(resolve)); this.state = 'ready'; }
  @Before('bean(till)') note(): void { log.push(this.state); }
}`;

test('an aspect with an async init method is ready before a bean that starts after it uses its advice', async (t) => {
  const { log } = await startShop(
    t,
    `${slowAspect()}
    @Component() export class Clerk { constructor(till: Till) { till.ring(); } }`,
  );
  t.deepEqual(log, ['ready']);
});

test('an aspect with an async init method may depend on the bean that it advises', async (t) => {
  const { context, log } = await startShop(t, slowAspect('constructor(readonly till: Till) {}'));
  context.getBean('till').ring();
  t.deepEqual(log, ['ready']);
});

test('in a lazy context an aspect with an async init method is ready when its advice runs', async (t) => {
  const { context, log } = await startShop(t, slowAspect(), { lazy: true });
  const till = await context.getBeanAsync('till');
  t.deepEqual([till.ring(), await till.order()], ['receipt', 'ok']);
  t.deepEqual(log, ['ready', 'ready']);
});

const LOG = `
export class Till { ring(): string { log.push('ring'); return 'receipt'; } }
export class Log {
  one(): void { log.push('one'); }
  two(): void { log.push('two'); }
  invoke(point: ProceedingJoinPoint): unknown { log.push('invoke'); return point.proceed(); }
}`;

function startXml(t, config) {
  const xml = `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:aop="http://www.springframework.org/schema/aop">
    <bean id="till" class="shop.Till"/><bean id="notes" class="shop.Notes"/><bean id="writer" class="shop.Log"/>
    <aop:config>${config}</aop:config></beans>`;
  return start(t, { ...shop(LOG), 'beans.xml': xml }, { config: ['beans.xml'] });
}

const aspect = (...advice) =>
  `<aop:aspect ref="writer">${advice.map((each) => `<aop:${each} pointcut="bean(till)"/>`).join('')}</aop:aspect>`;

for (const [config, expected] of [
  [aspect('before method="two"', 'before method="one"', 'around method="invoke"'), 'two one invoke ring'],
  [aspect('after method="two"', 'after-returning method="one"'), 'ring two one'],
  ['<aop:advisor advice-ref="writer" pointcut="bean(till)"/>', 'invoke ring'],
]) {
  test(`advice in a bean file runs as it is written: ${expected}`, async (t) => {
    const context = await startXml(t, config);
    context.getBean('till').ring();
    t.is(context.getBean('log').join(' '), expected);
  });
}

for (const [config, message] of [
  [aspect('before method="tow"'), /Did you mean 'two'/],
  [aspect('after-returning method="one" returning="result"'), /no parameter 'result'/],
  ['<aop:advisor advice-ref="writer" pointcut-ref="nothing"/>', /no pointcut named 'nothing'/],
  ['<aop:advisor advice-ref="writer" pointcut="bean(till)" order="first"/>', /not a number/],
]) {
  test(`a fault in <aop:config> fails the refresh at its line: ${message.source}`, async (t) => {
    const error = await failure(t, 'INVALID_DEFINITION', startXml(t, config));
    t.regex(error.message, message);
    t.is(error.location.line, 3);
  });
}

test('an aspect that is asked for its order may depend on the bean that it advises, whichever comes first', async (t) => {
  const till = `@Component() export class Till { ring(): void {} }`;
  const audit = `@Aspect() @Component() export class Audit implements Ordered {
    constructor(readonly till: Till) {}
    getOrder(): number { return 1; }
    @Before('bean(till)') note(): void { log.push('audit'); }
  }`;
  for (const source of [till + audit, audit + till]) {
    const { context, log } = await startShop(t, source);
    context.getBean('audit').till.ring();
    t.is(context.getBean('audit').till, context.getBean('till'));
    t.deepEqual(log, ['audit']);
  }
});

test('only an async method can wait for an aspect whose dependency is still being made', async (t) => {
  const source = `export class Pool {}
    @Configuration() export class Pools { @Bean() async pool(): Promise<Pool> { return new Pool(); } }
    @Component() export class Till { ring(): void {} async order(): Promise<void> {} }
    @Aspect() @Component() export class Audit {
      constructor(readonly pool: Pool) {}
      @Before('bean(till)') note(point: JoinPoint): void { log.push(point.method); }
    }`;
  const { context, log } = await startShop(t, source, { lazy: true });
  const till = context.getBean('till');
  const [error] = await Promise.all([failure(t, 'BEAN_IS_ASYNC', () => till.ring()), till.order()]);
  t.regex(error.message, /@DependsOn\('audit'\)/);
  t.deepEqual(log, ['order']);
});
