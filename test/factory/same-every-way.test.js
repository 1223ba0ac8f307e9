// Neither a post-processor that does nothing, nor a lazy start, nor the age of a plan changes what a bean is.
import test from 'ava';
import { assemble } from '../support/code.js';
import { failure, project, recordingLogger, start } from '../support/project.js';

/** More requests than it takes for a plan to be compiled. */
const REQUESTS = 50;
const repeat = (get) => Array.from({ length: REQUESTS }, get);

const PROCESSORS = { 'no post-processor': [], 'an idle post-processor': [{}] };
for (const [company, processors] of Object.entries(PROCESSORS)) {
  const addProcessors = (context) => processors.forEach((processor) => context.addBeanPostProcessor(processor));

  test(`a component whose name is taken by an alias is not made, with ${company}`, async (t) => {
    const root = project(t, {
      'src/app.ts': `import { Bean, Component, Configuration } from 'roastery';
        @Component() export class Diary { made: string[] = []; }
        @Component() export class Kettle { constructor(diary: Diary) { diary.made.push('kettle'); } }
        export class Boiler { constructor(diary: Diary) { diary.made.push('boiler'); } }
        @Configuration() export class Kitchen {
          @Bean({ name: ['boiler', 'kettle'] }) boiler(diary: Diary): Boiler { return new Boiler(diary); }
        }`,
    });
    const context = await assemble(t, addProcessors, { root, scan: ['src'], cache: false });
    t.is(context.getBean('kettle'), context.getBean('boiler'));
    t.deepEqual(context.getBean('diary').made, ['boiler']);
  });

  test(`a definition that provides an unknown type fails the start, with ${company}`, async (t) => {
    const root = project(t, {
      'scale.ts': `import { PostConstruct } from 'roastery';
        export interface Weighing { isTared: boolean }
        export class Scale { isTared = false; @PostConstruct() tare() { this.isTared = true; } }`,
    });
    const providing = (type) => (context) => {
      addProcessors(context);
      context.registerBeanDefinition('scale', { beanClass: './scale.ts#Scale', provides: [`./scale.ts#${type}`] });
    };
    const error = await failure(t, 'CLASS_NOT_FOUND', assemble(t, providing('Weighting'), { root, cache: false }));
    t.regex(error.message, /Weighting/);
    const context = await assemble(t, providing('Weighing'), { root, cache: false });
    t.true(context.getBeanProvider('./scale.ts#Weighing').getObject().isTared);
  });
}

for (const lazy of [false, true]) {
  test(`a bean that a processor supplies needs nothing for its constructor (lazy: ${lazy})`, async (t) => {
    const files = {
      'src/app.ts': `import { Component, type InstantiationAwareBeanPostProcessor } from 'roastery';
        export interface Probe { read(): number }
        @Component() export class Thermometer {
          constructor(private readonly probe: Probe) {}
          degrees() { return this.probe.read(); }
        }
        @Component() export class Display { constructor(readonly thermometer: Thermometer) {} }
        @Component() export class Simulator implements InstantiationAwareBeanPostProcessor {
          postProcessBeforeInstantiation(_: unknown, name: string) {
            if (name === 'thermometer') return { degrees: () => 93 };
          }
        }`,
    };
    const context = await start(t, files, { lazy });
    t.is(context.getBean('display').thermometer.degrees(), 93);
  });
}

test('a prototype behind a mixin keeps its arguments after its dependency registers a bean', async (t) => {
  const context = await start(t, {
    'src/app.ts': `import { Component, Lazy, Scope, type ConfigurableBeanFactory } from 'roastery';
      @Component() export class Water {}
      @Component() @Lazy() export class Hopper {
        constructor(beans: ConfigurableBeanFactory) { beans.registerSingleton('level', { grams: 500 }); }
      }
      export class Drink { constructor(readonly hopper: Hopper, readonly water: Water) {} }
      const Iced = <T extends new (...args: any[]) => object>(base: T) => class extends base { isIced = true; };
      @Component() @Scope('prototype') export class ColdBrew extends Iced(Drink) {}`,
  });
  t.false(context.containsBean('level'));
  for (const drink of repeat(() => context.getBean('coldBrew'))) {
    t.is(drink.hopper, context.getBean('hopper'));
    t.is(drink.water, context.getBean('water'));
    t.true(drink.isIced);
  }
  t.true(context.containsBean('level'));
});

test('a prototype that asks for itself with arguments is a cycle, however often it was made', async (t) => {
  let nests = true;
  class Box {
    constructor(size = 'large') {
      if (nests && size === 'large') context.getBean(Box, 'small');
    }
  }
  const context = await assemble(t, (beans) => beans.registerBean(Box, { scope: 'prototype' }));
  const cold = await failure(t, 'CIRCULAR_DEPENDENCY', () => context.getBean(Box));
  for (let request = 0; request < REQUESTS; request++) {
    nests = false;
    t.true(context.getBean(Box) instanceof Box);
    nests = true;
    const error = await failure(t, 'CIRCULAR_DEPENDENCY', () => context.getBean(Box));
    t.deepEqual(error.path, cold.path);
  }
});

test('member decorators apply to no prototype that a factory post-processor fetches, and to all later', async (t) => {
  const files = {
    'src/app.ts': `import { Component, PostConstruct, Scope, Value } from 'roastery';
      import type { BeanFactoryPostProcessor, ConfigurableBeanFactory } from 'roastery';
      @Component() @Scope('prototype') export class Sample {
        @Value('Kenya') origin = 'unknown';
        state = 'green';
        @PostConstruct() roast() { this.state = 'roasted'; }
      }
      @Component() export class Taster implements BeanFactoryPostProcessor {
        samples: Sample[] = [];
        postProcessBeanFactory(beans: ConfigurableBeanFactory) {
          while (this.samples.length < ${REQUESTS}) this.samples.push(beans.getBean<Sample>('sample'));
        }
      }`,
  };
  const context = await start(t, files, { logger: recordingLogger() });
  const kinds = (samples) => [...new Set(samples.map(({ origin, state }) => `${origin} ${state}`))];
  t.deepEqual(kinds(context.getBean('taster').samples), ['unknown green']);
  t.deepEqual(kinds(repeat(() => context.getBean('sample'))), ['Kenya roasted']);
});
