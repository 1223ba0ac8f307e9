import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { createContext } from 'roastery';
import { failure, project, start } from '../support/project.js';
import { environmentOf, utf16 } from './support.js';

const CLEAN = {
  'application.properties': '# menu\nq.drink = café ☕\nq.size: 1.10\n',
  'application.yaml': '# menu\nq:\n  drink: café ☕\n  size: 1.10\n',
  'application.json': '// menu\n{\n  "q": { "drink": "café ☕", /* litres */ "size": 1.10, }\n}\n',
  '.env': '# menu\nexport Q_DRINK="café ☕"\nQ_SIZE = 1.10 # litres\n',
};
const SAVED_AS = {
  'UTF-8': (text) => text,
  'UTF-8 with a mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => utf16(text),
  'UTF-16, big-endian': (text) => utf16(text, { bigEndian: true }),
  'UTF-16 with no mark': (text) => utf16(text, { mark: false }),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
};

const read = async (t, files, key) => (await environmentOf(t, files)).getProperty(key);

for (const [name, text] of Object.entries(CLEAN)) {
  test(`${name} reads the same however it is saved`, async (t) => {
    for (const [form, save] of Object.entries(SAVED_AS)) {
      const environment = await environmentOf(t, { [name]: save(text) });
      t.deepEqual([environment.getProperty('q.drink'), environment.getProperty('q.size')], ['café ☕', '1.10'], form);
    }
  });
}

const withSource = (location, options = {}) => ({
  'src/config.ts': `import { Configuration, PropertySource } from 'roastery';
    @Configuration() @PropertySource(${JSON.stringify(location)}, ${JSON.stringify(options)}) export class Config {}`,
});
const WINDOWS_1252 = Buffer.from('q.a=1\nq.drink=caf\xE9 \x80', 'latin1');

test('a declared legacy encoding is honoured', async (t) => {
  const { environment } = await start(t, {
    'a.properties': WINDOWS_1252,
    ...withSource('classpath:a.properties', { encoding: 'Cp1252' }),
  });
  t.is(environment.getProperty('q.drink'), 'café €');
});

test('a legacy encoding that is not declared, or is declared wrongly, is refused with its line', async (t) => {
  const undeclared = await failure(t, 'INVALID_DEFINITION', read(t, { 'application.properties': WINDOWS_1252 }, 'q.a'));
  t.like(undeclared.location, { line: 2, column: 12 });
  t.regex(undeclared.message, /not valid UTF-8[^]*Save it as UTF-8/);
  const files = { 'a.properties': 'q.drink=café', ...withSource('classpath:a.properties', { encoding: 'ISO-8859-1' }) };
  t.regex((await failure(t, 'INVALID_DEFINITION', start(t, files))).message, /saved as UTF-8/);
});

test('a malformed file gives its line, and not the secret on it', async (t) => {
  const malformed = {
    'application.properties': 'q.a=1\npassword=hunter2\\users',
    'application.yaml': 'q.a: 1\npassword: !hunter2 x',
    'application.yml': 'q.a: 1\npassword: *hunter2',
    'application.json': '{ "q.a": 1,\n"password": hunter2 }',
    '.env': 'Q_A=1\nPASSWORD="hunter2',
  };
  for (const [name, text] of Object.entries(malformed)) {
    const error = await failure(t, 'INVALID_DEFINITION', read(t, { [name]: text }, 'q.a'));
    t.true(error.location.file.endsWith(name));
    t.is(error.location.line, 2, name);
    t.notRegex(error.message, /hunter2/);
  }
});

test('YAML keeps scalars as typed, merges anchors and refuses a repeated key', async (t) => {
  const yaml = 'base: &base { zip: 007, open: yes }\nq:\n  <<: *base\n  empty:\n  hosts: [a, b]\n';
  const environment = await environmentOf(t, { 'application.yaml': yaml });
  t.deepEqual(
    ['zip', 'open', 'empty', 'hosts', 'hosts[1]'].map((key) => environment.getProperty(`q.${key}`)),
    ['007', 'yes', '', 'a,b', 'b'],
  );
  const error = await failure(t, 'INVALID_DEFINITION', read(t, { 'application.yaml': 'q: 1\nq: 2' }, 'q'));
  t.is(error.location.line, 2);
});

test('an expression that YAML would drop as a comment is refused', async (t) => {
  const error = await failure(t, 'INVALID_DEFINITION', read(t, { 'application.yaml': 'q: #{1 + 1}\nr: 2' }, 'q'));
  t.regex(error.message, /Put quotes/);
});

test('files that explode or nest too deep reach a limit', async (t) => {
  const levels = Array.from(
    { length: 12 },
    (_, level) => `l${level + 1}: &l${level + 1} [${`*l${level}, `.repeat(9)}]`,
  );
  const files = [
    { 'application.yaml': ['l0: &l0 [x]', ...levels].join('\n') },
    { 'application.yaml': 'a: &a { b: *a }' },
    { 'application.yaml': `a: ${'['.repeat(300)}${']'.repeat(300)}` },
    { 'application.json': `${'{"a":'.repeat(300)}1${'}'.repeat(300)}` },
  ];
  for (const file of files) await failure(t, 'LIMIT_EXCEEDED', read(t, file, 'a'));
});

const beans = (...names) =>
  `<beans xmlns="http://www.springframework.org/schema/beans">${names.map((name) => `<bean id="${name}" class="box.Box"/>`).join('')}</beans>`;
const BEAN_FILES = {
  'box.ts': 'export class Box {}',
  'one/conf/a.xml': beans('oneA'),
  'one/conf/deep/b.xml': beans('oneB'),
  'two/conf/a.xml': beans('twoA'),
};

test('a location is a path, a file: URL or on the classpath, and may be a pattern', async (t) => {
  const root = project(t, BEAN_FILES);
  const expected = {
    'two/conf/a.xml': ['twoA'],
    'two\\conf\\a.xml': ['twoA'],
    [join(root, 'two/conf/a.xml')]: ['twoA'],
    'file:two/conf/a.xml': ['twoA'],
    [`${pathToFileURL(join(root, 'two/conf'))}/?.xml`]: ['twoA'],
    'classpath:/conf/a.xml': ['oneA'],
    'classpath*:conf/a.xml': ['oneA', 'twoA'],
    'classpath:conf/**/*.xml': ['oneA', 'oneB'],
    '*/conf/*.xml': ['oneA', 'twoA'],
    'nothing/*.xml': [],
  };
  for (const [location, names] of Object.entries(expected)) {
    const context = await createContext({ root, classpath: ['one', 'two', '.'], config: [location], cache: false });
    t.deepEqual(context.getBeanDefinitionNames(), names, location);
    await context.close();
  }
});

test('a missing file says where it was looked for, and a network location is refused', async (t) => {
  const missing = await failure(t, 'RESOURCE_NOT_FOUND', start(t, {}, { config: ['classpath:beans.xml'] }));
  t.regex(missing.message, /src.beans\.xml/);
  const remote = await failure(
    t,
    'RESOURCE_NOT_FOUND',
    start(t, {}, { config: ['https://roastery.invalid/beans.xml'] }),
  );
  t.regex(remote.message, /nothing is fetched/);
});

test('a custom loader answers first, also for what its files import', async (t) => {
  const supplied = {
    'memory:conf/main.xml': beans('main').replace('<bean ', '<import resource="more.xml"/><bean '),
    'memory:conf/more.xml': beans('more'),
    'classpath:application.yaml': 'q.a: supplied',
  };
  const context = await start(t, BEAN_FILES, {
    config: ['memory:conf/main.xml'],
    resourceLoader: (location) => supplied[location],
  });
  t.deepEqual(context.getBeanDefinitionNames(), ['more', 'main']);
  t.is(context.environment.getProperty('q.a'), 'supplied');
});
