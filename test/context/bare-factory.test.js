import test from 'ava';
import {
  ApplicationContext,
  BeanDefinitionReader,
  BeanDefinitionScanner,
  DefaultListableBeanFactory,
  Service,
} from 'roastery';
import { failure, project, recordingLogger } from '../support/project.js';

const beans = (body) => `<beans xmlns="http://www.springframework.org/schema/beans">\n${body}\n</beans>`;

const SHOP = {
  'shop.ts': `import { Autowired, type BeanFactoryPostProcessor, PostConstruct, PreDestroy } from 'roastery';
    export const log: string[] = [];
    export class Cup { size = ''; log = log; }
    export class Till {
      @Autowired() cup!: Cup;
      @PostConstruct() open(): void { log.push('open'); }
      @PreDestroy() shut(): void { log.push('shut'); }
    }
    export class Tuner implements BeanFactoryPostProcessor { postProcessBeanFactory(): void { log.push('tuned'); } }`,
  'cups.xml': beans('<bean id="cup" class="shop.Cup"><property name="size" value="${size:S}"/></bean>'),
  'tills.yaml': 'beans:\n  till:\n    class: shop.Till\n',
  'src/bar.ts': `import { Component, Service } from 'roastery';
    @Service() export class Grinder {}
    @Component() export class Bar { constructor(readonly grinder: Grinder) {} }
    export class Plain {}`,
};

function open(t, files = {}, options = {}) {
  const logger = recordingLogger();
  const root = project(t, { ...SHOP, ...files });
  const factory = new DefaultListableBeanFactory({ root, cache: false, logger, ...options });
  return { factory, logger, root, reader: new BeanDefinitionReader(factory) };
}

test('a factory answers at once, and makes nothing before it is asked', (t) => {
  const made = [];
  const factory = new DefaultListableBeanFactory();
  factory.registerBeanDefinition('cup', { factory: () => made.push('cup') });
  t.false(factory.containsSingleton('cup'));
  t.is(factory.getBean('cup'), 1);
  t.true(factory.containsSingleton('cup'));
  t.deepEqual(made, ['cup']);
});

test('a context is a factory', (t) => {
  t.true(new ApplicationContext() instanceof DefaultListableBeanFactory);
});

test('a reader counts what files of any format add, and their beans go through their whole life', async (t) => {
  const { factory, reader } = open(t, {}, { properties: { size: 'L' } });
  t.is(await reader.loadBeanDefinitions('cups.xml', 'tills.yaml'), 2);
  await factory.preInstantiateSingletons();
  const { cup } = factory.getBean('till');
  t.is(cup.size, 'L');
  t.deepEqual(factory.getDependentBeans('cup'), ['till']);
  t.deepEqual(factory.getDependenciesForBean('till'), ['cup']);
  await factory.destroySingletons();
  t.deepEqual(cup.log, ['open', 'shut']);
});

test('a factory makes its singletons anew after it has destroyed them', async (t) => {
  const { factory, reader } = open(t);
  await reader.loadBeanDefinitions('cups.xml');
  const first = factory.getBean('cup');
  await factory.destroySingletons();
  t.not(factory.getBean('cup'), first);
});

test('a factory runs no factory post-processor', async (t) => {
  const { factory, reader } = open(t, {
    'more.xml': beans('<bean class="shop.Tuner"/><bean id="cup" class="shop.Cup"/>'),
  });
  await reader.loadBeanDefinitions('more.xml');
  await factory.preInstantiateSingletons();
  t.deepEqual(factory.getBean('cup').log, []);
});

test("a reader takes a resource, also one of the caller's own making", async (t) => {
  const { factory, reader } = open(t);
  t.is(await reader.loadBeanDefinitions(factory.getResource('cups.xml')), 1);
  const bytes = () => Buffer.from(beans('<bean id="mug" class="shop.Cup"/>'));
  t.is(await reader.loadBeanDefinitions({ description: 'memory', exists: () => true, bytes }), 1);
  t.deepEqual(factory.getBeanDefinitionNames(), ['cup', 'mug']);
});

test('a file that fails while it is being registered leaves nothing behind', async (t) => {
  const bad = beans(`<bean id="cup" name="mug" class="shop.Till"/><bean id="lid" class="shop.Cup"/>
    <alias name="a" alias="b"/><alias name="b" alias="a"/>`);
  const { factory, reader } = open(t, { 'bad.xml': bad });
  await reader.loadBeanDefinitions('cups.xml');
  await failure(t, 'INVALID_DEFINITION', reader.loadBeanDefinitions('bad.xml'));
  t.deepEqual(factory.getBeanDefinitionNames(), ['cup']);
  t.deepEqual([factory.getAliases('cup'), factory.getAliases('a')], [[], []]);
  t.is(factory.getBean('cup').size, 'S');
});

test('readings that run at the same time count and undo only their own', async (t) => {
  const { factory, reader } = open(t, {
    'bad.xml': beans('<bean id="lid" class="shop.Cup"/><import resource="none.xml"/>'),
  });
  const results = await Promise.allSettled(
    ['cups.xml', 'bad.xml', 'tills.yaml'].map((it) => reader.loadBeanDefinitions(it)),
  );
  t.deepEqual(
    results.map(({ value, reason }) => value ?? reason.code),
    [1, 'RESOURCE_NOT_FOUND', 1],
  );
  t.deepEqual(factory.getBeanDefinitionNames(), ['cup', 'till']);
});

test('a definition that replaces another is logged with both places', async (t) => {
  const { reader, logger } = open(t, { 'other.xml': beans('<bean id="cup" class="shop.Till"/>') });
  t.is(await reader.loadBeanDefinitions('cups.xml', 'other.xml'), 1);
  const [line, ...others] = logger.lines.filter(({ bean }) => bean === 'cup');
  t.deepEqual(others, []);
  t.regex(line.message, /cups\.xml/);
  t.regex(line.message, /other\.xml/);
});

test('a placeholder with no value stays, with a warning', async (t) => {
  const file = beans('<bean id="cup" class="shop.Cup"><property name="size" value="${none}"/></bean>');
  const { factory, reader, logger } = open(t, { 'open.xml': file });
  await reader.loadBeanDefinitions('open.xml');
  t.is(factory.getBean('cup').size, '${none}');
  t.like(
    logger.lines.filter(({ level }) => level === 'warn'),
    [{ bean: 'cup' }],
  );
});

test('a scanner counts the components that are new', async (t) => {
  const { factory } = open(t);
  const scanner = new BeanDefinitionScanner(factory);
  t.deepEqual([await scanner.scan('src'), await scanner.scan('src')], [2, 0]);
  t.is(factory.getBean('bar').grinder, factory.getBean('grinder'));
  t.deepEqual(factory.getBeanNamesForAnnotation(Service), ['grinder']);
});

test("a scanner obeys a scan's options, given as values", async (t) => {
  const { factory } = open(t);
  class Upper {
    generateBeanName = ({ name }) => name.toUpperCase();
  }
  class Prototypes {
    resolveScope = () => ({ scope: 'prototype' });
  }
  class Plains {
    match = ({ name }) => name === 'Plain';
  }
  const scanner = new BeanDefinitionScanner(factory, {
    useDefaultFilters: false,
    includeFilters: [{ custom: Plains }, { annotation: Service }],
    nameGenerator: Upper,
    scopeResolver: Prototypes,
  });
  await scanner.scan('src');
  t.deepEqual(factory.getBeanDefinitionNames(), ['GRINDER', 'PLAIN']);
  t.true(factory.isPrototype('PLAIN'));
});

test('a reader and a scanner fill a context before its refresh', async (t) => {
  const context = new ApplicationContext({ root: project(t, SHOP), cache: false });
  await new BeanDefinitionReader(context).loadBeanDefinitions('cups.xml');
  await new BeanDefinitionScanner(context).scan('src');
  t.false(context.isActive());
  await context.refresh();
  t.true(context.isActive());
  t.deepEqual([context.getBean('cup').size, context.containsSingleton('bar')], ['S', true]);
  await context.close();
  t.false(context.isActive());
});

test("a factory finds its parent's beans, whether that is a factory or a context", async (t) => {
  const context = new ApplicationContext().registerBean('cup', { factory: () => 'of the context' });
  await context.refresh();
  const child = new DefaultListableBeanFactory({ parent: new DefaultListableBeanFactory({ parent: context }) });
  t.deepEqual([child.getBean('cup'), child.containsLocalBean('cup')], ['of the context', false]);
});

test('what a factory, a reader or a scanner cannot take is refused', async (t) => {
  const { factory, reader } = open(t);
  for (const work of [
    () => new DefaultListableBeanFactory({ scan: ['src'] }),
    () => new DefaultListableBeanFactory({ parent: {} }),
    () => new BeanDefinitionReader({}),
    () => reader.loadBeanDefinitions(42),
    () => new BeanDefinitionScanner(factory, { lazy: true }),
    () => new BeanDefinitionScanner(factory).scan(),
  ])
    await failure(t, 'INVALID_DEFINITION', work);
  await failure(t, 'RESOURCE_NOT_FOUND', new BeanDefinitionScanner(factory).scan('./none'));
});

test('a reader asks again for a file that the loader has failed to fetch', async (t) => {
  let attempts = 0;
  const resourceLoader = async (location) => {
    if (location !== 'db:beans.yaml') return undefined;
    if (attempts++ === 0) throw new Error('timed out');
    return 'beans:\n  cups: { class: Map }';
  };
  const reader = new BeanDefinitionReader(new DefaultListableBeanFactory({ root: project(t), resourceLoader }));
  await failure(t, 'RESOURCE_NOT_FOUND', reader.loadBeanDefinitions('db:beans.yaml'));
  t.is(await reader.loadBeanDefinitions('db:beans.yaml'), 1);
});

test('a factory makes no singletons while a required property is missing', async (t) => {
  const factory = new DefaultListableBeanFactory({ root: project(t) });
  await failure(t, 'INVALID_DEFINITION', () => factory.environment.setRequiredProperties(['shop.name']));
  factory.environment.setRequiredProperties('shop.name');
  await failure(t, 'ILLEGAL_STATE', factory.preInstantiateSingletons());
});
