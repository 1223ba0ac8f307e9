import { ContainerError } from '../../errors/container-error.js';
import type { Factory } from '../factory.js';
import { distanceOf, fitsAsItIs, takesExplicit } from '../resolution/argument-fit.js';
import {
  bindArguments,
  type CallPlan,
  canTake,
  noOverloadFits,
  type Overloads,
  plainPlan,
  refuseUnusedArguments,
  spreadRest,
} from '../resolution/signatures.js';
import { Creation, obtain, Pending, settleAll, type Work } from './creation.js';
import { beginInjection } from './inject.js';
import type { Arguments } from './request.js';
import { convertValue } from './text.js';
import { beginValue } from './values.js';

interface Choice {
  readonly plan: CallPlan;
  readonly args: unknown[];
}

/**
 * The arguments for a constructor or factory method. This is the constructorArgumentLock: the first creation chooses
 * a signature, concurrent ones wait for that choice, and later ones only read it.
 */
export function* argumentsFor(creation: Creation, overloads: Overloads, explicit: Arguments): Work<readonly unknown[]> {
  const { factory, recipe } = creation;
  if (explicit !== undefined) return checkExplicit(factory, overloads, explicit);

  const isMadeOnce = recipe.isSingleton || recipe.holder !== undefined;
  const known = (isMadeOnce ? undefined : factory.callPlans.get(recipe)) ?? plainPlan(overloads);
  if (known === undefined) {
    const choosing = isMadeOnce ? choose(creation, overloads) : obtain(chooseUnderLock(creation, overloads));
    const { plan, args } = (yield* choosing) as Choice;
    return spreadRest(plan.signature, args);
  }
  if (!isMadeOnce) factory.callPlans.set(recipe, known);
  const plan = Creation.is(known) ? ((yield* obtain(known)) as Choice).plan : known;
  return spreadRest(plan.signature, yield* follow(creation, plan));
}

/** A definition's arguments in their order, for a callable whose parameters are not known. */
export function* givenArguments(creation: Creation): Work<unknown[]> {
  const given = creation.recipe.definition.constructorArgs;
  if (given.length === 0) return [];
  const values = yield* resolveGiven(creation);
  if (given.every(({ index }) => index === undefined)) return values;
  const args: unknown[] = [];
  for (const [position, { index }] of given.entries()) if (index !== undefined) args[index] = values[position];
  let free = 0;
  for (const [position, { index }] of given.entries()) {
    while (free in args) free++;
    if (index === undefined) args[free] = values[position];
  }
  return [...args];
}

function chooseUnderLock(requester: Creation, overloads: Overloads): Creation {
  const { factory, recipe } = requester;
  const { callPlans } = factory;
  const lock = new Creation('choice', factory, recipe, requester);
  lock.work = choose(lock, overloads);
  lock.onSettled = () => {
    // A change of the registry meanwhile has dropped the lock, and the choice with it.
    if (callPlans.get(recipe) !== lock) return;
    if (lock.state === 'done') callPlans.set(recipe, (lock.result as Choice).plan);
    else callPlans.delete(recipe);
  };
  callPlans.set(recipe, lock);
  return lock;
}

/** Tries the signatures, longest first, and takes the closest fit among the longest that can be satisfied. */
function* choose(creation: Creation, overloads: Overloads): Work<Choice> {
  const { factory, recipe } = creation;
  const given = yield* resolveGiven(creation);
  let best: (Choice & { distance: number }) | undefined;
  let lastFailure: ContainerError | undefined;

  for (const signature of overloads.signatures) {
    if (best !== undefined && best.args.length > signature.parameters.length) break;
    if (!canTake(signature, recipe.definition.constructorArgs)) continue;
    try {
      const plan = bindArguments(overloads, signature, (position, type) => fitsAsItIs(factory, given[position], type));
      const args = yield* follow(creation, plan, given);
      refuseUnusedArguments(overloads, plan);
      const raw = plan.sources.map((source, index) => (typeof source === 'number' ? given[source] : args[index]));
      const distance = overloads.signatures.length === 1 ? 0 : distanceOf(factory, signature, raw, args);
      if (best === undefined || distance < best.distance) best = { plan, args, distance };
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      lastFailure = error;
    }
  }
  if (best === undefined) throw lastFailure ?? noOverloadFits(overloads, `none takes ${given.length} argument(s)`);
  return best;
}

/** Resolves a plan's arguments, left to right. Those that have to wait do so together. */
function* follow(creation: Creation, { signature, sources }: CallPlan, given?: readonly unknown[]): Work<unknown[]> {
  const { constructorArgs } = creation.recipe.definition;
  const args: unknown[] = [];
  const convertAt = (index: number): void => {
    const { name, type } = signature.parameters[index]!;
    creation.site = `parameter '${name}'`;
    args[index] = convertValue(creation.factory, args[index], type, name);
  };
  let isWaiting = false;
  for (let index = 0; index < sources.length; index++) {
    const source = sources[index];
    if (typeof source === 'number') {
      creation.site = `parameter '${signature.parameters[index]!.name}'`;
      args.push(given ? given[source] : yield* beginValue(creation, constructorArgs[source]!.value));
      if (!Pending.is(args[index])) convertAt(index);
    } else {
      args.push(source && (yield* beginInjection(creation, source)));
    }
    isWaiting ||= Pending.is(args[index]);
  }
  if (!isWaiting) return args;

  const unconverted = [...sources.keys()].filter(
    (index) => typeof sources[index] === 'number' && Pending.is(args[index]),
  );
  yield* settleAll(args);
  unconverted.forEach(convertAt);
  return args;
}

/** The values of a definition's arguments, by position. As in Spring, the indexed ones are resolved first. */
function* resolveGiven(creation: Creation): Work<unknown[]> {
  const given = creation.recipe.definition.constructorArgs;
  const values: unknown[] = given.map(() => undefined);
  for (let pass = 0; pass < 2; pass++) {
    const wantsIndexed = pass === 0;
    for (let position = 0; position < given.length; position++) {
      const { index, value } = given[position]!;
      if ((index !== undefined) !== wantsIndexed) continue;
      creation.site = `argument ${index ?? position}`;
      values[position] = yield* beginValue(creation, value);
    }
  }
  return values.some(Pending.is) ? yield* settleAll(values) : values;
}

/** Explicit arguments bypass the plan, and leave it as it is. */
function checkExplicit(factory: Factory, overloads: Overloads, args: readonly unknown[]): readonly unknown[] {
  if (overloads.declared.some((signature) => takesExplicit(factory, signature, args))) return args;
  throw noOverloadFits(overloads, `none takes the ${args.length} argument(s) given to getBean`);
}
