import test from 'ava';
import { ApplicationContext } from 'roastery';
import { failure, project } from '../support/project.js';
import { DEMO, load, placeOf, refusal, xml } from './support.js';

const withEntities = (declarations, body) => `<!DOCTYPE beans [${declarations}]>\n<beans>${body}</beans>`;
const note = (text) => `<bean id="note" class="demo.Note"><property name="text" value="${text}"/></bean>`;

const MISTAKES = [
  ['an unknown attribute', '<bean id="a"\n  lazy-inti="true"/>', '3:3', /Did you mean 'lazy-init'/],
  ['an unknown element', '<bean id="a">\n <proprety name="x"/></bean>', '3:2', /Did you mean 'property'/],
  ['an unknown util element', '<util:lsit id="a"/>', '2:1', /Did you mean 'list'/],
  ['a wrong choice', '<bean id="a" autowire="bytype"/>', '2:14', /Did you mean 'byType'/],
  ['a missing attribute', '<alias name="a"/>', '2:1', /'alias' is missing/],
  ['an unclosed element', '<bean id="a">\n<property name="x" value="1">\n</bean>', '4:7', /<property> of line 3/],
  ['an undeclared prefix', '<tx:advice/>', '2:12', /unbound namespace prefix/],
  ['a namespace with no handler', '<tx:advice xmlns:tx="urn:tx"/>', '2:1', /option `namespaces`/],
  ['a name used twice', '<bean id="a"/>\n<bean name="a"/>', '3:1', /already used at line 2/],
  ['two values', '<bean id="a">\n<property name="x" value="1"><null/></property></bean>', '3:1', /but has 2/],
  ['a bad index', '<bean id="a">\n<constructor-arg index="first" value="1"/></bean>', '3:1', /'first'/],
  ['a filter outside a scan', '<context:include-filter type="regex" expression="x"/>', '2:1', /<component-scan>/],
];

for (const [mistake, body, place, message] of MISTAKES) {
  test(`${mistake} is reported with its place`, async (t) => {
    const error = await refusal(t, { 'beans.xml': xml(body) });
    t.is(placeOf(error), `beans.xml:${place}`);
    t.regex(error.message, message);
  });
}

test('a fault in an imported file leaves the beans of the importing file unregistered', async (t) => {
  const root = project(t, {
    'demo.ts': DEMO,
    'beans.xml': xml('<bean id="rex" class="demo.Dog"/><import resource="bad.xml"/>'),
    'bad.xml': xml('<bean id="box" class="demo.Box"><property name="content"/></bean>'),
  });
  const context = new ApplicationContext({ root, config: ['beans.xml'], cache: false });
  const error = await failure(t, 'INVALID_DEFINITION', context.refresh());
  t.is(placeOf(error), 'bad.xml:2:33');
  t.false(context.containsBeanDefinition('rex'));
});

test('a missing import is reported at the import', async (t) => {
  const error = await refusal(t, { 'beans.xml': xml('\n  <import resource="absent.xml"/>') }, 'RESOURCE_NOT_FOUND');
  t.is(placeOf(error), 'beans.xml:3:3');
});

test('a broken file behind an inactive profile is not read', async (t) => {
  const body = `${note('kept')}<beans profile="eu &amp; !test"><import resource="broken.xml"/></beans>`;
  const files = { 'beans.xml': xml(body), 'broken.xml': '<beans' };
  t.is((await load(t, files, { profiles: ['eu', 'test'] })).getBean('note').text, 'kept');
  await refusal(t, files, 'INVALID_DEFINITION', { profiles: ['eu'] });
});

test('whoever misses a bean of an inactive profile is told about it', async (t) => {
  const body = '<bean id="leash" class="demo.Leash"/><beans profile="prod"><bean id="rex" class="demo.Dog"/></beans>';
  const error = await refusal(t, { 'beans.xml': xml(body) }, 'NO_SUCH_BEAN', { profiles: ['dev'] });
  t.regex(error.message, /rex .* requires profile 'prod' \(active: 'dev'\)/);
});

test('files of any format import each other, and classes are found beside the file', async (t) => {
  const context = await load(t, {
    'beans.xml': xml('<import resource="conf/a.yaml"/>'),
    'conf/a.yaml': 'imports: b.json\nbeans:\n  cat: ./cat.ts#Cat',
    'conf/b.json': { imports: ['c.properties'] },
    'conf/c.properties': 'rex.(class)=demo.Dog',
    'conf/cat.ts': 'export class Cat {}',
  });
  t.deepEqual(context.getBeanDefinitionNames(), ['rex', 'cat']);
});

test('a custom loader supplies bean files and what they import', async (t) => {
  const supplied = { 'db:main.xml': xml('<import resource="note.xml"/>'), 'db:note.xml': xml(note('stored')) };
  const context = await load(t, {}, { config: ['db:main.xml'], resourceLoader: (location) => supplied[location] });
  t.is(context.getBean('note').text, 'stored');
});

test('files that are parsed on threads are registered in document order', async (t) => {
  const names = Array.from({ length: 40 }, (_, index) => `dog${39 - index}`);
  const parts = names.map((name) => [`${name}.xml`, xml(`<bean id="${name}" class="demo.Dog"/>`)]);
  const main = xml(names.map((name) => `<import resource="${name}.xml"/>`).join(''));
  const context = await load(t, { 'beans.xml': main, ...Object.fromEntries(parts) }, { workers: 2 });
  t.deepEqual(context.getBeanDefinitionNames(), names);
});

test('the DTD form knows singleton="false"', async (t) => {
  const context = await load(t, { 'beans.xml': withEntities('', '<bean id="a" class="demo.Dog" singleton="false"/>') });
  t.true(context.isPrototype('a'));
});

test('under the option lazy, only lazy-init="false" is made at refresh', async (t) => {
  const counted = (attribute) => `<bean class="./counted.ts#Counted" ${attribute}/>`;
  const files = {
    'beans.xml': xml(counted('id="waiting"') + counted('id="eager" lazy-init="false"')),
    'counted.ts': 'let made = 0;\nexport class Counted { number = ++made }',
  };
  const context = await load(t, files, { lazy: true });
  t.deepEqual([context.getBean('waiting').number, context.getBean('eager').number], [2, 1]);
});

test('component-scan takes patterns for packages, files and types', async (t) => {
  const filter = '<context:include-filter type="aspectj" expression="shop..*Till"/>';
  const context = await load(t, {
    'beans.xml': xml(
      `<context:component-scan base-package="shop.*.core" resource-pattern="*ill.class">${filter}</context:component-scan>`,
    ),
    'shop/a/core/till.ts': 'export class FrontTill {}\nexport class Drawer {}',
    'shop/a/core/other.ts': 'export class OtherTill {}',
    'shop/a/web/till.ts': 'export class WebTill {}',
  });
  t.deepEqual(context.getBeanDefinitionNames(), ['frontTill']);
});

test('a property file is also looked for beside the bean file', async (t) => {
  const context = await load(t, {
    'conf/beans.xml': xml(`<context:property-placeholder location="tea.properties"/>${note('${tea}')}`),
    'conf/tea.properties': 'tea=green',
  });
  t.is(context.getBean('note').text, 'green');
});

test('an external entity is refused, not read', async (t) => {
  const file = withEntities('<!ENTITY other SYSTEM "other.txt">', note('&other;'));
  t.regex((await refusal(t, { 'beans.xml': file, 'other.txt': 'text' })).message, /never read/);
});

test('entities that lead back to themselves are refused', async (t) => {
  const file = withEntities('<!ENTITY a "&b;"><!ENTITY b "&a;">', note('&a;'));
  t.regex((await refusal(t, { 'beans.xml': file })).message, /&a; → &b; → &a;/);
});

test('entities cannot expand without limit, in depth or by repetition', async (t) => {
  const doubling = Array.from({ length: 40 }, (_, level) => `<!ENTITY e${level + 1} "&e${level};&e${level};">`);
  const declarations = `<!ENTITY e0 "ha">${doubling.join('')}`;
  await refusal(t, { 'beans.xml': withEntities(declarations, note('&e40;')) }, 'LIMIT_EXCEEDED');
  await refusal(t, { 'beans.xml': withEntities(declarations, note('&e15;'.repeat(100))) }, 'LIMIT_EXCEEDED');
});

test('elements cannot nest without limit', async (t) => {
  const lists = '<list>'.repeat(300) + '</list>'.repeat(300);
  await refusal(t, { 'beans.xml': xml(`<util:list id="a">${lists}</util:list>`) }, 'LIMIT_EXCEEDED');
});

test('files that each import the next one twice hit a limit', async (t) => {
  const level = (index) => [`${index}.xml`, xml(index < 40 ? `<import resource="${index + 1}.xml"/>`.repeat(2) : '')];
  await refusal(t, Object.fromEntries(Array.from({ length: 41 }, (_, index) => level(index))), 'LIMIT_EXCEEDED');
});

test("an inner stand-in for one of Spring's factory beans gets its placeholders filled", async (t) => {
  const invoker = `<bean class="org.springframework.beans.factory.config.MethodInvokingFactoryBean"
    p:staticMethod="./maths.ts#Maths.twice" p:arguments="\${count}"/>`;
  const files = {
    'beans.xml': xml(`<bean id="box" class="demo.Box"><property name="content">${invoker}</property></bean>`),
    'maths.ts': 'export class Maths { static async twice(count: number) { return count + count } }',
  };
  t.is((await load(t, files, { properties: { count: 21 } })).getBean('box').content, 42);
});

test('a misspelt constant fails the refresh, with the nearest name', async (t) => {
  const files = {
    'beans.xml': xml('<util:constant id="cups" static-field="limits.Limits.CUSP"/>'),
    'limits.ts': 'export class Limits { static CUPS = 12 }',
  };
  t.regex((await refusal(t, files, 'INVALID_PROPERTY')).message, /Did you mean 'CUPS'/);
});

test("Spring's placeholder configurer asks its files first, unless its mode says otherwise", async (t) => {
  async function textIn(mode) {
    const configurer = `<bean class="org.springframework.beans.factory.config.PropertyPlaceholderConfigurer"
      p:location="tea.properties" p:systemPropertiesModeName="SYSTEM_PROPERTIES_MODE_${mode}"/>`;
    const files = { 'beans.xml': xml(configurer + note('${tea} ${milk:none}')), 'tea.properties': 'tea=file' };
    return (await load(t, files, { properties: { tea: 'option', milk: 'oat' } })).getBean('note').text;
  }
  t.is(await textIn('FALLBACK'), 'file oat');
  t.is(await textIn('OVERRIDE'), 'option oat');
  t.is(await textIn('NEVER'), 'file none');
});
