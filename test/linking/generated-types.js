// Pairs of types that are equal or nearly so, in the forms that real code uses. One is a bean's, and the other a parameter's.
import fc from 'fast-check';

/** Both sides have their own `tables` and `open`, so one spelling means two things. */
const ownValues = (side) => `
  const tables = { ${side}: new Map<string, number>() };
  const open = () => ({ ${side}: Date.now() });
  type Own = { ${side}: string };`;

const SHARED = `
  export interface Animal { legs: number }
  export interface Dog extends Animal { bark(): void }
  export interface Stool { legs: number }
  export class Safe { private code = 1; }
  export class Vault extends Safe { static size = 2; constructor(readonly room: string) { super(); } }
  export class Locker { private code = 1; }
  export enum Size { Small, Large }
  export enum Roast { Light, Dark }
  export enum Cup { Paper = 'paper', Glass = 'glass' }
  declare const brand: unique symbol;
  export type UserId = string & { __brand: 'user' };
  export type OrderId = string & { [brand]: 'order' };
  export type LotId = string & { [brand]: 'lot' };
  export type Handler = (event: Animal) => void;
  export interface Source<T> { take(): T }
  export interface Sink<T> { give: (item: T) => void }
  export interface Cell<T> { take: () => T; give: (item: T) => void }
  export interface Store<T> { take(): T; give(item: T): void }
  export interface Chain<T> { item: T; next?: Chain<T> }
  export interface Wrapped<T> extends Source<{ inner: T }> {}
  export type Unwrap<T> = T extends Source<infer U> ? U : T;
  export const schemaOf = <T,>(shape: T) => ({ parse: (): T => shape });
  export const Mail = schemaOf({ sender: '' });
  export const Disk = schemaOf({ path: '' });
  export type Infer<S> = S extends { parse(): infer T } ? T : never;
  export const connect = () => ({ query: (text: string) => text });
  export function connectTo<T>(tables: T) { return { tables }; }
  export const LIMITS = { most: 3 } as const;
  export const DEFAULTS = { most: 3 };`;

const NAMES = [...SHARED.matchAll(/export (?:interface|class|enum|type|const|function) (\w+)/g)].map(
  ([, name]) => name,
);

/** A variation swaps a leaf for another of its family, or a form for another of its family. */
const LEAVES = [
  ['string', "'tea'", "'milk'", '$.UserId', '$.OrderId', '$.LotId', '`tea-${string}`', '$.Cup', '$.Cup.Paper'],
  ['number', '0', '$.Size', '$.Size.Small', '$.Roast.Light', '$.Roast', 'boolean', 'true'],
  ['$.Animal', '$.Dog', '$.Stool', '{ legs: number }', "Pick<$.Dog, 'legs'>", 'Partial<$.Dog>', "Omit<$.Dog, 'legs'>"],
  ['$.Safe', '$.Vault', '$.Locker', 'object', 'unknown', 'any', 'Own'],
  [
    'typeof $.Safe',
    'typeof $.Vault',
    'typeof $.Locker',
    '(new () => $.Safe)',
    '(new (...all: any[]) => $.Safe)',
    'Function',
  ],
  ['typeof tables', 'typeof $.Mail', 'typeof $.Disk', 'typeof $.LIMITS', 'typeof $.DEFAULTS', '{ most: number }'],
  ['$.Infer<typeof $.Mail>', '$.Infer<typeof $.Disk>', 'ReturnType<typeof open>', 'ReturnType<typeof $.connect>'],
  [
    'ReturnType<typeof $.connectTo<$.Dog>>',
    'ReturnType<typeof $.connectTo<$.Safe>>',
    'typeof fetch',
    'typeof $.connect',
  ],
  [
    'Date',
    'URL',
    'Error',
    'TypeError',
    '$.Handler',
    '((event: $.Animal) => void)',
    '(<T>(it: T) => T)',
    '(<U>(it: U) => U)',
  ],
];
const FORMS = [
  [
    '$.Source<A>',
    '$.Sink<A>',
    '$.Cell<A>',
    '$.Store<A>',
    '$.Chain<A>',
    '$.Wrapped<A>',
    '$.Source<{ inner: A }>',
    '$.Unwrap<A>',
  ],
  ['AsyncLocalStorage<A>', 'WeakRef<{ it: A }>', 'AsyncIterable<A>', '$.Source<Promise<A>>'],
  ['(A)[]', '(readonly (A)[])', 'Iterable<A>', '[A, B]', '[B, A]', '[A, (B)?]', 'Set<A>', 'ReadonlySet<A>'],
  ['Map<A, B>', 'Record<string, A>', "Record<'a' | 'b', A>", "Record<'a', A>", "Partial<Record<'a' | 'b', A>>"],
  [
    '{ a: A }',
    '{ a: A; b: B }',
    '{ a?: A }',
    '{ b?: B }',
    '{ a: A | null }',
    '{ a: A; [key: string]: unknown }',
    '({ a: A } & $.Animal)',
  ],
  [
    '(() => A)',
    '((a: A) => B)',
    '((a?: A) => B)',
    '((a: A, b: B) => void)',
    '((...all: (A)[]) => B)',
    '((a: A) => void)',
  ],
  ['{ run(a: A): B }', '{ run: (a: A) => B }', '{ run(a: A): B; stop(): void }', '{ (a: A): B; run(a: A): B }'],
  ['(A | B)', '(B | A)', '(A | B | symbol)', '$.Source<A | null>', '$.Source<A | undefined>', '$.Source<A>'],
];

const pickFrom = (families) =>
  fc.record({ family: fc.constantFrom(...families), choice: fc.nat(), other: fc.nat(), varies: fc.nat(3) });
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    pickFrom(LEAVES),
    fc.record({ form: pickFrom(FORMS), parts: fc.tuple(tie('tree'), tie('tree')) }),
  ),
}));

function spell(node, isVaried) {
  const { family, choice, other, varies } = node.form ?? node;
  const text = family[(isVaried && varies === 0 ? other : choice) % family.length];
  return node.parts ? text.replace(/\b[AB]\b/g, (slot) => spell(node.parts[slot === 'A' ? 0 : 1], isVaried)) : text;
}

/** `isSame`: both are spelt alike, and mean the same. */
export function pairsOf(seed, count) {
  const isBeanType = (text) => !/^[( ]*(?:any|unknown|object)\b|^\(.*\| (?:any|unknown|object)\b/.test(text);
  const pairs = fc
    .record({ form: pickFrom(FORMS), parts: fc.tuple(tree, tree), isLeaf: fc.nat(7) })
    .map((root) => [false, true].map((isVaried) => spell(root.isLeaf === 0 ? root.parts[0] : root, isVaried)))
    .filter((texts) => texts.every(isBeanType));
  return fc.sample(pairs, { seed, numRuns: count }).map(([given, wanted]) => ({
    given,
    wanted,
    isSame: given === wanted && !/\b(?:tables|open|Own)\b/.test(given),
  }));
}

/** With the profile `p0`, the bean 'given' has the first pair's one type, and the bean 'taker' asks for the other. */
export function filesFor(pairs) {
  const head = (side) => `import { AsyncLocalStorage } from 'node:async_hooks';
    import { Bean, Configuration, Profile } from 'roastery'; ${ownValues(side)}`;
  const classes = (name, method) =>
    pairs
      .map((pair, at) => `@Configuration() @Profile('p${at}') export class ${name}${at} { @Bean() ${method(pair)} }`)
      .join('\n');
  return {
    'src/shared.ts': SHARED,
    'src/given.ts': `${head('left')} import * as $ from './shared.js';
      ${classes('Giver', ({ given }) => `given(): ${given} { return { isGiven: true } as never; }`)}`,
    'src/wanted.ts': `${head('right')} import { ${NAMES.map((name) => `${name} as _${name}`)} } from './shared.js';
      ${classes('Taker', ({ wanted }) => `taker(it: ${wanted.replaceAll('$.', '_')}) { return { it }; }`)}`,
  };
}
