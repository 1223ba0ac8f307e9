import test from 'ava';
import fc from 'fast-check';
import { ApplicationContext, ContainerError, registerAdvice } from 'roastery';
import { command, failure, node, project, start } from '../support/project.js';
import { shop, startShop } from './support.js';

const TILL = (name) => `import { Service } from 'roastery';
  export class Order {}
  @Service('${name}') export class Till {
    ring(items: string[], tip?: number): void {}
    async load(...ids: number[]): Promise<Order> { return new Order(); }
    private secret(): void {}
  }`;

const SELECTIONS = {
  'within(./front/cash-till.ts#Till)': 'front.ring front.load',
  'execution(* ./back/till.ts#Till.ring(..))': 'back.ring',
  'execution(* front.cash-till.Till.load(..))': 'front.load',
  'within(back..*)': 'back.ring back.load',
  'execution(* Till.ring(string[], number))': 'front.ring back.ring',
  'execution(* *(java.util.List<String>, ..)) && bean(back)': 'back.ring',
  'execution(back.till.Order *(number...))': 'back.load',
  'execution(Promise<*..Order> *(..))': 'front.load back.load',
  'execution(!async * *(..)) && @target(Service)': 'front.ring back.ring',
  'execution(private * *(..))': '',
};

test('pointcuts name types by file, dotted name or pattern, and know the types of TypeScript', async (t) => {
  const advice = Object.keys(SELECTIONS).map(
    (pointcut, index) =>
      `@Before('${pointcut}') advice${index}(point: JoinPoint): void { this.seen.push(['${pointcut}', point.beanName + '.' + point.method]); }`,
  );
  const context = await start(t, {
    'src/front/cash-till.ts': TILL('front'),
    'src/back/till.ts': TILL('back'),
    'src/trace.ts': `import { Aspect, Before, Component, type JoinPoint } from 'roastery';
      @Aspect() @Component() export class Trace { seen: string[][] = []; ${advice.join('\n')} }`,
  });
  for (const name of ['front', 'back']) {
    for (const method of ['ring', 'load', 'secret']) await context.getBean(name)[method]();
  }
  const { seen } = context.getBean('trace');
  const callsOf = (wanted) =>
    seen
      .filter(([pointcut]) => pointcut === wanted)
      .map(([, call]) => call)
      .join(' ');
  t.deepEqual(Object.fromEntries(Object.keys(SELECTIONS).map((pointcut) => [pointcut, callsOf(pointcut)])), SELECTIONS);
});

for (const [pointcut, message] of [
  ['execution(* ring(..)', /needs '\)' at its end/],
  ['execution(ring(..))', /needs a return type and then a method's name at character 15/],
  ['withn(shop.Trace)', /Did you mean 'within'/],
  ['within(shop.Nothing)', /names 'shop.Nothing', but no module exports that/],
  ['everythin()', /Did you mean 'everything'/],
  ['bean(a) & bean(b)', /needs '&&' or '\|\|'/],
  ['', /needs a designator/],
]) {
  test(`the pointcut '${pointcut}' fails the refresh at its place, even a lazy one`, async (t) => {
    const source = `@Aspect() @Component() export class Trace { @Pointcut('bean(*)') everything(): void {}
      @Before('${pointcut}') note(): void {} }`;
    const error = await failure(t, 'INVALID_DEFINITION', startShop(t, source, { lazy: true }));
    t.regex(error.message, message);
    t.is(error.location.line, 2);
  });
}

test('named pointcuts that define each other are refused', async (t) => {
  const source = `@Aspect() @Component() export class Trace { @Pointcut('b()') a(): void {} @Pointcut('!a()') b(): void {} }`;
  t.regex((await failure(t, 'INVALID_DEFINITION', startShop(t, source))).message, /b → a → b/);
});

test('layers of named pointcuts that each use the next twice do not multiply the work', async (t) => {
  const layers = Array.from({ length: 60 }, (_, n) => `@Pointcut('p${n + 1}() && p${n + 1}()') p${n}(): void {}`);
  const { context, log } = await startShop(
    t,
    `
    @Component() export class Till { ring(): void {} }
    @Aspect() @Component() export class Trace {
      ${layers.join('\n')}
      @Pointcut('execution(* ring())') p60(): void {}
      @Before('p0()') note(): void { log.push('before'); }
    }`,
  );
  context.getBean('till').ring();
  t.deepEqual(log, ['before']);
});

class Till {
  ring() {}
}
class Counter {
  calls = 0;
  count() {
    this.calls++;
  }
}

async function selectsRing(pointcut, name = 'till') {
  const context = new ApplicationContext({ cache: false }).registerBean(Till, { name }).registerBean(Counter);
  registerAdvice(context, { bean: 'counter', method: 'count', kind: 'before', pointcut });
  await context.refresh();
  context.getBean(name).ring();
  const { calls } = context.getBean(Counter);
  await context.close();
  return calls === 1;
}

test('any text is a pointcut or a ContainerError', async (t) => {
  const piece = fc.constantFrom(
    ...'execution( within( bean( @annotation( ( ) ) * * .. . + [] < > , ! && || @ # Till ring public'.split(' '),
    ' ',
  );
  const text = fc.oneof(
    fc.string(),
    fc.array(piece).map((pieces) => pieces.join('')),
  );
  const settles = (pointcut) =>
    selectsRing(pointcut).then(
      () => true,
      (error) => error instanceof ContainerError,
    );
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(text, settles), { seed: 5, numRuns: 500 }));
});

test('a name with wildcards selects what the same regular expression would', async (t) => {
  const made = (...units) => fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 6 });
  const agrees = async (pattern, name) =>
    (await selectsRing(`bean(${pattern})`, name)) === new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(name);
  await t.notThrowsAsync(
    fc.assert(fc.asyncProperty(made('a', 'b', '*'), made('a', 'b'), agrees), { seed: 5, numRuns: 200 }),
  );
});

test('long pointcuts are read, and deep ones refused', async (t) => {
  t.true(await selectsRing(`${'bean(other) || '.repeat(20_000)}bean(till)`));
  t.false(await selectsRing(`bean(${'*a'.repeat(5000)}*b*)`, 'a'.repeat(20_000)));
  for (const opening of ['(', '!', 'within(@A ', 'within(A<']) {
    const [, head = '', repeated] = /^(within\()?(.*)$/.exec(opening);
    await failure(t, 'LIMIT_EXCEEDED', selectsRing(head + repeated.repeat(20_000)));
  }
});

test('check reports a bad pointcut', async (t) => {
  const cwd = project(
    t,
    shop(`@Aspect() @Component() export class Trace { @Before('withn(shop.*)') note(): void {} }`),
  );
  const { status, stdout } = await node([command, 'check', '--scan', 'src'], { cwd });
  t.is(status, 1);
  t.regex(stdout, /Did you mean 'within'/);
});
