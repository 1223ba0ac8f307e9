import test from 'ava';
import { failure, start } from '../support/project.js';
import { source, startApp } from './support.js';

test('@ConditionalOnProperty goes by the value, in any case, and by matchIfMissing', async (t) => {
  const context = await startApp(
    t,
    `@Component() @ConditionalOnProperty('on') export class On {}
     @Component() @ConditionalOnProperty('off') export class Off {}
     @Component() @ConditionalOnProperty('absent') export class Absent {}
     @Component() @ConditionalOnProperty('absent', { matchIfMissing: true }) export class Assumed {}
     @Component() @ConditionalOnProperty('off', { matchIfMissing: true }) export class Refused {}
     @Component() @ConditionalOnProperty('roast', { havingValue: 'dark' }) export class Dark {}
     @Component() @ConditionalOnProperty('roast', { havingValue: 'light' }) export class Light {}`,
    { properties: { on: 0, off: 'False', roast: 'DARK' } },
  );
  t.deepEqual(context.getBeanDefinitionNames(), ['on', 'assumed', 'dark']);
});

test('a fallback gives way to a bean of its type that is defined before or after it', async (t) => {
  const context = await startApp(
    t,
    `export interface Clock {} export interface Store {} export class Mail {}
     @Configuration() export class Defaults {
       @Bean() @ConditionalOnMissingBean() defaultClock(): Clock { return {}; }
       @Bean() @ConditionalOnMissingBean() async defaultStore(): Promise<Store> { return {}; }
       @Bean() @ConditionalOnMissingBean() mail(): Mail { return new Mail(); }
       @Bean() @ConditionalOnMissingBean() otherMail(): Mail { return new Mail(); }
     }
     @Component() export class Disk implements Store {}
     @Configuration() export class Own { @Bean() clock(): Clock { return {}; } }`,
  );
  t.deepEqual(context.getBeanDefinitionNames(), ['defaults', 'disk', 'own', 'clock', 'mail']);
});

test('a fallback looks at type arguments', async (t) => {
  const context = await startApp(
    t,
    `export class Jar<T> {} export class Tea {} export class Coffee {}
     @Configuration() export class Shelf {
       @Bean() green(): Jar<Tea> { return new Jar(); }
       @Bean() @ConditionalOnMissingBean() black(): Jar<Tea> { return new Jar(); }
       @Bean() @ConditionalOnMissingBean() brown(): Jar<Coffee> { return new Jar(); }
     }`,
  );
  t.deepEqual(context.getBeanDefinitionNames(), ['shelf', 'green', 'brown']);
});

test('a fallback component does not count itself, and of two the first is kept', async (t) => {
  const context = await startApp(
    t,
    `export interface Store {}
     @Component() @ConditionalOnMissingBean() export class Lonely {}
     @Component() @ConditionalOnMissingBean('./app.ts#Store') export class First implements Store {}
     @Component() @ConditionalOnMissingBean('./app.ts#Store') @Scope('request', { proxy: true })
     export class Second implements Store {}`,
  );
  t.deepEqual(context.getBeanDefinitionNames(), ['lonely', 'first']);
});

test('a fallback gives way to a bean of the parent context', async (t) => {
  const files = {
    'src/app.ts': source(`export class Clock {}
      @Configuration() export class Defaults { @Bean() @ConditionalOnMissingBean() spare(): Clock { return new Clock(); } }`),
  };
  const parent = await start(t, files, { classes: ['app.Clock'] });
  const root = parent.types.find('app.Clock').location.file.replace(/src.app\.ts$/, '');
  const child = await start(t, {}, { root, parent });
  t.deepEqual(child.getBeanDefinitionNames(), ['defaults']);
});

test('@ConditionalOnBean keeps or drops a configuration with its beans and imports', async (t) => {
  const context = await startApp(
    t,
    `export class Pool {} export class Queue {} export class Migrator {} export class Consumer {}
     @Configuration() @ConditionalOnBean(Pool) @Import(Migrator)
     export class WithPool { @Bean() health(): string { return 'ok'; } }
     @Configuration() @ConditionalOnBean(Queue) @Import(Consumer)
     export class WithQueue { @Bean() depth(): number { return 0; } }
     @Configuration() export class Late { @Bean() pool(): Pool { return new Pool(); } }`,
  );
  t.deepEqual(context.getBeanDefinitionNames(), ['withPool', 'late', 'pool', 'app.Migrator', 'health']);
});

test("a condition on a method is shown that method's decorators", async (t) => {
  const context = await startApp(
    t,
    `export function Beta() { return () => {}; }
     export class NotBeta implements Condition {
       matches(_: unknown, metadata: AnnotationMetadata) { return !metadata.hasAnnotation('app.Beta'); }
     }
     @Configuration() export class Features {
       @Bean() @Conditional(NotBeta) stable(): number { return 1; }
       @Bean() @Conditional(NotBeta) @Beta() risky(): number { return 2; }
     }`,
  );
  t.deepEqual(context.getBeanDefinitionNames(), ['features', 'stable']);
});

test('the module of a class whose profile is off is never imported', async (t) => {
  const context = await start(t, {
    'src/mock.ts': source(`throw new Error('imported'); @Component() @Profile('dev & !eu') export class Mock {}`),
  });
  t.false(context.containsBean('mock'));
});

test('a condition that throws fails the refresh, with its error as the cause', async (t) => {
  const error = await failure(
    t,
    'BEAN_CREATION_FAILED',
    startApp(
      t,
      `export class Broken implements Condition { matches(): boolean { throw new RangeError('no'); } }
       @Component() @Conditional(Broken) export class Till {}`,
    ),
  );
  t.true(error.cause instanceof RangeError);
  t.is(error.location.line, 1);
});

test('an async condition is refused, not taken to match', async (t) => {
  const code = `export class Slow { async matches() { return false; } }
    @Component() @Conditional(Slow) export class Till {}`;
  const error = await failure(t, 'INVALID_DEFINITION', startApp(t, code));
  t.regex(error.message, /Slow\.matches did not return true or false/);
});
