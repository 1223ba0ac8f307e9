import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import test from 'ava';
import { command, node, project, writeFiles } from '../support/project.js';
import { build, buildAndMove } from './support.js';

const service = (name, more = '') => `import { Service, Profile, Value } from 'roastery';
  console.log('evaluated ${name}');
  @Service() ${more} export class ${name} { @Value('\${greeting:none}') greeting!: string; }`;

test('a moved build decides profiles and properties when it runs, and evaluates only what it needs', async (t) => {
  const { run, folder } = await buildAndMove(
    t,
    {
      'src/main.ts': `import { createContext } from 'roastery'; import { join } from 'node:path';
        const [profile, scan] = process.argv.slice(2);
        const context = await createContext({ root: join(import.meta.dirname, '..'), scan: scan ? [scan] : ['src/beans'], profiles: [profile], lazy: true });
        console.log(context.getBeanDefinitionNames().join(), context.getBean(profile).greeting);`,
      'src/beans/dev.ts': service('Dev', "@Profile('dev')"),
      'src/beans/prod.ts': service('Prod', "@Profile('prod')"),
      'src/beans/unused.ts': service('Unused'),
      'src/other/other.ts': service('Other'),
      'src/application-prod.yaml': 'greeting: grüß dich',
      '.env': 'TOKEN=not-for-the-build',
    },
    { entry: 'src/main.ts' },
  );
  t.is((await run(['dev'])).stdout, 'evaluated Dev\ndev,unused none\n');
  t.is((await run(['prod'])).stdout, 'evaluated Prod\nprod,unused grüß dich\n');
  t.like(await run(['dev', 'src/other']), { status: 1, stdout: '' });
  t.regex((await run(['dev', 'src/other'])).stderr, /RESOURCE_NOT_FOUND: This build does not hold 'src\/other'/);
  t.notRegex(readFileSync(join(folder, 'index.json'), 'utf8'), /\.env/);
});

test('a build holds what configuration classes, selectors and bean files lead to under any profile', async (t) => {
  const beans = (body) => `<beans xmlns="http://www.springframework.org/schema/beans">${body}</beans>`;
  const { run } = await buildAndMove(t, {
    'roastery.config.json': { classes: ['./app.ts#App'], build: { include: ['late.Late'] } },
    'main.ts': `import { createContext } from 'roastery';
        const context = await createContext({ profiles: ['prod'], properties: { stage: 'live' } });
        console.log(context.getBeanDefinitionNames().sort().join(), context.getMessage('hi', [], 'de'), context.environment.getProperty('a'));`,
    'app.ts': `import { ComponentScan, Configuration, Import, ImportResource, Profile, PropertySource, type ImportSelector } from 'roastery';
        export class Selector implements ImportSelector { selectImports() { return ['./chosen.ts#Chosen', ['late', 'Late'].join('.')]; } }
        @Configuration() @Profile('prod') @ComponentScan('./found') @Import(Selector)
        @ImportResource('beans-\${stage}.xml') @PropertySource('classpath:extra.properties')
        export class App {}`,
    'chosen.ts': 'export class Chosen {}',
    'late.ts': 'export class Late {}',
    'named.ts': 'export default class Named {}',
    'found/found.ts': "import { Service } from 'roastery'; await 0; @Service() export class Found {}",
    'beans-live.xml': beans('<import resource="more/beans.xml"/>'),
    'more/beans.xml': beans(`<bean id="named" class="named.Named"/>
        <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource"><property name="basename" value="i18n.texts"/></bean>`),
    'i18n/texts_de.properties': 'hi=Hallo',
    'extra.properties': 'a=1',
  });
  t.like(await run(), { stdout: 'app,chosen.Chosen,found,late.Late,messageSource,named Hallo 1\n', stderr: '' });
});

test('minifying changes no name and no pointcut, and stack traces lead to the source', async (t) => {
  const { run } = await buildAndMove(
    t,
    {
      'main.ts': `import { createContext } from 'roastery'; import { Till } from './src/shop.js';
        const context = await createContext({ scan: ['src'] });
        console.log(context.getBeanNamesForType(Till).join(), Till.name, context.getBean('second').constructor.name);
        context.getBean(Till).fail();`,
      'src/other.ts': `import { Service } from 'roastery'; @Service('second') export class Till {}`,
      'src/shop.ts': `import { Aspect, Before, Component, Service } from 'roastery';
        @Service() export class Till {
          fail(): void { throw new Error('boom'); }
        }
        @Aspect() @Component() export class Log { @Before('execution(* shop.Till.*(..))') log() { console.log('advised'); } }`,
    },
    { flags: ['--minify'] },
  );
  const { status, stdout, stderr } = await run([], { execArgv: ['--enable-source-maps'] });
  t.deepEqual({ status, stdout }, { status: 1, stdout: 'till Till Till\nadvised\n' });
  t.regex(stderr, /src\/shop\.ts:3:/);
});

test('a code cache that is damaged, or is of another text or other V8 flags, is ignored', async (t) => {
  const { run, folder } = await buildAndMove(t, {
    'main.ts': "console.log('espresso', (await import(['node', 'path'].join(':'))).sep);",
  });
  t.is((await run()).stdout, 'espresso /\n');
  t.is((await run([], { execArgv: ['--no-opt'] })).stdout, 'espresso /\n');
  const [bundle, cache] = [join(folder, 'app.cjs'), join(folder, 'app.cache')];
  const sound = readFileSync(cache);
  t.false(new Script(readFileSync(bundle, 'latin1'), { cachedData: sound.subarray(8) }).cachedDataRejected);
  writeFileSync(cache, Buffer.from(sound).fill(7, 200));
  t.is((await run()).stdout, 'espresso /\n');
  writeFileSync(cache, sound);
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace('"espresso"', '"affogato"'));
  t.is((await run()).stdout, 'affogato /\n');
});

test('external and native packages stay outside, and are loaded only when needed', async (t) => {
  const packages = {
    'node_modules/modern/package.json': {
      name: 'modern',
      version: '1.2.3',
      type: 'module',
      exports: { import: './m.js' },
    },
    'node_modules/modern/m.js': "export default 'modern'; export const named = 1;",
    'node_modules/native/package.json': { name: 'native', version: '2.0.0' },
    'node_modules/native/binding.gyp': '{}',
    'node_modules/native/index.js': 'exports.answer = 42;',
  };
  const { run, folder } = await buildAndMove(
    t,
    {
      ...packages,
      'main.ts': "console.log('started'); if (process.argv[2]) await import('./uses.js');",
      'uses.ts':
        "import modern, { named } from 'modern'; import native, { answer } from 'native'; console.log(modern, named, answer, native.answer);",
    },
    { flags: ['--external', 'modern'] },
  );
  t.deepEqual(JSON.parse(readFileSync(join(folder, 'package.json'))).dependencies, {
    modern: '1.2.3',
    native: '2.0.0',
  });
  t.like(await run(), { status: 0, stdout: 'started\n' });
  t.regex((await run(['use'])).stderr, /Cannot find module 'modern'/);
  writeFiles(folder, packages);
  t.is((await run(['use'])).stdout, 'started\nmodern 1 42 42\n');
});

test('packages, JSON and decorators of other libraries behave as they do from the sources', async (t) => {
  const files = {
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, paths: { '~/*': ['./src/*'] } } },
    'node_modules/dual/package.json': {
      name: 'dual',
      exports: { types: './index.d.ts', import: './index.mjs', require: './index.js' },
    },
    'node_modules/dual/index.d.ts': 'export class Client {}',
    'node_modules/dual/index.js': 'exports.Client = class Client {};',
    'node_modules/dual/index.mjs': 'export class Client {}',
    'node_modules/babel/index.js': "exports.__esModule = true; exports.default = 'inner';",
    'src/port.ts': 'export interface Port {}',
    'src/barrel.ts': "export { Port } from './port.js'; export const one = 1;",
    'src/data.json': { size: 3 },
    'src/app.ts': `import { Bean, Configuration, Service } from 'roastery'; import { Client } from 'dual';
      export class Entity { static table = Entity.name; }
      const Replace = (type: any): any => class extends type { replaced = true; };
      @Service() @Replace export class Till {}
      @Configuration() export class App { @Bean() client(): Client { return new Client(); } }`,
    'main.ts': `import { createContext } from 'roastery'; import { Client } from 'dual'; import babel from 'babel';
      import data from '~/data.json' with { type: 'json' }; import { Entity as Other, Till } from '~/app';
      import '~/barrel';
      class Entity { static table = Entity.name; }
      const context = await createContext({ scan: ['src'] });
      console.log(context.getBean(Client) instanceof Client, context.getBean(Till).replaced, babel.default, data.size, Entity.table, Other.table);
      await new Promise(() => {});`,
  };
  const expected = { status: 13, stdout: 'true true inner 3 Entity Entity\n' };
  t.like(await node([command, 'run', 'main.ts'], { cwd: project(t, files) }), expected);
  t.like(await (await buildAndMove(t, files)).run(), expected);
});

test("roastery's integrations and their peers work in a build", async (t) => {
  const { run } = await buildAndMove(
    t,
    {
      'main.ts': `import { createContext } from 'roastery'; import { controllers } from 'roastery/web'; import fastify from 'fastify';
        const app = fastify().register(controllers, { context: await createContext({ scan: ['src'] }) });
        for (const url of ['/2', '/2', '/3']) console.log((await app.inject(url)).body);`,
      'src/app.ts': `import { Configuration, Controller } from 'roastery';
        import { Cacheable, EnableCaching } from 'roastery/caching'; import { GetMapping, type PathVariable } from 'roastery/web';
        @Configuration() @EnableCaching() export class App {}
        @Controller() export class Counter {
          calls = 0;
          @GetMapping('/:id') @Cacheable('counts') count(id: PathVariable<number>): number[] { return [id, ++this.calls]; }
        }`,
    },
    { packages: ['fastify'] },
  );
  t.like(await run(), { stdout: '[2,1]\n[2,1]\n[3,2]\n', stderr: '' });
});

test('a component that imports the awaiting entry is an error and not a hang', async (t) => {
  const { run } = await buildAndMove(t, {
    'main.ts':
      "import { createContext } from 'roastery'; export const port = 1; await createContext({ scan: ['src'] });",
    'src/a.ts':
      "import { Service } from 'roastery'; import { port } from '../main.js'; @Service() export class A { port = port; }",
  });
  t.regex((await run()).stderr, /ILLEGAL_STATE: A is in a module that imports the entry/);
});

test('a module that throws fails the bean that needs it, with the cause', async (t) => {
  const { run } = await buildAndMove(t, {
    'main.ts': `import { createContext } from 'roastery';
      await createContext({ scan: ['src'] }).catch(({ code, path, cause }) => console.log(code, path, cause.message));`,
    'src/a.ts': "import { Service } from 'roastery'; @Service() export class A {} throw new Error('boom');",
  });
  t.is((await run()).stdout, "BEAN_CREATION_FAILED [ 'a' ] boom\n");
});

for (const [fault, files, flags, status, message] of [
  ['a folder that is not there', {}, ['--scan', 'absent'], 1, /RESOURCE_NOT_FOUND/],
  ['a malformed bean file', { 'b.xml': '<beans>' }, ['--config', 'b.xml'], 1, /b\.xml/],
  ['an import that leads nowhere', { 'main.ts': "import './gone.js';" }, [], 1, /'.\/gone.js' cannot be found/],
  ['a syntax error', { 'main.ts': '\nlet = ;' }, [], 1, /main\.ts has a syntax error on line 2/],
  ["a folder that holds the user's files", {}, ['--out', '.'], 2, /would replace .*package\.json/],
]) {
  test(`${fault} fails the build and writes nothing`, async (t) => {
    const result = await build(t, { 'main.ts': '', ...files }, { flags });
    t.is(result.status, status);
    t.regex(result.stderr, message);
    t.false(existsSync(join(result.root, 'out')));
  });
}

test("a library's index spares the parser, and a stale one loses no bean", async (t) => {
  const component = (name) => `import { Service } from 'roastery';
    let ${name} = class {}; ${name} = __decorate([Service()], ${name}); export { ${name} };
    function __decorate(_, type) { return type; }`;
  const root = project(t, {
    'node_modules/lib/package.json': { name: 'lib', type: 'module', main: 'dist/a.js' },
    'node_modules/lib/dist/a.js': component('First'),
    'main.js': `import { createContext } from 'roastery';
      const context = await createContext({ cache: false, workers: 0 });
      const names = (await context.types.scan(['lib'])).map(({ name }) => name);
      console.log(names.join(), process.report.getReport().sharedObjects.some((file) => file.includes('oxc-parser')));`,
  });
  const scan = async () => (await node(['main.js'], { cwd: root })).stdout;
  t.like(await node([command, 'index'], { cwd: join(root, 'node_modules/lib') }), { status: 0 });
  t.is(await scan(), 'First false\n');
  writeFiles(root, {
    'node_modules/lib/dist/a.js': component('Other'),
    'node_modules/lib/dist/b.js': component('Added'),
  });
  t.is(await scan(), 'Other,Added true\n');
});
