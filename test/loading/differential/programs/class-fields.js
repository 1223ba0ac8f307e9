/** Fields, parameter properties and static parts, whose order and meaning follow `useDefineForClassFields`. */
export function classFields(random, { lowersProposals }) {
  const members = [
    `first = noted('first', 1);`,
    `unset?: number;`,
    `promised!: string;`,
    `declare declared: number;`,
    `declare inherited: string;`,
    `// @ts-ignore: with define semantics this hides the setter, which is the point.
    watched = 'by a field';`,
    `// @ts-ignore: with define semantics this resets the inherited value, which is the point.
    reset?: string;`,
    `// @ts-ignore: with define semantics the parameter is not yet assigned, which is the point.
    early = noted('early', this.size);`,
    `#secret = noted('private', 2); reveal = () => this.#secret;`,
    `// @ts-ignore: tsc wants a constant name here, but writes code for any.
    [noted('computed key', 'key')] = noted('computed value', 3);`,
    `'quoted-name' = 4; 5 = 'five';`,
    `arrow = () => typeof this;`,
    `static count = noted('static field', 1);`,
    `static bare?: number;`,
    `static self = this.name;`,
    `static above = super.describe();`,
    `static #hidden = noted('private static', 6); static shown = Shape.#hidden;`,
    `static { say('static block', Object.keys(this)); }`,
    lowersProposals && `accessor level = noted('accessor', 7);`,
  ];
  const parameters = random.shuffle([
    `${random.pick(['public', 'private', 'protected', 'readonly'])} size: number = noted('default size', 1)`,
    `private readonly label = 'label'`,
    `plain = 0`,
    random.chance(0.5) && `public override shared = 'from a parameter'`,
  ]);
  const before = random.pick(['', `say('before super');`, `const local = noted('local', 1);`]);
  return {
    base: `export class Base {
        inherited = noted('base field', 'inherited');
        reset?: string = 'set by base';
        shared = 'base';
        constructor() { say('base constructor', Object.keys(this)); }
        set watched(value: string) { say('setter', value); }
        static describe() { return 'described ' + this.name; }
      }`,
    main: [
      `import { Base } from './base.js';`,
      `${random.pick(['class Shape', 'export class Shape', 'export default class Shape', 'const Shape = class Shape'])} extends Base {`,
      random.shuffle([
        ...random.some(9, members),
        `constructor(${parameters.join(', ')}) { ${before} super(); say('constructor', Object.keys(this)); }`,
      ]),
      `}`,
      `show('instance', () => new Shape());`,
      `say('statics', { ...Shape });`,
      `class Bare { a = noted('a', 1); b?: number; constructor(public c: number, public d?: number) { say(this); } }`,
      `class Heir extends Bare { e = noted('e', 2); }`,
      `show('heir', () => new Heir(3));`,
    ],
  };
}
