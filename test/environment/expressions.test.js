import test from 'ava';
import { failure, start } from '../support/project.js';
import { injector, setVariables } from './support.js';

const TILL = {
  'src/till.ts': `import { Component } from 'roastery';
    @Component() export class Till {
      prices = { tea: 2, mocha: 4 };
      sales = 0;
      declare cashier?: string;
      get open() { return true; }
      sell() { return ++this.sales; }
      static vat() { return 0.2; }
    }`,
};

/** What a field with `@Value(text)` gets. */
async function valueOf(t, text, { files, ...options } = {}) {
  const source = `import { Component, Value } from 'roastery';
    @Component() export class Holder { @Value(${JSON.stringify(text)}) content: unknown; }`;
  return (await start(t, { ...TILL, 'src/holder.ts': source, ...files }, options)).getBean('holder').content;
}

test("an expression reads JavaScript's objects, accessors and methods", async (t) => {
  const inject = await injector(t, TILL);
  t.deepEqual(
    inject(
      "#{{till.prices.tea, till.prices['mocha'], till.prices['none'], till.prices.size(), till.open, till.cashier}}",
    ),
    [2, 4, null, 2, true, null],
  );
  t.deepEqual(inject("#{{'7'.padStart(3, '0'), {1, 2}.join('+'), 'tea'.length, 2.5.toFixed(2)}}"), [
    '007',
    '1+2',
    3,
    '2.50',
  ]);
  t.deepEqual(inject("#{{T(till.Till).vat(), new till.Till().sales, till instanceof T('./src/till.ts#Till')}}"), [
    0.2,
    0,
    true,
  ]);
});

test('whole numbers keep every digit', async (t) => {
  const inject = await injector(t);
  t.is(inject('#{9007199254740993L + 2}'), 9007199254740995n);
  t.is(inject('#{2147483647 + 1}'), 2147483648);
});

test('systemEnvironment holds the variables', async (t) => {
  setVariables(t, { SHOP_REGION: 'north' });
  t.is((await injector(t))("#{systemEnvironment.SHOP_REGION + systemProperties['shop.region']}"), 'northnorth');
});

test('data from outside is never evaluated', async (t) => {
  const properties = {
    code: '#{till.sell()}',
    hash: '#',
    call: 'till.sell()',
    breakout: "' + till.sell() + '",
    close: '1} #{till.sell()',
  };
  const text = "${code} ${hash}{1} #{${call}} #{'${breakout}'} #{${close}} #{environment['code']} ${absent:${code}}";
  const { code, call, breakout, close } = properties;
  t.is(await valueOf(t, text, { properties }), `${code} #{1} ${call} ${breakout} ${close} ${code} ${code}`);
});

test('inside an expression, data from outside is one value', async (t) => {
  const properties = { count: '-4', ratio: '1.0', flag: 'true', sum: '1 + 1', empty: '' };
  t.deepEqual(
    await valueOf(t, "#{{${count} * 2, ${ratio} / 4, !${flag}, ${sum}, ${empty} ?: 'none'}}", { properties }),
    [-8, 0.25, false, '1 + 1', 'none'],
  );
  await failure(t, 'INVALID_EXPRESSION', valueOf(t, '#{1 ${operator} 2}', { properties: { operator: '+' } }));
  await failure(t, 'INVALID_EXPRESSION', valueOf(t, "#{@'${bean}'}", { properties: { bean: 'till' } }));
});

test("a value from the application's own file may hold an expression", async (t) => {
  const files = { 'application.properties': 'q.total=#{till.prices.tea * ${q.cups}}\nq.cups=1 + 2' };
  t.is(await valueOf(t, '${q.total}', { files }), 4);
});

test('no expression reaches a constructor or a prototype', async (t) => {
  const inject = await injector(t, TILL);
  const attempts = [
    'till.constructor',
    "till['__pro' + 'to__']",
    "till[{'constructor'}]",
    "till.prices['constructor']",
    'T(till.Till).prototype',
    "''.constructor('x')",
    '{till}.![constructor]',
    "till.__lookupGetter__('__proto__')",
  ];
  for (const attempt of attempts) {
    t.regex((await failure(t, 'INVALID_EXPRESSION', () => inject(`#{${attempt}}`))).message, /never allowed/);
  }
});

test('a wrong name comes with the nearest right one', async (t) => {
  const inject = await injector(t, TILL);
  const { fault } = await failure(t, 'INVALID_EXPRESSION', () => inject('#{till.sael}'));
  t.is(fault.summary, "The expression '#{till.sael}' is invalid: an instance of Till has no property 'sael'.");
  t.regex((await failure(t, 'INVALID_EXPRESSION', () => inject('#{till.prizes}'))).message, /Did you mean 'prices'/);
});

test('no error quotes a secret that was taken for syntax', async (t) => {
  for (const password of ['ab#{hunter2}', 'ab#{hunter2', 'ab${hunter2}']) {
    const files = { 'application.properties': `db.password=${password}` };
    t.notRegex((await t.throwsAsync(valueOf(t, '${db.password}', { files }))).stack, /hunter2/);
  }
});

test('an expression that grows, nests or runs without end reaches a limit', async (t) => {
  const inject = await injector(t);
  const endless = [
    "'ab' * 1000000",
    "'ab'.repeat(1000000)",
    "('a' * 2000).replace('a', 'b' * 2000)",
    '9 ^ 999999999',
    `${'('.repeat(300)}1${')'.repeat(300)}`,
    `${'!'.repeat(300)}true`,
    `${'{1, 2, 3, 4}.!['.repeat(30)}1${']'.repeat(30)}`,
    "('a' * 50 + '!') matches '(a+)+'",
  ];
  for (const expression of endless) await failure(t, 'LIMIT_EXCEEDED', () => inject(`#{${expression}}`));
});

test('a regular expression too deep for the engine is refused', async (t) => {
  const inject = await injector(t);
  await failure(t, 'INVALID_EXPRESSION', () => inject("#{'a' matches '(a' * 20000 + ')' * 20000}"));
});

test('a long run of operators or steps is not nesting', async (t) => {
  const inject = await injector(t);
  t.is(inject(`#{0${' + 1'.repeat(20_000)}}`), 20_000);
  t.is(inject(`#{'a'${'.trim()'.repeat(20_000)}}`), 'a');
});
