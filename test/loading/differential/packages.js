// The packages that every generated project has installed.

const COUNTER_TYPES = `
export declare let count: number;
export declare function bump(): void;
export declare function self(this: unknown): string;`;

const SELF = `function self() { return this === undefined ? 'no this' : 'this has bump: ' + ('bump' in this); }`;
const COMMONJS_COUNTER = `exports.count = 0; exports.bump = () => { exports.count++; }; exports.self = ${SELF};`;
const MODULE_COUNTER = `export let count = 0; export function bump() { count++; } export ${SELF}`;
const WITH_DEFAULT = `${COUNTER_TYPES}\ndeclare const main: string;\nexport default main;`;

const PACKAGES = {
  plain: {
    'index.js': `'use strict'; ${COMMONJS_COUNTER}`,
    'index.d.ts': COUNTER_TYPES,
  },
  flagged: {
    'index.js': `'use strict'; Object.defineProperty(exports, '__esModule', { value: true });
      ${COMMONJS_COUNTER} exports.default = 'the default of flagged';`,
    'index.d.ts': WITH_DEFAULT,
  },
  unflagged: {
    'index.js': `'use strict'; ${COMMONJS_COUNTER} exports.default = 'the default of unflagged';`,
    'index.d.ts': WITH_DEFAULT,
  },
  callable: {
    'index.js': `'use strict'; exports = module.exports = function callable() { return 'called'; }; ${COMMONJS_COUNTER}`,
    'index.d.ts': `declare function callable(): string;
      declare namespace callable { let count: number; function bump(): void; function self(this: unknown): string; }
      export = callable;`,
  },
  modern: {
    'package.json': { type: 'module', exports: './index.js' },
    'index.js': `${MODULE_COUNTER} export default 'the default of modern';`,
    'index.d.ts': WITH_DEFAULT,
  },
  dual: {
    'package.json': { exports: { import: './index.mjs', require: './index.js' } },
    'index.js': `'use strict'; exports.__esModule = true; ${COMMONJS_COUNTER} exports.default = 'dual, required';`,
    'index.mjs': `${MODULE_COUNTER} export default 'dual, imported';`,
    'index.d.ts': WITH_DEFAULT,
    'index.d.mts': WITH_DEFAULT,
  },
  // It has no code, so an import of it that is not dropped fails.
  declared: {
    'index.d.ts': `
      export declare const enum Level { Low = 1, High = Low << 4, Name = 'level' }
      export declare namespace Nested { const enum Depth { Deep = -3 } }
      export interface Settings { size: number }`,
  },
  shapes: {
    'index.js': `exports.Client = class Client {}; exports.Mode = { On: 'on' }; exports.Rank = { First: 0 };`,
    'index.d.ts': `
      export declare class Client { private id; }
      export declare enum Mode { On = 'on' }
      export declare enum Rank { First }
      export interface Transport { send(): void }
      export type Token = string;
      export type Listener = (event: string) => void;`,
  },
};

export function packageFiles() {
  const files = Object.entries(PACKAGES).flatMap(([name, parts]) => {
    const manifest = { name, version: '1.0.0', main: 'index.js', types: 'index.d.ts', ...parts['package.json'] };
    return Object.entries({ ...parts, 'package.json': manifest }).map(([file, content]) => [
      `node_modules/${name}/${file}`,
      content,
    ]);
  });
  return Object.fromEntries(files);
}
