import { times } from '../random.js';

/** Declarations of the type `$`. Those in `VALUES` declare a value of that name too. */
const VALUES = [
  'class $ { private a = 1; }',
  'abstract class $ {}',
  'enum $ { A, B }',
  `enum $ { A = 'a' }`,
  `enum $ { A = 1, B = 'b' }`,
  `enum $ { A = 'four'.length }`,
  'interface $ { a: 1 } EXPORT const $ = Symbol();',
  `type $ = 'a' | 'b'; EXPORT const $ = { a: 'a' };`,
  'interface $ { a: 1 } EXPORT const $: new () => $ = class Made { a = 1 as const; };',
];
const TYPES = [
  'interface $ { a: 1 }',
  'interface $ { (): void }',
  'interface $ extends Array<string> {}',
  'const enum $ { A }',
  `const enum $ { A = 'a' }`,
  ...[
    'string',
    'number',
    'boolean',
    'bigint',
    'symbol',
    `'a' | 'b'`,
    '1 | 2',
    'string | number',
    'string | null',
    'number | undefined',
    `string & { brand: 'id' }`,
    '`id-${number}`',
    '() => void',
    'new () => object',
    'string[]',
    'readonly number[]',
    '[string, number]',
    '{ a: 1 }',
    'Date',
    'Promise<string>',
    'keyof { a: 1 }',
    `{ a: number }['a']`,
    'undefined',
    'any',
  ].map((type) => `type $ = ${type};`),
  'type $Inner = number; EXPORT type $ = $Inner;',
  'type $Of<T> = T[]; EXPORT type $ = $Of<string>;',
];

/** Types that need no declaration. */
const WRITTEN = [
  ['string', 'number', 'boolean', 'bigint', 'symbol', 'object', 'any', 'unknown', 'never', 'void', 'null'],
  [`'text'`, '-1', 'true', '`a${string}`', `'a' | 'b'`, 'string | number', 'keyof Date', '{ a: 1 }', 'typeof say'],
  ['() => void', 'new () => Date', 'string[]', 'readonly string[]', '[number]', 'T', 'T[]', 'Bounded'],
  ['Date', 'RegExp', 'Error', 'Function', 'Object', 'String', 'Uint8Array', 'Promise<string>', 'Map<string, T>'],
  ['Array<number>', 'ReadonlyArray<number>', 'Record<string, 1>', 'Partial<Date>', 'PropertyKey', 'Iterable<T>'],
  ['Intl.Collator', 'T extends string ? 1 : 2'],
].flat();

const PACKAGE_VALUES = ['Client', 'Mode', 'Rank'];
const PACKAGE_TYPES = ['Transport', 'Token', 'Listener'];

/** What `emitDecoratorMetadata` records for many kinds of type, wherever they are declared. */
export function metadata(random, dialect) {
  if (!dialect.hasMetadata) return undefined;
  const named = times(12, (id) => declareType(random, dialect, `X${id}`));
  const types = random.shuffle([...named.map(({ type }) => type), ...random.some(6, WRITTEN)]);
  const anyType = () => decorateType(random, random.pick(types));
  const members = types.map((plain, id) => {
    const type = decorateType(random, plain);
    return random.pick([
      `@mark field${id}!: ${type};`,
      `@mark optional${id}?: ${type};`,
      `@mark method${id}(a: ${type}, b?: ${anyType()}): ${anyType()} { throw 0; }`,
      `@mark rest${id}(this: unknown, a: ${type}, ...more: (${anyType()})[]) {}`,
      `@mark async wait${id}(a: ${type}) {}`,
      `@mark get read${id}(): ${type} { throw 0; }`,
      `parameter${id}(@mark a: ${type}, untyped = 1): void {}`,
    ]);
  });
  return {
    far: [`say('far runs');`, named.map(({ far }) => far ?? false)],
    barrel: `say('barrel runs'); export * from './far.js';`,
    main: [
      named.map(({ here }) => here),
      `function mark(..._: unknown[]): any {}`,
      `@mark class Service<T, Bounded extends string> {`,
      `constructor(${times(4, (id) => `p${id}: ${anyType()}`).join(', ')}) {}`,
      members,
      random.chance(0.5) &&
        `@mark inferred = 1; @mark next?: Service<T, Bounded>; @mark chain(): this { return this; }`,
      `}`,
      `@mark class Heir extends Service<1, 'a'> {}`,
    ],
  };
}

function decorateType(random, type) {
  if (random.chance(0.7)) return type;
  return random.pick([
    `(${type}) | null`,
    `(${type}) | undefined`,
    `null | (${type}) | undefined`,
    `(${type})`,
    `(${type})[]`,
  ]);
}

/** `here` goes in the decorated class's file, and `far` in the one that it imports. */
function declareType(random, { isIsolated }, name) {
  const isValue = random.chance(0.45);
  const template = random
    .pick(isValue ? VALUES : TYPES)
    .replaceAll('$', (_, at, text) => (text[at + 1] === '{' ? '$' : name));
  const exported = `export ${template.replaceAll('EXPORT', 'export')}`;
  // A file that compiles alone must say which of its imports are only types.
  const mustSayType = isIsolated && !isValue;
  const from = `'./${random.pick(['far', 'barrel'])}.js'`;
  const keyword = mustSayType || random.chance(0.2) ? 'type ' : '';
  const packaged = random.pick(isValue ? PACKAGE_VALUES : PACKAGE_TYPES);
  return random.pick([
    { type: name, here: template.replaceAll('EXPORT ', '') },
    { type: `In${name}.${name}`, here: `namespace In${name} { ${exported} }` },
    { type: name, here: `import ${keyword}{ ${name} } from ${from};`, far: exported },
    { type: `As${name}`, here: `import { ${keyword}${name} as As${name} } from ${from};`, far: exported },
    { type: `of${name}.${name}`, here: `import ${keyword}* as of${name} from ${from};`, far: exported },
    { type: name, here: `import ${keyword}{ ${packaged} as ${name} } from 'shapes';` },
  ]);
}
