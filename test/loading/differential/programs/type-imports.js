/** Imports that tsc may drop. Each imported module says so when it runs. */
export function typeImports(random, dialect) {
  const forms = random.some(8, formsFor(dialect));
  const targets = forms.map((_, id) => [
    `t${id}`,
    `say('t${id} runs');
    export interface Shape { size: number }
    export class Thing { size = ${id}; }
    export const value = ${id};
    export namespace Types { export type Id = string; }
    export default interface Main { size: number }`,
  ]);
  const user = forms.map((form, id) => form.replaceAll('FROM', `'./t${id}.js'`).replaceAll('$', id));
  const main = `import * as user from './user.js';
    say('exports', Object.keys(user));`;
  return { ...Object.fromEntries(targets), user, main };
}

function formsFor({ isVerbatim, isIsolated, isCommonJs }) {
  return [
    `import FROM;`,
    `import {} from FROM;`,
    `export {} from FROM;`,
    `import type { Thing as A$ } from FROM; let a$: A$;`,
    `import type A$ from FROM; let a$: A$;`,
    `import type * as A$ from FROM; let a$: A$.Shape;`,
    `import { type Shape as A$ } from FROM; let a$: A$;`,
    `import { type Shape as A$, value as b$ } from FROM; say(b$);`,
    `import { value as unused$ } from FROM;`,
    `import { value as a$ } from FROM; type A$ = typeof a$;`,
    `import { value as a$ } from FROM; say(((a$: string) => a$)('shadowed'));`,
    `import { Thing as A$ } from FROM; class B$ implements A$ { size = 0; }`,
    `import { Thing as A$ } from FROM; declare class B$ extends A$ {}`,
    `import { Thing as A$ } from FROM; export type { A$ };`,
    `import { Thing as A$ } from FROM; say(new A$());`,
    `import * as A$ from FROM; let a$: A$.Types.Id;`,
    `let a$: import(FROM).Shape;`,
    `export type { Thing as A$ } from FROM;`,
    `export { type Shape as A$ } from FROM;`,
    `export type * as A$ from FROM;`,
    `export type * from FROM;`,
    !isVerbatim && `import { Shape as A$ } from FROM; let a$: A$;`,
    !isVerbatim && `import A$, { value as b$ } from FROM; let a$: A$; say(b$);`,
    !isVerbatim && `import { Types as A$ } from FROM; let a$: A$.Id;`,
    !isIsolated && `export { Shape as A$ } from FROM;`,
    !isIsolated && `export { Types as A$, value as b$ } from FROM;`,
    !isIsolated && `export { default as A$ } from FROM;`,
    !isIsolated && `import { Shape as A$ } from FROM; export { A$ };`,
    !isIsolated && `import * as A$ from FROM; import B$ = A$.Types; let a$: B$.Id;`,
    !isVerbatim && `import { Settings as A$ } from 'declared'; let a$: A$;`,
    isCommonJs && `import A$ = require(FROM); let a$: A$.Shape;`,
    isCommonJs && `import type A$ = require(FROM); let a$: A$.Thing;`,
  ];
}
