// What one start, or one context of a blueprint, has worked out must not mislead the next.
import test from 'ava';
import { ApplicationContext, loadBlueprint } from 'roastery';
import { assemble } from '../support/code.js';
import { command, failure, node, project, start } from '../support/project.js';

/** More than it takes to have a bean, or the start of a blueprint's context, compiled. */
const MANY = 40;

const blueprintOf = (t, files) => loadBlueprint({ root: project(t, files), scan: ['src'], cache: false });

/** What `main.ts` prints at each start, with the variable SWITCH on or off. They share one cache. */
async function printsOf(t, files, switches) {
  const cwd = project(t, files);
  const prints = [];
  for (const isOn of switches) {
    const env = { ...process.env, SWITCH: isOn ? 'on' : '' };
    const { stdout, stderr } = await node([command, 'run', 'main.ts'], { cwd, env });
    prints.push((stdout + stderr).trim());
  }
  return prints;
}

const OPTIONAL_SCALE = `import { Component } from 'roastery';
  export interface Scale { grams: number }
  @Component() export class Grinder { constructor(readonly scale?: Scale) {} }`;

test('an override that is a plain object counts in the starts that have it, and in no other', async (t) => {
  const files = {
    'src/app.ts': OPTIONAL_SCALE,
    'main.ts': `import { createContext } from 'roastery';
      const context = await createContext({ scan: ['src'], overrides: process.env.SWITCH ? { scale: { grams: 18 } } : {} });
      console.log(context.getBean<any>('grinder').scale?.grams);`,
  };
  t.deepEqual(await printsOf(t, files, [false, true, false]), ['undefined', '18', 'undefined']);
  t.deepEqual(await printsOf(t, files, [true, false]), ['18', 'undefined']);
});

test('an override that is a plain object counts in its own context of a blueprint alone', async (t) => {
  const blueprint = await blueprintOf(t, { 'src/app.ts': OPTIONAL_SCALE });
  for (const scale of [{ grams: 18 }, undefined, { grams: 20 }]) {
    const context = await blueprint.createContext({ overrides: scale && { scale } });
    t.is(context.getBean('grinder').scale, scale);
  }
});

test("a post-processor's change of a definition's decorators counts in a warm start", async (t) => {
  const files = {
    'src/app.ts': `import { Bean, type BeanFactoryPostProcessor, Component, Configuration, Qualifier } from 'roastery';
      export class Blend { constructor(readonly origin: string) {} }
      @Configuration() export class Blends {
        @Bean() @Qualifier('house') kenya(): Blend { return new Blend('Kenya'); }
        @Bean() @Qualifier('guest') peru(): Blend { return new Blend('Peru'); }
      }
      @Component() export class Hopper { constructor(readonly blend: Qualifier<Blend, 'house'>) {} }
      @Component() export class Rotation implements BeanFactoryPostProcessor {
        postProcessBeanFactory(factory: any) {
          const [kenya, peru] = ['kenya', 'peru'].map((name) => factory.getBeanDefinition(name));
          if (process.env.SWITCH) [kenya.annotations, peru.annotations] = [peru.annotations, kenya.annotations];
        }
      }`,
    'main.ts': `import { createContext } from 'roastery';
      console.log((await createContext({ scan: ['src'] })).getBean<any>('hopper').blend.origin);`,
  };
  t.deepEqual(await printsOf(t, files, [false, true, false]), ['Kenya', 'Peru', 'Kenya']);
});

test('a bean condition tells parents apart by the type arguments of their beans', async (t) => {
  const root = project(t, {
    'shelves.ts': `export interface Shelf<T> { take?(): T }
      export class Cup {}
      export class Bag {}
      export class Cups implements Shelf<Cup> {}
      export class Bags implements Shelf<Bag> {}`,
    'src/app.ts': `import { Bean, ConditionalOnMissingBean, Configuration } from 'roastery';
      import type { Cup, Shelf } from '../shelves.js';
      @Configuration() export class Spares { @Bean() @ConditionalOnMissingBean() spare(): Shelf<Cup> { return {}; } }`,
  });
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false });
  const hasSpareUnder = async (shelf) => {
    const parent = new ApplicationContext({ root, cache: false });
    parent.registerBeanDefinition('shelf', { beanClass: `./shelves.ts#${shelf}` });
    await parent.refresh();
    return (await blueprint.createContext({ parent })).containsBean('spare');
  };
  t.deepEqual([await hasSpareUnder('Cups'), await hasSpareUnder('Bags')], [false, true]);
});

for (const contextsBefore of [1, MANY]) {
  for (const scope of ['singleton', 'prototype']) {
    test(`the init method of a ${scope} that first waits after ${contextsBefore} contexts still gets an early reference`, async (t) => {
      const blueprint = await blueprintOf(t, {
        'src/app.ts': `import { type ApplicationContext, Autowired, Component, Lazy, PostConstruct, Scope, type Value } from 'roastery';
          @Component() export class Shop { @Autowired() menu!: Menu; }
          @Component() @Scope('${scope}') export class Menu {
            board: unknown;
            constructor(readonly context: ApplicationContext, readonly isRemote: Value<boolean, '\${remote:false}'>) {}
            @PostConstruct() open() { return this.isRemote ? this.fetch() : undefined; }
            async fetch() { await null; this.board = await this.context.getBeanAsync('board'); }
          }
          @Component() @Lazy() export class Board { constructor(readonly shop: Shop) {} }`,
      });
      for (let count = 0; count < contextsBefore; count++) await blueprint.createContext();
      const shop = (await blueprint.createContext({ properties: { remote: true } })).getBean('shop');
      t.is(shop.menu.board.shop, shop);
    });
  }
}

test('a stand-in that is used during the start leaves the order of destruction alone, in late contexts too', async (t) => {
  const blueprint = await blueprintOf(t, {
    'src/app.ts': `import { Component, type Lazy, PreDestroy } from 'roastery';
      @Component() export class Log { lines: string[] = []; }
      @Component() export class Boiler {
        constructor(readonly log: Log, readonly wand: Lazy<Wand>) {}
        @PreDestroy() off() { this.log.lines.push('boiler'); }
      }
      @Component() export class Wand {
        constructor(readonly log: Log, readonly boiler: Boiler) {}
        purge() {}
        @PreDestroy() off() { this.log.lines.push('wand'); }
      }
      @Component() export class Opening { constructor(boiler: Boiler, _: Wand) { boiler.wand.purge(); } }`,
  });
  for (let count = 0; count < MANY; count++) {
    const context = await blueprint.createContext();
    const { lines } = context.getBean('log');
    await context.close();
    t.deepEqual(lines, ['wand', 'boiler']);
  }
});

test('a circular depends-on is refused however often it is asked for', async (t) => {
  const context = await start(t, {
    'src/app.ts': `import { Autowired, Component, DependsOn, Scope } from 'roastery';
      @Component() export class Bar { @Autowired() ticket!: Ticket; }
      @Component() @Scope('prototype') @DependsOn('bar') export class Ticket {}`,
  });
  for (let count = 0; count < MANY; count++) await failure(t, 'CIRCULAR_DEPENDENCY', () => context.getBean('ticket'));
});

test("a qualifier under Spring's name, given in code, is roastery's own", async (t) => {
  const root = project(t, {
    'src/app.ts': `import { Component, type Qualifier } from 'roastery';
      export class Blend {}
      @Component() export class Hopper { constructor(readonly blend: Qualifier<Blend, 'house'>) {} }`,
  });
  const type = 'org.springframework.beans.factory.annotation.Qualifier';
  const blend = (value) => ({
    beanClass: './src/app.ts#Blend',
    qualifiers: [{ type, attributes: { value } }],
  });
  const register = (context) => {
    context.registerBeanDefinition('peru', blend('guest'));
    context.registerBeanDefinition('kenya', blend('house'));
  };
  const context = await assemble(t, register, { root, scan: ['src'], cache: false });
  t.is(context.getBean('hopper').blend, context.getBean('kenya'));
});
