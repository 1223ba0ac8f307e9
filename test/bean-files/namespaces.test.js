import test from 'ava';
import { ref } from 'roastery';
import { load, placeOf, refusal, xml } from './support.js';

const kennel = {
  elements: { dog: { attributes: ['id'], required: ['name'] }, box: { children: ['*'] }, boxed: {} },
  parse(element, reader) {
    const { name } = element.attributes;
    if (name === 'Tom') throw new RangeError('Tom is a cat');
    if (element.name === 'dog') return { beanClass: 'demo.Dog', properties: new Map([['name', name]]) };
    return { beanClass: 'demo.Box', properties: new Map([['content', element.children.map(reader.readValue)]]) };
  },
  decorate(source, { name, definition }, { registry }) {
    if (source.kind === 'attribute') return void definition.properties.set('name', source.value);
    registry.registerBeanDefinition(`${name}.content`, definition);
    return { beanClass: 'demo.Box', properties: new Map([['content', ref(`${name}.content`)]]) };
  },
};
const options = { namespaces: { 'urn:kennel': kennel } };
const file = (body) => ({ 'beans.xml': xml(body, 'xmlns:k="urn:kennel"') });

test("a handler's definition is registered under the id, or under a generated name", async (t) => {
  const context = await load(t, file('<k:dog id="rex" name="Rex"/><k:dog name="Fido"/>'), options);
  t.deepEqual(context.getBeanDefinitionNames(), ['rex', 'demo.Dog#0']);
  t.is(context.getBean('rex').name, 'Rex');
});

test("a handler's element can be a value, and can hold values", async (t) => {
  const context = await load(t, file('<k:box><value>a</value><list><k:dog name="Rex"/></list></k:box>'), options);
  const [text, [dog]] = context.getBean('demo.Box#0').content;
  t.deepEqual([text, dog.name], ['a', 'Rex']);
});

test('an attribute edits a bean, and then a child element wraps it', async (t) => {
  const context = await load(t, file('<bean id="rex" class="demo.Dog" k:called="Rex"><k:boxed/></bean>'), options);
  t.is(context.getBean('rex').content.name, 'Rex');
});

test('YAML reaches the same handlers', async (t) => {
  const yaml = `
namespaces: { k: urn:kennel }
beans:
  fido: { k:dog: { name: Fido } }
  rex: { class: demo.Dog, k:called: Rex, k:boxed: {} }`;
  const context = await load(t, { 'beans.yaml': yaml }, options);
  t.deepEqual([context.getBean('fido').name, context.getBean('rex').content.name], ['Fido', 'Rex']);
});

test("a handler's rules are checked for it", async (t) => {
  const error = await refusal(t, file('<k:dog nmae="Rex"/>'), 'INVALID_DEFINITION', options);
  t.regex(error.message, /Did you mean 'name'/);
});

test('what a handler throws is the cause of an error at the element', async (t) => {
  const error = await refusal(t, file('\n<k:dog name="Tom"/>'), 'INVALID_DEFINITION', options);
  t.is(placeOf(error), 'beans.xml:3:1');
  t.true(error.cause instanceof RangeError);
});
