// Whatever the text, each parser gives a result or a ContainerError.
import test from 'ava';
import fc from 'fast-check';
import { ApplicationContext, ContainerError } from 'roastery';
import { failure, project, start } from '../support/project.js';
import { environmentOf, injector } from './support.js';

const RUNS = { seed: 20_300_101, numRuns: 600 };
const FEWER_RUNS = { ...RUNS, numRuns: 150 };
/** Long enough to overflow the stack of a parser that recurses, and to stall one that takes quadratic time. */
const LONG = 100_000;

const textOf = (...pieces) =>
  fc
    .array(
      fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength: 14 },
    )
    .map((chosen) => chosen.join(''));

function tolerate(error) {
  if (!(error instanceof ContainerError) || error.code === 'BEAN_CREATION_FAILED') throw error;
}

function survives(t, texts, longPieces, work) {
  const attempt = (text) => {
    try {
      work(text);
    } catch (error) {
      tolerate(error);
    }
  };
  t.notThrows(() => fc.assert(fc.property(texts, attempt), RUNS));
  for (const piece of longPieces) t.notThrows(() => attempt(piece.repeat(LONG / piece.length)), piece);
}

/** Reads `content` as the file `name`, with no disk. */
async function readFile(root, name, content, key) {
  const resourceLoader = (location) => (location.endsWith(name) ? content : undefined);
  return new ApplicationContext({ root, cache: false, args: [], resourceLoader }).environment.getProperty(key);
}

test('placeholders', async (t) => {
  const files = { 'application.properties': 'a=${b}\nb=${c:x}\nloop=${loop}' };
  const environment = await environmentOf(t, files, { properties: { d: '${a}:}\uFDD00\uFDD1' } });
  survives(
    t,
    textOf('${', '}', ':', '{', '$', 'a', 'd', 'loop', '\uFDD0', '0\uFDD1'),
    ['${', '${a}', '${:', '{', '${d}'],
    (text) => environment.resolvePlaceholders(text),
  );
});

test('placeholders that multiply or nest too deep reach a limit, and empty ones end', async (t) => {
  const doubling = (name, seed) => [
    `${name}0=${seed}`,
    ...Array.from({ length: 60 }, (_, i) => `${name}${i + 1}=\${${name}${i}}\${${name}${i}}`),
  ];
  const chain = Array.from({ length: 300 }, (_, i) => `chain${i}=\${chain${i + 1}:end}`);
  const lines = [...doubling('big', 'x'), ...doubling('empty', ''), ...doubling('data', '${given}'), ...chain];
  const environment = await environmentOf(
    t,
    { 'application.properties': lines.join('\n') },
    { properties: { given: 'x'.repeat(1000) } },
  );
  for (const key of ['big60', 'data11', 'chain0'])
    await failure(t, 'LIMIT_EXCEEDED', () => environment.getProperty(key));
  t.is(environment.getProperty('empty60'), '');
});

test('expressions', async (t) => {
  const inject = await injector(t);
  const pieces =
    `1 2.5 'a' "b" null true {1,2} {a:1} ( ) { } [ ] , . ?. ?: ? : + - * / % ^ ! < == #this .![ .?[ .size() T(Math) .max( @ ' #{`.split(
      ' ',
    );
  survives(
    t,
    textOf(...pieces, ' and ', ' matches ', ' between ', ' instanceof '),
    ['(', '{', "'", '9', '1+', 'a.', '-', '1?', '1}#{'],
    (text) => inject(`#{${text}}`),
  );
});

test('well-formed expressions on values of any type', async (t) => {
  const inject = await injector(t);
  const methods =
    'substring split replace replaceAll repeat get contains join at sort toFixed toString compareTo subList keySet concat forEach'.split(
      ' ',
    );
  const operators = '+ - * / % ^ < == and matches between instanceof ?:'.split(' ');
  const { expression } = fc.letrec((tie) => {
    const inner = tie('expression');
    const args = fc.array(inner, { maxLength: 2 });
    return {
      expression: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(
          '0',
          '-1',
          '2.5',
          '1e308',
          '9007199254740993',
          "'a'",
          "''",
          "'('",
          'null',
          'true',
          '{}',
          '{1, null}',
          '{a: 1}',
          'T(Math)',
        ),
        fc.tuple(inner, fc.constantFrom(...operators), inner).map((parts) => `(${parts.join(' ')})`),
        fc
          .tuple(inner, fc.constantFrom(...methods), args)
          .map(([target, name, values]) => `(${target}).${name}(${values})`),
        fc
          .tuple(fc.constantFrom('T(Math).max', 'T(String).format', 'T(Integer).valueOf', 'new java.util.Date'), args)
          .map(([name, values]) => `${name}(${values})`),
        fc
          .tuple(inner, fc.constantFrom('[', '.?[', '.![', '.^['), inner)
          .map(([target, open, body]) => `(${target})${open}${body}]`),
      ),
    };
  });
  survives(t, expression, [], (text) => inject(`#{${text}}`));
});

test('profile expressions', async (t) => {
  const environment = await environmentOf(t, {}, { profiles: ['a'] });
  survives(t, textOf('a', 'b', '!', '&', '|', '(', ')', ' '), ['(', '!', 'a&', ' '], (text) =>
    environment.acceptsProfiles(text),
  );
});

test('property paths', async (t) => {
  const context = await start(t, {
    'src/van.ts': 'export class Van { a: Record<string, unknown> = { a: {} }; b: string[] = []; }',
  });
  const pieces = ['a', 'b', '.', '[', ']', "'", '0', '[0]', '[a]', '__proto__', 'constructor'];
  survives(t, textOf(...pieces), ['a.', '[', "a['", 'a'], (path) => {
    context.registerBeanDefinition('van', {
      beanClass: './src/van.ts#Van',
      scope: 'prototype',
      properties: new Map([[path, 'x']]),
    });
    context.getBean('van');
  });
  t.deepEqual(Object.keys(Object.prototype), []);
});

const FORMATS = {
  'application.properties': [
    ['a', '=', ':', ' ', '\\', '\\u', '00e9', '\n', '\r', '#'],
    ['\\', '\\\n', ' ', 'a=1\n'],
  ],
  'application.yaml': [
    ['a', ': ', '- ', '\n', '  ', '[', ']', '{', '}', '&a ', '*a', '<<', '!', '---\n', '"', '? '],
    ['[', '- ', '{"a":', '? '],
  ],
  'application.json': [
    ['{', '}', '[', ']', '"a"', ':', ',', '1', '"', '\\', '/*', '*/', '//', '\n'],
    ['/*', '"\\"', ' '],
  ],
  '.env': [
    ['A', '=', '"', "'", '\\', '#', ' ', '\n', 'export '],
    ['A', ' ', '\n', 'A="\\"', '#\n'],
  ],
};

for (const [name, [pieces, longPieces]] of Object.entries(FORMATS)) {
  test(name, async (t) => {
    const root = project(t);
    const attempt = (content) => readFile(root, name, content, 'a').then(() => {}, tolerate);
    await t.notThrowsAsync(
      fc.assert(
        fc.asyncProperty(fc.oneof({ weight: 9, arbitrary: textOf(...pieces) }, fc.uint8Array()), attempt),
        FEWER_RUNS,
      ),
    );
    for (const piece of longPieces) await t.notThrowsAsync(attempt(piece.repeat(LONG / piece.length)));
  });
}

test('any value that is escaped into a .properties file reads back the same', async (t) => {
  const root = project(t);
  const escape = (text) => text.replace(/[^\w]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const values = fc.string({ unit: 'binary' }).filter((value) => !value.includes('${'));
  const readsBack = async (key, value) =>
    (await readFile(root, 'application.properties', `q.${escape(key)}=${escape(value)}`, `q.${key}`)) === value;
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(fc.string(), values, readsBack), FEWER_RUNS));
});
