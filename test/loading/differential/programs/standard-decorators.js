import { times } from '../random.js';

const DECORATORS = `export function mark(label: string): any {
    say('evaluate', label);
    return (value: any, context: any) => {
      say('apply', label, context.kind, context.name, context.static, context.private, typeof value);
      context.addInitializer(function (this: unknown) { say('initializer', label, typeof this); });
      const init = (initial: unknown) => noted('init ' + label, initial);
      if (context.kind === 'field') return init;
      if (context.kind === 'accessor') return { init };
    };
  }
  export function replace(value: any, _: unknown): any {
    return class Replacement extends value {};
  }
  export function twice(method: () => number, _: unknown) {
    return function (this: unknown) { return method.call(this) * 2; };
  }
  export function peek(_: unknown, context: any) {
    context.addInitializer(function (this: unknown) { later(() => say('peek', context.access.get(this))); });
  }`;

/** The language's own decorators: their order, their context, and what they replace. */
export function standardDecorators(random, { hasLegacyDecorators, lowersProposals }) {
  if (hasLegacyDecorators || !lowersProposals) return undefined;
  const marks = (label) =>
    times(random.between(1, 2), (id) => `@${random.pick(['', 'all.'])}mark('${label} ${id}')`).join(' ');
  const members = [
    `${marks('field')} field = noted('field set', 1);`,
    `${marks('bare field')} bare?: string;`,
    `plain = noted('plain set', 2);`,
    `${marks('static field')} static shared = noted('static set', 3);`,
    `${marks('private field')} #secret = 4;`,
    `@peek #peeked = 5;`,
    `${marks('accessor')} accessor level = 6;`,
    `${marks('static accessor')} static accessor total = 7;`,
    `${marks('method')} method() {}`,
    `${marks('private method')} #hidden() {}`,
    `${marks('static method')} static make() {}`,
    `${marks('getter')} get pair() { return 1; } ${marks('setter')} set pair(value: number) {}`,
    `${marks('computed')} [noted('key', 'computed')]() {}`,
    `static { say('static block', this.name); }`,
    `constructor(public size = 8) { say('constructor'); }`,
  ];
  const decorators = random.some(random.between(0, 2), [marks('class'), '@replace']).join(' ');
  return {
    decorators: DECORATORS,
    shop: [
      `import { mark, replace, twice, peek } from './decorators.js';`,
      `import * as all from './decorators.js';`,
      `${random.pick([`${decorators} export`, `export ${decorators}`])} class Shop {`,
      random.some(7, members),
      `@twice price(): number { return 21; }`,
      `static self(): unknown { return Shop; }`,
      `}`,
      random.chance(0.5) && `const Expression = ${marks('expression')} class {}; say(Expression);`,
    ],
    main: `import { Shop } from './shop.js';
      say(Shop, Shop.self() === Shop, Object.keys(Shop));
      show('instance', () => { const shop = new Shop(); return [shop, shop.price()]; });`,
  };
}
