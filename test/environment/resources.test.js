import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { ApplicationContext } from 'roastery';
import { buildAndMove } from '../build/support.js';
import { failure, project, start } from '../support/project.js';

const TEXTS = {
  'texts/menu.txt': 'espresso',
  'texts/wine.txt': 'none',
  'texts/old.md': Buffer.from('caf\xe9', 'latin1'),
};

const BOARD = `import { Component, type Resource, type Value } from 'roastery';
  @Component() export class Board {
    text: string;
    constructor(menu: Value<Resource, '\${menu}'>) { this.text = menu.text(); }
  }`;

test('a resource reads its file, its neighbours, and other encodings', (t) => {
  const menu = new ApplicationContext({ root: project(t, TEXTS) }).getResource('texts/menu.txt');
  t.deepEqual([menu.description, menu.text(), menu.bytes().length], ['texts/menu.txt', 'espresso', 8]);
  t.is(menu.createRelative('old.md').text('latin1'), 'café');
  t.is(menu.createRelative('../texts/wine.txt').text(), 'none');
});

test('a resource that does not exist fails only when it is read, and follows its file', async (t) => {
  const root = project(t);
  const late = new ApplicationContext({ root }).getResource('late.txt');
  t.false(late.exists());
  await failure(t, 'RESOURCE_NOT_FOUND', () => late.bytes());
  writeFileSync(join(root, 'late.txt'), 'here');
  t.is(late.text(), 'here');
});

test('a pattern gives what it matches', (t) => {
  const context = new ApplicationContext({ root: project(t, TEXTS) });
  t.deepEqual(
    context.getResources('classpath:texts/*.txt').map((it) => it.text()),
    ['espresso', 'none'],
  );
  t.deepEqual(context.getResources('texts/*.pdf'), []);
});

test('an async loader supplies bean files, property files and injected resources', async (t) => {
  const store = {
    'vault:beans.yaml': 'imports: [more.yaml]',
    'vault:more.yaml': 'beans:\n  app:\n    class: app.App\n  board:\n    class: board.Board\n',
    'vault:shop.properties': 'menu=vault:menu.txt',
    'vault:menu.txt': 'from afar',
  };
  const files = {
    'board.ts': BOARD,
    'app.ts': `import { Configuration, PropertySource } from 'roastery';
      @Configuration() @PropertySource('vault:shop.properties') export class App {}`,
  };
  const context = await start(t, files, { config: ['vault:beans.yaml'], resourceLoader: async (at) => store[at] });
  t.is(context.getBean('board').text, 'from afar');
});

test('what an async loader rejects with is the cause of the failure', async (t) => {
  const cause = new Error('offline');
  const resourceLoader = async (location) => {
    if (location.startsWith('vault:')) throw cause;
  };
  const error = await failure(t, 'RESOURCE_NOT_FOUND', start(t, {}, { config: ['vault:beans.xml'], resourceLoader }));
  t.is(error.cause, cause);
});

test('a build holds the resources that are injected or asked for, and no other file that a bean names', async (t) => {
  const named = ['menu', 'wine', 'by-xml', 'by-call', 'by-settings', 'beside', 'mail-de'];
  const { run } = await buildAndMove(t, {
    ...Object.fromEntries([...named, 'secret'].map((name) => [`texts/${name}.txt`, name])),
    'application.properties': 'menu=texts/menu.txt\nshop.price-list=texts/by-settings.txt\nkey=texts/secret.txt',
    'src/board.ts': BOARD,
    'src/more.ts': `import { Component, ConfigurationProperties, type Resource, Value } from 'roastery';
      @Component() @ConfigurationProperties('shop') export class Settings { priceList!: Resource; }
      @Component() export class Cellar { @Value('texts/w*.txt') lists!: Resource[]; }`,
    'parts.ts': `import type { Resource } from 'roastery';
      export class Sign { text!: Resource; }
      export class Lock { keyFile!: string; }`,
    'beans.xml': `<beans xmlns="http://www.springframework.org/schema/beans">
      <bean id="sign" class="parts.Sign"><property name="text" value="texts/by-xml.txt"/></bean>
      <bean id="lock" class="parts.Lock"><property name="keyFile" value="texts/secret.txt"/></bean></beans>`,
    'main.ts': `import { createContext } from 'roastery';
      const context = await createContext({ scan: ['src'], config: ['beans.xml'] });
      const bean = (name: string): any => context.getBean(name);
      const called = context.getResource('texts/by-call.txt');
      const language = 'de';
      const resources = [bean('cellar').lists[0], bean('sign').text, called, bean('settings').priceList,
        called.createRelative('beside.txt'), context.getResource(\`texts/mail-\${language}.txt\`)];
      console.log(bean('board').text, ...resources.map((it) => it.text()), context.getResource(bean('lock').keyFile).exists());`,
  });
  t.like(await run(), { stdout: `${named.join(' ')} false\n`, stderr: '' });
});

test('a factory, its reader and its scanner work in a build', async (t) => {
  const { run } = await buildAndMove(t, {
    'src/a/till.ts': "import { Service } from 'roastery'; @Service() export class Till {}",
    'parts.ts': 'export class Cup { size = 0; }',
    'beans.yaml': 'beans:\n  cup:\n    class: parts.Cup\n    properties:\n      size: 3\n',
    'main.ts': `import { BeanDefinitionReader, BeanDefinitionScanner, DefaultListableBeanFactory } from 'roastery';
      const factory = new DefaultListableBeanFactory();
      await new BeanDefinitionReader(factory).loadBeanDefinitions('beans.yaml');
      await new BeanDefinitionScanner(factory).scan('src/a');
      console.log(factory.getBean<{ size: number }>('cup').size, factory.getBean<object>('till').constructor.name);`,
  });
  t.like(await run(), { stdout: '3 Till\n', stderr: '' });
});

test('a location that ends in a slash is the folder of its relatives', (t) => {
  const context = new ApplicationContext({ root: project(t, TEXTS) });
  t.is(context.getResource('classpath:texts/').createRelative('menu.txt').text(), 'espresso');
});

test('a location that is no text is refused', async (t) => {
  await failure(t, 'INVALID_DEFINITION', () => new ApplicationContext().getResource(new URL(import.meta.url)));
  await failure(t, 'INVALID_DEFINITION', () => new ApplicationContext().getResources());
});

test("a loader may answer with another library's promise", async (t) => {
  // oxlint-disable-next-line no-thenable
  const resourceLoader = (location) => ({ then: (resolve) => resolve(location === 'db:menu' ? 'tea' : undefined) });
  const context = await start(t, { 'src/board.ts': BOARD }, { properties: { menu: 'db:menu' }, resourceLoader });
  t.is(context.getBean('board').text, 'tea');
});
