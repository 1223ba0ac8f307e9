import test from 'ava';
import { reports, source, warningsOf } from './support.js';

test("a decorator that one of roastery's modules lacks is reported with the module that has it", async (t) => {
  const code = `import { Controller, GetMapping } from 'roastery';
    import { Cacheable, PostMaping } from 'roastery/web';
    import { Primary } from 'roastery/host';
    @Controller() @Primary() export class Menu {
      @GetMapping('/menu') list() {}
      @PostMaping('/menu') add() {}
      @Cacheable('prices') price() {}
      @PostConstruct() open() {}
    }`;
  const faults = await reports(t, { 'src/app.ts': code }, [
    "'roastery/host' exports no decorator named Primary.",
    "'roastery' exports no decorator named GetMapping.",
    "'roastery/web' exports no decorator named PostMaping.",
    "'roastery/web' exports no decorator named Cacheable.",
    '@PostConstruct is not imported.',
  ]);
  t.deepEqual(
    faults.map(({ fix, location }) => [location.line, fix.split(/(?<=\?)/)[0]]),
    [
      [4, "Import it from 'roastery'."],
      [5, "Import it from 'roastery/web'."],
      [6, "Did you mean 'PostMapping'?"],
      [7, "Import it from 'roastery/caching'."],
      [8, "Import it from 'roastery'."],
    ],
  );
});

test('a misspelt stereotype is reported, though its class is no bean, however it is imported', async (t) => {
  const files = {
    'src/a.ts': `import { Servce } from 'roastery'; @Servce() export class A {}`,
    'src/b.ts': `import * as core from 'roastery'; @core.Injectable() export class B {}`,
    'src/c.ts': `import { Compnent as Part } from './barrel.js'; @Part() export class C {}`,
    'src/d.ts': `import { Jbo, Repo } from './barrel.js'; @Jbo() export class D {} @Repo() export class E {}`,
    'src/e.ts': `import { Service } from 'roastery/core'; @Service() export class F {}`,
    'src/barrel.ts': `export * from 'roastery'; export * from './job.js'; export { Repo } from 'roastery';`,
    'src/job.ts': `/** @component */ export function Job() { return () => {}; }`,
  };
  const faults = await reports(t, files, [
    "'roastery' exports no decorator named Servce.",
    "'roastery' exports no decorator named Injectable.",
    'src/barrel.ts exports no decorator named Compnent.',
    'src/barrel.ts exports no decorator named Jbo.',
    "'roastery' exports no decorator named Repo.",
    "'roastery/core' exports no decorator named Service.",
  ]);
  t.regex(faults[0].fix, /^Did you mean 'Service'/);
  t.regex(faults[2].fix, /^Did you mean 'Component'/);
  t.regex(faults[3].fix, /^Did you mean 'Job'/);
});

test('the classes that a @ComponentScan passes over are looked at too', async (t) => {
  const files = {
    'src/app.ts': source(`@Configuration() @ComponentScan('../more') export class App {}`),
    'more/a.ts': `import { Servce } from 'roastery'; @Servce() export class A {}`,
  };
  await reports(t, files, ["'roastery' exports no decorator named Servce."]);
});

test("other frameworks' decorators, and exports that cannot be listed, raise no alarm", async (t) => {
  const files = {
    'node_modules/orm/package.json': { name: 'orm', types: 'index.d.ts' },
    'node_modules/orm/index.js': 'exports.Column = exports.Entity = () => () => {};',
    'node_modules/orm/index.d.ts': 'export declare function Column(options?: { name?: string }): any;',
    'src/made.ts': `export const [First, { Second = () => () => {} }] = [() => () => {}, {}] as any;`,
    'src/old.cjs': `Object.assign(exports, { Old: () => () => {} });`,
    'src/barrel.ts': `export * from 'roastery'; export * from './old.cjs';`,
    'src/open.ts': `export function Open(_: { name?: string; [key: string]: unknown }) { return () => {}; }`,
    'src/app.ts': source(`import { Column, Entity } from 'orm'; import { First, Second } from './made.js';
      import { Old } from './barrel.js'; import { Open } from './open.js';
      @Service() @Entity() @First() @Second() @Old() @Open({ colour: 1 }) export class Till {
        @Column({ nme: 'a' }, 2) static total = 0;
        @First() @Order(1) step() {}
        @First() [Symbol.iterator]() {}
      }`),
  };
  await reports(t, files, []);
});

test('an unknown option or a surplus argument of a core decorator is reported', async (t) => {
  const code = `const SETTINGS = { proxi: true };
    @Service({ scope: 'prototype' }) export class A { @Autowired({ requird: false }) b?: B; @Autowired('b') other?: B; }
    @Service('b', 'c') @Scope('prototype', SETTINGS) @Primary(false) export class B {}
    @Service() @ConditionalOnProperty('x', { matchIfMising: true }) export class Dropped {}
    @Configuration() @ComponentScan({ excludeFilters: [{ regex: '.*', type: 'REGEX' }], lazy: true })
    export class C { @Bean({ destroy: 'end' }) pool(): Map<string, B> { return new Map(); } }`;
  const faults = await reports(t, code, [
    "@ConditionalOnProperty has no option 'matchIfMising'.",
    "@Service has no option 'scope'.",
    "@Autowired has no option 'requird'.",
    '@Autowired ignores argument 1, which is not an object of options.',
    '@Service takes one argument, and is given 2.',
    "@Scope has no option 'proxi'.",
    '@Primary takes no arguments, and is given 1.',
    "@ComponentScan has no option 'type'.",
    "@ComponentScan has no option 'lazy'.",
    "@Bean has no option 'destroy'.",
  ]);
  t.is(faults[0].fix, "Did you mean 'matchIfMissing'? It takes 'havingValue' and 'matchIfMissing'.");
});

test("the integrations' decorators and the application's own are held to their signatures", async (t) => {
  const code = `import { Cacheable, CacheEvict, EnableCaching } from 'roastery/caching';
    import { GetMapping } from 'roastery/web';
    interface Limits { attempts?: number }
    export function Retried(_?: string | Limits) { return () => {}; }
    @Configuration() @EnableCaching({ ttl: 5 }) export class App {}
    @Controller() export class Menu {
      @Cacheable('a', { unless: 'x' }) a() {}
      @CacheEvict('a', '#id') b() {}
      @GetMapping('/a', '/b') c() {}
      @Retried({ atempts: 2 }) d() {}
      @Retried('often') @CacheEvict('a', { allEntries: true }) e() {}
    }`;
  const expected = [
    '@EnableCaching takes no arguments, and is given 1.',
    "@Cacheable has no option 'unless'.",
    '@CacheEvict ignores argument 2, which is not an object of options.',
    '@GetMapping takes one argument, and is given 2.',
    "@Retried has no option 'atempts'.",
  ];
  await reports(t, code, expected, { packages: ['lru-cache'] });
});

test('a decorator in a place where it means nothing is reported', async (t) => {
  const code = `import { GetMapping, RequestMapping } from 'roastery/web';
    const key = Symbol();
    export class Base { @PostConstruct() static prepare() {} }
    @Service() export class Cup {}
    @Service() @GetMapping('/') export class Till extends Base {
      @Autowired() static cup: Cup;
      @Qualifier('cup') spare?: Cup;
      @Primary() make() {}
      @Service() help() {}
      @RequestMapping('/a') list() {}
      @Before('bean(cup)') log() {}
      @Autowired() [key]?: Cup;
      @EventListener() ['on' + 'Sale'](_: Cup) {}
      @Bean() [Symbol.for('cup')](): Cup { return new Cup(); }
    }`;
  await reports(t, code, [
    '@GetMapping has no effect on the class Till.',
    '@Autowired has no effect on the static field Till.cup.',
    '@Qualifier alone has no effect on Till.spare.',
    '@Primary alone has no effect on Till.make.',
    '@Service has no effect on the method Till.help.',
    '@RequestMapping has no effect on the method Till.list.',
    '@Autowired has no effect on Till.[key], whose name is computed.',
    "@EventListener has no effect on Till.['on' + 'Sale'], whose name is computed.",
    "@Bean has no effect on Till.[Symbol.for('cup')], whose name is computed.",
    '@Before has no effect, because Till is not an aspect.',
    '@PostConstruct has no effect on the static method Base.prepare.',
  ]);
});

test('a path as the name of a controller is reported, and a plain name is not', async (t) => {
  const code = `@Controller('/orders') export class Orders {} @Controller('menu') export class Menu {}`;
  const [{ message }] = await reports(t, code, [
    "@Controller('/orders') names the bean, and puts no prefix before its routes.",
  ]);
  t.regex(message, /At: +src\/app.ts:1:\d+\n +Fix: +Write @Controller\(\) @RequestMapping\('\/orders'\)/);
});

test('@Autowired({ required: false }) makes a parameter optional', async (t) => {
  const { context, warnings } = await warningsOf(t, {
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, module: 'nodenext' } },
    'src/app.ts': source(`export class Cup {}
      @Service() export class Till { constructor(@Autowired({ required: false }) @Resource('mug') readonly cup: Cup) {} }`),
  });
  t.is(context.getBean('till').cup, undefined);
  t.deepEqual(warnings, ['@Resource has no effect on the parameter cup.']);
});

test('basePackageClasses scans the folders of those classes, beside basePackages', async (t) => {
  const files = {
    'app/app.ts': source(`import { Oven } from '../kitchen (old)/oven.js';
      @ComponentScan({ basePackageClasses: [Oven], basePackages: ['../bar'] }) export class App {}
      @Component() export class Bystander {}`),
    'kitchen (old)/oven.ts': source('export class Oven {}'),
    'kitchen (old)/deep/fridge.ts': source('@Component() export class Fridge {}'),
    'bar/tap.ts': source('@Component() export class Tap {}'),
  };
  const { context, warnings } = await warningsOf(t, files, { scan: [], classes: ['./app/app.ts#App'] });
  t.deepEqual(context.getBeanDefinitionNames(), ['app', 'tap', 'fridge']);
  t.deepEqual(warnings, []);
});
