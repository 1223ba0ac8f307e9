import test from 'ava';
import { failure, start } from '../support/project.js';

let applications = 0;

/** Each source becomes a module that notes when it is imported. */
async function lazily(t, sources, options = { lazy: true }) {
  const imported = (globalThis[`imported${++applications}`] = []);
  const header = `import { Aspect, Autowired, Before, Component, EventListener, Lazy, Profile, Scope, Value, type BeanPostProcessor, type SmartLifecycle } from 'roastery';`;
  const files = Object.entries(sources).map(([name, source]) => [
    `src/${name}.ts`,
    `${header}\nglobalThis.imported${applications}.push('${name}');\n${source}`,
  ]);
  return { imported, context: await start(t, Object.fromEntries(files), options) };
}

const SHOP = {
  kettle: '@Component() export class Kettle {}',
  bar: "import type { Kettle } from './kettle.js'; @Component() export class Bar { constructor(readonly kettle: Kettle) {} }",
  mop: '@Component() export class Mop {}',
};

test('with lazy a module is imported when its bean is first needed, synchronously', async (t) => {
  const { context, imported } = await lazily(t, SHOP);
  t.deepEqual(context.getBeanNamesForType('./src/kettle.ts#Kettle'), ['kettle']);
  t.deepEqual(imported, []);
  t.is(context.getBean('bar').kettle, context.getBean('kettle'));
  t.deepEqual(imported.toSorted(), ['bar', 'kettle']);
});

test('a lazy bean and one of an inactive profile are not imported by an eager start', async (t) => {
  const sources = {
    ...SHOP,
    mop: '@Component() @Lazy() export class Mop {}',
    safe: "@Component() @Profile('bank') export class Safe {}",
  };
  t.deepEqual((await lazily(t, sources, {})).imported.toSorted(), ['bar', 'kettle']);
});

test('processors, smart lifecycle beans, listeners and aspects work without the rest being imported', async (t) => {
  const { context, imported } = await lazily(t, {
    ...SHOP,
    keen: '@Component() @Lazy(false) export class Keen {}',
    stamp: '@Component() export class Stamp implements BeanPostProcessor {}',
    pump: '@Component() export class Pump implements SmartLifecycle { start() {} stop() {} isRunning() { return false; } }',
    audit: "@Aspect() @Component() export class Audit { @Before('within(mop.Mop)') log() {} }",
    spilt: 'export class Spilt {}',
    cleaner:
      "import type { Spilt } from './spilt.js'; @Component() export class Cleaner { heard = 0; @EventListener() on(event: Spilt) { this.heard++; } }",
  });
  t.deepEqual(imported.toSorted(), ['keen', 'pump', 'stamp']);
  const Spilt = context.types.loadClass(context.types.find('./src/spilt.ts#Spilt'));
  await context.publishEvent(new Spilt());
  t.is(context.getBean('cleaner').heard, 1);
});

const FAULTS = {
  NO_SUCH_BEAN: 'export interface Milk {} @Component() export class Bar { @Autowired() milk!: Milk; }',
  NO_UNIQUE_BEAN: `export class Cup {} @Component() export class Small extends Cup {} @Component() export class Large extends Cup {}
    @Component() export class Bar { constructor(cup: Cup) {} }`,
  UNRESOLVED_PLACEHOLDER: "@Component() export class Bar { @Value('${absent}') text!: string; }",
  TYPE_MISMATCH: "@Component() export class Bar { constructor(size: Value<number, 'large'>) {} }",
  SCOPE_NOT_ACTIVE:
    "@Component() export class Bar { constructor(user: User) {} } @Component() @Scope('request') export class User {}",
};
for (const [code, bar] of Object.entries(FAULTS)) {
  test(`lazy does not hide ${code}`, async (t) => {
    const [eager, lazy] = [await failure(t, code, lazily(t, { bar }, {})), await failure(t, code, lazily(t, { bar }))];
    t.deepEqual(lazy.path, eager.path);
  });
}

test('with lazy, a fault in a bean that is lazy itself still waits until it is asked for', async (t) => {
  const { context } = await lazily(t, {
    bar: 'export interface Milk {} @Component() @Lazy() export class Bar { constructor(milk: Milk) {} }',
  });
  await failure(t, 'NO_SUCH_BEAN', () => context.getBean('bar'));
});
