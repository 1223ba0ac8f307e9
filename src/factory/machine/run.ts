import { Creation, type Host } from './creation.js';
import { begin, load } from './interpreter.js';
import type { Instruction, Layout, Position } from './layout.js';
import { follow, type Interruptible, thread } from './thread.js';

export interface Compiled {
  readonly layout: Layout;
  readonly code: (this: Run, input: unknown) => unknown;
}

/** Where generated code has left off: `creation` is to go on with the outcome of its step, if one is under way. */
export interface Exit {
  readonly root: Creation;
  /** Which of the layout's roots that is. */
  readonly rootIndex: number;
  readonly creation: Creation;
  readonly outcome: unknown;
  readonly throws: boolean;
}

export const LEFT_AFTER_STEP = 0;
export const LEFT_BEFORE_STEP = 1;
export const LEFT_BY_THROWING = 2;

type Interruption = readonly (readonly [Position, Creation])[];

/**
 * Generated code at work for one context. It runs without creations. A promise, an error, a look-up from within a bean's
 * code or a change of the context needs them, so they are made then, and the interpreter does the rest.
 */
export abstract class Run implements Interruptible {
  /** By depth: the singletons that a cycle could ask for. */
  early: unknown[] | undefined = undefined;
  hasLeft = false;
  #instruction: (Instruction & { at: Position }) | undefined;
  #line: Interruption | undefined;
  /** Of the last step that was followed. */
  #handle: { creation: Creation | undefined; readonly at: number } | undefined;

  constructor(
    readonly host: Host,
    public compiled: Compiled | undefined,
    /** The creation of the first frame, if that exists already. */
    readonly root: Creation | undefined,
  ) {}

  /** The code has done nothing, because the context is not as it assumes. */
  abstract decline(input: unknown): unknown;

  abstract goOn(exit: Exit): unknown;

  /** For a step that could return a promise. Its creation is filled in if there comes to be one. */
  follow<A extends unknown[]>(call: (...args: A) => unknown, ...args: A): unknown {
    this.#handle = { creation: undefined, at: thread.at };
    return follow(this.#handle, call, ...args);
  }

  interrupt(): Creation {
    const { host, compiled } = this;
    const instruction = (this.#instruction = compiled!.layout.instructions[thread.at] as Instruction & {
      at: Position;
    });
    const positions: Position[] = [];
    for (let at: Position | undefined = instruction.at; at; at = at.frame.caller) positions.push(at);
    let parent: Creation | undefined;
    this.#line = positions.reverse().map((at) => [at, (parent = this.#creationAt(at, parent))]);
    if (this.#handle?.at === thread.at) parent!.tie().handle = Object.assign(this.#handle, { creation: parent });
    host.dependencies.addAll(compiled!.layout.needsBefore(instruction.at));
    return (thread.running = parent!);
  }

  /** Called by the code, with all that only it has. */
  leave(how: number, error: unknown, input: unknown, locals: readonly unknown[]): unknown {
    if (thread.running === this) this.interrupt();
    const line = this.#line!;
    const instruction = this.#instruction!;
    this.#line = this.#instruction = undefined;
    this.hasLeft = true;
    for (const [{ frame }, { registers, step }] of line) {
      for (let register = 0; register < step!.out; register++) {
        const value = frame.values[register];
        if (value?.in === 'local' || value?.in === 'input')
          registers![register] = value.in === 'input' ? input : locals[value.index];
      }
    }
    const [{ frame }, creation] = line.at(-1)!;
    if (how === LEFT_BEFORE_STEP) {
      creation.step = undefined;
      creation.next--;
    }
    const throws = how === LEFT_BY_THROWING;
    const outcome = throws || !('out' in instruction) ? error : locals[instruction.out];
    return this.goOn({ root: line[0]![1], rootIndex: frame.root, creation, outcome, throws });
  }

  #creationAt({ frame, program, index }: Position, parent: Creation | undefined): Creation {
    const { host } = this;
    const creation = (parent === undefined && this.root) || new Creation(frame.routine, host, parent);
    if (creation.state === 'new') begin(creation);
    if (frame.slot !== undefined) host.monitor.guard(creation);
    load(creation, program);
    creation.step = program.steps[index];
    creation.next = index + 1;
    for (let register = 0; register < creation.step!.out; register++) {
      const value = frame.values[register];
      if (value?.in === 'slot') creation.registers![register] = host.singletons.slots[value.slot];
      else if (value?.in === 'constant') creation.registers![register] = value.value;
    }
    const exposure = program.steps.find(({ op }, at) => op === 'expose' && at < index);
    (exposure?.data as ((creation: Creation, bean: unknown) => void) | undefined)?.(creation, this.early![frame.depth]);
    return creation;
  }
}
