import { times } from '../random.js';

/** Modules that import each other at random, above and below their own code, and read what they import too early. */
export function cycles(random, dialect) {
  const ids = times(random.between(2, 5), (id) => id);
  const backShare = random.pick([0, 0.3, 0.6]);
  const modules = ids.map((id) => {
    const targets = ids.filter((other) => other === id + 1 || random.chance(other > id ? 0.4 : backShare));
    const links = targets.filter((other) => other !== id).map((other) => link(random, dialect, id, other));
    const imports = links.map(({ statement }) => statement);
    const code = [...declarations(random, id), ...links.flatMap(({ uses }) => uses), `say('m${id} runs');`];
    // tsc refuses a name from `import = require` that is used above it, so those stay first.
    const movable = random.chance(0.5) ? imports.filter((statement) => !statement.includes('require')) : [];
    const first = imports.filter((statement) => !movable.includes(statement));
    return [`m${id}`, [first, random.shuffle([...movable, ...code]), `say('m${id} ends');`]];
  });
  const main = [random.some(2, ids).map((id) => `import './m${id}.js';`), `say('main runs');`];
  return { ...Object.fromEntries(modules), main };
}

function declarations(random, id) {
  return [
    `export const fixed: string = 'fixed${id}';`,
    `export ${random.pick(['let', 'var'])} changing: string = 'changing${id}';`,
    random.pick([
      `export function call(): string { return 'call${id} ' + fixed; }`,
      `function call(): string { return 'call${id}'; } export { call };`,
      `export const call = (): string => 'call${id}';`,
    ]),
    `export class Base { origin: string = 'Base${id}'; }`,
    `export enum Kind { One = ${id + 1} }`,
    random.pick([
      `export default function main${id}() {}`,
      `export default function () {}`,
      `export default class Main${id} {}`,
      `export default 'default${id}' as string;`,
    ]),
  ];
}

function link(random, { isCommonJs }, id, other) {
  const from = `'./m${other}.js'`;
  const form = random.pick(['named', 'named', 'namespace', 'bare', 're-export', isCommonJs && 'require']);
  if (form === 'bare') return { statement: `import ${from};`, uses: [] };
  if (form === 're-export') return { statement: `export { fixed as passed${other} } from ${from};`, uses: [] };

  const names = ['fixed', 'changing', 'call', 'Base', 'Kind', 'default'];
  const local = (name) => (form === 'named' ? `${name}${other}` : `m${other}.${name}`);
  const statement = {
    named: `import { ${names.map((name) => `${name} as ${local(name)}`).join(', ')} } from ${from};`,
    namespace: `import * as m${other} from ${from};`,
    require: `import m${other} = require(${from});`,
  }[form];
  const read = (name) =>
    `show('m${id} reads ${name} of m${other}', () => ${local(name)}${name === 'call' ? '()' : ''})`;
  const uses = [
    ...random.some(3, names).map((name) => `${read(name)};`),
    `later(() => ${read(random.pick(names))});`,
    random.chance(0.3) && `show('m${id} extends', () => new (class extends ${local('Base')} {})());`,
    // Nothing catches this one, so in a cycle it may stop the whole program.
    random.chance(0.1) && `class Derived${other} extends ${local('Base')} {}`,
  ];
  return { statement, uses };
}
