import test from 'ava';
import { membersOf } from 'roastery';
import { failure, start } from '../support/project.js';

const SAMPLE = `import { Component, type Converter } from 'roastery';
  export enum Level { Low, High }
  export enum Roast { Dark = 'dark' }
  export class Money { constructor(readonly cents: number) {} }
  @Component() export class MoneyConverter implements Converter<Money> {
    convert(text: string): Money {
      if (!text.startsWith('€')) throw new Error('no euros in ' + text);
      return new Money(Number(text.slice(1)) * 100);
    }
  }
  export interface Options { retries: number; label?: string }
  export class Sample {
    number!: number; big!: bigint; text!: string; date!: Date; url!: URL; pattern!: RegExp;
    level!: Level; roast!: Roast; size!: 'small' | 'large'; limit!: number | 'none'; either!: boolean | number;
    maybe!: number | undefined; set!: Set<number>; list!: number[]; record!: Record<string, number>;
    money!: Money; prices!: Money[]; options!: Options;
  }`;

/** A function that converts a value to the type of one of Sample's fields. */
async function converter(t) {
  const context = await start(t, { 'src/sample.ts': SAMPLE });
  const members = membersOf(context.types.find('./src/sample.ts#Sample').type);
  return (field, value) => context.convert(value, members.find(({ name }) => name === field).type);
}

test('text becomes the declared type', async (t) => {
  const convert = await converter(t);
  const conversions = [
    ['number', '-#1F', -31],
    ['big', '9007199254740993', 9007199254740993n],
    ['text', 42, '42'],
    ['date', '2030-12-31', new Date('2030-12-31T00:00:00Z')],
    ['date', '2030-12-31 08:30+01:00', new Date('2030-12-31T07:30:00Z')],
    ['pattern', '(?i)^tea', /^tea/i],
    ['level', 'Low', 0],
    ['level', '1', 1],
    ['roast', ' Dark ', 'dark'],
    ['size', 'large ', 'large'],
    ['limit', '5', 5],
    ['limit', 'none', 'none'],
    ['either', '1', 1],
    ['either', 'off', false],
    ['maybe', '', undefined],
    ['set', '1, 2, 1', new Set([1, 2])],
    ['list', 3, [3]],
    ['record', 'tea=2\nmocha=4', { tea: 2, mocha: 4 }],
    ['options', new Map([['retries', '3']]), { retries: 3 }],
  ];
  for (const [field, value, expected] of conversions) t.deepEqual(convert(field, value), expected, `${field} ${value}`);
  t.is(convert('url', 'https://example.com/menu').pathname, '/menu');
});

test('what is ambiguous or would lose something is refused', async (t) => {
  const convert = await converter(t);
  const refused = [
    ['number', ''],
    ['number', '1,5'],
    ['number', '30d'],
    ['number', '9007199254740993'],
    ['big', '1.5'],
    ['date', '01/02/2030'],
    ['date', '2030-02-30'],
    ['url', '/menu'],
    ['pattern', '('],
    ['level', '7'],
    ['size', 'medium'],
    ['text', {}],
    ['options', new Map()],
    [
      'options',
      new Map([
        ['retries', '1'],
        ['lable', 'x'],
      ]),
    ],
  ];
  for (const [field, value] of refused) await failure(t, 'TYPE_MISMATCH', () => convert(field, value));
});

test('a value that fits is handed over as the same object', async (t) => {
  const convert = await converter(t);
  for (const [field, value] of [
    ['list', [1, 2]],
    ['record', { tea: 2 }],
    ['options', { retries: 1 }],
  ])
    t.is(convert(field, value), value);
});

test("a user's converter serves its type, in lists too, and its error is the cause", async (t) => {
  const convert = await converter(t);
  t.deepEqual(
    convert('prices', '€2, €3').map(({ cents }) => cents),
    [200, 300],
  );
  t.is((await failure(t, 'TYPE_MISMATCH', () => convert('money', '2'))).cause.message, 'no euros in 2');
});

test('a mismatch shows the value and what would fit, unless the value looks like a secret', async (t) => {
  const convert = await converter(t);
  const { fault } = await failure(t, 'TYPE_MISMATCH', () => convert('level', 'low'));
  t.like(fault, { summary: "Cannot convert 'low' to Level.", fix: "Write one of 'Low' and 'High'." });
  for (const [field, value] of [
    ['money', 'postgres://ada:hunter2@db/shop'],
    ['record', new Map([['apiKey', 'hunter2']])],
  ]) {
    const error = await failure(t, 'TYPE_MISMATCH', () => convert(field, value));
    t.notRegex(error.message, /hunter2/);
    t.is(error.cause, undefined);
  }
});
