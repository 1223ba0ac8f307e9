import { times } from '../random.js';

const DECORATORS = `export function mark(label: string): any {
    say('evaluate', label);
    return (target: any, key?: string | symbol, detail?: any) => {
      say('apply', label, typeof target, key, typeof detail === 'object' ? Object.keys(detail) : detail);
    };
  }
  export function replace(target: any): any {
    return class Replacement extends target { static isReplacement = true; };
  }
  export function twice(_: any, __: string, descriptor: PropertyDescriptor): any {
    return { ...descriptor, value(this: unknown) { return descriptor.value.call(this) * 2; } };
  }
  export function trap(target: any, key: string): any {
    return { set(value: unknown) { say('trapped', key, value); }, get: () => 'from the trap', configurable: true };
  }`;

/** Decorators under `experimentalDecorators`: their order, their arguments, and classes that they replace. */
export function legacyDecorators(random, { hasLegacyDecorators }) {
  if (!hasLegacyDecorators) return undefined;
  const marks = (label) =>
    times(random.between(1, 2), (id) => `@${random.pick(['', 'all.'])}mark('${label} ${id}')`).join(' ');
  const members = [
    `${marks('field')} field: number = noted('field set', 1);`,
    `${marks('bare field')} bare?: string;`,
    `${marks('declared field')} declare declared: string;`,
    `${marks('static field')} static shared: boolean = noted('static set', true);`,
    `${marks('method')} method(${marks('first')} a: string, b: number, ${marks('third')} c?: boolean): void {}`,
    `onlyParameter(${marks('only parameter')} a: string) {}`,
    `${marks('static method')} static make(${marks('static parameter')} a: number) {}`,
    `${marks('getter')} get pair(): number { return 1; } set pair(value: number) {}`,
    `${marks('setter')} set alone(value: string) {}`,
    `${marks('computed')} [noted('key', 'computed')]() {}`,
    `${marks('quoted')} 'quoted-name'() {} ${marks('numbered')} 7() {}`,
    `overloaded(a: string): void; overloaded(a: number): void; ${marks('overloaded')} overloaded(a: unknown) {}`,
    `@trap trapped: string = 'assigned';`,
    `static early = noted('self at definition', Shop.name);`,
    // Below es2022, tsc turns `this` in such a block into `undefined`, which would end the program early.
    `static { say('static block', Shop.name); }`,
    `constructor(${marks('injected')} public size: number = 1, ${marks('second')} name?: string) {}`,
  ];
  const decorators = random.some(random.between(0, 3), [marks('class'), marks('again'), '@replace']).join(' ');
  const isDefault = random.chance(0.3);
  const exported = isDefault ? 'export default' : 'export';
  return {
    decorators: DECORATORS,
    shop: [
      `import { mark, replace, twice, trap } from './decorators.js';`,
      `import * as all from './decorators.js';`,
      `${random.pick([`${decorators} ${exported}`, `${exported} ${decorators}`])} class Shop {`,
      random.some(8, members),
      `@twice price(): number { return 21; }`,
      `static self(): unknown { return Shop; }`,
      `}`,
      `say('defined', Shop);`,
      random.chance(0.5) && `namespace Inner { @replace export class Part {} say(Part); } say(Inner);`,
      random.chance(0.5) && `function local() { @replace class Local {} return Local; } say(local());`,
    ],
    anonymous: `import { mark } from './decorators.js';
      ${marks('anonymous').replaceAll('all.', '')} export default class { size = 1; }`,
    main: `import ${isDefault ? 'Shop' : '{ Shop }'} from './shop.js';
      import Anonymous from './anonymous.js';
      say(Shop, Shop.self() === Shop, Object.keys(Shop), Anonymous);
      show('instance', () => [new Shop(), new Shop().price()]);`,
  };
}
