// Inheritance, optional dependencies, and values that are easily mistaken for something else.
import test from 'ava';
import { failure, start } from '../support/project.js';
import { IMPORTS } from './support.js';

test("a generic base in another file is injected by each subclass's arguments", async (t) => {
  const context = await start(t, {
    'src/base.ts': `${IMPORTS} export interface Repo<T> {}
      export abstract class Base<T> {
        @Autowired() field!: Repo<T>;
        @Autowired() all!: Repo<T>[];
        @Autowired() provider!: ObjectProvider<Repo<T>>;
        @Autowired() lazy!: Lazy<Repo<T>>;
        constructor(readonly repo: Repo<T>) {}
      }
      export abstract class Middle<A, B = A> extends Base<B> {}`,
    'src/app.ts': `${IMPORTS} import { Base, Middle, type Repo } from './base.js';
      export class Cat {} export class Dog {}
      @Component() export class Cats implements Repo<Cat> { of = 'cat'; }
      @Component() export class Dogs implements Repo<Dog> { of = 'dog'; }
      @Component() export class Direct extends Base<Cat> {}
      @Component() export class Second extends Middle<Cat, Dog> {}
      @Component() export class Defaulted extends Middle<Dog> {}`,
  });
  for (const [name, animal] of Object.entries({ direct: 'cat', second: 'dog', defaulted: 'dog' })) {
    const { repo, field, all, provider, lazy } = context.getBean(name);
    const found = [repo, field, ...all, provider.getObject(), lazy].map(({ of }) => of);
    t.deepEqual(found, Array(5).fill(animal));
  }
});

test("a parent's optional mark does not reach a child that declares the dependency again", async (t) => {
  const context = await start(t, {
    'src/app.ts': `${IMPORTS} export class Missing {}
      @Component() export class Parent {
        @Autowired({ required: false }) field?: Missing;
        constructor(parameter?: Missing) {}
      }
      @Component() @Lazy() export class ByField extends Parent { @Autowired() override field: Missing = null!; }
      @Component() @Lazy() export class ByParameter extends Parent { constructor(it: Missing) { super(it); } }`,
  });
  for (const name of ['byField', 'byParameter']) await failure(t, 'NO_SUCH_BEAN', () => context.getBean(name));
});

test('0, false and empty text win over defaults, in a cold prototype and in a warm one', async (t) => {
  const source = `${IMPORTS}
    @Configuration() export class Values {
      @Bean() zero(): number { return 0; }
      @Bean('constructor') first(): Date { return new Date(1); }
      @Bean('__proto__') second(): Date { return new Date(2); }
    }
    @Component() @Scope('prototype') export class User {
      @Value('\${flag}') flag = true;
      @Value('\${absent:}') text = 'default';
      constructor(readonly dates: Record<string, Date>, readonly bean: Qualifier<number, 'zero'> = 9,
        readonly count: Value<number, '\${count}'> = 7) {}
    }`;
  const context = await start(t, { 'src/app.ts': source }, { properties: { flag: false, count: 0 } });
  for (let round = 0; round < 4; round++) {
    const { dates, ...values } = context.getBean('user');
    t.deepEqual(values, { flag: false, text: '', bean: 0, count: 0 });
    t.deepEqual(Object.keys(dates), ['constructor', '__proto__']);
  }
});

test('a broken bean fails those that ask for it optionally, however they ask', async (t) => {
  const context = await start(t, {
    'src/app.ts': `${IMPORTS} export class Missing {}
      @Component() @Lazy() export class Broken { constructor(missing: Missing) {} }
      @Component() @Lazy() export class ByField { @Autowired({ required: false }) broken?: Broken; }
      @Component() @Lazy() export class ByParameter { constructor(broken?: Broken) {} }
      @Component() @Lazy() export class IfAvailable { constructor(it: ObjectProvider<Broken>) { it.getIfAvailable(); } }
      @Component() @Lazy() export class IfUnique { constructor(it: ObjectProvider<Broken>) { it.getIfUnique(); } }`,
  });
  for (const name of ['byField', 'byParameter', 'ifAvailable', 'ifUnique']) {
    const error = await failure(t, 'NO_SUCH_BEAN', () => context.getBean(name));
    t.deepEqual(error.path, [name, 'broken']);
  }
});

test('no callback, processor, product or stand-in has a bean with `then` awaited', async (t) => {
  const context = await start(t, {
    'src/app.ts': `${IMPORTS}
      export class Query { static awaited = 0; then() { Query.awaited++; } }
      @Component() export class Fluent extends Query implements InitializingBean {
        afterPropertiesSet(): any { return this; }
      }
      @Component() export class Product implements FactoryBean<Query> { getObject() { return new Query(); } }
      @Component() @Scope('request', { proxy: true }) export class Scoped extends Query {}
      @Component() export class Echo implements BeanPostProcessor {
        postProcessAfterInitialization(bean: unknown) { return bean; }
      }
      @Configuration() export class Beans {
        @Bean() query(): Query { return new Query(); }
        @Bean() async slow(): Promise<Date> { return new Date(); }
      }
      @Component() export class User {
        type = Query;
        constructor(readonly queries: Query[], slow: Date, lazy: Lazy<Fluent>) {}
      }`,
  });
  const { type, queries } = context.getBean('user');
  await context.close();
  t.is(queries.length, 4);
  t.is(type.awaited, 0);
});
