// Imports, names and other libraries' decorators.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createContext } from 'roastery';
import { project, start } from '../support/project.js';
import { IMPORTS } from './support.js';

test('30 layers of configurations that each import both of the layer below are read once each', async (t) => {
  const layers = Array.from({ length: 30 }, (_, layer) => {
    const imports = layer === 0 ? '' : `@Import(A${layer - 1}, B${layer - 1})`;
    return `${imports} @Configuration() export class A${layer} {} ${imports} @Configuration() export class B${layer} {}`;
  });
  const context = await start(t, { 'app.ts': IMPORTS + layers.join('\n') }, { classes: ['./app.ts#A29'] });
  t.is(context.getBeanDefinitionNames().length, 59);
});

for (const order of [
  ['user', 'stores', 'names'],
  ['names', 'stores', 'user'],
]) {
  test(`a barrel in an import cycle hides no qualifier (${order})`, async (t) => {
    const context = await start(t, {
      'src/index.ts': order.map((file) => `export * from './${file}.js';`).join('\n'),
      'src/names.ts': `export const MAIN = 'main'; export enum Names { Main = 'main' }`,
      'src/user.ts': `${IMPORTS} import { MAIN, Names, Store } from './index.js';
        @Component() export class User {
          @Autowired() @Qualifier(MAIN) byConstant!: Store;
          @Autowired() @Qualifier(Names.Main) byEnum!: Store;
          constructor(readonly byType: Qualifier<Store, typeof MAIN>) {}
        }`,
      'src/stores.ts': `${IMPORTS} import { MAIN, User } from './index.js';
        @Component(MAIN) export class Store { userClass() { return User; } }
        @Component() export class Spare extends Store {}`,
    });
    const { byConstant, byEnum, byType } = context.getBean('user');
    for (const store of [byConstant, byEnum, byType]) t.is(store, context.getBean('main'));
  });
}

test('erased imports of two types of one name each find their own bean', async (t) => {
  const module = (name) =>
    `${IMPORTS} export interface Port {} @Component('${name}') export class Repo implements Port { name = '${name}'; }`;
  const context = await start(t, {
    'src/left.ts': module('left'),
    'src/right.ts': module('right'),
    'src/types.ts': `export type { Repo as RightRepo } from './right.js';`,
    'src/user.ts': `${IMPORTS} import type { Port } from './left.js'; import { type Port as Other } from './right.js';
      import type * as left from './left.js'; import { RightRepo } from './types.js';
      @Component() export class User {
        names: string[];
        constructor(a: Port, b: Other, c: left.Repo, d: RightRepo) { this.names = [a, b, c, d].map((it: any) => it.name); }
      }`,
  });
  t.deepEqual(context.getBean('user').names, ['left', 'right', 'left', 'right']);
});

test('a class that is reached by a symlink and by its real path is one bean', async (t) => {
  const root = project(t, {
    'lib/pool.ts': `${IMPORTS} @Component() export class Pool { static made = 0; constructor() { Pool.made++; } }`,
    'src/user.ts': `${IMPORTS} import { Pool } from './link/pool.js'; import { Pool as Real } from '../lib/pool.js';
      @Component() export class User { made = [Pool.made, Real.made]; constructor(a: Pool, b: Real) {} }`,
  });
  symlinkSync(join(root, 'lib'), join(root, 'src/link'));
  const context = await createContext({ root, scan: ['src', 'lib'], cache: false });
  t.deepEqual(context.getBeanDefinitionNames(), ['pool', 'user']);
  t.deepEqual(context.getBean('user').made, [1, 1]);
});

for (const experimentalDecorators of [false, true]) {
  test(`a class that another decorator replaces is injected and found (legacy: ${experimentalDecorators})`, async (t) => {
    const context = await start(t, {
      'tsconfig.json': { compilerOptions: { experimentalDecorators } },
      'src/app.ts': `${IMPORTS}
        const subclass = (base: any): any => class extends base { isReplaced = true; };
        const proxy = (base: any): any => new Proxy(base, {});
        const wrapper = (base: any): any =>
          Object.assign(function (...args: unknown[]) { return new base(...args); }, { prototype: base.prototype });
        export interface Part {}
        @Component() export class Clock {}
        @Component() @subclass export class Inside implements Part { constructor(readonly clock: Clock) {} }
        @subclass @Component() export class Outside implements Part { constructor(readonly clock: Clock) {} }
        @Component() @proxy export class Proxied implements Part { constructor(readonly clock: Clock) {} }
        @Component() @wrapper export class Wrapped implements Part { constructor(readonly clock: Clock) {} }
        @Component() export class User {
          classes = [Inside, Outside, Proxied, Wrapped];
          constructor(readonly parts: Part[]) {}
        }`,
    });
    const { classes, parts } = context.getBean('user');
    for (const [index, type] of classes.entries()) {
      t.is(context.getBean(type), parts[index]);
      t.is(parts[index].clock, context.getBean('clock'));
    }
    t.true(parts[0].isReplaced && parts[1].isReplaced);
  });
}
