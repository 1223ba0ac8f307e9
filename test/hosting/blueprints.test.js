import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createContext, loadBlueprint } from 'roastery';
import { failure, node, project } from '../support/project.js';

const SHOP = {
  'src/shop.ts': `
    import { Component, PreDestroy, Scope, type Value } from 'roastery';
    export interface Clock { now(): number }
    @Component() export class SystemClock implements Clock { now() { return 1; } }
    @Component() export class Till {
      open = true;
      constructor(readonly clock: Clock, readonly currency: Value<string, '\${currency:EUR}'>) {}
      @PreDestroy() shut() { this.open = false; }
    }
    @Component() @Scope('prototype') export class Receipt {
      constructor(readonly till: Till, readonly copies: Value<number, '\${copies:1}'>) {}
    }`,
};

function blueprintOf(t, files, options) {
  return loadBlueprint({ root: project(t, { ...SHOP, ...files }), scan: ['src'], cache: false, ...options });
}

/** Plans are made, reused and compiled at different counts of contexts, so each promise is checked at several. */
const ROUNDS = 40;

test('each context has its own singletons, and closes alone', async (t) => {
  const blueprint = await blueprintOf(t);
  const kept = await blueprint.createContext();
  for (let round = 0; round < ROUNDS; round++) {
    const context = await blueprint.createContext();
    const till = context.getBean('till');
    t.not(till, kept.getBean('till'));
    t.is(till.clock, context.getBean('systemClock'));
    t.is(context.getBean('receipt').till, till);
    await context.close();
    t.false(till.open);
  }
  t.true(kept.getBean('receipt').till.open);
});

test("one context's properties never show in another", async (t) => {
  const beans = `<beans><bean id="sign" class="./sign.ts#Sign">
    <property name="text" value="Pay in \${currency:EUR}"/>
    <property name="tags"><list><value>open</value></list></property>
  </bean></beans>`;
  const files = { 'beans.xml': beans, 'sign.ts': `export class Sign { text = ''; tags: string[] = []; }` };
  const blueprint = await blueprintOf(t, files, { config: ['beans.xml'], properties: { copies: 2 } });
  for (let round = 0; round < ROUNDS; round++) {
    const isOwn = round % 3 !== 1;
    const context = await blueprint.createContext(
      isOwn ? { properties: { currency: `C${round}`, copies: round } } : {},
    );
    const currency = isOwn ? `C${round}` : 'EUR';
    t.is(context.getBean('till').currency, currency);
    t.is(context.getBean('receipt').copies, isOwn ? round : 2);
    t.like(context.getBean('sign'), { text: `Pay in ${currency}` });
    t.is(context.getBean('sign').tags.push('mine'), 2);
    t.is(context.environment.containsProperty('currency'), isOwn);
  }
});

test('an override replaces a bean, under its declared type, in one context only', async (t) => {
  const blueprint = await blueprintOf(t);
  for (let round = 0; round < ROUNDS; round++) {
    const overrides = round % 3 === 0 ? { systemClock: { now: () => -round }, extra: round } : undefined;
    const context = await blueprint.createContext({ overrides });
    t.is(context.getBean('receipt').till.clock.now(), overrides ? -round : 1);
    t.is(context.containsBean('extra'), overrides !== undefined);
  }
});

test("conditions and profiles are decided by each context's own properties", async (t) => {
  const blueprint = await blueprintOf(t, {
    'src/tips.ts': `
      import { Bean, Component, ConditionalOnMissingBean, ConditionalOnProperty, Configuration, Profile } from 'roastery';
      export interface Tips { rate: number }
      @Component() @ConditionalOnProperty('tips') export class Generous implements Tips { rate = 20; }
      @Configuration() export class Defaults { @Bean() @ConditionalOnMissingBean() none(): Tips { return { rate: 0 }; } }
      @Component() export class Bill { constructor(readonly tips: Tips) {} }
      @Component() @Profile('night') export class Lamp {}`,
  });
  for (let round = 0; round < ROUNDS; round++) {
    const isOn = round % 3 === 1;
    const properties = isOn ? { tips: 'true', 'spring.profiles.active': 'night' } : { other: round };
    const context = await blueprint.createContext({ properties });
    t.is(context.getBean('bill').tips.rate, isOn ? 20 : 0);
    t.is(context.containsBean('lamp'), isOn);
  }
});

test("what one context's post-processors do shows in no other", async (t) => {
  const blueprint = await blueprintOf(t, {
    'src/processors.ts': `
      import {
        type BeanFactoryPostProcessor, type BeanPostProcessor, Component, type ConfigurableBeanFactory, Environment,
      } from 'roastery';
      @Component() export class Editor implements BeanFactoryPostProcessor {
        postProcessBeanFactory(factory: ConfigurableBeanFactory) {
          if (!factory.getBean(Environment).containsProperty('edit')) return;
          factory.getBeanDefinition('systemClock').scope = 'prototype';
          factory.getBeanDefinition('till').dependsOn.push('systemClock');
          factory.removeBeanDefinition('receipt');
        }
      }
      @Component() export class Counter implements BeanPostProcessor {
        tills = 0;
        postProcessAfterInitialization(bean: unknown, name: string) { if (name === 'till') this.tills++; }
      }`,
  });
  for (let round = 0; round < ROUNDS; round++) {
    const edits = round % 3 === 0;
    const context = await blueprint.createContext({ properties: edits ? { edit: true } : {} });
    t.is(context.isPrototype('systemClock'), edits);
    t.is(context.containsBean('receipt'), !edits);
    t.is(context.getBeanDefinition('till').dependsOn.length, edits ? 1 : 0);
    t.is(context.getBean('counter').tills, 1);
  }
});

test('what is registered in a running context stays there', async (t) => {
  const blueprint = await blueprintOf(t);
  const [before, changed] = await Promise.all([blueprint.createContext(), blueprint.createContext()]);
  changed.registerAlias('till', 'counter');
  changed.registerSingleton('float', 50);
  changed.registerBeanDefinition('spare', { supplier: () => 'spare' });
  changed.addBeanPostProcessor({ postProcessAfterInitialization: (bean) => Object.assign(bean, { marked: true }) });
  t.true(changed.getBean('receipt').marked);
  changed.getBeanDefinition('receipt').scope = 'singleton';

  for (const other of [before, await blueprint.createContext()]) {
    t.false(['counter', 'float', 'spare'].some((name) => other.containsBean(name)));
    t.is(other.getBean('receipt').marked, undefined);
    t.true(other.isPrototype('receipt'));
  }
});

test("a context's parent is its own, and so is its failure", async (t) => {
  const files = {
    'src/bank.ts': `
      import { Component } from 'roastery';
      import type { Vault } from '../vault.js';
      @Component() export class Bank { constructor(readonly vault: Vault) {} }`,
    'vault.ts': 'export class Vault {}',
  };
  const root = project(t, { ...SHOP, ...files });
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false });
  const newParent = () => createContext({ root, classes: ['./vault.ts#Vault'], cache: false });
  for (const parent of [await newParent(), await newParent()]) {
    await failure(t, 'NO_SUCH_BEAN', blueprint.createContext());
    const child = await blueprint.createContext({ parent });
    t.is(child.getBean('bank').vault, parent.getBean('vault'));
  }
});

test('a blueprint reads the files once', async (t) => {
  const root = project(t, SHOP);
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false });
  await blueprint.createContext();
  rmSync(join(root, 'src'), { recursive: true });
  const context = await blueprint.createContext({ properties: { currency: 'GBP' }, lazy: true });
  t.is(context.getBean('receipt').till.currency, 'GBP');
});

test('a closed context is freed whole, under a parent that lives on', async (t) => {
  const program = `
    import { setImmediate as nextTurn } from 'node:timers/promises';
    import { createContext, loadBlueprint } from 'roastery';
    const parent = await createContext();
    const blueprint = await loadBlueprint({ scan: ['src'], cache: false });
    async function use(round) {
      const systemClock = { now: () => round };
      const options = [{}, { parent }, { parent, properties: { currency: 'C' + round }, overrides: { systemClock } }];
      const context = await blueprint.createContext(options[round % 3]);
      const parts = [context, context.environment, context.getBean('receipt').till, systemClock];
      await context.close();
      return parts.map((part) => new WeakRef(part));
    }
    const references = [];
    for (let round = 0; round < 60; round++) references.push(...(await use(round)));
    for (let pass = 0; pass < 3; pass++) await nextTurn().then(() => gc());
    console.log(references.flatMap((reference, index) => (reference.deref() ? index : [])).join());
    await blueprint.createContext({ parent });`;
  const root = project(t, { ...SHOP, 'main.js': program });
  t.like(await node(['--expose-gc', 'main.js'], { cwd: root }), { status: 0, stdout: '\n', stderr: '' });
});

test('a blueprint that has grown warm makes, destroys and fails just as a cold one does', async (t) => {
  const files = {
    'src/works.ts': `
      import { Component, Lazy, type Value } from 'roastery';
      @Component() export class Diary { lines: string[] = []; jam = false; }
      @Component() export class Fuse {
        constructor(diary: Diary, jam: Value<boolean, '\${jam:false}'>) { diary.jam = jam; }
      }
      class Part {
        constructor(private readonly diary: Diary) { diary.lines.push(new.target.name); }
        [Symbol.dispose]() { this.diary.lines.push('~' + this.constructor.name); }
      }
      @Component() export class Mill extends Part { constructor(d: Diary, belt: Belt, oil: Oil) { super(d); } }
      @Component() export class Belt extends Part {
        constructor(d: Diary, wheel: Wheel) { super(d); if (d.jam) throw new Error('jammed'); }
      }
      @Component() @Lazy() export class Wheel extends Part { constructor(d: Diary) { super(d); } }
      @Component() export class Oil extends Part { constructor(d: Diary) { super(d); } }`,
    'main.js': `
      import { loadBlueprint } from 'roastery';
      const blueprint = await loadBlueprint({ scan: ['src'], cache: false });
      async function story(options) {
        const context = await blueprint.createContext(options);
        const { lines } = context.getBean('diary');
        await context.close();
        return lines.join(' ');
      }
      const stories = new Set();
      for (let round = 0; round < ${ROUNDS}; round++) {
        for (const options of [{}, { overrides: { belt: {} } }, { properties: { jam: true } }]) {
          stories.add(await story(options).catch((error) => [error.code, error.path, error.cause.message].join(' ')));
        }
      }
      console.log([...stories].join('\\n'));`,
  };
  const cwd = project(t, files);
  const stdout = [
    'Wheel Belt Oil Mill ~Mill ~Oil ~Belt ~Wheel',
    'Oil Mill ~Mill ~Oil',
    'BEAN_CREATION_FAILED mill,belt jammed',
    '',
  ].join('\n');
  for (const flags of [[], ['--disallow-code-generation-from-strings']]) {
    t.like(await node([...flags, 'main.js'], { cwd }), { status: 0, stdout, stderr: '' });
  }
});
