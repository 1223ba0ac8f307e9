import { NONE } from '../../model/basics.js';
import { Needs } from '../instances/dependency-graph.js';
import type { Site } from '../planning/sites.js';
import type { Creation, Host, Routine, Target } from './creation.js';
import { NOTHING, type Op, type Program, Step, type Subject, Variants } from './program.js';

export type Register = number;

/** Adds steps, the last of which is an `end` or a `branch`. What it closes over must be nothing of one context. */
type Build<H extends Host, S extends Subject> = (builder: Builder<H, S>) => void;

type Action<H, S, T = unknown> = (host: H, subject: S, first: never, second: never) => T;

/** Most beans are made once, so putting a program together for each would cost more than making them. */
export function programFor(host: Host, routine: Routine): Program {
  const { subject, build, cache } = routine;
  const { kept } = subject.sheet;
  const isCurrent = cache === host.cache;
  const general =
    isCurrent && routine.runs === 1 && routine.kind !== 'part' && kept?.isCommon
      ? generalPrograms(host, build)
      : undefined;
  const known = general?.get(kept!.plan);
  if (known !== undefined) return known;
  const program = new BuiltProgram(host, subject, undefined, build as Build<Host, Subject>, general !== undefined);
  if (!isCurrent || cache !== host.cache) return program;
  if (general === undefined) routine.program = program;
  else if (!program.isSpecific) general.set(kept!.plan, program);
  return program;
}

function generalPrograms({ cache }: Host, build: object): Map<object, Program> {
  const byBuild = cache.derive(newGeneralPrograms, undefined);
  return byBuild.get(build) ?? byBuild.set(build, new Map()).get(build)!;
}

function newGeneralPrograms(): WeakMap<object, Map<object, Program>> {
  return new WeakMap();
}

class BuiltProgram<H extends Host, S extends Subject> implements Program {
  readonly cache: object;
  readonly steps: Step[];
  readonly registers: unknown[];
  readonly decisions: unknown[] = [];
  isOrdinary = false;
  isSpecific = false;

  constructor(
    host: H,
    subject: S,
    private readonly base: Program | undefined,
    private readonly build: Build<H, S>,
    readonly isGeneral: boolean,
    revision?: Revision,
  ) {
    this.cache = host.cache;
    this.steps = base === undefined ? [] : base.steps.slice();
    this.registers = base === undefined ? [undefined, undefined, undefined] : base.registers.slice();
    const builder = new Builder(host, subject, this, revision);
    build(builder);
    // A closure that the program keeps may share its scope with the builder, and must not keep the context by that.
    builder.host = undefined as never;
  }

  revise(host: H, subject: S, stepsRun: number): Program {
    return new BuiltProgram(host, subject, this.base, this.build, this.isGeneral, {
      decisions: this.decisions,
      stepsRun,
    });
  }
}

interface Revision {
  readonly decisions: readonly unknown[];
  readonly stepsRun: number;
}

/** Puts one program together, or one variant of a program from a branch on. */
export class Builder<H extends Host, S extends Subject> {
  /** Of the steps that are added next. */
  site: Site = undefined;
  location: Step['location'] = undefined;
  #isDeciding = false;

  constructor(
    public host: H,
    /** Only what is the same for all beans with an equal plan may be read from this. */
    readonly form: S,
    private readonly program: BuiltProgram<H, S>,
    private readonly revision: Revision | undefined,
  ) {}

  /** Whoever reads this makes the program one bean's own. Actions are given the subject when they run. */
  get subject(): S {
    this.program.isSpecific = true;
    return this.form;
  }

  get isGeneral(): boolean {
    return this.program.isGeneral;
  }

  /** All that depends on the state of the context goes through here, so that a revision can keep what has run. */
  decide<T>(compute: (host: H) => T): T {
    const { steps, decisions } = this.program;
    const hasRun = this.revision !== undefined && steps.length < this.revision.stepsRun;
    const value = hasRun ? (this.revision.decisions[decisions.length] as T) : compute(this.host);
    decisions.push(value);
    this.#isDeciding = true;
    return value;
  }

  constant(value: unknown): Register {
    return value === undefined ? NOTHING : this.program.registers.push(value) - 1;
  }

  request(target: Target, input?: Register): Step {
    const step = this.#add('request', target, input === undefined ? NONE : [input]);
    if (input === undefined) step.order = 'free';
    return step;
  }

  /** Has a step note that the bean needs another: that of a name, or of a point of its plan. */
  link(step: Step, need: string | number): Register {
    const { name, sheet, isSingleton } = this.form;
    step.need = need;
    if (!this.isGeneral)
      step.needs = new Needs(
        [name, this.host.index.canonicalName(typeof need === 'number' ? sheet.beanAt(need) : need)],
        !isSingleton,
      );
    return step.out;
  }

  call(action: Action<H, S>, ...inputs: Register[]): Step {
    return this.#add('call', action, inputs);
  }

  fact(action: Action<H, S>): Step {
    return this.#add('fact', action, NONE);
  }

  /** For a function that needs nothing but its inputs. */
  compute(action: (first: never, second: never) => unknown, ...inputs: Register[]): Register {
    const step = this.#add('compute', action, inputs);
    step.order = 'deferrable';
    return step.out;
  }

  note(action: (creation: Creation, first: never, second: never) => unknown, ...inputs: Register[]): Step {
    return this.#add('note', action, inputs);
  }

  expose(action: (creation: Creation, bean: unknown) => void, bean: Register): void {
    this.#add('expose', action, [bean]);
  }

  construct(type: Register, args: readonly Register[]): Step {
    return this.#add('new', undefined, [type, ...args]);
  }

  invoke(target: Register, method: string, args: readonly Register[] = NONE): Step {
    return this.#add('invoke', method, [target, ...args]);
  }

  assign(target: Register, property: string, value: Register): Step {
    return this.#add('assign', property, [target, value]);
  }

  list(items: readonly Register[]): Register {
    const step = this.#add('list', undefined, items);
    step.order = 'deferrable';
    return step.out;
  }

  /** The last step. `grow` adds those that follow for a key, when that key first comes up. */
  branch<K>(keyOf: Action<H, S, K>, inputs: readonly Register[], grow: (builder: Builder<H, S>, key: K) => void): Step {
    const { program } = this;
    const step = this.#add('branch', keyOf, inputs);
    const variantFor = (host: H, subject: S, key: unknown): Program =>
      new BuiltProgram(host, subject, program, (builder) => grow(builder, key as K), program.isGeneral);
    step.extras = { variants: new Variants(variantFor) };
    return step;
  }

  end(result: Register, isOrdinary = false): void {
    this.program.isOrdinary = isOrdinary;
    this.#add('end', undefined, [result]);
  }

  #add(op: Op, data: unknown, inputs: readonly Register[]): Step {
    const step = new Step(op, data, inputs, this.program.registers.push(undefined) - 1, this.site, this.location);
    step.isDecided = this.#isDeciding;
    this.#isDeciding = false;
    this.program.steps.push(step);
    return step;
  }
}
