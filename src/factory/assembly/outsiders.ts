// Objects that are no beans go through parts of the same life, planned as that of a prototype of their class.

import { wrongArgument } from '../../errors/registry.js';
import type { Class } from '../../model/basics.js';
import { warnIfDecorated } from '../../model/decorated.js';
import { createDefinition } from '../../model/definition.js';
import { Creation, Routine } from '../machine/creation.js';
import { INPUT } from '../machine/program.js';
import { start } from '../machine/scheduler.js';
import { currentCreation } from '../machine/thread.js';
import { planLife } from '../planning/life.js';
import { planOf } from '../planning/sheet.js';
import type { Entry } from '../registry/entry.js';
import { classOf } from '../registry/runtime-types.js';
import { disposalOf } from './disposal.js';
import { withProcessors } from './hooks.js';
import { initialize } from './initialization.js';
import { type Made, populate } from './population.js';
import { Subject } from './subject.js';
import { askPlanner, type Assembler, throwFault, type Workshop } from './workshop.js';

export type Stage = 'populate' | 'initialize' | 'destroy';

/** The names that `initializeBean` is given may never repeat. */
const MOST_NAMES = 100;

const METHODS: Record<Stage, string> = {
  populate: 'autowireBean',
  initialize: 'initializeBean',
  destroy: 'destroyBean',
};

const STAGES: Record<Stage, (assembler: Assembler, made: Made) => void> = {
  populate: (assembler, made) => populate(assembler, made, (variant) => variant.end(INPUT)),
  initialize: (assembler, made) => assembler.end(initialize(assembler, made)),
  destroy: (assembler, made) =>
    assembler.end(assembler.call((workshop, subject, bean) => disposalOf(workshop, subject, made, bean), INPUT).out),
};

/** A whole new object, or a `Pending`. A FactoryBean is not asked for its product. */
export function beginOutsider(workshop: Workshop, type: Class): unknown {
  if (typeof type !== 'function') throw wrongArgument('createBean', 'a class');
  const requester = currentCreation();
  return start(
    workshop.makerOf(outsiderOf(workshop, type).entry).requestInstance(workshop, requester, undefined),
    requester,
  );
}

/** One stage for an object that exists. That of `destroy` gives the function that destroys it, if there is any. */
export function beginStage(workshop: Workshop, stage: Stage, bean: object, name?: string): unknown {
  if (Object(bean) !== bean) throw wrongArgument(METHODS[stage], 'an object');
  const type = classOf(bean);
  const { entry, routines } = outsiderOf(workshop, typeof type === 'function' ? type : Object, name);
  const build = (assembler: Assembler): void => assembleStage(assembler, stage);
  routines[stage] ??= new Routine('bean', new Subject(planOf(workshop.index, entry)), workshop.cache, build);
  const requester = currentCreation();
  return start(new Creation(routines[stage], workshop, requester, bean), requester);
}

interface Outsider {
  readonly entry: Entry;
  readonly routines: Partial<Record<Stage, Routine>>;
}

function outsiderOf(workshop: Workshop, type: Class, name?: string): Outsider {
  workshop.assertOpen();
  const { cache, index, types } = workshop;
  const byClass = workshop.once(newOutsiders, cache);
  const byName = byClass.get(type) ?? byClass.set(type, new Map()).get(type)!;
  let outsider = byName.get(name);
  if (outsider === undefined) {
    const { dottedName, location } = types.read(type);
    if (location === undefined && byName.size === 0) warnIfDecorated(workshop.logger, type);
    if (location !== undefined && types.mayHaveTwins) learnFromSources(workshop);
    const definition = createDefinition({ beanClass: type, scope: 'prototype', location });
    outsider = { entry: index.catalog.innerEntry(name ?? dottedName, definition), routines: {} };
    if (byName.size < MOST_NAMES) byName.set(name, outsider);
  }
  return outsider;
}

/** The sources may be open only now. They tell the interfaces of the classes that were registered without them. */
function learnFromSources(workshop: Workshop): void {
  const { index, types } = workshop;
  for (const { name, written, derived } of index.catalog.registry.entries()) {
    const known = index.learnt?.get(name) ?? derived?.exposedType;
    const isUnread = known?.kind === 'named' && known === derived?.type && known.declaration.location === undefined;
    const found = isUnread && typeof written.beanClass === 'function' && types.sources.declarationOf(written.beanClass);
    if (found && found.location !== undefined) workshop.learn(name, found.type, 'made');
  }
}

function newOutsiders(): WeakMap<Class, Map<string | undefined, Outsider>> {
  return new WeakMap();
}

function assembleStage(assembler: Assembler, stage: Stage): void {
  withProcessors(assembler, { declaration: (_, { entry }) => entry.recipe.declaration! }, (variant, processors) => {
    const sheet = askPlanner(variant, (planner) => planLife(planner, { identity: planner.recipe, isDestroyed: true }));
    const life = sheet.content;
    if (life.fault !== undefined) return variant.end(throwFault(variant, life.fault).out);
    STAGES[stage](variant, { bean: INPUT, life, sheet, processors, isBare: false, identity: undefined });
  });
}
