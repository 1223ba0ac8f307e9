// Where Node forbids generated code, a loop has the interpreter carry out the same layout, still without creations.

import { isPromise } from 'node:util/types';
import { Detour } from './creation.js';
import { apply, isSkipped } from './interpreter.js';
import type { Instruction, Layout, Value } from './layout.js';
import { Step, type Subject } from './program.js';
import { type Compiled, LEFT_AFTER_STEP, LEFT_BEFORE_STEP, LEFT_BY_THROWING, type Run } from './run.js';
import { currentCreation, thread } from './thread.js';

/** The registers of all frames as one array: the layout's locals, and then whatever else its steps take. */
class Registers {
  readonly initial: unknown[];
  readonly input: number;
  readonly ofSlot = new Map<number, number>();

  constructor({ locals }: Layout) {
    this.initial = Array.from({ length: locals });
    this.input = this.initial.push(undefined) - 1;
  }

  of(value: Value): number {
    if (value.in === 'input' || value.in === 'local') return value.in === 'input' ? this.input : value.index;
    if (value.in === 'constant') return this.initial.push(value.value) - 1;
    return (
      this.ofSlot.get(value.slot) ?? this.ofSlot.set(value.slot, this.initial.push(undefined) - 1).get(value.slot)!
    );
  }
}

export function loopOver(layout: Layout): Compiled['code'] {
  const { instructions } = layout;
  const registers = new Registers(layout);
  const steps = instructions.map((instruction) => stepOf(instruction, registers));
  const result = layout.result && registers.of(layout.result);
  const assumed = [...layout.assumed].flatMap((slot) => [slot, registers.of({ in: 'slot', slot })]);
  const [begun, nested] = [[...layout.begun.keys()], [...layout.nested]];

  return function run(this: Run, input: unknown): unknown {
    const { host } = this;
    const { slots } = host.singletons;
    const values = registers.initial.slice();
    const isBusy = this.root
      ? nested.some(({ subject }) => subject.entry.inCreation !== 0)
      : (thread.running ?? currentCreation());
    if (isBusy || begun.some((slot) => slots[slot] !== undefined)) return this.decline(input);
    for (let at = 0; at < assumed.length; at += 2) {
      if ((values[assumed[at + 1]!] = slots[assumed[at]!]) === undefined) return this.decline(input);
    }
    values[registers.input] = input;
    thread.running = this;
    let how: number | undefined;
    try {
      for (let at = 0; how === undefined && at < steps.length; at++) {
        thread.at = at;
        how = carryOut(this, instructions[at]!, steps[at]!, values);
      }
    } catch (error) {
      return this.leave(LEFT_BY_THROWING, error, input, values);
    }
    if (how !== undefined) return this.leave(how, undefined, input, values);
    thread.running = undefined;
    return result === undefined ? undefined : values[result];
  };
}

/** The instruction's step, over the one array. */
function stepOf(instruction: Instruction, registers: Registers): Step {
  if (instruction.do === 'step') {
    const { step, at, out } = instruction;
    const inputs = step.inputs.map((register) => registers.of(at.frame.values[register]!));
    return Object.assign(new Step(step.op, step.data, inputs, out, undefined, undefined), {
      extras: step.extras,
      returns: step.returns,
    });
  }
  const inputs = 'value' in instruction ? [registers.of(instruction.value)] : [];
  const out = instruction.do === 'publish' ? registers.of({ in: 'slot', slot: instruction.slot }) : -1;
  return new Step('note', undefined, inputs, out, undefined, undefined);
}

/** How the layout is left here, if it is. */
function carryOut(run: Run, instruction: Instruction, step: Step, values: unknown[]): number | undefined {
  switch (instruction.do) {
    case 'step': {
      const value = isSkipped(step, values) ? undefined : call(run, step, values, instruction.at.frame.routine.subject);
      values[step.out] = value;
      const isSurprise =
        step.op === 'branch'
          ? value !== instruction.key
          : step.returns !== 'value' && (step.returns === 'detour' ? Detour.is(value) : isPromise(value));
      return isSurprise || thread.running !== run ? LEFT_AFTER_STEP : undefined;
    }
    case 'read':
      return (values[instruction.out] = instruction.read(run.host as never)) === undefined
        ? LEFT_BEFORE_STEP
        : undefined;
    case 'expose':
      return void ((run.early ??= [])[instruction.depth] = values[step.inputs[0]!]);
    case 'publish':
      return void (values[step.out] = run.host.singletons.slots[instruction.slot] = values[step.inputs[0]!]);
    case 'leave':
      return LEFT_BEFORE_STEP;
  }
}

function call(run: Run, step: Step, values: readonly unknown[], subject: Subject): unknown {
  const isFollowed = step.returns === 'promise' && run.compiled!.layout.isAwaitable;
  return isFollowed ? run.follow(apply, step, values, run.host, subject) : apply(step, values, run.host, subject);
}
