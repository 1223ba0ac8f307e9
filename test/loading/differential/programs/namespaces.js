/** Each declares `$`. `EXPORT` stands where all of its blocks must be exported, or none. */
const NAMESPACES = [
  `EXPORT namespace $ { export const a = 1; const hidden = 2; export function sum() { return a + hidden; } }
  EXPORT namespace $ { export const b = a + sum(); }`,
  `EXPORT namespace $ { export let count = 0; export function bump() { return ++count; } }
  EXPORT namespace $ { count += 10; [count] = [count + 1]; export const seen = { count }; }
  $.count *= 2; say($.bump());`,
  `EXPORT namespace $.Middle.Inner { export const deep = 1; }
  EXPORT namespace $.Middle { export const above = Inner.deep + 1; }
  EXPORT namespace $ { export const top = Middle.above + 1; }`,
  `EXPORT namespace $ {
    export const name = 'outer';
    export namespace Inner { export const name = 'inner'; export const both = [name, $.name]; }
    namespace Hidden { export const a = name; }
    export const found = Hidden.a;
  }`,
  `EXPORT class $ { static own = 1; }
  EXPORT namespace $ { export const added = $.own + 1; export class Part {} }
  say(Object.keys($), $.added, $.Part);`,
  `EXPORT function $() { return $.setting; }
  EXPORT namespace $ { export let setting: string = 'set'; }
  say($());`,
  `EXPORT namespace $ { export const { a, b: [c = 3], ...rest } = { a: 1, b: [] as number[], d: 4 }; export var unset: number; }`,
  `EXPORT namespace $ { export enum Kind { A } export class Thing { kind = Kind.A; } }
  EXPORT namespace $ { export enum Kind { B = 5 } export const made = new Thing(); }`,
  `EXPORT namespace $ { export const $ = 'same name'; export const other = $; }`,
  `EXPORT namespace $ { export const a = 1; }
  EXPORT namespace $ { const a = 'local'; export const b = a; export const c = ((a: number) => a)(3); }`,
  `namespace $Source { export const a = 1; export namespace Types { export type T = 1; } }
  EXPORT namespace $ { export import alias = $Source.a; import whole = $Source; export const b = whole.a + alias; }`,
  `EXPORT namespace $ { export interface OnlyAType {} }
  EXPORT const $ = 'a value beside a namespace of types';`,
  `EXPORT namespace $ { export declare const absent: number; export const seen = typeof absent; }`,
  `EXPORT namespace $ { export function self(this: unknown) { return typeof this; } export const arrow = self; say(self(), arrow()); }
  EXPORT namespace $ { say(self()); }`,
  `EXPORT namespace $ { export const copy = imported + 1; for (var i = 0; i < 2; i++); export const last = i; }`,
];

export function namespaces(random) {
  const blocks = random.some(8, NAMESPACES).map((text, id) => {
    const exported = random.pick(['', 'export ']);
    return [text.replaceAll('EXPORT ', exported).replaceAll('$', `N${id}`), `say('N${id}', N${id});`];
  });
  return {
    value: `export const imported = ${random.between(1, 9)};`,
    spaces: [`import { imported } from './value.js';`, blocks],
    main: `import * as spaces from './spaces.js';
      say(Object.keys(spaces));`,
  };
}
