import test from 'ava';
import { ApplicationContext, registerAdvice } from 'roastery';
import { command, failure, node, project, recordingLogger, start } from '../support/project.js';
import { shop, startShop } from './support.js';

const aspect = (advice) => `@Aspect() @Component() export class Trace { ${advice} }`;

test('parameters are bound by their names, with or without a join point, beside the result or error', async (t) => {
  const { context, log } = await startShop(
    t,
    `@Component() export class Till {
      async ring(item: string, count: number): Promise<string> { if (count < 0) throw new Error('negative'); return 'receipt'; }
    }
    ${aspect(`
      @Around('args(item, count)') a(point: ProceedingJoinPoint, count: number, item: string) { log.push('a ' + count + item); return point.proceed(); }
      @Before('args(item, *)') b(item: string) { log.push('b ' + item); }
      @AfterReturning('args(item, ..)') c(point: JoinPoint, result: string, item: string) { log.push('c ' + result + item); }
      @AfterReturning('args(item, ..)') d(item: string, result: string) { log.push('d ' + result + item); }
      @AfterReturning('args(item, ..)') e(result: unknown, item: string) { log.push('e ' + result + item); }
      @AfterReturning('args(item, ..)') f(point, item: string) { log.push('f ' + point.method + item); }
      @AfterThrowing('args(.., count)') g(count: number, error: Error) { log.push('g ' + error.message + count); }`)}`,
  );
  for (const item of ['tea', 'cake', 'pie']) {
    await context.getBean('till').ring(item, 2);
    t.deepEqual(
      log.splice(0).sort(),
      ['a 2', 'b ', 'c receipt', 'd receipt', 'e receipt', 'f ring'].map((line) => line + item),
    );
  }
  await t.throwsAsync(context.getBean('till').ring('tea', -1));
  t.is(log.at(-1), 'g negative-1');
});

for (const [declared, wanted, passes, fails] of [
  ['it: string | number', 'number', [1], ['one']],
  ['it?: string', 'string', ['one'], [undefined]],
  ['it: string | null', 'string | null', ['one', null], []],
  ['it: string', "'tea' | 'cake'", ['tea'], ['pie']],
  ['it: unknown', 'string[]', [['a'], []], [[1], 'a']],
  ['it: unknown', 'Order', [{ id: 1 }], [{}, 1, null]],
  ['it: unknown', 'Error', [new RangeError('x')], [{}]],
  ['it: unknown', '() => void', [() => {}], [{}]],
  ['it: number', 'Size', [1], [7]],
  ['it', 'boolean', [false], [0]],
]) {
  test(`a parameter (${declared}) is bound to one of ${wanted} only when its value is one`, async (t) => {
    const { context, log } = await startShop(
      t,
      `export interface Order { id: number; note?: string } export enum Size { Small, Large }
      @Component() export class Till { ring(${declared}): void {} }
      ${aspect(`@Before('within(Till) && args(it)') note(it: ${wanted}) { log.push(it); }`)}`,
    );
    for (const value of [...fails, ...passes, ...fails]) context.getBean('till').ring(value);
    t.deepEqual(log, passes);
  });
}

test('a bean whose declared parameters rule the advice out gets no stand-in', async (t) => {
  const { context } = await startShop(
    t,
    `@Component() export class Till { ring(count: number): void {} isRaw(other: Till, _: number): boolean { return other === this; } }
    ${aspect(`@Before('args(item)') note(item: string) {}`)}`,
  );
  t.true(context.getBean('till').isRaw(context.getBean('till')));
});

test('the arguments tell which overload is called', async (t) => {
  const { context, log } = await startShop(
    t,
    `@Component() export class Till {
      ring(item: string): void; ring(code: number): void; ring(item: string, count: number): void; ring(..._: unknown[]): void {}
    }
    ${aspect(`@Before('args(item)') note(item: string) { log.push(item); }`)}`,
  );
  for (const args of [['tea'], [7], ['cake', 2]]) context.getBean('till').ring(...args);
  t.deepEqual(log, ['tea']);
});

test('each side of an || may bind a parameter in its own way', async (t) => {
  const { context, log } = await startShop(
    t,
    `@Component() export class Till { ring(a: unknown, b: unknown): void {} }
    ${aspect(`@Before('args(item, *) || args(*, item)') note(item: string) { log.push(item); }`)}`,
  );
  for (const args of [
    ['a', 'b'],
    [1, 'c'],
    [1, 2],
  ])
    context.getBean('till').ring(...args);
  t.deepEqual(log, ['a', 'c']);
});

test('advice that is registered in code names the parameters of a class whose source is unknown', async (t) => {
  const seen = [];
  class Till {
    ring() {}
  }
  class Spy {
    note = (point, second) => seen.push([point.method, second]);
  }
  const context = new ApplicationContext().registerBean(Till).registerBean(Spy);
  registerAdvice(context, {
    bean: 'spy',
    method: 'note',
    kind: 'before',
    pointcut: 'args(string, it)',
    argNames: ['point', 'it'],
  });
  await context.refresh();
  t.teardown(() => context.close());
  for (const args of [['tea', 2], [1, 3], ['tea']]) context.getBean(Till).ring(...args);
  t.deepEqual(seen, [['ring', 2]]);
});

const FAULTS = [
  [`@Before('args(itme)') a(item: string) {}`, /names 'itme'.*Did you mean 'item'/s],
  [`@Before('args(item)') b(item: string, count: number) {}`, /gives its parameter 'count' no value/],
  [`@Before('args(item)') c(item: string, point: JoinPoint) {}`, /A join point must come first/],
  [`@Before('args(item, item)') d(item: string) {}`, /binds 'item' twice/],
  [`@Before('!args(item)') e(item: string) {}`, /behind a !/],
  [`@Before('args(item) || bean(till)') f(item: string) {}`, /only one side/],
  [`@Before('args(.., *, ..)') g() {}`, /more than one '..'/],
  [`@Before('args(shop.Nothing)') h() {}`, /names 'shop.Nothing'/],
  [`@Before('@annotation(timed)') i(point: JoinPoint, timed: unknown) {}`, /AnnotationOf<typeof/],
  [
    `@Pointcut('args(a, b)') two(a: string, b: string) {} @Before('two(a)') j(a: string) {}`,
    /has 2 parameters, and is given 1/,
  ],
  [`@Pointcut('args(a)') half(a: string, b: string) {}`, /'half' gives its parameter 'b' no value/],
  [`@Before('cflow(execution(* *(..)))') k() {}`, /uses 'cflow', which roastery does not have/],
];

for (const [advice, message] of FAULTS) {
  test(`a bad binding fails the refresh at its place: ${message.source}`, async (t) => {
    const error = await failure(t, 'INVALID_DEFINITION', startShop(t, `\n${aspect(advice)}`, { lazy: true }));
    t.regex(error.message, message);
    t.is(error.location.line, 2);
  });
}

test('check reports all the bad bindings, and runs nothing', async (t) => {
  const source = `throw new Error('it ran');\n${aspect(FAULTS.map(([advice]) => advice).join('\n'))}`;
  const { status, stdout, stderr } = await node([command, 'check', '--scan', 'src'], { cwd: project(t, shop(source)) });
  t.is(status, 1);
  for (const [, message] of FAULTS) t.regex(stdout + stderr, message);
  t.notRegex(stdout + stderr, /Error: it ran/);
});

for (const [names, message] of [
  ['item count', /cannot be the name of a parameter/],
  ['item', /has 2 parameters, and is given 1 name/],
]) {
  test(`arg-names="${names}" is refused for two parameters`, async (t) => {
    const xml = `<beans xmlns="http://www.springframework.org/schema/beans" xmlns:aop="http://www.springframework.org/schema/aop">
      <bean id="spy" class="shop.Spy"/><aop:config><aop:aspect ref="spy">
      <aop:before pointcut="args(item, ..)" method="note" arg-names="${names}"/></aop:aspect></aop:config></beans>`;
    const files = { ...shop('export class Spy { note(item: string, count: number) {} }'), 'beans.xml': xml };
    t.regex((await failure(t, 'INVALID_DEFINITION', start(t, files, { config: ['beans.xml'] }))).message, message);
  });
}

test('a decorator is bound with its arguments, whether it is a function, a constant or one of roastery', async (t) => {
  const { context, log } = await startShop(
    t,
    `import type { AnnotationOf } from 'roastery';
    export const Retry = (times: number) => (..._: unknown[]) => {};
    @Component('till') export class Till { @Retry(3) ring(): void {} open(): void {} }
    ${aspect(`@Before('@annotation(retry) && @target(named)')
      note(retry: AnnotationOf<typeof Retry>, named: AnnotationOf<typeof Component>) { log.push(...retry.args, ...named.args); }`)}`,
  );
  context.getBean('till').open();
  context.getBean('till').ring();
  t.deepEqual(log, [3, 'till']);
});

test('advice whose pointcut binds nothing runs, but a parameter that waits for a value is warned of', async (t) => {
  const logger = recordingLogger();
  const advice = `@Before('bean(till)') a(item: string) { log.push('a'); }
    @Before('bean(till)') b(point: JoinPoint, count: number) { log.push('b'); }
    @AfterReturning('bean(till)') c(point: JoinPoint, result: string, more?: string) {}`;
  const { context, log } = await startShop(t, `@Component() export class Till { ring() {} } ${aspect(advice)}`, {
    logger,
  });
  context.getBean('till').ring();
  t.deepEqual(log, ['a', 'b']);
  const warnings = logger.lines.filter(({ level }) => level === 'warn');
  t.deepEqual(
    warnings.map(({ message }) => /parameter '(\w+)' no value/.exec(message)?.[1]),
    ['item', 'count'],
  );
});

test('advice that would get the join point as something else, or that cannot proceed, is warned of', async (t) => {
  const logger = recordingLogger();
  const advice = `@AfterThrowing('bean(till)') a(error: Error) {}
    @AfterReturning('bean(till)') b(till: Till) {}
    @AfterReturning('bean(till)') c(lines: string[]) {}
    @Before('bean(till)') d(point: ProceedingJoinPoint) {}
    @Before('bean(till)') e(point: { method: string }) {}
    @Before('bean(till)') f(...all: unknown[]) {}`;
  await startShop(t, `@Component() export class Till { ring() {} } ${aspect(advice)}`, { logger });
  const warned = logger.lines.filter(({ level }) => level === 'warn').map(({ message }) => /'(\w)'/.exec(message)[1]);
  t.deepEqual(warned.sort(), ['a', 'b', 'c', 'd']);
});
