import { join } from 'node:path';
import test from 'ava';
import { createContext, loadBlueprint } from 'roastery';
import { failure, project, recordingLogger } from '../support/project.js';

/** More contexts than it takes for a blueprint's plans to be compiled, and than it keeps variants for. */
const ROUNDS = 40;

const CAFE = {
  'application.properties': 'greeting=hello',
  'application-night.properties': 'greeting=good evening',
  'parts.ts': `
    export const diaries = { current: [] as string[] };
    export class Part {
      private readonly diary = diaries.current;
      constructor() { this.diary.push(new.target.name); }
      [Symbol.dispose]() { this.diary.push('~' + this.constructor.name); }
    }
    export abstract class Supplier { abstract readonly name: string; }`,
  'chain/depot.ts': `
    import { Component, type Value } from 'roastery';
    import { Supplier } from '../parts.js';
    @Component() export class Depot extends Supplier {
      constructor(readonly name: Value<string, '\${town}'>) { super(); }
    }`,
  'src/cafe.ts': `
    import { Bean, Component, ConditionalOnMissingBean, Configuration, Profile, type Value } from 'roastery';
    import { diaries, Part, Supplier } from '../parts.js';
    export interface Light { readonly kind: string }
    @Component() export class Diary { lines = (diaries.current = [] as string[]); }
    @Component() export class Counter extends Part {
      constructor(
        readonly room: Room,
        readonly supplier: Supplier,
        readonly greeting: Value<string, '\${greeting}'>,
      ) { super(); }
    }
    @Component() export class Room extends Part {
      constructor(readonly light: Light, readonly seats: Value<number, '\${seats:8}'>) { super(); }
    }
    @Component() @Profile('night') export class Candle extends Part implements Light { kind = 'candle'; }
    @Component() @Profile('!night') export class Skylight extends Part implements Light { kind = 'skylight'; }
    @Configuration() export class Fallbacks {
      @Bean() @ConditionalOnMissingBean() market(): Supplier { return { name: 'market' }; }
    }`,
};

async function cafe(t, options, files) {
  const root = project(t, { ...CAFE, ...files });
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false, ...options });
  const closedLater = (context) => (t.teardown(() => context.close()), context);
  return {
    root,
    blueprint,
    open: (own) => blueprint.createContext(own).then(closedLater),
    chainIn: (town, more) =>
      createContext({ root, scan: ['chain'], cache: false, properties: { town }, ...more }).then(closedLater),
  };
}

function describe(context) {
  const { room, supplier, greeting } = context.getBean('counter');
  return [room.light.kind, room.seats, supplier.name, greeting];
}

test("a context's profiles choose its beans and its property files", async (t) => {
  const { open } = await cafe(t);
  const night = await open({ profiles: ['night'] });
  t.deepEqual(describe(night), ['candle', 8, 'market', 'good evening']);
  t.deepEqual(night.environment.getActiveProfiles(), ['night']);
  t.deepEqual(describe(await open()), ['skylight', 8, 'market', 'hello']);
});

test("a context's profiles take the place of the blueprint's", async (t) => {
  const { open } = await cafe(t, { profiles: ['night'] });
  t.deepEqual(describe(await open({ profiles: ['day'] })), ['skylight', 8, 'market', 'hello']);
  t.deepEqual(describe(await open({ properties: { seats: 2 } })), ['candle', 2, 'market', 'good evening']);
});

test("a context takes its parent's profiles, unless it has its own", async (t) => {
  const { open, chainIn } = await cafe(t);
  const parent = await chainIn('Oslo', { profiles: ['night'] });
  t.deepEqual(describe(await open({ parent })), ['candle', 8, 'Oslo', 'good evening']);
  t.is((await open({ parent, profiles: ['day'] })).getBean('room').light.kind, 'skylight');
});

test("a default bean gives way to what a context's parent has at the time", async (t) => {
  const { open, chainIn, root } = await cafe(t);
  const child = await open({ parent: await chainIn('Turin') });
  t.false(child.containsBean('market'));
  t.is(child.getBean('counter').supplier.name, 'Turin');

  const parent = await createContext({ root, cache: false, properties: { town: 'Porto' } });
  t.teardown(() => parent.close());
  t.is((await open({ parent })).getBean('counter').supplier.name, 'market');
  parent.registerBeanDefinition('depot', { beanClass: './chain/depot.ts#Depot' });
  t.is((await open({ parent })).getBean('counter').supplier.name, 'Porto');
});

test('a context may be lazy, or eager, whatever the blueprint is', async (t) => {
  for (const lazy of [false, true]) {
    const { open } = await cafe(t, { lazy });
    const madeAtStart = async (own) => (await open(own)).getBean('diary').lines;
    const all = ['Skylight', 'Room', 'Counter'];
    t.deepEqual(await madeAtStart({ lazy: true }), []);
    t.deepEqual(await madeAtStart({ lazy: false }), all);
    t.deepEqual(await madeAtStart({}), lazy ? [] : all);
  }
});

test("a context's logger hears of that context alone", async (t) => {
  const [shared, own] = [recordingLogger(), recordingLogger()];
  const { open } = await cafe(
    t,
    { logger: shared },
    {
      'src/door.ts': `import { Component, PreDestroy } from 'roastery';
        @Component() export class Door { @PreDestroy() lock() { throw new Error('stuck'); } }`,
    },
  );
  const complaints = () => [shared, own].map(({ lines }) => lines.filter(({ err }) => err !== undefined).length);
  await (await open({ logger: own })).close();
  t.deepEqual(complaints(), [0, 1]);
  await (await open()).close();
  t.deepEqual(complaints(), [1, 1]);
});

test("a context's overrides are laid over the blueprint's", async (t) => {
  const { open } = await cafe(t, { overrides: { market: { name: 'stall' }, skylight: { kind: 'lamp' } } });
  t.deepEqual(describe(await open({ overrides: { market: { name: 'van' } } })), ['lamp', 8, 'van', 'hello']);
  t.deepEqual(describe(await open()), ['lamp', 8, 'stall', 'hello']);
});

test('an option that cannot differ between contexts is refused by name', async (t) => {
  const { open, root } = await cafe(t);
  const options = {
    root: join(root, 'chain'),
    scan: ['chain'],
    config: ['beans.xml'],
    classes: ['./chain/depot.ts#Depot'],
    classpath: ['chain'],
    allowCircularReferences: false,
    allowBeanDefinitionOverriding: false,
    workers: 1,
    cache: 'elsewhere',
    leaveToNode: ['chain'],
    args: ['--seats=3'],
    namespaces: { 'urn:cafe': {} },
    resourceLoader: () => undefined,
    trace: join(root, 'trace.json'),
  };
  for (const [name, value] of Object.entries(options)) {
    const { message } = await failure(t, 'INVALID_DEFINITION', open({ [name]: value }));
    t.true(message.includes(`\`${name}\` cannot differ`) && message.includes('loadBlueprint'), message);
  }
});

test('a misspelt or ill-typed option of a context is refused', async (t) => {
  const { open } = await cafe(t);
  t.regex((await failure(t, 'INVALID_DEFINITION', open({ profile: ['night'] }))).message, /profiles/);
  t.regex((await failure(t, 'INVALID_DEFINITION', open({ profiles: 'night' }))).message, /array of strings/);
});

test("a context may repeat the blueprint's options, and leave one undefined", async (t) => {
  const { open, root } = await cafe(t);
  const context = await open({ root, scan: ['src'], cache: false, config: undefined, properties: { seats: 3 } });
  t.deepEqual(describe(context), ['skylight', 3, 'market', 'hello']);
});

test('changing the options of a context afterwards changes no context', async (t) => {
  const { open } = await cafe(t, { lazy: true });
  const options = { profiles: ['night'], properties: { seats: 1 } };
  const first = await open(options);
  options.profiles[0] = 'day';
  options.properties.seats = 2;
  const second = await open(options);
  t.deepEqual(describe(first), ['candle', 1, 'market', 'good evening']);
  t.deepEqual(describe(second), ['skylight', 2, 'market', 'hello']);
});

test('many contexts with their own properties, parents and profiles are each made and destroyed rightly', async (t) => {
  const { open, chainIn } = await cafe(t);
  const towns = [undefined, 'Lyon', 'Graz'];
  const parents = await Promise.all(towns.map((town) => town && chainIn(town)));
  const opened = [];
  // Each of the four variants is used often enough to be compiled.
  for (let round = 0; round < 3 * ROUNDS; round++) {
    const isNight = round % 2 === 1;
    const seats = round % 5 === 0 ? undefined : round;
    const context = await open({
      parent: parents[round % 3],
      profiles: isNight ? ['night'] : undefined,
      properties: seats && { seats },
    });
    opened.push({ context, isNight, seats, town: towns[round % 3] });
  }
  for (const { context, isNight, seats = 8, town = 'market' } of opened) {
    const [light, greeting] = isNight ? ['Candle', 'good evening'] : ['Skylight', 'hello'];
    t.deepEqual(describe(context), [light.toLowerCase(), seats, town, greeting]);
    const { lines } = context.getBean('diary');
    t.deepEqual(lines.splice(0), [light, 'Room', 'Counter']);
    await context.close();
    t.deepEqual(lines, ['~Counter', '~Room', `~${light}`]);
  }
  t.is(parents[1].getBean('depot').name, 'Lyon');
});

test('contexts that start together, each with a variant of its own, get their own beans', async (t) => {
  const numbers = Array.from({ length: ROUNDS }, (_, number) => number);
  const tables = numbers.map((n) => `@Component('table') @Profile('p${n}') export class Table${n} { number = ${n}; }`);
  const files = { 'src/tables.ts': `import { Component, Profile } from 'roastery';\n${tables.join('\n')}` };
  const { open } = await cafe(t, {}, files);
  for (let pass = 0; pass < 2; pass++) {
    const contexts = await Promise.all(numbers.map((n) => open({ profiles: [`p${n}`], properties: { seats: n } })));
    t.deepEqual(
      contexts.map((context) => [context.getBean('table').number, context.getBean('room').seats]),
      numbers.map((n) => [n, n]),
    );
  }
});

test('each context reads the configuration class that its registry post-processor adds', async (t) => {
  const files = {
    'terrace.ts': `import { Bean, Configuration, Profile, type Value } from 'roastery';
      @Configuration() export class Terrace {
        @Bean() chairs(seats: Value<number, '\${seats}'>): number[] { return [seats]; }
        @Bean() @Profile('night') heater(): object { return {}; }
      }`,
    'src/seasons.ts': `import { Component, Environment } from 'roastery';
      import type { BeanDefinitionRegistry, BeanDefinitionRegistryPostProcessor } from 'roastery';
      @Component() export class Seasons implements BeanDefinitionRegistryPostProcessor {
        constructor(private readonly environment: Environment) {}
        postProcessBeanDefinitionRegistry(registry: BeanDefinitionRegistry) {
          if (this.environment.getProperty('season') !== 'summer') return;
          registry.registerBeanDefinition('terrace', { beanClass: './terrace.ts#Terrace' });
        }
      }`,
  };
  const { open } = await cafe(t, {}, files);
  for (let round = 0; round < ROUNDS; round++) {
    const [isSummer, isNight] = [round % 3 !== 1, round % 2 === 1];
    const properties = { season: isSummer ? 'summer' : 'winter', seats: round };
    const context = await open({ properties, profiles: [isNight ? 'night' : 'day'] });
    t.deepEqual(context.containsBean('chairs') && context.getBean('chairs'), isSummer && [round]);
    t.is(context.containsBean('heater'), isSummer && isNight);
  }
});

test('a singleton that lists the beans of its own type is made once in every context', async (t) => {
  const root = project(t, {
    'src/menu.ts': `import { Component, type BeanFactory } from 'roastery';
      @Component() export class Kitchen { made: string[] = []; constructor(readonly beans: BeanFactory) {} }
      export class Dish { constructor(kitchen: Kitchen) { kitchen.made.push(new.target.name); } }
      @Component() export class Soup extends Dish {}
      @Component() export class SetMenu extends Dish {
        courses: string[];
        constructor(kitchen: Kitchen) {
          super(kitchen);
          this.courses = [...kitchen.beans.getBeansOfType(Dish).keys()];
        }
      }
      @Component() export class Tart extends Dish {}`,
  });
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false });
  for (let round = 0; round < ROUNDS; round++) {
    const context = await blueprint.createContext();
    t.deepEqual(context.getBean('kitchen').made, ['Soup', 'SetMenu', 'Tart']);
    t.deepEqual(context.getBean('setMenu').courses, ['soup', 'tart']);
    await context.close();
  }
});
