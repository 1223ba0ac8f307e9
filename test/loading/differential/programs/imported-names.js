/** Uses of imported names that a compiler must rewrite, and lookalikes that it must leave alone. */
const USES = [
  'self()',
  '(self)()',
  'self?.()',
  'self!()',
  '(self as () => string)()',
  'self<number>()',
  'self`tag`',
  'main()',
  'all.self()',
  '(all.self)()',
  `all['self']()`,
  'all.self`tag`',
  '({ self }).self()',
  'new Box().size',
  'new Box',
  'new all.Box().size',
  '({ word, [word]: 1 })',
  '({ word: 1 }).word',
  'typeof word',
  '((word: number) => word)(1)',
  '((a = word) => a)()',
  '(({ word }) => word)({ word: 2 })',
  '(({ word: other = word }: { word?: string }) => other)({})',
  '{ const word = 3; return { word }; }',
  '{ { var word = 4; } return word; }',
  '{ return typeof word; function word() {} }',
  '{ try { throw 5; } catch (word) { return word; } }',
  '{ for (const word of [6]) say(word); return word; }',
  '{ switch (word) { default: let Box = 7; return Box; } }',
  '{ word: for (;;) break word; return word; }',
  '{ enum Local { word = 8, next = word + 1 } return Local; }',
  '{ type word = number; const a: word = 9; return [a, word]; }',
  '(function word() { return typeof word; })()',
  '(class Box { static own() { return Box.name + word; } }).own()',
  'new (class { word = word; [word]() {} })()',
  '{ const names_1 = 10, names_js_1 = 11, exports = 12, require = 13; return [word, names_1, names_js_1, exports, require]; }',
];

export function importedNames(random) {
  return {
    names: `export function self<T>(this: unknown, ..._: unknown[]): string {
        return this === undefined ? 'no this' : 'this has ' + Object.keys(this as object).length + ' keys';
      }
      export default function (this: unknown) { return typeof this; }
      export const word: string = 'imported';
      export class Box { size = 1; }`,
    main: [
      `import main, { self, word, Box } from './names.js';`,
      `import * as all from './names.js';`,
      random.some(16, USES).map((use) => `show('use ${USES.indexOf(use)}', () => ${use});`),
      // Without a semicolon, a call that is rewritten to start with a bracket would continue the line above.
      `const before = say
      self()
      say(typeof before)`,
    ],
  };
}
