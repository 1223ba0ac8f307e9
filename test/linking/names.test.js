import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createContext } from 'roastery';
import { failure, project, start } from '../support/project.js';
import { mapValues, parameterTypes, typesOf } from './support.js';

const clock = `import { Service } from 'roastery';
  export interface Clock { now(): number }
  @Service() export class SystemClock implements Clock { now() { return 1; } }`;

test('an erased type is followed however it was imported', async (t) => {
  const context = await start(t, {
    'src/clock.ts': `${clock}\nexport type { Clock as default };`,
    'src/ports.ts': `export type { Clock as Timer } from './clock.js';
      export type * from './clock.js';
      export type * as time from './clock.js';
      export namespace Outer.Inner { export type Ticker = import('./clock.js').Clock; }`,
    'src/user.ts': `import { Service } from 'roastery';
      import type { Clock } from './clock.js';
      import { type Clock as Renamed } from './clock.js';
      import type Default from './clock.js';
      import type * as all from './clock.js';
      import type { Timer, Clock as Starred, time, Outer } from './ports.js';
      @Service() export class User {
        got: unknown[];
        constructor(a: Clock, b: Renamed, c: Default, d: all.Clock, e: Timer, f: Starred, g: time.Clock,
          h: Outer.Inner.Ticker, i: import('./clock.js').Clock, j: Readonly<NonNullable<Clock | null>>) {
          this.got = [a, b, c, d, e, f, g, h, i, j];
        }
      }`,
  });
  const { got } = context.getBean('user');
  t.is(got.length, 10);
  t.true(got.every((bean) => bean === context.getBean('systemClock')));
});

for (const order of [
  ['a', 'b', 'names'],
  ['names', 'b', 'a'],
]) {
  test(`a barrel in a cycle leaves no dependency or qualifier undefined: ${order}`, async (t) => {
    const context = await start(t, {
      'src/index.ts': `${order.map((name) => `export * from './${name}.js';`).join('\n')} export * from 'roastery';`,
      'src/names.ts': `export * from './index.js'; export const FAST = 'fast';`,
      'src/a.ts': `import { Service, Qualifier } from 'roastery'; import { FAST, B } from './index.js';
        @Service() export class A { constructor(readonly b: Qualifier<B, typeof FAST>) {} }`,
      'src/b.ts': `import { Service, Autowired } from 'roastery'; import { FAST, A, type Lazy } from './index.js';
        @Service(FAST) export class B { @Autowired() a!: Lazy<A>; }`,
    });
    t.is(context.getBean('a').b, context.getBean('fast'));
    t.is(context.getBean('fast').a.b, context.getBean('fast'));
  });
}

test('barrels that all pass each other on are searched once', async (t) => {
  const names = Array.from({ length: 20 }, (_, index) => `m${index}`);
  const stars = names.map((name) => `export * from './${name}.js';`).join('\n');
  const files = Object.fromEntries(names.map((name) => [`${name}.ts`, stars]));
  const types = await typesOf(t, { ...files, 'm19.ts': `${stars} export class Last {}` });
  t.is(types.find('./m0.ts#Last'), types.find('./m19.ts#Last'));
  t.is(types.find('./m0.ts#Last').name, 'Last');
  t.is(types.find('./m0.ts#Absent'), undefined);
});

test('two interfaces of one name are not taken for one', async (t) => {
  const module = (bean) => `import { Service } from 'roastery';
    export interface Store {}
    @Service('${bean}') export class Impl implements Store { tag = '${bean}'; }`;
  const context = await start(t, {
    'src/sql.ts': module('sql'),
    'src/files.ts': module('files'),
    'src/user.ts': `import { Service } from 'roastery';
      import type { Store } from './sql.js'; import type { Store as Files, Impl } from './files.js';
      @Service() export class User { constructor(readonly a: Store, readonly b: Files[], readonly c: Impl) {} }`,
  });
  const { a, b, c } = context.getBean('user');
  t.deepEqual([a.tag, b.map(({ tag }) => tag), c.tag], ['sql', ['files'], 'files']);
});

test('a bean reached by class, interface, alias and symlink is built once', async (t) => {
  const root = project(t, {
    'lib/clock.ts': `${clock}\nexport type Alias = SystemClock;`,
    'src/user.ts': `import { Service } from 'roastery';
      import type { Clock, Alias } from '../lib/clock.js'; import { SystemClock } from './linked/clock.js';
      @Service() export class User { type = SystemClock; constructor(readonly a: Clock, readonly b: Alias, readonly c: SystemClock) {} }`,
  });
  symlinkSync(join(root, 'lib'), join(root, 'src/linked'));
  const context = await createContext({ root, scan: ['src', 'lib'], cache: false });
  t.teardown(() => context.close());
  const { a, b, c, type } = context.getBean('user');
  t.deepEqual(context.getBeanNamesForType(type), ['systemClock']);
  t.true(a === b && b === c && c instanceof type);
});

test('default exports, class expressions and namespaces give components', async (t) => {
  const context = await start(t, {
    'src/order-service.ts': `import { Service } from 'roastery'; @Service() export default class {}`,
    'src/more.ts': `import * as r from 'roastery';
      export const Till = @r.Service() class {};
      export namespace Back { @r.Service() export class Office {} }
      @r.Service() class Hidden {}
      export { Hidden as Shown };`,
  });
  t.deepEqual(context.getBeanDefinitionNames(), ['till', 'office', 'hidden', 'orderService']);
});

test('a component inside a function is an error and does not vanish', async (t) => {
  const files = { 'src/a.ts': `import { Service } from 'roastery'; export function f() { @Service() class Inner {} }` };
  const error = await t.throwsAsync(start(t, files));
  t.regex(error.message, /Inner is not exported/);
});

test('an interface and a token of one name are each found in their place', async (t) => {
  const types = await typesOf(t, {
    'repo.ts': `import { token } from 'roastery'; export interface Repo {} export const Repo = token<Repo>('Repo');`,
    'a.ts': `import { ConditionalOnBean } from 'roastery'; import { Repo } from './repo.js';
      @ConditionalOnBean(Repo) export class A { constructor(repo: Repo) {} }`,
  });
  const [repo, user] = [types.find('./repo.ts#Repo'), types.find('./a.ts#A')];
  t.is(repo.kind, 'interface');
  t.is(parameterTypes(user).repo.declaration, repo);
  t.is(user.annotations[0].args[0], repo);
});

test('a type that cannot be followed says why', async (t) => {
  const types = await typesOf(t, {
    'one.ts': 'export class Twice {} export { Loop } from "./two.js"; export const value = 1;',
    'two.ts': 'export class Twice {} export { Loop } from "./one.js";',
    'both.ts': 'export * from "./one.js"; export * from "./two.js";',
    'broken.ts': 'export class {{',
    'a.ts': `import type { Gone } from './gone.js'; import type { Absent, Loop, value } from './one.js';
      import type { Twice } from './both.js'; import type { Bad } from './broken.js';
      export class A { constructor(gone: Gone, absent: Absent, loop: Loop, twice: Twice, bad: Bad, typo: Clok,
        constant: value, conditional: 1 extends 2 ? 3 : 4) {} }`,
  });
  const reasons = mapValues(parameterTypes(types.find('./a.ts#A')), ({ reason }) => reason);
  t.regex(reasons.gone, /'.\/gone.js', which .*a.ts imports, was not found/);
  t.regex(reasons.absent, /one.ts does not export 'Absent'/);
  t.regex(reasons.loop, /does not export 'Loop'/);
  t.regex(reasons.twice, /more than one `export \*`/);
  t.regex(reasons.bad, /broken.ts has a syntax error on line 1/);
  t.regex(reasons.typo, /'Clok' is neither declared nor imported/);
  t.regex(reasons.constant, /is a value, not a class or type/);
  t.regex(reasons.conditional, /a conditional type/);
});

test('a syntax error is placed by line and column, after a byte-order mark and wide characters', async (t) => {
  const { location } = await failure(
    t,
    'INVALID_DEFINITION',
    start(t, { 'src/a.ts': '\uFEFF// ☕😀\r\nexport class A {\r\n  x = ;\r\n}' }),
  );
  t.like(location, { line: 3, column: 7 });
});

for (const [what, text] of [
  ['brackets', `export const a = ${'f(g(), '.repeat(100_000)}1${')'.repeat(100_000)};`],
  ['type arguments', `export type A = ${'Set<'.repeat(300)}1${'>'.repeat(300)};`],
]) {
  test(`a source whose ${what} are nested too deep is refused before it is parsed`, async (t) => {
    const { location } = await failure(t, 'LIMIT_EXCEEDED', start(t, { 'src/a.ts': `\n${text}` }));
    t.is(location.line, 2);
  });
}

test('brackets in strings and comments are not nesting', async (t) => {
  const brackets = '(['.repeat(300);
  const types = await typesOf(t, {
    'a.ts': `/* ${brackets} */ export class A { a = '${brackets}'; b = \`${brackets}\`; }`,
  });
  t.is(types.find('./a.ts#A').members.length, 2);
});
