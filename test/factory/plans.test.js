import test from 'ava';
import fc from 'fast-check';
import { BeanNameAware, InitializingBean, ref, token } from 'roastery';
import { assemble, emptyContext } from '../support/code.js';
import { failure, node, project, start } from '../support/project.js';

/** More than it takes to have a plan compiled. */
const REQUESTS = 40;

function warm(get) {
  for (let count = 1; count < REQUESTS; count++) get();
  return get();
}

class Cup {}
class Tray {
  constructor(left, right) {
    Object.assign(this, { left, right });
  }
}
const trayOfCups = (beans) =>
  beans.registerBean(Cup, { scope: 'prototype' }).registerBean(Tray, { scope: 'prototype', deps: [Cup, Cup] });

test('a warm prototype is never shared, not even within one graph', async (t) => {
  const context = await assemble(t, trayOfCups);
  const provider = context.getBeanProvider(Tray);
  const trays = warm(() =>
    [1, 2, 3, 4].flatMap(() => [provider.getObject(), context.getBean(Tray), context.getBean('tray')]),
  );
  t.is(new Set(trays.flatMap((tray) => [tray, tray.left, tray.right])).size, 36);
});

test('explicit arguments bypass the plan and leave it intact', async (t) => {
  const provider = (await assemble(t, trayOfCups)).getBeanProvider(Tray);
  warm(() => provider.getObject());
  t.deepEqual({ ...provider.getObject(1, 2) }, { left: 1, right: 2 });
  t.true(provider.getObject().left instanceof Cup);
});

class Mug extends Cup {}
const CHANGES = {
  'a definition is replaced': (context) =>
    context.registerBeanDefinition('cup', { beanClass: Mug, scope: 'prototype' }),
  'a primary bean is added': (context) => context.registerBean(Mug, { primary: true }),
  'a processor is added': (context) =>
    context.addBeanPostProcessor({
      postProcessAfterInitialization: (_, name) => (name === 'cup' ? new Mug() : undefined),
    }),
  'a ready object takes the name': (context) => context.registerSingleton('cup', new Mug()),
};
for (const [change, apply] of Object.entries(CHANGES)) {
  test(`a held provider notices when ${change}`, async (t) => {
    const context = await assemble(t, trayOfCups);
    const provider = context.getBeanProvider(Tray);
    t.false(warm(() => provider.getObject()).left instanceof Mug);
    apply(context);
    t.true(provider.getObject().left instanceof Mug);
    t.true(warm(() => context.getBean(Tray)).right instanceof Mug);
  });
}

test('a held provider fails once its bean is removed or its context closed', async (t) => {
  const context = await assemble(t, trayOfCups);
  const [trays, cups] = [context.getBeanProvider(Tray), context.getBeanProvider(Cup)];
  warm(() => [trays.getObject(), cups.getObject()]);
  context.removeBeanDefinition('tray');
  await failure(t, 'NO_SUCH_BEAN', () => trays.getObject());
  t.is(trays.getIfAvailable(), undefined);
  warm(() => cups.getObject());
  await context.close();
  await failure(t, 'ILLEGAL_STATE', () => cups.getObject());
});

test("a child's plan notices a change in its parent", async (t) => {
  const parent = await assemble(t, (beans) => beans.registerBean(Cup));
  const child = await assemble(t, (beans) => beans.registerBean(Tray, { scope: 'prototype', deps: [Cup, Cup] }), {
    parent,
  });
  const provider = child.getBeanProvider(Tray);
  t.is(warm(() => provider.getObject()).left, parent.getBean(Cup));
  parent.registerBeanDefinition('cup', { beanClass: Mug });
  t.true(provider.getObject().left instanceof Mug);
});

test('a plan notices a singleton whose real class makes it a candidate', async (t) => {
  const Vessel = token('Vessel');
  const context = await assemble(t, (beans) =>
    trayOfCups(beans).registerBean(Vessel, { lazy: true, factory: () => new Mug() }),
  );
  warm(() => context.getBean(Tray));
  context.getBean(Vessel);
  await failure(t, 'NO_UNIQUE_BEAN', () => context.getBean(Tray));
});

test('a warm prototype that comes to ask for itself is a cycle, not an overflow', async (t) => {
  let recurses = false;
  class Mirror {
    constructor() {
      if (recurses) context.getBean(Mirror);
    }
  }
  const context = await assemble(t, (beans) => beans.registerBean(Mirror, { scope: 'prototype' }));
  warm(() => context.getBean(Mirror));
  recurses = true;
  await failure(t, 'CIRCULAR_DEPENDENCY', () => context.getBean(Mirror));
  recurses = false;
  t.true(context.getBean(Mirror) instanceof Mirror);
});

test('a warm scanned prototype gets fresh collections and values', async (t) => {
  const context = await start(t, {
    'src/app.ts': `import { Autowired, Component, PostConstruct, Scope, Value } from 'roastery';
      @Component() export class Shelf {}
      @Component() @Scope('prototype') export class Order {
        @Value('a,b') tags!: string[];
        @Autowired() shelf!: Shelf;
        ready = 0;
        constructor(readonly shelves: Shelf[]) {}
        @PostConstruct() open() { this.ready++; }
      }`,
  });
  const [first, second] = [warm(() => context.getBean('order')), context.getBean('order')];
  const shelf = context.getBean('shelf');
  t.deepEqual({ ...second }, { tags: ['a', 'b'], shelf, shelves: [shelf], ready: 1 });
  t.true(first.tags !== second.tags && first.shelves !== second.shelves);
});

test('plans work where code may not be generated, and a hostile name stays text', async (t) => {
  const root = project(t, {
    'main.js': `import { ApplicationContext } from 'roastery';
      const name = '"\\'\`]; throw 1; //\\n';
      class Cup { [name]() { this.warm = true; } }
      const context = new ApplicationContext().registerBean(Cup, { name, scope: 'prototype', initMethod: name });
      await context.refresh();
      for (let count = 0; count < ${REQUESTS}; count++) context.getBean(name);
      console.log(new Set([1, 2, 3, 4].map(() => context.getBean(name)).filter((cup) => cup.warm)).size);`,
  });
  for (const flags of [[], ['--disallow-code-generation-from-strings']]) {
    t.like(await node([...flags, 'main.js'], { cwd: root }), { status: 0, stdout: '4\n' });
  }
});

const laterBeans = fc.array(fc.nat(20), { maxLength: 2 });
const graphs = fc.array(
  fc.record({
    isPrototype: fc.boolean(),
    args: laterBeans,
    setter: fc.option(fc.nat(20)),
    hasInit: fc.boolean(),
    isAware: fc.boolean(),
  }),
  { minLength: 1, maxLength: 7 },
);

/** What four requests for the first bean do, if the nth call of the user's code throws. */
async function traceOf(graph, failingCall, { hasProcessor }) {
  const trace = [];
  let serial = 0;
  const record = (event) => {
    if (trace.push(event) === failingCall) throw new Error('boom');
  };
  const context = emptyContext();
  if (hasProcessor) context.addBeanPostProcessor({});
  for (const [index, { isPrototype, args, setter, hasInit, isAware }] of graph.entries()) {
    const later = (picks) =>
      index + 1 < graph.length ? picks.map((pick) => ref(`b${index + 1 + (pick % (graph.length - index - 1))}`)) : [];
    class Part {
      constructor(...parts) {
        this.id = `b${index}.${serial++}`;
        record(`new ${this.id}(${parts.map((part) => part.id)})`);
      }
      setOther(other) {
        record(`${this.id}.other = ${other.id}`);
      }
      setBeanName(name) {
        record(`${this.id} is ${name}`);
      }
      afterPropertiesSet() {
        record(`init ${this.id}`);
      }
    }
    context.registerBeanDefinition(`b${index}`, {
      beanClass: Part,
      scope: isPrototype || index === 0 ? 'prototype' : 'singleton',
      lazyInit: true,
      constructorArgs: later(args).map((value) => ({ value })),
      properties: new Map(later(setter === null || index % 3 > 0 ? [] : [setter]).map((value) => ['other', value])),
      provides: [hasInit && InitializingBean, isAware && BeanNameAware].filter(Boolean),
    });
  }
  await context.refresh();
  for (let request = 0; request < 4; request++) {
    try {
      trace.push(`got ${context.getBean('b0').id}`);
    } catch (error) {
      trace.push(error.message);
    }
  }
  return trace;
}

test('prototypes give the same trace with an idle processor as without, failures included', async (t) => {
  const agree = fc.asyncProperty(graphs, fc.nat(40), async (graph, failingCall) => {
    t.deepEqual(
      await traceOf(graph, failingCall, { hasProcessor: false }),
      await traceOf(graph, failingCall, { hasProcessor: true }),
    );
  });
  await fc.assert(agree, { seed: 20_261_221, numRuns: 300 });
});

test('singletons are made, fail and are destroyed alike with an idle processor and without', async (t) => {
  const run = async (graph, failing, hasProcessor) => {
    const trace = [];
    const context = emptyContext();
    if (hasProcessor) context.addBeanPostProcessor({});
    const keys = graph.map((_, index) => token(`b${index}`));
    for (const [index, { args }] of graph.entries()) {
      class Part {
        constructor() {
          trace.push(`new ${index}`);
          if (index === failing) throw new Error('boom');
        }
        [Symbol.dispose]() {
          trace.push(`destroy ${index}`);
        }
      }
      context.registerBean(Part, {
        name: `b${index}`,
        provides: [keys[index]],
        deps: args.flatMap((pick) => keys[index + pick - 2] ?? []),
      });
    }
    await context.refresh().catch((error) => trace.push(error.message));
    await context.close();
    return trace;
  };
  const agree = fc.asyncProperty(graphs, fc.nat(10), async (graph, failing) => {
    t.deepEqual(await run(graph, failing, false), await run(graph, failing, true));
  });
  await fc.assert(agree, { seed: 20_261_221, numRuns: 300 });
});
