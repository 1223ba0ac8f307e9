// Before code is generated, the programs of a bean and of all that it requests are laid out as one line of instructions.

import { Needs } from '../instances/dependency-graph.js';
import type { Host, Route, Routine, Target } from './creation.js';
import { INPUT, NAME, type Program, type Step, type Subject } from './program.js';

/** V8 does not optimise a function that is much longer. */
const MOST_INSTRUCTIONS = 400;
const MOST_INPUTS = 250;

/** Where the value of a register is while generated code runs. */
export type Value =
  | { readonly in: 'input' }
  | { readonly in: 'constant'; readonly value: unknown }
  | { readonly in: 'local'; readonly index: number }
  | { readonly in: 'slot'; readonly slot: number };

/** Stands for the `Creation` that the interpreter would have had. */
export interface Frame {
  readonly routine: Routine;
  /** The instruction that requested it. */
  readonly caller: Position | undefined;
  /** Of a singleton that is made here. */
  readonly slot: number | undefined;
  readonly depth: number;
  readonly values: Value[];
  /** Which of the roots it belongs to. */
  readonly root: number;
}

/** One step of one frame. */
export interface Position {
  readonly frame: Frame;
  readonly program: Program;
  readonly index: number;
  /** How many names of `Layout.needs` belong to the steps before it. */
  readonly needsBefore: number;
  needs?: Needs;
}

export type Instruction =
  /** For a branch, `key` is the result for which the layout goes on. */
  | { readonly do: 'step'; readonly at: Position; readonly step: Step; readonly out: number; readonly key?: unknown }
  | { readonly do: 'read'; readonly read: (host: never) => unknown; readonly at: Position; readonly out: number }
  | { readonly do: 'expose'; readonly depth: number; readonly value: Value }
  | { readonly do: 'publish'; readonly slot: number; readonly value: Value }
  /** The interpreter takes over, with this step. */
  | { readonly do: 'leave'; readonly at: Position };

export class Layout {
  readonly instructions: Instruction[] = [];
  /** The slots that have to be filled when it begins, and those that it sets out to fill, which have to be empty. */
  readonly assumed = new Set<number>();
  readonly begun = new Map<number, string>();
  /** The beans other than singletons that it makes for others. */
  readonly nested = new Set<Routine>();
  /** Some step could return a promise. */
  mayWait = false;
  locals = 0;
  result: Value | undefined;

  readonly #made = new Set<number>();
  readonly #names: string[] = [];
  #needs: Needs | undefined;
  #free = 0;
  #roots = 0;

  constructor(
    private host: Host | undefined,
    /** It is for singletons, and makes those that they lack. */
    readonly makesSingletons: boolean,
    /** Others may wait for its beans, so the user's code runs in an async context. */
    readonly isAwaitable: boolean,
  ) {}

  get isOpen(): boolean {
    return this.instructions.at(-1)?.do !== 'leave' && this.instructions.length < MOST_INSTRUCTIONS;
  }

  get needs(): Needs {
    return (this.#needs ??= new Needs(this.#names, !this.makesSingletons));
  }

  needsBefore(at: Position): Needs {
    return (at.needs ??= new Needs(this.#names.slice(0, at.needsBefore), !this.makesSingletons));
  }

  get roots(): number {
    return this.#roots;
  }

  /** Adds a routine that has run before. */
  addRoutine(routine: Routine, slot?: number): void {
    this.#free = 0;
    this.result = this.#follow(
      { routine, caller: undefined, slot, depth: 0, values: [], root: this.#roots++ },
      { in: 'input' },
    );
  }

  /** Adds the request for a singleton. False if that would leave all to the interpreter. */
  addSingleton(route: Route | undefined): boolean {
    if (route === undefined || route.to === 'existing' || (route.to === 'singleton' && this.#exists(route.slot))) {
      if (route !== undefined) this.#roots++;
      return route !== undefined;
    }
    if (route.routine.program === undefined) return false;
    this.addRoutine(route.routine, slotFilledBy(route));
    return true;
  }

  /** The layout is kept with its code, and must not keep the context. */
  close(): void {
    this.host = undefined;
  }

  /** Undefined if the layout ends inside. */
  #follow(frame: Frame, input: Value | undefined): Value | undefined {
    const { values, slot } = frame;
    const firstLocal = this.#free;
    let program = frame.routine.program!;
    if (input !== undefined) values[INPUT] = input;
    values[NAME] = { in: 'constant', value: frame.routine.subject.name };
    if (slot !== undefined) this.begun.set(slot, frame.routine.subject.name);
    for (let index = 0; ; index++) {
      const step = program.steps[index]!;
      const at = { frame, program, index, needsBefore: this.#names.length };
      for (const register of step.inputs) values[register] ??= { in: 'constant', value: program.registers[register] };
      const value = this.#canLayOut(step, at) ? this.#add(step, at) : undefined;
      if (value === undefined) return this.instructions.at(-1)?.do === 'leave' ? undefined : this.#leave(at);
      if (step.op === 'end' && slot === undefined) return value;
      if (step.op === 'end') {
        this.instructions.push({ do: 'publish', slot: slot!, value });
        this.#made.add(slot!);
        this.#free = firstLocal;
        return { in: 'slot', slot: slot! };
      }
      values[step.out] = value;
      if (step.needs !== undefined) this.#names.push(...step.needs.names);
      if (step.op === 'branch') program = step.extras!.variants!.last!.program;
    }
  }

  #canLayOut({ op, seen, returns, inputs, extras }: Step, { frame, program }: Position): boolean {
    if (op === 'end') return frame.slot === undefined || program.isOrdinary;
    if (seen === 'fault' || this.instructions.length > 2 * MOST_INSTRUCTIONS || inputs.length > MOST_INPUTS)
      return false;
    return op === 'branch' ? extras!.variants!.last !== undefined : returns !== 'promise' || seen === 'values';
  }

  #add(step: Step, at: Position): Value | undefined {
    const { frame } = at;
    const { subject } = frame.routine;
    const first = frame.values[step.inputs[0] ?? -1];
    if (step.op === 'request')
      return this.#request((step.data as Target).route(this.host as never, subject as never), first, at);
    if (step.op === 'fact')
      return { in: 'constant', value: (step.data as (host: Host, subject: Subject) => unknown)(this.host!, subject) };
    if (step.op === 'expose') this.instructions.push({ do: 'expose', depth: frame.depth, value: first! });
    if (step.op === 'note' || step.op === 'expose' || step.op === 'end')
      return first ?? { in: 'constant', value: undefined };
    const out = this.#local();
    this.mayWait ||= step.returns === 'promise';
    this.instructions.push({ do: 'step', at, step, out, key: step.extras?.variants?.last?.key });
    return { in: 'local', index: out };
  }

  #request(route: Route | undefined, input: Value | undefined, at: Position): Value | undefined {
    if (route === undefined) return undefined;
    if (route.to === 'existing') {
      const out = this.#local();
      this.instructions.push({ do: 'read', read: route.read, at, out });
      return { in: 'local', index: out };
    }
    const { routine } = route;
    const slot = slotFilledBy(route);
    if (route.to === 'singleton' && this.#exists(route.slot)) return { in: 'slot', slot: route.slot };
    if (routine.program === undefined) return undefined;
    for (let outer: Position | undefined = at; outer; outer = outer.frame.caller)
      if (outer.frame.routine === routine) return undefined;
    if (at.frame.depth >= MOST_INSTRUCTIONS) return undefined;
    if (slot === undefined && routine.kind === 'bean') this.nested.add(routine);
    return this.#follow(
      { routine, caller: at, slot, depth: at.frame.depth + 1, values: [], root: at.frame.root },
      input,
    );
  }

  #exists(slot: number): boolean {
    if (this.#made.has(slot)) return true;
    const isAssumed = !this.makesSingletons || this.host!.singletons.slots[slot] !== undefined;
    if (isAssumed) this.assumed.add(slot);
    return isAssumed;
  }

  #local(): number {
    this.locals = Math.max(this.locals, this.#free + 1);
    return this.#free++;
  }

  #leave(at: Position): undefined {
    this.instructions.push({ do: 'leave', at });
    return undefined;
  }
}

function slotFilledBy(route: Route): number | undefined {
  return route.to === 'singleton' && route.routine.kind === 'bean' ? route.slot : undefined;
}
