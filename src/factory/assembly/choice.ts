// Choosing among signatures takes the arguments' values, and trying one may make beans, so it happens as the bean is made.

import { ContainerError } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import type { Register } from '../machine/builder.js';
import { type Creation, Detour, obtain, type Work } from '../machine/creation.js';
import { NOTHING, spreadLast } from '../machine/program.js';
import { planBinding } from '../planning/calls.js';
import type { Call, Operand } from '../planning/plan.js';
import type { Sheet } from '../planning/sheet.js';
import { distanceOf, fitsAsItIs } from '../resolution/argument-fit.js';
import { bindArguments, type Binding, Contest, type Overloads, parameterPoint } from '../resolution/signatures.js';
import type { Choice } from './constructor-argument-lock.js';
import { mayDetour } from './injection.js';
import { Operands } from './operands.js';
import { partOf } from './targets.js';
import { askPlanner, type Assembler, subjectOf, throwFault, workshopOf } from './workshop.js';

const INJECTED = 'injected';

export interface Choosing {
  readonly overloads: Overloads;
  readonly sheet: Sheet | undefined;
  readonly call: Call;
}

/** The steps for the arguments of a call, one register for each parameter. */
export function resolveArguments(assembler: Assembler, sheet: Sheet | undefined, call: Call): Register[] {
  const operands = new Operands(assembler, sheet);
  if (call.given !== undefined) operands.given = resolveGiven(assembler, operands, call);
  const args = call.args.map((operand) => operands.add(operand));
  assembler.site = undefined;
  if (call.fault !== undefined) throwFault(assembler, call.fault);
  return args;
}

/** The plan of the call that a `Choice` stands for. */
export function planChosen(assembler: Assembler, overloads: Overloads, key: string): Sheet<Call> {
  const [position, ...chosen] = JSON.parse(key) as [number, ...(number | typeof INJECTED | null)[]];
  const signature = overloads.declared[position]!;
  const sources = chosen.map((source, at) =>
    source === INJECTED ? parameterPoint(overloads, signature.parameters[at]!) : (source ?? undefined),
  );
  return askPlanner(assembler, (planner) => planBinding(planner, overloads, { signature, sources }));
}

/** Gives the arguments as the call takes them. */
export function* chooseArguments(creation: Creation, choosing: Choosing): Work<readonly unknown[]> {
  const { entry, isSingleton } = subjectOf(creation);
  if (isSingleton) return (yield* choose(creation, choosing)).args;
  const lock = workshopOf(creation).constructorArgumentLock;
  const other = lock.choosingFor(entry);
  if (other === undefined) {
    const own: Creation = partOf(creation, (assembler) =>
      assembler.end(mayDetour(assembler.call(() => new Detour(choose(own, choosing))))),
    );
    return ((yield* obtain(lock.acquire(entry, own))) as Choice).args;
  }
  const { key } = (yield* obtain(other)) as Choice;
  let hasRest: boolean | undefined;
  const args = yield* listOf(creation, (assembler) => {
    const sheet = planChosen(assembler, choosing.overloads, key);
    ({ hasRest } = sheet.content);
    return resolveArguments(assembler, sheet, sheet.content);
  });
  return spread(args, hasRest);
}

function* choose(creation: Creation, choosing: Choosing): Work<Choice> {
  const { overloads, sheet, call } = choosing;
  const workshop = workshopOf(creation);
  const given =
    call.given === undefined
      ? NONE
      : yield* listOf(creation, (assembler) => resolveGiven(assembler, new Operands(assembler, sheet), call));
  const valueAt = (position: number): Operand => ({ kind: 'ready', value: given[position] });
  const contest = new Contest<Choice>(overloads);
  let lastFailure: ContainerError | undefined;
  for (const signature of contest.signatures()) {
    try {
      const binding = bindArguments(overloads, signature, (position, type) =>
        fitsAsItIs(workshop, given[position], type),
      );
      const args = yield* listOf(creation, (assembler) => {
        const trial = askPlanner(assembler, (planner) => planBinding(planner, overloads, binding, valueAt));
        return resolveArguments(assembler, trial, trial.content);
      });
      const raw = binding.sources.map((source, at) => (typeof source === 'number' ? given[source] : args[at]));
      const distance = overloads.signatures.length === 1 ? 0 : distanceOf(workshop, signature, raw, args);
      contest.enter(signature, distance, {
        key: keyOf(overloads, binding),
        args: spread(args, signature.parameters.at(-1)?.rest),
      });
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      lastFailure = error;
    }
  }
  if (contest.winner === undefined) throw lastFailure ?? contest.noneTakesTheArguments();
  return contest.winner;
}

function resolveGiven(assembler: Assembler, operands: Operands, { given = NONE }: Call): Register[] {
  const registers = given.map(() => NOTHING);
  for (const { position, site, value } of given) {
    assembler.site = site;
    registers[position] = operands.add(value);
  }
  return registers;
}

function* listOf(creation: Creation, resolve: (assembler: Assembler) => Register[]): Work<readonly unknown[]> {
  return (yield* obtain(
    partOf(creation, (assembler) => assembler.end(assembler.list(resolve(assembler)))),
  )) as unknown[];
}

function keyOf({ declared }: Overloads, { signature, sources }: Binding): string {
  return JSON.stringify([
    declared.indexOf(signature),
    ...sources.map((source) => (typeof source === 'object' ? INJECTED : source)),
  ]);
}

function spread(args: readonly unknown[], hasRest: boolean | undefined): readonly unknown[] {
  return hasRest ? spreadLast(args) : args;
}
