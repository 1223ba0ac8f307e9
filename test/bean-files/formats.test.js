import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import Ajv from 'ajv';
import test from 'ava';
import { parse } from 'yaml';
import { load, placeOf, refusal } from './support.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const EVERYTHING = read('everything.yaml');
const BESIDE = { 'shop.properties': 'dog=Rex', 'desk.ts': 'export abstract class Desk { abstract next(): unknown }' };
const fitsSchema = new Ajv({ allowUnionTypes: true, allowMatchingProperties: true }).compile(
  JSON.parse(read('../../schemas/beans.schema.json')),
);

const box = (content) => `beans:\n  box:\n    class: demo.Box\n    properties:\n      content: ${content}\n`;

async function portray(t, file, content) {
  const context = await load(t, { [file]: content, ...BESIDE });
  return context.getBeanDefinitionNames().map((name) => {
    const { location, propertyLocations, properties, constructorArgs, factory, ...settings } =
      context.getBeanDefinition(name);
    const bean = settings.abstract ? undefined : context.getBean(name);
    return { name, aliases: context.getAliases(name), settings, bean: inspect(bean, { depth: null }) };
  });
}

test('YAML and JSON give the definitions and beans that their XML twin gives', async (t) => {
  const expected = await portray(t, 'beans.xml', read('everything.xml'));
  t.is(expected.length, 11);
  t.deepEqual(await portray(t, 'beans.yaml', EVERYTHING), expected);
  t.deepEqual(await portray(t, 'beans.json', parse(EVERYTHING)), expected);
});

test('the JSON Schema accepts a file that uses everything', (t) => {
  t.true(fitsSchema(parse(EVERYTHING)), inspect(fitsSchema.errors));
});

const MISTAKES = [
  ['an unknown key of the file', 'bean: {}', '1:1', /Did you mean 'beans'/],
  ['an unknown key of a bean', 'beans:\n  a:\n    lazyInit: true', '3:5', /Did you mean 'lazy-init'/],
  ['a flag that is no boolean', 'beans:\n  a: { primary: yes }', '2:8', /Valid here: true, false/],
  ['a mapping that does not say what it is', box('{ reff: a }'), '5:7', /Did you mean 'ref'/],
  ['a list in the place of properties', 'beans:\n  a:\n    properties: [x]', '3:5', /names with values/],
  ['an unknown attribute of context:', 'context:component-scan: { base-pakage: a }', '1:1', /'base-package'/],
];

for (const [mistake, file, place, message] of MISTAKES) {
  test(`${mistake} is refused by the reader and by the schema`, async (t) => {
    const error = await refusal(t, { 'beans.yaml': file });
    t.is(placeOf(error), `beans.yaml:${place}`);
    t.regex(error.message, message);
    t.false(fitsSchema(parse(file)));
  });
}

test('an expression that YAML would take for a comment is refused', async (t) => {
  for (const content of ['#{1 + 1}', 'cups #{1 + 1}']) {
    t.regex((await refusal(t, { 'beans.yaml': box(content) })).message, /quotes/);
  }
});

test('a repeated key and bad syntax are reported with their places', async (t) => {
  t.is(placeOf(await refusal(t, { 'beans.yaml': 'beans:\n  a: demo.Dog\n  a: demo.Box' })), 'beans.yaml:3:3');
  t.is(placeOf(await refusal(t, { 'beans.json': '{\n "beans": { "a": demo }\n}' })), 'beans.json:2:18');
});

test('numbers and booleans keep their type, and text that only looks like a number keeps its digits', async (t) => {
  const context = await load(t, { 'beans.yaml': box('[8080, true, "1", 007, 1.10, 12345678901234567890]') });
  t.deepEqual(context.getBean('box').content, [8080, true, '1', '007', '1.10', '12345678901234567890']);
});

test('a list of arguments goes by position, whatever their types', async (t) => {
  const context = await load(t, { 'beans.yaml': 'beans:\n  pair: { class: demo.Pair, args: [80, host] }' });
  t.deepEqual({ ...context.getBean('pair') }, { left: '80', right: 'host' });
});

test('each YAML document has its own profile', async (t) => {
  const file = `${box('plain')}---\nprofile: a\n${box('for a')}---\nprofile: b\n${box('for b')}`;
  t.is((await load(t, { 'beans.yaml': file }, { profiles: ['a'] })).getBean('box').content, 'for a');
});

test('anchors and merge keys share settings', async (t) => {
  const file =
    'beans:\n  a: &dog { class: demo.Dog, scope: prototype }\n  b: { scope: singleton, <<: *dog }\n  c: *dog';
  const context = await load(t, { 'beans.yaml': file });
  t.deepEqual(
    ['a', 'b', 'c'].map((name) => context.isSingleton(name)),
    [false, true, false],
  );
});

test('aliases and nesting cannot grow without limit', async (t) => {
  const doubling = Array.from({ length: 40 }, (_, level) => `&a${level + 1} [*a${level}, *a${level}]`);
  await refusal(t, { 'beans.yaml': box(`[&a0 ha, ${doubling.join(', ')}]`) }, 'LIMIT_EXCEEDED');
  await refusal(t, { 'beans.yaml': box('['.repeat(300) + ']'.repeat(300)) }, 'LIMIT_EXCEEDED');
});

test(".properties files define beans in Spring's format", async (t) => {
  const lines = [
    ['base.(class)=demo.Box', 'base.(abstract)=true', 'base.(singleton)=false'],
    ['my.dog.(class)=demo.Dog ', 'my.dog.name=**Rex'],
    ['box.(parent)=base', 'box.content=*my.dog'],
    ['leash.(class)=demo.Leash', 'leash.$0(ref)=my.dog'],
    ['seat.$1=A', 'seat.$0=7', 'seat.(class)=demo.Seat'],
  ];
  const context = await load(t, { 'beans.properties': lines.flat().join('\n') });
  t.is(context.getBean('box').content.name, '*Rex');
  t.true(context.isPrototype('box'));
  t.is(context.getBean('leash').dog, context.getBean('my.dog'));
  t.deepEqual({ ...context.getBean('seat') }, { row: 7, label: 'A' });
});

test('a .properties key that belongs to no bean is reported with its line', async (t) => {
  const error = await refusal(t, { 'beans.properties': 'note.(class)=demo.Note\nnoet.text=a' });
  t.is(placeOf(error), 'beans.properties:2:1');
  t.regex(error.message, /Did you mean 'note'/);
});

test('dependency-check and autodetect are read in every format, whatever its schema', async (t) => {
  const source = { 'pair.ts': 'export class Left {} export class Pair { left!: Left; size!: number }' };
  const yaml = (check) =>
    `beans:\n  left: { class: pair.Left }\n  pair: { class: pair.Pair, autowire: autodetect, dependency-check: ${check} }`;
  const xml = (
    check,
  ) => `<beans xmlns="http://www.springframework.org/schema/beans" default-dependency-check="${check}">
    <bean id="left" class="pair.Left"/><bean id="pair" class="pair.Pair" autowire="autodetect"/></beans>`;
  t.true(fitsSchema(parse(yaml('all'))));
  for (const [file, write] of Object.entries({ 'beans.yaml': yaml, 'beans.xml': xml })) {
    const context = await load(t, { [file]: write('objects'), ...source });
    t.is(context.getBean('pair').left, context.getBean('left'));
    await t.throwsAsync(load(t, { [file]: write('all'), ...source }), { code: 'INVALID_PROPERTY', message: /size/ });
  }
});

test('dependency-check takes a parameter property as set', async (t) => {
  const context = await load(t, {
    'beans.yaml': 'beans:\n  left: { class: pair.Left }\n  pair: { class: pair.Pair, dependency-check: all }',
    'pair.ts': 'export class Left {} export class Pair { constructor(public left: Left) {} }',
  });
  t.is(context.getBean('pair').left, context.getBean('left'));
});
