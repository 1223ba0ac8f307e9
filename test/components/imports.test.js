import test from 'ava';
import { failure, start } from '../support/project.js';
import { source, startApp } from './support.js';

const LAYERS = 30;

/** Two configurations a layer, each importing both of the layer below: 2^30 ways lead to the lowest. */
function layers(decorate = () => '') {
  const classes = Array.from({ length: LAYERS }, (_, layer) => {
    const imports = layer === 0 ? '' : `@Import(Left${layer - 1}, Right${layer - 1})`;
    const side = (name) => `@Configuration() ${imports} ${decorate(layer)}
      export class ${name}${layer} { @Bean() of${name}${layer}(): number { return ${layer}; } }`;
    return `${side('Left')}\n${side('Right')}`;
  });
  return classes.join('\n');
}

const COUNTING = `export class Counting implements Condition {
  static asked = 0;
  matches() { Counting.asked++; return true; }
}`;

for (const [how, options] of Object.entries({
  'imported from the top': { classes: [`app.Left${LAYERS - 1}`, `app.Right${LAYERS - 1}`] },
  scanned: {},
})) {
  test(`30 layers that each import both below take linear work, ${how}`, async (t) => {
    const context = await startApp(t, COUNTING + layers(() => '@Conditional(Counting)'), options);
    t.is(context.getBeanDefinitionNames().length, LAYERS * 4);
    const { asked } = context.types.loadClass(context.types.find('app.Counting'));
    t.true(asked >= LAYERS * 2 && asked <= LAYERS * 2 * 5, `asked ${asked} times`);
  });
}

test('30 layers all go when the condition at their top fails late', async (t) => {
  const top = `export class Absent {}
    @Configuration() @ConditionalOnBean(Absent) @Import(Left${LAYERS - 1}, Right${LAYERS - 1}) export class Top {}`;
  const context = await startApp(t, layers() + top, { classes: ['app.Top'] });
  t.deepEqual(context.getBeanDefinitionNames(), []);
});

test('a chain of 3,000 imports does not overflow the stack', async (t) => {
  const links = Array.from({ length: 3000 }, (_, index) => `@Import(C${index}) export class C${index + 1} {}`);
  const context = await startApp(t, `export class C0 {}\n${links.join('\n')}`, { classes: ['app.C3000'], lazy: true });
  t.is(context.getBeanDefinitionNames().length, 3001);
});

test('a large ready value is neither inspected nor serialised', async (t) => {
  const context = await startApp(
    t,
    `export const touched: string[] = [];
     export interface Catalogue {}
     const note = (what: string) => () => { touched.push(what); return []; };
     const catalogue = () => new Proxy({ toJSON: note('toJSON'), toString: note('toString') }, { ownKeys: note('keys') });
     @Configuration() export class Data {
       @Bean() books(): Catalogue { return catalogue(); }
       @Bean() touched(): unknown { return touched; }
       @Bean() reader(books: Catalogue): object { return { books }; }
     }`,
    { overrides: { films: new Proxy({}, { ownKeys: () => t.fail('the keys of an override were listed') }) } },
  );
  t.is(context.getBean('reader').books, context.getBean('books'));
  t.truthy(context.getBean('films'));
  await context.getBeanAsync('books');
  t.is(context.getBean('touched').length, 0);
});

test('an installed package offers @EnableX() through its declarations', async (t) => {
  const context = await start(t, {
    'node_modules/alarms/package.json': { name: 'alarms', type: 'module', exports: './index.js' },
    'node_modules/alarms/index.js': `export const EnableAlarms = () => () => {};`,
    'node_modules/alarms/index.d.ts': `/**
       * @imports ./setup.js#Bell rings
       * @imports ./setup.js#Wiring
       */
      export declare function EnableAlarms(volume: number): (...args: unknown[]) => void;`,
    'node_modules/alarms/setup.js': `export class Bell { setImportMetadata({ annotations }) { this.volume = annotations[1].args[0]; } }
      export class Wiring {
        async registerBeanDefinitions({ className }, registry) {
          await null;
          registry.registerBeanDefinition('guarded', { supplier: () => className });
        }
      }`,
    'node_modules/alarms/setup.d.ts': `import type { ImportAware, ImportBeanDefinitionRegistrar } from 'roastery';
      export declare class Bell implements ImportAware { setImportMetadata(metadata: unknown): void; }
      export declare class Wiring implements ImportBeanDefinitionRegistrar { registerBeanDefinitions(): Promise<void>; }`,
    'src/app.ts': source(
      `import { EnableAlarms } from 'alarms'; @Configuration() @EnableAlarms(11) export class Shop {}`,
    ),
  });
  const [shop, bell, ...others] = context.getBeanDefinitionNames();
  t.deepEqual([shop, others], ['shop', ['guarded']]);
  t.is(context.getBean(bell).volume, 11);
  t.is(context.getBean('guarded'), 'app.Shop');
});

test('a selector may return a class of a module that was never scanned', async (t) => {
  const context = await start(t, {
    'lib/store.ts': 'export class Store {}',
    'src/app.ts': source(`import { Store } from '../lib/store.js';
      export class Choose implements ImportSelector, BeanFactoryAware {
        factory!: BeanFactory;
        setBeanFactory(factory: BeanFactory) { this.factory = factory; }
        selectImports() { return this.factory.containsBean('shop') ? [Store] : []; }
      }
      @Configuration() @Import(Choose) export class Shop {}`),
  });
  t.deepEqual(context.getBeanDefinitionNames(), ['shop', 'lib.store.Store']);
});

test('an import cycle is spelled out', async (t) => {
  const code = `export class Back implements ImportSelector { selectImports() { return ['app.Shop']; } }
    @Import(Back) export class Extra {}
    @Configuration() @Import(Extra) export class Shop {}`;
  const error = await failure(t, 'INVALID_DEFINITION', startApp(t, code));
  t.regex(error.message, /Imports form a cycle: Shop imports Extra imports Back imports Shop\./);
});

test('a selector that selects itself is an error, not a hang', async (t) => {
  const code = `export class Again implements DeferredImportSelector { selectImports() { return [Again]; } }
    @Configuration() @Import(Again) export class Shop {}`;
  const error = await failure(t, 'INVALID_DEFINITION', startApp(t, code));
  t.regex(error.message, /Again imports Again/);
});

for (const [result, code] of [
  ['undefined', 'INVALID_DEFINITION'],
  ['[undefined]', 'INVALID_DEFINITION'],
  ["['app.Nothing']", 'CLASS_NOT_FOUND'],
  ['[class Hidden {}]', 'CLASS_NOT_FOUND'],
]) {
  test(`a selector that returns ${result} is named in the error`, async (t) => {
    const app = `export class Choose implements ImportSelector { selectImports() { return ${result}; } }
      @Configuration() @Import(Choose) export class Shop {}`;
    t.regex((await failure(t, code, startApp(t, app))).message, /Choose/);
  });
}

test('@PropertySource and @ImportResource find files beside the class', async (t) => {
  const context = await start(t, {
    'src/shop/shop.yaml': 'shop:\n  city: Oslo\n',
    'src/shop/beans.xml': '<beans><alias name="shop" alias="store"/></beans>',
    'src/shop/shop.ts': source(`@Configuration() @PropertySource('./shop.yaml') @ImportResource('./beans.xml')
      export class Shop { @Value('\${shop.city}') city!: string; }`),
  });
  t.is(context.getBean('store').city, 'Oslo');
});

test('a missing property file is reported at its decorator', async (t) => {
  const code = `@Configuration()\n@PropertySource('absent.properties') export class Shop {}`;
  t.is((await failure(t, 'RESOURCE_NOT_FOUND', startApp(t, code))).location.line, 2);
});
