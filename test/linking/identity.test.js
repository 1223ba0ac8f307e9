import test from 'ava';
import { failure, start } from '../support/project.js';

const HEAD = `import { Bean, Configuration, Primary, Service, type Qualifier } from 'roastery';
  import { AsyncLocalStorage } from 'node:async_hooks';
  export interface Box<T> { take(): T }
  export interface Animal { legs: number } export interface Dog extends Animal { bark(): void }`;

/** Each bean is an object that knows its name. A name that ends with `!` is primary. */
function filesWith(beans, parameter, declarations = '') {
  const methods = Object.entries(beans).map(([key, type]) => {
    const name = key.replace('!', '');
    return `@Bean() ${key === name ? '' : '@Primary()'} ${name}(): ${type} { return { name: '${name}' } as never; }`;
  });
  return {
    'src/app.ts': `${HEAD}\n${declarations}
      @Configuration() export class Beans { ${methods.join('\n')} }
      @Service() export class Taker { constructor(readonly ${parameter}) {} }`,
  };
}

async function injected(t, ...parts) {
  const { it } = (await start(t, filesWith(...parts))).getBean('taker');
  return Array.isArray(it) ? it.map(({ name }) => name) : it?.name;
}

/** The wanted type, a decoy that is primary, and what both need. */
const LOOKALIKES = {
  'typeof two values': ['Box<typeof a>', 'Box<typeof b>', 'const a = new Map<1, 2>(); const b = new Set<3>();'],
  'typeof two classes': ['Box<typeof A>', 'Box<typeof B>', 'class A { a = 1 } class B { b = 1 }'],
  'two inferred results': [
    'ReturnType<typeof a>',
    'ReturnType<typeof b>',
    'const a = () => new Date(); const b = () => /x/;',
  ],
  'two instantiations': [
    'ReturnType<typeof a<Dog>>',
    'ReturnType<typeof a<Date>>',
    'declare function a<T>(it: T): Box<T>;',
  ],
  'the results of two methods': [
    "ReturnType<A['a']>",
    "ReturnType<A['b']>",
    'class A { a() { return /x/; } b() { return new Date(); } }',
  ],
  'two function types': ['(cents: number) => string', '() => Date'],
  'two object types': ['{ retries?: number }', '{ host: string }'],
  'two selections': ["Box<Pick<Dog, 'bark'>>", "Box<Pick<Dog, 'legs'>>"],
  'two brands': ['Box<A>', 'Box<B>', "type A = string & { brand: 'a' }; type B = string & { brand: 'b' };"],
  'members of two enums': ['Box<A.First>', 'Box<B.First>', 'enum A { First, Next } enum B { First, Next }'],
  'two unique brands': [
    'Box<A>',
    'Box<B>',
    'type A = string & { readonly of: unique symbol }; type B = string & { readonly of: unique symbol };',
  ],
  'typeof two constants with assertions': [
    'Box<typeof a>',
    'Box<typeof b>',
    'const a = { all: [] as Dog[] }; const b = { all: [] as Date[] };',
  ],
  'an argument that a collection gets': ['Cache<Dog>', 'Cache<Dog | null>', 'class Cache<T> extends Map<string, T> {}'],
  'more parameters than a tuple passes': ['(...all: [Dog]) => void', '(one: Dog, other: Date) => void'],
  'two tuples': ['Box<[string, number]>', 'Box<[number, string]>'],
  'one that may be null': ['Box<Dog>', 'Box<Dog | null>'],
  "a Node class's arguments": ['AsyncLocalStorage<Dog>', 'AsyncLocalStorage<Date>'],
  'two unions': ['Dog | Date', 'Dog | RegExp'],
  'an argument that is passed up inside an object': [
    'Box<{ it: Dog }>',
    'Deep<Date>',
    'interface Deep<T> extends Box<{ it: T }> {}',
  ],
  'globals that nothing declares here': ['Box<KVNamespace>', 'Box<D1Database>'],
};

for (const [name, [wanted, decoy, declarations]] of Object.entries(LOOKALIKES)) {
  test(`a primary bean is not taken for another type: ${name}`, async (t) => {
    t.is(await injected(t, { 'decoy!': decoy, right: wanted }, `it: ${wanted}`, declarations), 'right');
    t.is(await injected(t, { decoy }, `it?: ${wanted}`, declarations), undefined);
  });
}

const ASSIGNABLE = [
  ['{ host: string; port: number }', '{ host: string }'],
  ['{ host: string } & { port: number }', '{ port: number; host: string }'],
  ['(it: Animal) => Dog', '(it: Dog, at: number) => Animal | undefined'],
  ['() => Date', 'Function'],
  ['() => void', '() => void | Promise<void>'],
  ['(it: { message: string }) => void', '(it: TypeError) => void'],
  ["'https://a.b'", '`https://${string}`'],
  [
    'Store<Dog>',
    'Store<unknown>',
    'interface Store<T> { update(patch: Partial<T>): void; by<K extends keyof T>(key: K, it: T[K]): T }',
  ],
  ['Parts<{ a: 1; b: 2 }>', 'Parts<{ a: 1 }>', 'interface Parts<T> { first: T; inPairs(): Parts<T[]> }'],
  ['WritableStream<Animal>', 'WritableStream<Dog>'],
  ['() => PassThrough', '() => Readable', "import type { PassThrough, Readable } from 'node:stream';"],
  [
    'Box<{ code: Code }>',
    "Box<{ code: Code | 'none' }>",
    `type Code = ${Array.from({ length: 3000 }, (_, at) => at).join(' | ')};`,
  ],
  ['typeof Date2', 'new () => Animal', 'class Date2 { legs = 2 }'],
  ['Box<{ a: 1; b: 2 }>', 'Box<{ a: number }>'],
  ['Box<Dog>', 'Box<unknown>'],
  ['AsyncLocalStorage<Dog>', 'AsyncLocalStorage<Animal>'],
  ['Dog | Date', 'Animal | Date | RegExp'],
  ['typeof LIMITS', '{ most: number }', 'const LIMITS = { most: 3 } as const;'],
  ['{ most: number }', 'typeof LIMITS', 'const LIMITS = { most: 3 };'],
];

for (const [given, wanted, declarations] of ASSIGNABLE) {
  test(`a bean of the type ${given} is injected as ${wanted}`, async (t) => {
    t.is(await injected(t, { given }, `it: ${wanted}`, declarations), 'given');
  });
}

test('a collection has all that are assignable, and a single parameter the one of its very type', async (t) => {
  const beans = { any: '() => void', dogs: '(it: Dog) => void', dates: '(it: Date) => void' };
  t.deepEqual(await injected(t, beans, 'it: ((it: Dog) => void)[]'), ['any', 'dogs']);
  t.is(await injected(t, beans, 'it: (it: Dog) => void'), 'dogs');
});

test('a wildcard neither takes nor drops a bean that could be handed what it cannot take', async (t) => {
  const sink = 'interface Sink<T> { give: (it: T) => void }';
  const { message } = await failure(
    t,
    'NO_SUCH_BEAN',
    start(t, filesWith({ dogs: 'Sink<Dog>' }, 'it: Sink<unknown>[]', sink)),
  );
  t.regex(message, /dogs .* is a Sink<Dog>[^]*write `any`/);
  t.is(await injected(t, { texts: 'Box<string>' }, 'it?: Box<object>'), undefined);
  t.is(await injected(t, { dogs: 'Sink<Dog>' }, 'it?: Sink<any>', sink), 'dogs');
});

test("an open argument fits only within its parameter's bound", async (t) => {
  const kennel =
    "@Service() export class Kennel<T extends Animal> implements Box<T> { name = 'kennel'; take(): T { throw 0; } }";
  t.is(await injected(t, {}, 'it?: Box<Dog>', kennel), 'kennel');
  t.is(await injected(t, {}, 'it?: Box<Date>', kennel), undefined);
});

test('aliases of one inferred type find each other, but a bean of the very alias comes first', async (t) => {
  const aliases = `const open = async () => new Map(); type Db = Awaited<ReturnType<typeof open>>;
    type Replica = Awaited<ReturnType<typeof open>>;`;
  t.is(await injected(t, { main: 'ReturnType<typeof open>' }, 'it: Db', aliases), 'main');
  t.is(await injected(t, { main: 'Db' }, 'it: Awaited<ReturnType<typeof open>>', aliases), 'main');
  t.is(await injected(t, { main: 'Box<Db>' }, 'it: Box<Replica>', aliases), 'main');
  t.is(await injected(t, { 'main!': 'Db', copy: 'Replica' }, 'it: Replica', aliases), 'copy');
});

test('an operator on a type parameter is worked out for the subclass', async (t) => {
  const base = `class Base<T extends Dog> { constructor(readonly it: Box<Pick<T, 'legs'>>) {} }
    @Service() export class Sub extends Base<Dog> {}`;
  const files = filesWith({ 'barks!': "Box<Pick<Dog, 'bark'>>", legs: 'Box<{ legs: number }>' }, 'it?: Date', base);
  t.is((await start(t, files)).getBean('sub').it.name, 'legs');
});

test('where only a checker could tell, that is an error unless the bean is named', async (t) => {
  const [beans, make] = [{ made: 'typeof make' }, 'const make = () => new Date();'];
  for (const parameter of ['it: () => Date', 'it?: () => Date', 'it: (() => Date)[]']) {
    const { message } = await failure(t, 'NO_SUCH_BEAN', start(t, filesWith(beans, parameter, make)));
    t.regex(message, /Only a type checker could tell .* \(\) => Date/);
    t.regex(message, /made .* is a typeof make[^]*Qualifier<\(\) => Date, 'made'>/);
  }
  t.is(await injected(t, beans, "it: Qualifier<() => Date, 'made'>", make), 'made');
  t.is(await injected(t, { ...beans, sure: '() => Date' }, 'it: () => Date', make), 'sure');
});

test('a function that is given in code fills a required parameter, but replaces no default of another name', async (t) => {
  const files = {
    'src/app.ts': `import { Service } from 'roastery';
      @Service() export class Taker { constructor(readonly now: () => number, readonly format = (it: number) => 'default') {} }`,
  };
  const { now, format } = (await start(t, files, { overrides: { clock: () => 7 } })).getBean('taker');
  t.deepEqual([now(), format(1)], [7, 'default']);
});

test('a default that is an arrow function has the type of that function', async (t) => {
  const beans = { format: '(cents: number) => string', today: '() => Date' };
  t.is(await injected(t, beans, 'it = () => new Date()'), 'today');
  t.is(await injected(t, beans, 'it = (text: string): number => text.length'), 'it');
});

test("a doubtful bean with the parameter's name is neither passed over nor taken", async (t) => {
  const make = 'const make = () => ({ port: Date.now() });';
  await failure(
    t,
    'NO_SUCH_BEAN',
    start(t, filesWith({ it: 'typeof make', sure: '() => object' }, 'it: () => object', make)),
  );
  await failure(
    t,
    'NO_SUCH_BEAN',
    start(t, filesWith({ it: 'ReturnType<typeof make>' }, 'it: { port: number }', make)),
  );
  t.is(await injected(t, { it: 'Dog' }, 'it: { legs: number }'), 'it');
});

test("a Node class's subtype is found among many", async (t) => {
  const others = Array.from({ length: 12 }, (_, at) => [`other${at}`, `AsyncLocalStorage<${at}>`]);
  const beans = { ...Object.fromEntries(others), dogs: 'AsyncLocalStorage<Dog>' };
  t.is(await injected(t, beans, 'it?: AsyncLocalStorage<Animal>'), 'dogs');
});

test('a constant names a qualifier through typeof, also without `as const`', async (t) => {
  const names = "const NAMES = { spare: 'b' };";
  t.is(await injected(t, { 'a!': 'Dog', b: 'Dog' }, 'it: Qualifier<Dog, typeof NAMES.spare>', names), 'b');
});

test("a doc comment's function(…) has its signature", async (t) => {
  const context = await start(t, {
    'src/app.js': `import { Bean, Configuration } from 'roastery';
      @Configuration() export class Beans {
        /** @returns {function(number, Map<string, number>=): string} */ @Bean() format() { return () => 'format'; }
        /** @returns {() => Date} */ @Bean() clock() { return () => 'clock'; }
        /** @param {(cents: number) => string} a \n @param {function(): Date} b */ @Bean() both(a, b) { return [a(), b()]; }
      }`,
  });
  t.deepEqual(context.getBean('both'), ['format', 'clock']);
});

test('a read-only bean is no mutable collection, and that does not pass for an empty one', async (t) => {
  const beans = { hosts: 'readonly string[]' };
  const { message } = await failure(t, 'NO_SUCH_BEAN', start(t, filesWith(beans, 'it: string[]')));
  t.regex(message, /hosts .* is a readonly string\[\]/);
  t.is(await injected(t, beans, 'it: Iterable<string>'), 'hosts');
});

test('a bean of an opaque type may be a primitive', async (t) => {
  const context = await start(t, {
    'src/app.ts': `import { Bean, Configuration } from 'roastery';
      const port = Number('80'); const host = () => String('here'); type Host = ReturnType<typeof host>;
      @Configuration() export class Beans {
        @Bean() a(): typeof port { return port; }
        @Bean() b(): Host { return host(); }
        @Bean() both(one: typeof port, other: Host): object { return [one, other]; }
      }`,
  });
  t.deepEqual(context.getBean('both'), [80, 'here']);
});

test('a class of Node is one type as a global and as an import', async (t) => {
  t.is(await injected(t, { base: 'URL' }, 'it: NodeUrl', "import type { URL as NodeUrl } from 'node:url';"), 'base');
});

test('a missing bean gets the fix for its likeliest cause', async (t) => {
  const fixFor = async (parameter, declarations, files) => {
    const all = { ...filesWith({}, parameter, declarations), ...files };
    return (await failure(t, 'NO_SUCH_BEAN', start(t, all))).fault.fix;
  };
  const mill = (path, mark) => ({ [path]: `import { Service } from 'roastery';\n${mark} export class Mill {}` });
  const imported = (folder) => `import type { Mill } from '../${folder}/mill.js';`;
  t.regex(
    await fixFor('it: Mill', imported('src'), mill('src/mill.ts', '')),
    /^Put @Component\(\) on Mill at \S*src.mill\.ts:2,/,
  );
  t.regex(await fixFor('it: Mill', imported('lib'), mill('lib/mill.ts', '')), /lib.mill\.ts:2 and scan that file/);
  t.regex(
    await fixFor('it: Mill', imported('lib'), mill('lib/mill.ts', '@Service()')),
    /^Scan the file of Mill, \S*lib.mill\.ts/,
  );
  t.regex(
    await fixFor('it: Animal', 'export class Cat implements Animal { legs = 4 }'),
    /^Put @Component\(\) on Cat at/,
  );
  t.regex(await fixFor('it: number'), /Value<number, '\$\{its\.key\}'>/);
  t.regex(await fixFor("it: 'a' | 'b'"), /Value<'a' \| 'b', /);
  t.regex(await fixFor('it: AsyncLocalStorage<Dog>'), /^Add a @Bean method .* AsyncLocalStorage<Dog>/);
});

test('a long type is printed once, as it was written, and shortened', async (t) => {
  const model = 'interface Model<T, A = Box<T>, B = Box<A>> { all: [T, A, B] }';
  const messageFor = async (type) =>
    (await failure(t, 'NO_SUCH_BEAN', start(t, filesWith({}, `it: ${type}`, model)))).message;
  t.regex(await messageFor('Model<Dog>'), /No bean of type Model<Dog> for/);
  const fields = Array.from({ length: 30 }, (_, at) => `field${at}: string`).join('; ');
  const message = await messageFor(`Model<Box<{ ${fields} }>, Map<string, Dog>, Map<number, Animal>>`);
  t.deepEqual(message.match(/Model<.*/g), [
    "Model<Box<{ … }>, Map<string, Dog>, Map<number, Animal>> for constructor parameter 'it' of 'taker'.",
  ]);
});
