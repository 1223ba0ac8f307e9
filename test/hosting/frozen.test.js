import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { node, project, writeFiles } from '../support/project.js';
import { startShop } from './shop.js';

/** Prints what a tenant sees before its files are changed, and then what a replaced thread and a new process see. */
const main = (changed) => `
  import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
  import { createHost } from 'roastery/host';
  const logger = { level: 'silent', debug() {}, info() {}, warn() {}, error() {} };
  const host = await createHost({ scan: ['src'], threads: 1, logger, cache: 'cache' });
  const properties = { 'roastery.profiles.active': 'north,south' };
  const menu = (await host.open('a', { properties })).bean('menu');
  console.log(await menu.read());

  const change = process.argv[2];
  const files = ${JSON.stringify(changed)}.flatMap((path) =>
    statSync(path).isFile() ? [path] : readdirSync(path, { recursive: true }).map((name) => path + '/' + name));
  for (const file of files.filter((path) => statSync(path).isFile())) {
    if (change === 'edited') writeFileSync(file, readFileSync(file, 'utf8').replaceAll('old', 'new'));
    else rmSync(file);
  }
  rmSync('cache', { recursive: true, force: true });
  writeFileSync('application-south.properties', 'word=added');

  await menu.exit().catch(() => {});
  console.log(await menu.read());
  console.log(await (await host.open('b', { properties, dedicated: 'process' })).bean('menu').read());
  await host.close();`;

const menu = (imports, words) => `
  import { Component, type Value } from 'roastery';
  ${imports}
  @Component() export class Menu {
    constructor(private readonly word: Value<string, '\${word}'>) {}
    async read(): Promise<string> { return [this.word, 'old', ${words}].join(); }
    exit(): void { process.exit(1); }
  }`;

const APPLICATIONS = {
  'ES modules with plain JavaScript, JSON and late imports': {
    words: 7,
    files: {
      'src/menu.ts': menu(
        `import { plain } from '../lib/plain.js';
         import legacy from '../lib/legacy.cjs';
         import data from '../lib/data.json' with { type: 'json' };`,
        `plain, legacy.word, legacy.data, data.word, (await import('../lib/late.js')).late`,
      ),
      'lib/plain.js': `export { inner as plain } from './inner.js';`,
      'lib/inner.js': `export const inner = 'old';`,
      'lib/legacy.cjs': `module.exports = { word: require('./word.cjs'), data: require('./more.json')[0] };`,
      'lib/word.cjs': `module.exports = 'old';`,
      'lib/data.json': { word: 'old' },
      'lib/more.json': ['old'],
      'lib/late.ts': `export const late: string = 'old';`,
    },
  },
  'a CommonJS project with paths': {
    words: 5,
    changed: ['src', 'lib', 'tsconfig.json'],
    files: {
      'package.json': {},
      'tsconfig.json': {
        compilerOptions: { module: 'commonjs', esModuleInterop: true, paths: { '@lib/*': ['./lib/*'] } },
      },
      'src/menu.ts': menu(
        `import { word } from '@lib/word'; import data from '../lib/data.json';`,
        `word, data.word, (await import('../lib/late')).late`,
      ),
      'lib/word.ts': `export const word: string = 'old';`,
      'lib/late.ts': `export const late: string = 'old';`,
      'lib/data.json': { word: 'old' },
    },
  },
  "a compiler's output": {
    words: 3,
    changed: ['src', 'dist'],
    entry: 'dist/main.js',
    files: {
      'tsconfig.json': { compilerOptions: { rootDir: 'src', outDir: 'dist' } },
      'src/main.ts': '',
      'src/menu.ts': menu('', `'source'`),
      'dist/menu.js': `
        import 'roastery';
        import { word } from './word.js';
        export class Menu {
          constructor(setting) { this.setting = setting; }
          read() { return [this.setting, 'old', word].join(); }
          exit() { process.exit(1); }
        }`,
      'dist/word.js': `export const word = 'old';`,
    },
  },
  "a compiler's CommonJS output": {
    words: 3,
    changed: ['src', 'dist'],
    entry: 'dist/main.mjs',
    files: {
      'package.json': {},
      'tsconfig.json': { compilerOptions: { module: 'commonjs', rootDir: 'src', outDir: 'dist' } },
      'src/main.mts': '',
      'src/menu.ts': menu('', `'source'`),
      'dist/menu.js': `
        require('roastery');
        const { word } = require('./words');
        exports.Menu = class Menu {
          constructor(setting) { this.setting = setting; }
          read() { return [this.setting, 'old', word].join(); }
          exit() { process.exit(1); }
        };`,
      'dist/words/index.js': `exports.word = 'old';`,
    },
  },
};

for (const [name, { words, files, changed = ['src', 'lib'], entry = 'main.mjs' }] of Object.entries(APPLICATIONS)) {
  for (const change of ['edited', 'deleted']) {
    test.serial(`later threads and processes run ${name} as read, though the files are ${change}`, async (t) => {
      const settings = { 'application-north.properties': 'word=old' };
      const cwd = project(t, { ...files, ...settings, [entry]: main([...changed, ...Object.keys(settings)]) });
      const line = `${Array(words).fill('old')}\n`;
      t.deepEqual(await node([entry, change], { cwd }), { status: 0, stdout: line.repeat(3), stderr: '' });
    });
  }
}

test('a later thread gets the property files that bean files name as they were when the host started', async (t) => {
  const files = {
    'config/shop.properties': 'greeting=old',
    'labels.properties': 'cup=old',
    'sign.ts': 'export class Sign { text: unknown; read() { return this.text; } }',
    'config/beans.xml': `
      <beans xmlns="http://www.springframework.org/schema/beans" xmlns:context="http://www.springframework.org/schema/context">
        <context:property-placeholder location="shop.properties"/>
        <bean id="door" class="../sign.ts#Sign"><property name="text" value="\${greeting}"/></bean>
        <bean id="shelf" class="../sign.ts#Sign"><property name="text" ref="labels"/></bean>
        <bean id="labels" class="org.springframework.beans.factory.config.PropertiesFactoryBean">
          <property name="locations"><list><value>classpath:labels.properties</value></list></property>
        </bean>
      </beans>`,
  };
  const { host, root } = await startShop(t, { files, config: ['config/beans.xml'] });
  rmSync(join(root, 'config'), { recursive: true });
  writeFiles(root, { 'labels.properties': 'cup=new' });
  const tenant = await host.open('a', { dedicated: true });
  t.deepEqual([await tenant.bean('door').read(), await tenant.bean('shelf').read()], ['old', { cup: 'old' }]);
});
