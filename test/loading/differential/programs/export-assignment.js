const ASSIGNMENTS = [
  `export = { size: 1, grow() { return ++this.size; } };`,
  `function make() { return 'made'; } namespace make { export const size = 2; } export = make;`,
  `class Box { static size = 3; } export = Box;`,
  `namespace Parts { export const size = 4; export interface Shape {} } export = Parts;`,
  `enum Sizes { size = 5 } export = Sizes;`,
  `let current = { size: 6 }; export = current; current = { size: 7 };`,
];

/** `export =`, `import = require()`, and what CommonJS gives each module. */
export function exportAssignment(random, { isCommonJs }) {
  if (!isCommonJs) return undefined;
  const assigned = random.some(3, ASSIGNMENTS).map((text, id) => [`a${id}`, [text, `say('a${id} runs');`]]);
  const partner = (name, other) =>
    random.pick([
      `import other = require('./${other}.js');
      show('${name} sees', () => other);
      later(() => show('${name} later sees', () => other));
      const self: { name: string } = { name: '${name}' };
      export = self;`,
      `export const name: string = '${name}';
      import other = require('./${other}.js');
      show('${name} sees', () => other);`,
    ]);
  return {
    ...Object.fromEntries(assigned),
    left: partner('left', 'right'),
    right: partner('right', 'left'),
    passed: `export import inner = require('./a0.js');`,
    main: [
      `declare const require: any, module: any, exports: any, __filename: string, __dirname: string;`,
      random.shuffle([
        ...assigned.map(([name]) => `import ${name} = require('./${name}.js'); say(${name}, ${name}.size);`),
        `import passed = require('./passed.js'); say(passed);`,
        `import left = require('./left.js'); say(left.name);`,
        `import plain = require('plain'); say('one copy', plain === require('plain'));`,
        `say('required again', require('./a1.js') === require('./a1.js'));`,
        `say('is main', require.main === module, typeof require.main);`,
        `say('exports', exports === module.exports, exports.__esModule);`,
        `say('own file', __filename.startsWith(__dirname), require.cache[__filename] === module);`,
      ]),
    ],
  };
}
