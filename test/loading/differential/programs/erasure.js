/** Type syntax whose removal can change what the code around it means. `$` makes a snippet's names its own. */
const SNIPPETS = [
  `let a$ = 1
  type T$ = number
  (say)('after a type', a$)`,
  `const a$ = say
  interface I$ { a: 1 }
  [1, 2].forEach((n) => a$('after an interface', n))`,
  `let a$: unknown = say
  declare const b$: number
  ;\`text\`.length
  say('after declare', typeof a$)`,
  `const a$ = 2 as number
  say('after as', a$, (1 + 2 as number) * 3, -(a$ satisfies number))`,
  `const a$ = <number>(<unknown>'cast'), b$ = () => <object>{ a: 1 }
  say('angle brackets', a$, b$())`,
  `function a$() { return <
    number
  >5 }
  say('a cast over lines', a$())`,
  `function a$() { return <T>(
    value: T
  ) => value }
  function b$() { return <
    T
  >(value: T) => value }
  say('generic arrows', a$()(1), b$()(2))`,
  `const a$ = (value: number): {
    size: number
  } => ({ size: value })
  say('a return type over lines', a$(1))`,
  `const a$ = async <
    T,
  >(value: T): Promise<
    T
  > => value
  later(async () => say('async generic', await a$(3)))`,
  `function a$(value: string): string
  function a$(value: number): number
  function a$(value: unknown) { return value }
  say('overloads', a$(1), a$.length)`,
  `function a$(this: { size: number }, more: number, last?: number) { return this.size + more }
  function b$(this: void,) {}
  say('this parameters', a$.call({ size: 1 }, 2), a$.length, b$.length)`,
  `abstract class A$<in out T> {
    abstract size: number
    abstract grow(by: T): void
    abstract get label(): string
    declare static unset: number
    [key: string]: unknown
    protected kept?(): void
    real() {}
  }
  say('abstract', Object.getOwnPropertyNames(A$.prototype), Object.keys(A$))`,
  `class A$ {
    a = 1
    private ['b'] = 2
    c = 3
    public *each() { yield this.c }
    readonly in = 4
  }
  say('modifiers', new A$(), [...new A$().each()])`,
  `class A$ {
    declare = 1; readonly = 2; abstract = 3; type = 4
    get: number = 5
    static: number = 6
    async?<T>(): void {}
  }
  say('keywords as names', new A$())`,
  `const a$ = <T,>(value: T) => value, b$ = a$<string>, c$ = new Map<string, Array<Array<number>>>
  say('instantiation', b$('b'), c$.size, a$?.<number>(1), a$<number>(8) >> 1)`,
  `const a$ = { b: { c: 1 } } as { b?: { c: number } } | undefined
  let b$!: number
  b$! = 4; (b$ as number)++; (<number>b$) += 1
  say('non-null', a$!.b!.c!, a$?.b!.c, b$! / 2)`,
  `const a$ = { self() { return this === a$ } }
  say('wrapped callees', (a$.self as () => boolean)(), a$.self!(), (<any>a$.self)())`,
  `const a$ = true, b$ = a$ ? (value: number): number => value : null
  say('an arrow in a condition', b$!(1))`,
  `if (say.length > 9) { type T$ = 1 } else say('an empty branch')
  declare function a$(): void
  declare class B$ {}
  declare namespace C$ { const a: 1 }
  say('ambient', typeof a$, typeof B$, typeof C$)`,
  `function a$(value: unknown): asserts value is string {}
  function b$<const T extends readonly unknown[]>(value: T): value is T & { a: 1 } { return true }
  try { throw 1 } catch (error: unknown) { say('predicates', b$([] as const), a$.length, error) }`,
  `{ let type = 1, namespace = 2, declare = 3, as = 4, satisfies = 5
    type
    namespace
    say('contextual words', type, namespace, declare, as as number, satisfies satisfies number) }`,
  `class A$<T> { constructor(readonly value?: T) {} }
  class B$ extends A$<{ a: 1 }> implements Iterable<1>, Object { *[Symbol.iterator](): Iterator<1> { yield 1 } }
  say('heritage', [...new B$()], new (A$ as any)(2), new A$<string>)`,
  `const a$ = (() => {}) as Function, b$ = <any>class {}, c$ = function () {} satisfies Function
  say('inferred names', a$.name, b$.name, c$.name)`,
  `say('text that looks like types', 'a as b: c<d>', /<T>(a: b)!/.source, \`\${1 as number}: é😀\`) /* : 😀 */ as void`,
];

export function erasure(random, { extension }) {
  // tsc reserves a leading angle bracket in `.cts` and `.mts` files.
  const allowed = SNIPPETS.filter((text) => extension === '.ts' || !/(?:[=(>,] ?|return )<(?!\s*T,)/.test(text));
  return { main: random.some(8, allowed).map((text, id) => `${text.replace(/\$(?!\{)/g, id)};`) };
}
