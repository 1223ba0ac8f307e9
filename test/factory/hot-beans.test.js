// Beans whose plans have long been compiled, and which then do what they never did before.
import test from 'ava';
import { assemble, gate, settle } from '../support/code.js';
import { failure, start } from '../support/project.js';

/** More requests than it takes for a plan to be compiled. */
const REQUESTS = 60;
const repeat = (get) => Array.from({ length: REQUESTS }, get);

/**
 * An order takes a shot, which takes a dose, and then milk; all are prototypes. Each step is noted in `steps`, and
 * does what `on` has under its name.
 */
async function bar(t, { requests = REQUESTS } = {}) {
  const [on, steps] = [{}, []];
  const step = (name) => {
    steps.push(name);
    return on[name]?.();
  };
  class Dose {
    constructor() {
      step('dose');
    }
  }
  class Shot {
    constructor(dose) {
      this.dose = dose;
      step('shot');
    }
    pull() {
      return step('pull');
    }
  }
  class Milk {}
  class Order {
    constructor(shot, milk) {
      Object.assign(this, { shot, milk });
      step('order');
    }
  }
  class Spoon {}
  const scope = 'prototype';
  const context = await assemble(t, (beans) =>
    beans
      .registerBean(Dose, { scope })
      .registerBean(Shot, { scope, deps: [Dose], initMethod: 'pull' })
      .registerBean(Milk, { scope, factory: () => step('milk') ?? new Milk() })
      .registerBean(Order, { scope, deps: [Shot, Milk] })
      .registerBean(Spoon, { lazy: true }),
  );
  const provider = context.getBeanProvider(Order);
  for (let request = 0; request < requests; request++) {
    context.getBean(Order);
    provider.getObject();
  }
  steps.length = 0;
  return { context, provider, on, steps, Dose, Shot, Milk, Order, Spoon };
}
const STEPS = ['dose', 'shot', 'pull', 'milk', 'order'];

/** Does its work the first time only. */
function once(work) {
  let isDone = false;
  return () => {
    if (isDone) return;
    isDone = true;
    work();
  };
}

for (const [what, step] of Object.entries({ 'an init method': 'pull', 'a factory': 'milk' })) {
  test(`the first promise of ${what} is refused by getBean and by a provider, which work again after it`, async (t) => {
    const { context, provider, on, Order, Milk } = await bar(t);
    on[step] = async () => new Milk();
    for (const get of [() => context.getBean(Order), () => provider.getObject()]) {
      t.regex((await failure(t, 'BEAN_IS_ASYNC', get)).message, /getBeanAsync/);
    }
    t.true((await context.getBeanAsync(Order)).milk instanceof Milk);
    delete on[step];
    t.true(repeat(() => provider.getObject()).every((order) => order.milk instanceof Milk));
  });

  test(`the first promise of ${what} is awaited by getBeanAsync, which repeats no step`, async (t) => {
    const { context, on, steps, Order, Milk } = await bar(t);
    const done = gate();
    on[step] = () => done.promise;
    const pending = context.getBeanAsync(Order);
    await settle();
    t.deepEqual(steps, ['dose', 'shot', 'pull', 'milk']);
    done.open(new Milk());
    t.true((await pending).milk instanceof Milk);
    t.deepEqual(steps, STEPS);
  });
}

test('a first promise that rejects fails the request with its cause', async (t) => {
  const { context, on, Order } = await bar(t);
  const cause = new Error('no pressure');
  on.pull = () => Promise.reject(cause);
  const error = await failure(t, 'BEAN_CREATION_FAILED', context.getBeanAsync(Order));
  t.deepEqual(error.path, ['order', 'shot']);
  t.is(error.cause, cause);
});

test('a hot constructor may look up other beans, and the graph is finished once', async (t) => {
  const { context, on, steps, Order, Milk, Spoon, Dose } = await bar(t);
  let found;
  on.shot = () => (found = [context.getBean(Spoon), context.getBean(Milk), context.getBean(Dose)]);
  const order = context.getBean(Order);
  t.deepEqual(steps, ['dose', 'shot', 'milk', 'dose', 'pull', 'milk', 'order']);
  t.is(found[0], context.getBean(Spoon));
  t.true(found[1] instanceof Milk && found[1] !== order.milk);
  t.true(found[2] instanceof Dose && found[2] !== order.shot.dose);
});

for (const wanted of ['dose', 'shot', 'order']) {
  test(`a hot constructor that looks up the unfinished ${wanted} is the same cycle as a cold one`, async (t) => {
    const errors = [];
    for (const requests of [0, REQUESTS]) {
      const { context, on, steps } = await bar(t, { requests });
      on.dose = () => context.getBean(wanted);
      errors.push(await failure(t, 'CIRCULAR_DEPENDENCY', () => context.getBean('order')));
      delete on.dose;
      context.getBean('order');
      t.deepEqual(steps, ['dose', ...STEPS]);
    }
    t.deepEqual(errors[1].path, errors[0].path);
    t.is(errors[1].message, errors[0].message);
  });
}

for (const [age, requests] of Object.entries({ cold: 0, hot: REQUESTS })) {
  test(`a definition that is replaced half-way through a ${age} graph counts for the rest of it`, async (t) => {
    const { context, provider, on, steps, Milk } = await bar(t, { requests });
    class OatMilk extends Milk {}
    on.dose = once(() => context.registerBeanDefinition('milk', { beanClass: OatMilk, scope: 'prototype' }));
    t.true(provider.getObject().milk instanceof OatMilk);
    t.deepEqual(steps, ['dose', 'shot', 'pull', 'order']);
    t.true(repeat(() => provider.getObject()).every((order) => order.milk instanceof OatMilk));
  });

  test(`a new definition half-way through a ${age} graph repeats no step`, async (t) => {
    const { context, provider, on, steps } = await bar(t, { requests });
    on.shot = once(() => context.registerBeanDefinition('sugar', { supplier: () => 'brown' }));
    provider.getObject();
    t.deepEqual(steps, STEPS);
    t.is(context.getBean('sugar'), 'brown');
  });

  test(`a processor that is added half-way through a ${age} graph sees the beans finished after it`, async (t) => {
    const { context, provider, on, steps } = await bar(t, { requests });
    const seen = [];
    on.shot = once(() =>
      context.addBeanPostProcessor({ postProcessAfterInitialization: (_, name) => void seen.push(name) }),
    );
    provider.getObject();
    t.deepEqual(steps, STEPS);
    t.deepEqual(seen.splice(0), ['shot', 'milk', 'order']);
    provider.getObject();
    t.deepEqual(seen, ['dose', 'shot', 'milk', 'order']);
  });

  test(`a constructor in a ${age} graph cannot close its context, which stays open`, async (t) => {
    const { context, provider, on, steps, Order } = await bar(t, { requests });
    let closing;
    on.shot = once(() => (closing = context.close()));
    t.true(provider.getObject() instanceof Order);
    t.regex((await failure(t, 'ILLEGAL_STATE', closing)).message, /'shot' cannot refresh or close its context/);
    provider.getObject();
    t.deepEqual(steps, [...STEPS, ...STEPS]);
  });

  test(`a ${age} graph that waits while its context closes is finished, and is the last`, async (t) => {
    const { context, provider, on, steps, Order } = await bar(t, { requests });
    const pulled = gate();
    on.pull = () => pulled.promise;
    const pending = context.getBeanAsync(Order);
    const closing = context.close();
    pulled.open();
    t.true((await pending) instanceof Order);
    await closing;
    for (const get of [() => context.getBean(Order), () => provider.getObject(), () => context.getBeanAsync(Order)]) {
      await failure(t, 'ILLEGAL_STATE', get);
    }
    t.deepEqual(steps, STEPS);
  });
}

const PATHS = {
  dose: ['order', 'shot', 'dose'],
  shot: ['order', 'shot'],
  pull: ['order', 'shot'],
  milk: ['order', 'milk'],
  order: ['order'],
};
for (const [step, path] of Object.entries(PATHS)) {
  test(`a throw at the step '${step}' is reported as on the first request, and leaves nothing behind`, async (t) => {
    const cause = new Error('spilt');
    const messages = new Set();
    for (const requests of [0, REQUESTS]) {
      const { context, provider, on, steps, Order } = await bar(t, { requests });
      on[step] = () => {
        throw cause;
      };
      for (const get of [() => context.getBean(Order), () => provider.getObject(), () => context.getBeanAsync(Order)]) {
        const error = await failure(t, 'BEAN_CREATION_FAILED', get);
        t.deepEqual(error.path, path);
        t.is(error.cause, cause);
        t.deepEqual(steps.splice(0), STEPS.slice(0, STEPS.indexOf(step) + 1));
        messages.add(error.message);
      }
      delete on[step];
      provider.getObject();
      t.deepEqual(steps, STEPS);
    }
    t.is(messages.size, 1);
  });
}

test('a hot prototype sees an environment variable that is set, spoilt and removed', async (t) => {
  t.teardown(() => delete process.env.HOTBREW_GRAMS);
  const context = await start(t, {
    'application.properties': 'hotbrew.grams=18\nhotbrew.label=${hotbrew.grams} g',
    'src/app.ts': `import { Component, ConfigurationProperties, Scope, Value } from 'roastery';
      @Component() @Scope('prototype') @ConfigurationProperties('hotbrew') export class Recipe { grams = 0; }
      @Component() @Scope('prototype') export class Brew {
        @Value('\${hotbrew.label}') label!: string;
        @Value('#{\${hotbrew.grams} * 2}') yield!: number;
        constructor(readonly grams: Value<number, '\${hotbrew.grams}'>, readonly recipe: Recipe) {}
      }`,
  });
  const provider = context.getBeanProvider('./src/app.ts#Brew');
  const brews = () => [
    ...new Set(repeat(() => provider.getObject()).map((it) => [it.grams, it.label, it.yield, it.recipe.grams].join())),
  ];
  t.deepEqual(brews(), ['18,18 g,36,18']);
  process.env.HOTBREW_GRAMS = '21';
  t.deepEqual(brews(), ['21,21 g,42,21']);
  process.env.HOTBREW_GRAMS = 'plenty';
  await failure(t, 'TYPE_MISMATCH', () => provider.getObject());
  delete process.env.HOTBREW_GRAMS;
  t.deepEqual(brews(), ['18,18 g,36,18']);
});
