// A program is a plan together with a context's post-processors, as steps over registers.
// It holds nothing of one context, so the contexts of a blueprint share it. The machine knows none of Spring's rules.

import type { SourceLocation } from '../../errors/container-error.js';
import type { Needs } from '../instances/dependency-graph.js';
import type { Sheet } from '../planning/sheet.js';
import type { Site } from '../planning/sites.js';
import type { Entry } from '../registry/entry.js';

/**
 * - `request`: another bean, as `data`, a `Target`, has it.
 * - `call`: `data(host, subject, ...inputs)`.
 * - `fact`: as `call`, for a value that is the same each time.
 * - `branch`: as `call`. The program goes on with the variant for the result.
 * - `compute`: `data(...inputs)`.
 * - `new`: constructs its first input with the others.
 * - `invoke`: calls the method `data` of its first input with the others.
 * - `assign`: sets the property `data` of its first input to its second.
 * - `list`: a new array of its inputs.
 * - `note`: `data(creation, ...inputs)`. Where no `Creation` exists it is skipped, and gives its first input.
 * - `expose`: as `note`, but it is made up for if a `Creation` comes to exist later.
 * - `end`: its input is the result.
 */
export type Op =
  | 'request'
  | 'call'
  | 'fact'
  | 'branch'
  | 'compute'
  | 'new'
  | 'invoke'
  | 'assign'
  | 'list'
  | 'note'
  | 'expose'
  | 'end';

/**
 * What a step does while an earlier one has a bean that is still waiting, so that several can wait together.
 * A `free` one goes ahead. A `deferrable` one is put off. A `barrier` waits, and has those that were put off run.
 */
export type Order = 'free' | 'deferrable' | 'barrier';

/** Beside a value, a step may give a promise of the user's, to wait for; or a `Detour`. */
export type Returns = 'value' | 'promise' | 'detour';

/** The bean that a program runs for. */
export interface Subject {
  readonly name: string;
  readonly entry: Entry;
  readonly sheet: Sheet;
  readonly plan: { readonly scope?: string | undefined };
  readonly isSingleton: boolean;
}

export class Step {
  order: Order = 'barrier';
  returns: Returns = 'value';
  /** The user's code that it runs, to blame if something throws. */
  activity: string | ((subject: never) => string) | undefined = undefined;
  /** The bean that its subject is known to need once it is done: a name, or a point of the plan. */
  need: string | number | undefined = undefined;
  /** The same as a link, if the program is one bean's own. */
  needs: Needs | undefined = undefined;
  /** How it was put together depends on the state of the context. If that has changed meanwhile, it is done again. */
  isDecided = false;
  /** What only some steps have. */
  extras: StepExtras | undefined = undefined;
  /** What has come of it so far. A `note` that has found a `fault` is never skipped. */
  seen: 'nothing' | 'values' | 'promises' | 'fault' = 'nothing';

  constructor(
    readonly op: Op,
    readonly data: unknown,
    readonly inputs: readonly number[],
    /** The register for its result. */
    readonly out: number,
    readonly site: Site,
    /** For errors that have no place of their own. 'point' is that of its site. */
    readonly location: SourceLocation | 'point' | undefined,
  ) {}
}

export interface StepExtras {
  /** Its last input, an array or undefined, is spread. */
  readonly isSpread?: boolean | undefined;
  /** It is skipped unless its first input has one of these keys. */
  readonly ifHas?: readonly PropertyKey[] | undefined;
  /** Called in place of a method that is not there. */
  readonly ifMissing?: ((subject: never) => unknown) | undefined;
  /** What the user's code throws is kept, and thrown by the next step that is not tolerant. */
  readonly isTolerant?: boolean | undefined;
  readonly variants?: Variants | undefined;
}

/** The register of what a creation is given: the arguments of `getBean`, or a FactoryBean. */
export const INPUT = 0;
/** A register that stays undefined. */
export const NOTHING = 1;
/** The register of the bean's name. */
export const NAME = 2;

export interface Program {
  /** The `ProgramCache` that was current when it was put together. */
  readonly cache: object;
  readonly steps: readonly Step[];
  /** The registers before the first step, with the constants in theirs. */
  readonly registers: readonly unknown[];
  /** Its result is an object that its name stands for as it is. */
  readonly isOrdinary: boolean;
  /** It is for the first runs of all the beans that have an equal plan, so it keeps nothing that it learns of one. */
  readonly isGeneral: boolean;
  /** It holds something of one bean, or of one creation. */
  readonly isSpecific: boolean;
  /** The same up to that step, and from there on as it would be put together now. */
  revise(host: never, subject: never, from: number): Program;
}

const MOST_PRIMITIVE_KEYS = 32;

/** The programs that go on from a branch. Each begins with the steps up to it. */
export class Variants {
  /** The one that was taken last, which is the one that gets compiled. */
  last: { readonly key: unknown; readonly program: Program } | undefined;
  #byClass: WeakMap<object, Program> | undefined;
  #byValue: Map<unknown, Program> | undefined;

  constructor(readonly grow: (host: never, subject: never, key: unknown) => Program) {}

  /** A key that is an object holds the data of one creation, so its variant is not kept. */
  take(host: never, subject: never, key: unknown): Program {
    const { last } = this;
    if (last !== undefined && last.key === key) return last.program;
    const program =
      (typeof key === 'function' ? this.#byClass?.get(key) : this.#byValue?.get(key)) ?? this.grow(host, subject, key);
    if ((typeof key === 'object' && key !== null) || (program.isGeneral && program.isSpecific)) return program;
    if (last !== undefined) this.#keep(last.key, last.program);
    return (this.last = { key, program }).program;
  }

  #keep(key: unknown, program: Program): void {
    if (typeof key === 'function') (this.#byClass ??= new WeakMap()).set(key, program);
    else if ((this.#byValue ??= new Map()).size < MOST_PRIMITIVE_KEYS) this.#byValue.set(key, program);
  }
}

export function spreadLast(args: readonly unknown[]): unknown[] {
  return [...args.slice(0, -1), ...((args.at(-1) ?? []) as unknown[])];
}
