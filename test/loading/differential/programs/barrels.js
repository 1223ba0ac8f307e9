import { times } from '../random.js';

/** Each declares the value `name`. */
const EXPORTS = [
  (name) => `export const ${name} = '${name}', ${name}Too = 2;`,
  (name) => `export let ${name}: string | undefined;`,
  (name) => `export var ${name} = () => 1;`,
  (name) => `export function ${name}() {}`,
  (name) => `export async function* ${name}() {}`,
  (name) => `export class ${name} {}`,
  (name) => `export abstract class ${name} {}`,
  (name) => `export enum ${name} { A }`,
  (name) => `export namespace ${name} { export const a = 1; }`,
  (name) => `export const { a: ${name}, ...${name}Rest } = { a: 1, b: 2 };`,
  (name) => `export const [, ${name} = 5] = [1] as number[];`,
  (name) => `const ${name}Local = 3; export { ${name}Local as ${name} };`,
  (name) => `export { ${name} }; function ${name}() {}`,
  (name) => `const ${name} = class {}; export { ${name}, ${name} as ${name}Again };`,
  (name) => `export interface ${name} { a: 1 } export const ${name} = 'shares a name';`,
  (name) => `namespace ${name}Home { export const a = 4; } export import ${name} = ${name}Home.a;`,
];

const DEFAULTS = [
  'export default 6 * 7;',
  'export default class {}',
  'export default class Named {}',
  'export default function () {}',
  'export default async function named() {}',
  'export default { a: 1 };',
  `let chosen = 'first'; export default chosen; chosen = 'second';`,
  `let chosen = 'first'; export { chosen as default }; chosen = 'second';`,
];

/** Every form of export, handed on through layers of every form of re-export. */
export function barrels(random, dialect) {
  const origins = times(3, (id) => origin(random, `o${id}`));
  const inner = barrel(random, dialect, 'inner', origins.slice(0, 2));
  const outer = barrel(random, dialect, 'all/index', [inner, origins[2]]);
  const names = random.some(5, outer.names);
  const main = [
    `import { ${names.join(', ')} } from './all/index.js';`,
    `import * as outer from './all/index.js';`,
    `import first, * as origin from './o0.js';`,
    `import second, { default as same } from './o1.js';`,
    names.map((name) => `say('${name}', ${name});`),
    `say('defaults', first, second, second === same);`,
    `say('origin', Object.keys(origin), '__esModule' in origin);`,
    `say('outer', outer);`,
  ];
  return { ...Object.fromEntries([...origins, inner, outer].map(({ path, text }) => [path, text])), main };
}

function origin(random, path) {
  const forms = random.some(4, EXPORTS);
  const names = forms.map((_, index) => `${path}${'zamb'[index]}`);
  const text = random.shuffle([
    ...forms.map((form, index) => form(names[index])),
    random.pick(DEFAULTS),
    `export interface ${path}Shape { size: number }`,
    `say('${path} runs');`,
  ]);
  return { path, names, text, type: `${path}Shape` };
}

function barrel(random, dialect, path, sources) {
  const id = path.replace('/index', '');
  const up = path === id ? '.' : '..';
  const parts = sources.flatMap((source) => reExports(random, dialect, source, `'${up}/${source.path}.js'`));
  // A module's own export wins over one of that name from `export *`.
  const hidden = parts.find(({ isStar }) => isStar)?.names[0];
  const text = random.shuffle([
    ...parts.map((part) => part.text),
    hidden !== undefined && random.chance(0.5) && `export const ${hidden} = 'from ${id}';`,
    `export type ${id}Shape = string;`,
    `export default '${id}';`,
    `say('${id} runs');`,
  ]);
  return { path, names: parts.flatMap((part) => part.names), text, type: `${id}Shape` };
}

function reExports(random, { isIsolated }, { path, names, type }, from) {
  const [a, b] = random.some(2, names);
  const typeName = `${isIsolated || random.chance(0.3) ? 'type ' : ''}${type}`;
  const ofNames = random.pick([
    { text: `export * from ${from};`, names, isStar: true },
    { text: `export * from ${from}; export * from ${from};`, names, isStar: true },
    { text: `export { ${a}, ${typeName}, ${b} as ${b}Renamed } from ${from};`, names: [a, `${b}Renamed`] },
    { text: `import { ${a}, ${b}, ${typeName} } from ${from}; export { ${b}, ${a}, ${typeName} };`, names: [a, b] },
  ]);
  const ofModule = random.pick([
    `export * as ${path}Extra from ${from};`,
    `import * as ${path}Extra from ${from}; export { ${path}Extra };`,
    `export { default as ${path}Extra } from ${from};`,
    `import ${path}Extra from ${from}; export { ${path}Extra };`,
  ]);
  return [ofNames, { text: ofModule, names: [`${path}Extra`] }];
}
