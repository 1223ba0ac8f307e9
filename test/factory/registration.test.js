import test from 'ava';
import { ApplicationContext, Environment, InitializingBean, ref, token } from 'roastery';
import { assemble, emptyContext } from '../support/code.js';
import { failure, start } from '../support/project.js';

class Kettle {}
class Bar {
  constructor(kettle) {
    this.kettle = kettle;
  }
}

test('a registered class is one bean, by class, name and alias', async (t) => {
  const context = await assemble(t, (beans) => {
    beans.registerBean(Bar, { deps: [Kettle] }).registerBean(Kettle);
    beans.registerAlias('kettle', 'boiler');
  });
  t.is(context.getBean(Bar).kettle, context.getBean(Kettle));
  t.is(context.getBean('boiler'), context.getBean('kettle', Kettle));
  t.deepEqual(context.getBeanDefinitionNames(), ['bar', 'kettle']);
});

test('a bean is found by its superclass and by the tokens that it provides', async (t) => {
  const Heater = token('Heater');
  class Gooseneck extends Kettle {}
  const context = await assemble(t, (beans) => beans.registerBean(Gooseneck, { provides: [Heater] }));
  t.is(context.getBean(Heater), context.getBean(Kettle));
  t.deepEqual([...context.getBeansOfType(Heater).keys()], ['gooseneck']);
  await failure(t, 'BEAN_NOT_OF_TYPE', () => context.getBean('gooseneck', Bar));
});

test('a factory gets its dependencies by class, token and name', async (t) => {
  const Size = token('size');
  const context = await assemble(t, (beans) => {
    beans.registerBean(Kettle).registerBean(Size, { factory: () => 250 });
    beans.registerBean('order', {
      deps: [Kettle, Size, 'kettle', Environment, ApplicationContext],
      factory: (...deps) => deps,
    });
  });
  const kettle = context.getBean(Kettle);
  t.deepEqual(context.getBean('order'), [kettle, 250, kettle, context.environment, context]);
});

test('two classes or tokens of one name stay two beans', async (t) => {
  const OtherKettle = class Kettle {};
  const [first, second] = [token('port'), token('port')];
  const context = await assemble(t, (beans) => {
    beans.registerBean(Kettle).registerBean(OtherKettle);
    beans.registerBean(first, { factory: () => 1 }).registerBean(second, { factory: () => 2 });
  });
  t.true(context.getBean(Kettle) instanceof Kettle);
  t.true(context.getBean(OtherKettle) instanceof OtherKettle);
  t.deepEqual([context.getBean(first), context.getBean(second)], [1, 2]);
});

test('too few deps for the constructor fail the refresh', async (t) => {
  const error = await failure(t, 'NO_MATCHING_CONSTRUCTOR', emptyContext().registerBean(Bar, { deps: [] }).refresh());
  t.deepEqual(error.path, ['bar']);
});

test('a dependency that an import cycle left undefined is refused at once', async (t) => {
  const error = await failure(t, 'INVALID_DEFINITION', () => emptyContext().registerBean(Bar, { deps: [undefined] }));
  t.regex(error.message, /import cycle/);
});

test('an extension interface counts only if the bean provides it', async (t) => {
  class Oven {
    warm = false;
    afterPropertiesSet() {
      this.warm = true;
    }
  }
  const context = await assemble(t, (beans) => {
    beans
      .registerBean(Oven, { name: 'declared', provides: [InitializingBean] })
      .registerBean(Oven, { name: 'lookalike' });
  });
  t.deepEqual([context.getBean('declared').warm, context.getBean('lookalike').warm], [true, false]);
});

for (const value of [0, false, '', null, undefined, Number.NaN]) {
  test(`the bean ${String(value) || 'empty text'} is made once and injected as it is`, async (t) => {
    let made = 0;
    const context = await assemble(t, (beans) => {
      beans.registerBean('value', { factory: () => (made++, value) }).registerBean(Bar, { deps: ['value'] });
    });
    t.deepEqual(
      [context.getBean('value'), context.getBean('value'), context.getBean(Bar).kettle],
      [value, value, value],
    );
    t.is(made, 1);
  });
}

for (const name of ['constructor', '__proto__', 'toString', 'then']) {
  test(`a bean may be named ${name}`, async (t) => {
    const context = await assemble(t, () => {});
    t.false(context.containsBean(name));
    context.registerBean(Kettle, { name }).registerBean(Bar, { deps: [name] });
    t.is(context.getBean(Bar).kettle, context.getBean(name));
    t.deepEqual(context.getBeanNamesForType(Kettle), [name]);
  });
}

test('a ready value is never looked into', async (t) => {
  const touched = [];
  const spy = (trap) => (target, key) => (touched.push(trap), Reflect[trap](target, key));
  const huge = new Proxy({}, { get: spy('get'), ownKeys: spy('ownKeys'), has: spy('has') });
  const context = await assemble(
    t,
    (beans) => {
      beans.registerSingleton('given', huge);
      beans.registerBean(Bar, { deps: ['given'] });
    },
    { overrides: { huge } },
  );
  t.true(context.getBean(Bar).kettle === huge && context.getBean('huge') === huge);
  t.deepEqual(touched, []);
});

test('registering a definition again destroys the old singleton and its dependants', async (t) => {
  const closed = [];
  const closing = (name) => ({ [Symbol.dispose]: () => closed.push(name) });
  const context = await assemble(t, (beans) => {
    beans.registerBean('pool', { factory: () => closing('pool') });
    beans.registerBean('user', { deps: ['pool'], factory: (pool) => ({ ...closing('user'), pool }) });
  });
  context.registerBeanDefinition('pool', { supplier: () => 'new pool' });
  t.deepEqual(closed, ['user', 'pool']);
  t.is(context.getBean('user').pool, 'new pool');
});

test('after refresh a definition changes only by being registered again', async (t) => {
  const context = await assemble(t, (beans) => beans.registerBean(Kettle));
  const definition = context.getBeanDefinition('kettle');
  definition.scope = 'prototype';
  t.true(context.isSingleton('kettle'));
  context.registerBeanDefinition('kettle', definition);
  t.not(context.getBean(Kettle), context.getBean(Kettle));
});

test('a definition takes references inside plain collections', async (t) => {
  const context = await assemble(t, (beans) => {
    beans.registerBean(Kettle);
    beans.registerBeanDefinition('bar', {
      beanClass: Bar,
      constructorArgs: [{ value: new Map([['all', [ref('kettle'), 1]]]) }],
    });
  });
  t.deepEqual(context.getBean(Bar).kettle, new Map([['all', [context.getBean(Kettle), 1]]]));
});

for (const scope of ['singleton', 'prototype', 'request']) {
  test(`a chain of 10,000 ${scope} beans does not overflow the stack`, async (t) => {
    const context = await assemble(t, (beans) => {
      for (let depth = 0; depth < 10_000; depth++)
        beans.registerBean(Bar, { name: `b${depth}`, deps: [`b${depth + 1}`], scope });
      beans.registerBean(Kettle, { name: 'b10000' });
    });
    let depth = 0;
    await context.runInScope('request', () => {
      context.getBean('b0');
      for (let bean = context.getBean('b0'); bean instanceof Bar; bean = bean.kettle) depth++;
    });
    t.is(depth, 10_000);
  });
}

test('a ring of 10,000 singletons that know both neighbours is wired and destroyed', async (t) => {
  let destroyed = 0;
  class Link {
    next;
    previous;
    [Symbol.dispose]() {
      destroyed++;
    }
  }
  const size = 10_000;
  const context = await assemble(t, (beans) => {
    for (let at = 0; at < size; at++) {
      const properties = new Map([
        ['next', ref(`l${(at + 1) % size}`)],
        ['previous', ref(`l${(at + size - 1) % size}`)],
      ]);
      beans.registerBeanDefinition(`l${at}`, { beanClass: Link, properties });
    }
  });
  t.true(context.getBean('l0').previous.next === context.getBean('l0'));
  await context.close();
  t.is(destroyed, size);
});

test('a class that is registered in code can be injected into a scanned one', async (t) => {
  const context = await start(t, {
    'lib/clock.ts': 'export class Clock {}',
    'src/till.ts': `import { Lazy, Service } from 'roastery';
      import { Clock } from '../lib/clock.js';
      @Service() @Lazy() export class Till { constructor(readonly clock: Clock) {} }`,
  });
  const Clock = context.types.loadClass(context.types.find('./lib/clock.ts#Clock'));
  context.registerBean(Clock);
  t.true(context.getBean('till').clock instanceof Clock);
});

test('a wrong or misspelt option says what to give', async (t) => {
  t.regex((await failure(t, 'INVALID_DEFINITION', () => emptyContext({ scan: 'src' }))).message, /array of strings/);
  t.regex((await failure(t, 'INVALID_DEFINITION', () => emptyContext({ profile: ['dev'] }))).message, /'profiles'/);
});
