import test from 'ava';
import { ancestorsOf, describeType, membersOf } from 'roastery';
import { failure } from '../support/project.js';
import { mapValues, parameterTypes, typesOf } from './support.js';

async function typesIn(t, declarations, parameters) {
  const types = await typesOf(t, { 'a.ts': `${declarations}\nexport class A { constructor(${parameters}) {} }` });
  return parameterTypes(types.find('./a.ts#A'));
}

test('aliases are seen through, and remembered outermost first', async (t) => {
  const { pool } = await typesIn(
    t,
    `import type { Qualifier, Lazy } from 'roastery'; class Pool {}
     enum Names { Replica = 'replica' }
     type Replica<T = Pool> = Lazy<Qualifier<T, Names.Replica>> | undefined;`,
    'pool: Replica',
  );
  t.like(pool, { kind: 'named', nullable: true });
  t.is(pool.declaration.name, 'Pool');
  t.deepEqual(
    pool.aliases.map(({ declaration }) => declaration.name),
    ['Replica', 'Lazy', 'Qualifier'],
  );
  t.is(pool.aliases[2].args[1].value, 'replica');
});

test('types are worked out from other types and from constants', async (t) => {
  const types = await typesIn(
    t,
    `class Db {} declare function open(): Promise<Db>; declare function guess(); interface Config { db: Db; port?: number }
     const LEVELS = ['a', 'b'] as const; const Color = { Red: 1, Blue: 2 } as const; const KEY = 'port';
     type Handler = () => void; type Json = string | Json[]; type Id = string & { brand: 1 };`,
    `a: Config['db'], b: keyof Config, c: (typeof LEVELS)[number], d: (typeof Color)[keyof typeof Color],
     e: Awaited<ReturnType<typeof open>>, f: Handler, g: Json, h: Id, i: \`x.\${typeof KEY}\`, j: ReadonlyMap<string, Iterable<Db>>,
     k: { [key: string]: Db }, l: Exclude<'a' | 'b', 'a'>, m: Date, n = 30 * 1000, o = ['x'], p = new Db()`,
  );
  t.deepEqual(Object.values(mapValues(types, describeType)), [
    'Db',
    "'db' | 'port'",
    "'a' | 'b'",
    '1 | 2',
    'Db',
    'Handler',
    'string | Json[]',
    'string',
    "'x.port'",
    'Map<string, Db[]>',
    'Record<string, Db>',
    "'b'",
    'Date',
    'number',
    'string[]',
    'Db',
  ]);
});

test('Pick, Omit and Partial give a shape, but implementing a Partial counts', async (t) => {
  const { picked, omitted, partial, child } = await typesIn(
    t,
    `interface Full { a: string; b: number } interface Less extends Omit<Full, 'a'> { c: boolean }
     class Child implements Partial<Full> {}`,
    `picked: Pick<Full, 'a'>, omitted: Less, partial: Partial<Full>, child: Child`,
  );
  t.deepEqual(
    picked.members.map(({ name }) => name),
    ['a'],
  );
  t.deepEqual(
    membersOf(omitted).map(({ name }) => name),
    ['c', 'b'],
  );
  t.deepEqual(
    partial.members.map(({ optional }) => optional),
    [true, true],
  );
  t.deepEqual(ancestorsOf(child.declaration).map(describeType), ['Child', 'Full']);
});

test('types that lead back to themselves, or double at each step, end', async (t) => {
  const doubling = Array.from({ length: 40 }, (_, n) => `type D${n + 1}<T> = D${n}<T> | D${n}<T>;`).join('\n');
  const types = await typesIn(
    t,
    `type Loop = Loop; interface Tree<T = Tree> { self: Tree['self'] } interface Cut extends Omit<Cut, 'x'> {}
     type D0<T> = T; ${doubling}`,
    `loop: Loop, tree: Tree['self'], cut: Cut, doubled: D40<string>`,
  );
  t.is(describeType(types.loop), 'Loop');
  t.is(types.tree.kind, 'unresolved');
  t.deepEqual(membersOf(types.cut), []);
  t.is(describeType(types.doubled), 'string');
});

test('declarations of one name are merged, and only overloads are signatures', async (t) => {
  const types = await typesOf(t, {
    'a.ts': `interface Closeable {} export interface A extends Closeable { added(): void }
      export class A {
        /** @autowired optional */
        constructor(a: string);
        constructor(a: string, b: number);
        constructor(private a: string, b?: number) {}
      }`,
  });
  const type = types.find('./a.ts#A');
  t.is(type.kind, 'class');
  t.deepEqual(ancestorsOf(type).map(describeType), ['A', 'Closeable']);
  t.deepEqual(
    type.members.map(({ name }) => name),
    ['a', 'added'],
  );
  t.deepEqual(
    type.signatures.map(({ parameters, tags }) => [parameters.length, tags.autowired]),
    [
      [1, ['optional']],
      [2, undefined],
    ],
  );
});

const constants = `export const PREFIX = 'app'; export enum Level { Low = 1, Mid, High = Mid << 1 }
  export const NAMES = Object.freeze({ db: \`\${PREFIX}.db\`, list: ['a', 'b'] as const });
  export class Keys { static readonly PORT = 8000 + 80; static open = 1; }
  export let changing = 'x'; export const computed = String(1); export const loop = other + 1; const other = loop;
  export function Mark(...args: unknown[]) { return () => {}; }`;

async function annotationWith(t, args) {
  const types = await typesOf(t, {
    'c.ts': constants,
    'a.ts': `import * as c from './c.js';\n@c.Mark(${args}) export class A {}`,
  });
  return { types, annotation: types.find('./a.ts#A').annotations[0] };
}

test('the arguments of a decorator are read from constants', async (t) => {
  const { types, annotation } = await annotationWith(
    t,
    'c.NAMES.db, ...c.NAMES.list, c.Level.High, -c.Keys.PORT, { ...c.NAMES, [c.PREFIX]: null, db: undefined }, c.Keys',
  );
  t.is(annotation.name, 'c.Mark');
  t.deepEqual(annotation.args.slice(0, -1), [
    'app.db',
    'a',
    'b',
    4,
    -8080,
    { db: undefined, list: ['a', 'b'], app: null },
  ]);
  t.is(annotation.args.at(-1), types.find('./c.ts#Keys'));
});

for (const argument of [
  'process.env.NAME',
  'c.changing',
  'c.computed',
  'c.loop',
  'c.Keys.open',
  'c.absent',
  'c.NAMES.constructor',
  '() => 1',
]) {
  test(`the argument ${argument} is an error and not a guess`, async (t) => {
    const { annotation } = await annotationWith(t, argument);
    const error = await failure(t, 'INVALID_DEFINITION', () => annotation.args);
    t.like(error.location, { line: 2, column: 1 });
  });
}

test("a decorator is roastery's by where it comes from, not by its name", async (t) => {
  const types = await typesOf(t, {
    'index.ts': `export { Service as Bean } from 'roastery'; export function Service() { return () => {}; }`,
    'a.ts': `import { Bean, Service } from './index.js'; import { Component } from 'absent'; import { Qualifier } from 'roastery';
      const Replica = Qualifier('replica');
      /** Like \`@Service\`. @component */
      export const Job = () => () => {};
      @Bean() @Service() @Component() @Job() export class A { constructor(@Replica pool: unknown) {} }`,
  });
  const { annotations, signatures } = types.find('./a.ts#A');
  t.deepEqual(
    annotations.map(({ name }) => name),
    ['Service', 'index.Service', 'unresolved.Component', 'a.Job'],
  );
  t.deepEqual({ ...annotations[3].declaration.tags }, { component: [''] });
  t.like(signatures[0].parameters[0].annotations[0], { name: 'Qualifier', args: ['replica'] });
});
