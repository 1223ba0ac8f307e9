import { isPromise } from 'node:util/types';
import { NONE } from '../../model/basics.js';
import { Detour, type Host, type Routine } from './creation.js';
import { type Instruction, Layout, type Value } from './layout.js';
import { loopOver } from './loop.js';
import type { Step, Subject } from './program.js';
import { type Compiled, LEFT_AFTER_STEP, LEFT_BEFORE_STEP, LEFT_BY_THROWING } from './run.js';
import { currentCreation, thread } from './thread.js';

let canGenerateCode = true;
let functionsGenerated = 0;

/** Undefined while a trace is taken, which needs the creations. */
export function compileRoutine(host: Host, routine: Routine): Compiled | undefined {
  if (routine.program === undefined || routine.cache !== host.cache) return undefined;
  const layout = new Layout(host, false, routine.isShared);
  layout.addRoutine(routine);
  return compile(host, layout);
}

export function compile(host: Host, layout: Layout): Compiled | undefined {
  layout.close();
  const [first] = layout.instructions;
  if (host.trace !== undefined || first?.do === 'leave') return undefined;
  if (!canGenerateCode) return { layout, code: loopOver(layout) };
  const source = new Source(layout);
  const body = source.body();
  try {
    // The number keeps V8 from sharing one function, and so its type feedback, among programs of the same shape.
    const make = new Function(
      'constants',
      `'use strict'; // ${++functionsGenerated}\n${source.declarations()}\n${body}`,
    );
    return { layout, code: make(source.constants) };
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    canGenerateCode = false;
    return compile(host, layout);
  }
}

/** The source holds only numbers: every class, value and name comes in as a constant. */
class Source {
  readonly #names = new Map<unknown, string>();

  constructor(private readonly layout: Layout) {}

  get constants(): unknown[] {
    return [...this.#names.keys()].map((key) => (key === NEGATIVE_ZERO ? -0 : key));
  }

  declarations(): string {
    return [...this.#names.values()].map((name, index) => `const ${name} = constants[${index}];`).join('\n');
  }

  body(): string {
    const { instructions, locals, result } = this.layout;
    const state = this.#constant(thread);
    const variables = Array.from({ length: locals }, (_, index) => `v${index}`);
    const exposes = instructions.some((instruction) => instruction.do === 'expose');
    return `return function run(input) {
      const { host } = this;
      const { slots } = host.singletons;
      if (${this.#objections(state).join(' || ')}) return this.decline(input);
      let ${['how = ' + LEFT_AFTER_STEP, 'error', ...variables]};
      ${exposes ? 'const early = (this.early = []);' : ''}
      ${state}.running = this;
      try {
        steps: {
          ${instructions.map((instruction, at) => this.#statement(instruction, `${state}.at = ${at};`, `${state}.running !== this`)).join('\n')}
          ${state}.running = undefined;
          return ${result === undefined ? 'undefined' : this.#value(result)};
        }
      } catch (thrown) {
        how = ${LEFT_BY_THROWING};
        error = thrown;
      }
      return this.leave(how, error, input, [${variables}]);
    };`;
  }

  /** Without a creation of its own, it must not be part of another's work. With one, it must not close a cycle. */
  #objections(state: string): string[] {
    const { assumed, begun, nested } = this.layout;
    const isCalled = `${state}.running !== undefined || (${state}.waitingForUsers !== 0 && ${this.#constant(currentCreation)}())`;
    const mayCloseCycle = [...nested]
      .map(({ subject }) => `${this.#constant(subject.entry)}.inCreation !== 0`)
      .join(' || ');
    return [
      `(this.root === undefined ? ${isCalled} : ${mayCloseCycle || false})`,
      ...[...assumed].map((slot) => `slots[${slot}] === undefined`),
      ...[...begun.keys()].map((slot) => `slots[${slot}] !== undefined`),
    ];
  }

  #statement(instruction: Instruction, mark: string, isInterrupted: string): string {
    const leave = `{ ${mark} how = ${LEFT_BEFORE_STEP}; break steps; }`;
    switch (instruction.do) {
      case 'leave':
        return leave;
      case 'read':
        return `if ((v${instruction.out} = ${this.#constant(instruction.read)}(host)) === undefined) ${leave}`;
      case 'expose':
        return `early[${instruction.depth}] = ${this.#value(instruction.value)};`;
      case 'publish':
        return `slots[${instruction.slot}] = ${this.#value(instruction.value)};`;
      case 'step': {
        const { step, at, key } = instruction;
        const out = `v${instruction.out}`;
        const inputs = step.inputs.map((register) => this.#value(at.frame.values[register]!));
        const ends = [...this.#surprises(step, out, key), isInterrupted].join(' || ');
        const keys = step.extras?.ifHas?.map((name) => `${this.#constant(name)} in ${inputs[0]}`);
        const condition = keys === undefined ? '' : `if (${keys.join(' || ')})`;
        return `${mark} ${condition} ${out} = ${this.#call(step, inputs, at.frame.routine.subject)}; if (${ends}) break steps;`;
      }
    }
  }

  #call(step: Step, inputs: readonly string[], subject: Subject): string {
    if (step.returns !== 'promise' || !this.layout.isAwaitable) return this.#expression(step, inputs, subject);
    // A closure over the locals would move them all to the heap.
    const parameters = inputs.map((_, index) => `p${index}`);
    return `this.follow((${['host', ...parameters]}) => ${this.#expression(step, parameters, subject)}, ${['host', ...inputs]})`;
  }

  #expression({ op, data, extras }: Step, inputs: readonly string[], subject: Subject): string {
    const [first, ...args] = inputs;
    if (extras?.isSpread) args.push(`...(${args.pop()} ?? ${this.#constant(NONE)})`);
    switch (op) {
      case 'new':
        return `new ${first}(${args})`;
      case 'invoke': {
        const method = `${first}[${this.#constant(data)}]`;
        if (extras?.ifMissing === undefined) return `${method}(${args})`;
        return `typeof ${method} === 'function' ? ${method}(${args}) : ${this.#constant(extras.ifMissing)}(${this.#constant(subject)})`;
      }
      case 'assign':
        return `void (${first}[${this.#constant(data)}] = ${args})`;
      case 'list':
        return `[${inputs}]`;
      case 'compute':
        return `${this.#constant(data)}(${inputs})`;
      default:
        return `${this.#constant(data)}(${['host', this.#constant(subject), ...inputs]})`;
    }
  }

  /** The results with which only the interpreter can go on. */
  #surprises({ op, returns }: Step, out: string, key: unknown): string[] {
    if (op === 'branch') return [`${out} !== ${this.#constant(key)}`];
    if (returns === 'detour') return [`${this.#constant(Detour.is)}(${out})`];
    // `isPromise` is a call into C++, which V8 can rule out by the object's shape.
    const isThenable = `typeof ${out} === 'object' && ${out} !== null && 'then' in ${out}`;
    return returns === 'promise' ? [`(${isThenable} && ${this.#constant(isPromise)}(${out}))`] : [];
  }

  #value(value: Value): string {
    if (value.in === 'constant') return this.#constant(value.value);
    if (value.in === 'input') return 'input';
    return value.in === 'local' ? `v${value.index}` : `slots[${value.slot}]`;
  }

  #constant(value: unknown): string {
    const key = Object.is(value, -0) ? NEGATIVE_ZERO : value;
    return this.#names.get(key) ?? this.#names.set(key, `c${this.#names.size}`).get(key)!;
  }
}

/** A Map takes it for zero. */
const NEGATIVE_ZERO = Symbol('-0');
