import test from 'ava';
import { failure, start } from '../support/project.js';
import { source, startApp } from './support.js';

const SHOP = source(`
  export const made: string[] = [];
  export class Till { constructor(readonly label: string) { made.push(label); } }
  export class Shop { constructor(readonly till: Till) {} }
  export class Extra {}
  @Configuration() @Import(Extra) export class Setup {
    @Value('\${city:Oslo}') city!: string;
    @Bean() static made(): unknown { return made; }
    @Bean() @DependsOn('spare') shop(): Shop { return new Shop(this.till()); }
    @Bean() @Primary() till(): Till { return new Till(this.city); }
    @Bean() @Lazy() spare(): Till { return new Till('spare'); }
    @Bean() @Profile('dev') mock(): Till { return new Till('mock'); }
  }
  @Service() @Scope('prototype') export class Clerk {
    @Autowired() @Qualifier('spare') spare!: Till;
    ready = false;
    constructor(readonly till: Till) {}
    @PostConstruct() start() { this.ready = true; }
  }`);

for (const experimentalDecorators of [false, true]) {
  test(`configuration works with experimentalDecorators ${experimentalDecorators}`, async (t) => {
    const context = await start(t, {
      'tsconfig.json': { compilerOptions: { experimentalDecorators } },
      'src/app.ts': SHOP,
    });
    const clerk = context.getBean('clerk');
    t.deepEqual(context.getBean('made'), ['spare', 'Oslo']);
    t.is(clerk.till, context.getBean('shop').till);
    t.like(clerk, { ready: true, spare: { label: 'spare' } });
    t.not(clerk, context.getBean('clerk'));
    t.true(context.containsBean('app.Extra'));
  });
}

test('legacy decorators also work on the parameters of a @Bean method', async (t) => {
  const context = await start(t, {
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
    'src/app.ts': source(`@Configuration() export class Setup {
      @Bean() one(): number { return 1; }
      @Bean() two(): number { return 2; }
      @Bean() sum(@Qualifier('two') a: number, @Value('\${b:40}') b: number): string { return String(a + b); }
    }`),
  });
  t.is(context.getBean('sum'), '42');
});

test('an async @Bean is injected by what it resolves to, and made once however it is called', async (t) => {
  const context = await startApp(
    t,
    `export class Pool { static made = 0; serial = ++Pool.made; }
     @Configuration() export class Setup {
       @Bean() async report(): Promise<object> { return { pool: await this.pool() }; }
       @Bean() async pool(): Promise<Pool> { await new Promise((done) => setTimeout(done, 1)); return new Pool(); }
     }
     @Service() export class Orders { constructor(readonly pool: Pool) {} }`,
  );
  t.is(context.getBean('orders').pool.serial, 1);
  t.is(context.getBean('report').pool, context.getBean('pool'));
});

test("a @Bean is injected by an installed package's type", async (t) => {
  const context = await startApp(
    t,
    `import { type Logger, pino } from 'pino';
     @Configuration() export class Setup { @Bean() log(): Logger { return pino({ level: 'silent' }); } }
     @Service() export class Orders { constructor(readonly logger: Logger) {} }`,
    { packages: ['pino'] },
  );
  t.is(context.getBean('orders').logger.level, 'silent');
});

test('an inherited @Bean has the type argument that the subclass passes', async (t) => {
  const context = await startApp(
    t,
    `export class Tea {} export class Coffee {} export class Jar<T> {}
     export class Base<T> { @Bean() inherited(): Jar<T> { return new Jar(); } }
     @Configuration() export class Setup extends Base<Tea> { @Bean() own(): Jar<Coffee> { return new Jar(); } }
     @Service() export class Shelf { constructor(readonly jars: Jar<Tea>[]) {} }`,
  );
  t.deepEqual(context.getBean('shelf').jars, [context.getBean('inherited')]);
});

test('@Bean methods that call each other are a cycle, with both in the path', async (t) => {
  const code = `@Configuration() export class Setup {
    @Bean() hen(): object { return [this.egg()]; }
    @Bean() egg(): object { return [this.hen()]; }
  }`;
  t.deepEqual((await failure(t, 'CIRCULAR_DEPENDENCY', startApp(t, code))).path.slice(0, 2), ['hen', 'egg']);
});

test('@Lazy(false) keeps a bean eager in a lazy context', async (t) => {
  const code = `@Service() @Lazy(false) export class Eager { constructor() { throw new Error('made'); } }`;
  t.is((await failure(t, 'BEAN_CREATION_FAILED', startApp(t, code, { lazy: true }))).cause.message, 'made');
});

test('@ComponentScan with no folder scans its own, and overlapping scans find a class once', async (t) => {
  const files = {
    'src/shop/setup.ts': source(`@ComponentScan() @ComponentScan('./parts') export class Setup {}`),
    'src/shop/parts/till.ts': source(`@Component() @Scope('prototype', { proxy: true }) export class Till {}`),
    'src/other.ts': source(`@Component() export class Other {}`),
  };
  const context = await start(t, files, { classes: ['shop.setup.Setup'] });
  t.deepEqual(context.getBeanDefinitionNames(), ['setup', 'scopedTarget.till', 'till']);
});

test('two components of one name are both shown in the error', async (t) => {
  const till = source('@Component() export class Till {}');
  const error = await failure(t, 'INVALID_DEFINITION', start(t, { 'src/a.ts': till, 'src/b.ts': till }));
  t.regex(error.message, /a\.ts:1 +found first\n.*b\.ts:1 +found next/);
});

const REFUSED = {
  "@Component('a') @Service('b') export class A {}": /the names 'a' and 'b'/,
  '@Component(7) export class A {}': /@Component needs a string/,
  '@Component(String(Date.now())) export class A {}': /String\(Date\.now\(\)\)|without running/,
  '@Component() @Scope() export class A {}': /@Scope needs a string as the scope/,
  "@Component() @Lazy('yes') export class A {}": /@Lazy needs true or false/,
  '@Component() @Profile() export class A {}': /at least one profile/,
  '@Component() @Import(7) export class A {}': /@Import needs a class/,
  'export function f() {} @Component() @Import(f) export class A {}': /f, which @Import names, is not a class/,
  '@Component() export class A { @Bean() b = 1; }': /A\.b, which is not a method/,
  '@Component() export class A { @Bean() #b() {} }': /A\.#b, which is not a method/,
  '@Component() export class A { @Bean() @ConditionalOnMissingBean() b() {} }': /cannot tell the type of b/,
  "@Component() @ComponentScan({ excludeFilters: [{ regex: '(' }] }) export class A {}": /not a regular expression/,
  '@Component() @ComponentScan({ excludeFilters: [{}] }) export class A {}': /each filter to be/,
};
for (const [code, message] of Object.entries(REFUSED)) {
  test(`refuses, with its place: ${code}`, async (t) => {
    const error = await failure(t, 'INVALID_DEFINITION', startApp(t, `\n${code}`));
    t.regex(error.message, message);
    t.is(error.location.line, 2);
  });
}

test('an argument that only running could tell fails the refresh, even if nothing asks for it', async (t) => {
  await failure(t, 'INVALID_DEFINITION', startApp(t, '@Component() @Order(Math.random()) export class Alone {}'));
});

test('a settings class needs no stereotype, and gives way to a bean of its type', async (t) => {
  const code = `import { ConfigurationProperties } from 'roastery';
    @ConfigurationProperties('db') export class Db { port = 0; }
    @ConfigurationProperties('mail') export class Mail { port = 0; }
    @Configuration() export class Setup { @Bean() outgoing(): Mail { return new Mail(); } }`;
  const context = await startApp(t, code, { properties: { db: { port: 5432 }, mail: { port: 25 } } });
  t.deepEqual(context.getBeanDefinitionNames(), ['db', 'setup', 'outgoing']);
  t.deepEqual([context.getBean('db').port, context.getBean('outgoing').port], [5432, 25]);
});

test("a decorator's file is looked for beside its source, and then in the root", async (t) => {
  const context = await start(t, {
    'src/shop/app.ts': source(`@Configuration() @ImportResource('conf/beans.xml')
      @PropertySource('near.properties') @PropertySource('far.properties') export class Setup {}`),
    'src/shop/near.properties': 'near=beside',
    'near.properties': 'near=root',
    'far.properties': 'far=root',
    'conf/beans.xml': '<beans><alias name="setup" alias="shop"/></beans>',
  });
  t.is(context.environment.resolvePlaceholders('${near} ${far}'), 'beside root');
  t.deepEqual(context.getAliases('setup'), ['shop']);
});
