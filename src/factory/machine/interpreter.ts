import { isPromise } from 'node:util/types';
import { ContainerError } from '../../errors/container-error.js';
import { Creation, Detour, type Host, Pending, type Target } from './creation.js';
import { INPUT, NAME, NOTHING, type Program, spreadLast, type Step, type Subject } from './program.js';
import { follow } from './thread.js';

/** What stops the interpreter: another creation to start or join, or something to wait for. */
export type Wish = Creation | Pending | Promise<unknown>;

type Constructor = new (...args: unknown[]) => unknown;
type Callable = (...args: unknown[]) => unknown;

/** A creation is under way from here until `end`. */
export function begin(creation: Creation): void {
  const { routine, host } = creation;
  creation.state = 'running';
  creation.onStack = true;
  creation.isAwaitable = creation.onSettled !== undefined || creation.parent?.isAwaitable === true || routine.isShared;
  if (routine.kind !== 'bean') return;
  routine.subject.entry.inCreation++;
  if (host.trace !== undefined) creation.tie().endSpan = host.trace.begin('bean', creation.name);
}

export function end({ routine, ties }: Creation): void {
  if (routine.kind === 'bean') routine.subject.entry.inCreation--;
  ties?.endSpan?.();
}

/** Gives a creation its program and registers. */
export function load(creation: Creation, program: Program): void {
  const registers = (creation.registers = program.registers.slice());
  registers[INPUT] = creation.result;
  registers[NAME] = creation.routine.subject.name;
  creation.program = program;
}

/**
 * Runs a creation's steps until it has a wish, or has its result. `input` answers its last wish, if it had one.
 * Whatever this throws fails the creation.
 */
export function interpret(creation: Creation, input: unknown, throws: boolean): Wish | undefined {
  let step = creation.step;
  let wish = step && resume(creation, step, input, throws);
  while (wish === undefined) {
    step = creation.program!.steps[creation.next]!;
    if (step.isDecided && creation.program!.cache !== creation.host.cache) step = revise(creation);
    if (creation.ties === undefined) {
      creation.next++;
    } else {
      const turn = takeTurn(creation, step);
      if (turn === undefined) continue;
      const value = creation.registers![turn.out];
      if (Pending.is(value)) return ((creation.step = turn), value);
      step = turn;
    }
    creation.step = step;
    if (step.op === 'end') return void (creation.result = creation.registers![step.inputs[0]!]);
    wish = step.extras?.isTolerant ? tolerate(creation, step) : accept(creation, step, perform(creation, step));
  }
  return wish;
}

function resume(creation: Creation, step: Step, input: unknown, throws: boolean): Wish | undefined {
  const work = creation.ties?.work;
  if (work !== undefined) {
    const next = throws ? work.throw(input) : work.next(input);
    if (!next.done) return next.value;
    creation.ties!.work = undefined;
    return accept(creation, step, next.value);
  }
  if (!throws) return accept(creation, step, input);
  if (!step.extras?.isTolerant || input instanceof ContainerError) throw input;
  creation.tie().tolerated ??= { step, error: input };
  return undefined;
}

function tolerate(creation: Creation, step: Step): Wish | undefined {
  try {
    return accept(creation, step, perform(creation, step));
  } catch (error) {
    return resume(creation, step, error, true);
  }
}

/** The step to run or to wait for now: `step`, or one of the backlog. Undefined if `step` is put off. */
function takeTurn(creation: Creation, step: Step): Step | undefined {
  const { backlog, tolerated } = creation.ties!;
  if (tolerated !== undefined && !step.extras?.isTolerant) {
    creation.step = tolerated.step;
    throw tolerated.error;
  }
  if (backlog?.length && step.order === 'barrier') return backlog.shift();
  creation.next++;
  return backlog?.length && step.order === 'deferrable' ? void backlog.push(step) : step;
}

function perform(creation: Creation, step: Step): unknown {
  const { host, routine } = creation;
  const { op, data, inputs } = step;
  const registers = creation.registers!;
  if (op === 'request')
    return (data as Target).request(creation, inputs.length === 0 ? undefined : registers[inputs[0]!]);
  if (op === 'note' || op === 'expose')
    return (data as Callable)(creation, registers[inputs[0] ?? NOTHING], registers[inputs[1] ?? NOTHING]);
  if (isSkipped(step, registers)) return undefined;
  // The async context costs more than the rest of a prototype, which is spared it until it is seen to return a promise.
  const isCalm = step.returns !== 'promise' || (step.seen === 'values' && !creation.isAwaitable);
  return isCalm ? apply(step, registers, host, routine.subject) : applyFor(creation, step);
}

function applyFor(creation: Creation, step: Step): unknown {
  const { registers, host, routine } = creation;
  return follow((creation.tie().handle ??= { creation }), apply, step, registers!, host, routine.subject);
}

export function isSkipped({ extras, inputs }: Step, registers: readonly unknown[]): boolean {
  const keys = extras?.ifHas;
  if (keys === undefined) return false;
  for (let at = 0; at < keys.length; at++) if (keys[at]! in (registers[inputs[0]!] as object)) return false;
  return true;
}

/** Carries out a step that needs no creation. */
export function apply(step: Step, registers: readonly unknown[], host: Host, subject: Subject): unknown {
  const { op, inputs, data, extras } = step;
  const first = inputs.length > 0 ? registers[inputs[0]!] : undefined;
  const second = inputs.length > 1 ? registers[inputs[1]!] : undefined;
  switch (op) {
    case 'new':
      // Most constructors take few arguments, and are spared an array of them.
      if (extras !== undefined || inputs.length > 3)
        return Reflect.construct(first as Constructor, argumentsOf(step, registers));
      if (inputs.length === 3) return new (first as Constructor)(second, registers[inputs[2]!]);
      return inputs.length === 2 ? new (first as Constructor)(second) : new (first as Constructor)();
    case 'invoke': {
      const target = first as Record<string, Callable>;
      if (extras?.ifMissing !== undefined && typeof target[data as string] !== 'function')
        return extras.ifMissing(subject as never);
      return target[data as string]!(...argumentsOf(step, registers));
    }
    case 'assign':
      return void ((first as Record<string, unknown>)[data as string] = second);
    case 'list':
      return inputs.map((register) => registers[register]);
    case 'compute':
      return (data as Callable)(first, second);
    default:
      return (data as Callable)(host, subject, first, second);
  }
}

function argumentsOf({ inputs, extras }: Step, registers: readonly unknown[]): unknown[] {
  const args = Array<unknown>(inputs.length - 1);
  for (let at = 1; at < inputs.length; at++) args[at - 1] = registers[inputs[at]!];
  return extras?.isSpread ? spreadLast(args) : args;
}

/** Takes what a step gave. If that is not its value yet, it is a wish. */
function accept(creation: Creation, step: Step, outcome: unknown): Wish | undefined {
  if (step.op === 'request' || step.returns === 'detour') {
    if (Creation.is(outcome)) return outcome;
    if (step.returns === 'detour' && Detour.is(outcome)) {
      creation.tie().work = outcome.work;
      return resume(creation, step, undefined, false);
    }
    if (Pending.is(outcome)) (creation.tie().backlog ??= []).push(step);
    else if (step.op === 'request' && creation.program!.cache !== creation.host.cache)
      (step.data as Target).verify?.(creation, outcome);
  } else if (step.returns === 'promise') {
    if (typeof outcome === 'object' && isPromise(outcome)) return ((step.seen = 'promises'), outcome);
    if (step.seen === 'nothing') step.seen = 'values';
  } else if (step.op === 'branch') {
    branch(creation, step, outcome);
  }
  creation.registers![step.out] = outcome;
  if (step.need !== undefined) link(creation, step);
  return undefined;
}

function link({ host, routine: { subject } }: Creation, { need, needs }: Step): void {
  const { dependencies, index, trace } = host;
  const other = needs?.names[1] ?? index.canonicalName(typeof need === 'number' ? subject.sheet.beanAt(need) : need!);
  if (needs !== undefined) dependencies.addAll(needs);
  else if (subject.isSingleton) dependencies.addOnce(subject.name, other);
  else dependencies.add(subject.name, other);
  trace?.dependency(subject.name, other);
}

function branch(creation: Creation, step: Step, key: unknown): void {
  const variants = step.extras!.variants!;
  const host = creation.host as never;
  const subject = creation.routine.subject as never;
  // A variant that was put together for another state must neither be used nor be kept.
  const isCurrent = creation.program!.cache === creation.host.cache;
  goOnWith(creation, isCurrent ? variants.take(host, subject, key) : variants.grow(host, subject, key));
}

function revise(creation: Creation): Step {
  goOnWith(
    creation,
    creation.program!.revise(creation.host as never, creation.routine.subject as never, creation.next),
  );
  return creation.program!.steps[creation.next]!;
}

/** `program` begins with the steps that have run. */
function goOnWith(creation: Creation, program: Program): void {
  const registers = creation.registers!;
  const first = (program.steps[creation.next - 1]?.out ?? NAME) + 1;
  for (let at = first; at < program.registers.length; at++) registers[at] = program.registers[at];
  creation.program = program;
}
