import { beanIsAbstract } from '../../errors/lookup.js';
import { illegalState } from '../../errors/registry.js';
import { NeedsUserCode } from '../../errors/user-code.js';
import { isBuiltIn } from '../../model/definition.js';
import { Creation, type Route, Routine } from '../machine/creation.js';
import { prototypeCycle } from '../machine/cycles.js';
import type { ProgramCache } from '../machine/program-cache.js';
import { planOf } from '../planning/sheet.js';
import type { Entry } from '../registry/entry.js';
import { assembleBean } from './bean.js';
import { assemblePrelude, type Presence } from './prelude.js';
import { requestScoped } from './scopes.js';
import { Subject } from './subject.js';
import type { Arguments, Assembler, Maker, Workshop } from './workshop.js';

const PRESENCES: readonly Presence[] = ['absent', 'begun', 'factory', 'other'];

// Beans share a program only where they share the function that builds it.
const buildBean = (assembler: Assembler): void => assembleBean(assembler, false);
const buildBeanFromArguments = (assembler: Assembler): void => assembleBean(assembler, true);
const preludeBuilds: Routine['build'][] = [];

/** The routines of one definition, and which of them a request gets. */
export class DefinitionMaker implements Maker {
  readonly subject: Subject;
  readonly #cache: ProgramCache;
  /** Neither depends-on nor a FactoryBean can come into it. */
  readonly #isDirect: boolean;
  /** An object may have been handed in under its name, or it is a singleton. */
  readonly #mayExist: boolean;
  #bean: Routine | undefined;
  #beanFromArguments: Routine | undefined;
  #preludes: Routine[] | undefined;

  constructor({ index, cache, singletons }: Workshop, entry: Entry) {
    if (index.types.runsNoUserCode && !isBuiltIn(entry.recipe.definition)) throw new NeedsUserCode();
    const sheet = planOf(index, entry);
    sheet.asOf = this.#cache = cache;
    const { plan, isSingleton, isInner } = (this.subject = new Subject(sheet));
    this.#isDirect = plan.factoryBean === undefined && plan.dependsOn === undefined && !plan.awaitsOwner;
    this.#mayExist = !isInner && (isSingleton || singletons.isGiven(entry.name));
  }

  request(workshop: Workshop, requester: Creation | undefined, args: Arguments, wantsFactory: boolean): unknown {
    const { entry, name, isSingleton } = this.subject;
    const presence = this.#presenceIn(workshop);
    if (presence === 'other' && !wantsFactory) return workshop.singletons.get(name);
    if (presence === 'absent' || presence === 'begun') {
      if (entry.written.abstract) throw beanIsAbstract(name, entry.location);
      if (entry.inCreation > 0 && !isSingleton) refuseEndlessCreation(workshop, entry, requester);
      if (this.#isDirect && !wantsFactory) return this.#begin(workshop, requester, args);
    }
    return new Creation(this.#prelude(presence, wantsFactory, args !== undefined), workshop, requester, args);
  }

  requestInstance(workshop: Workshop, requester: Creation | undefined, args: Arguments): unknown {
    const { name } = this.subject;
    return this.#mayExist && workshop.singletons.has(name)
      ? workshop.singletons.get(name)
      : this.#begin(workshop, requester, args);
  }

  route(workshop: Workshop, hasArguments: boolean, wantsFactory: boolean): Route | undefined {
    const { entry, plan, isSingleton, isInner } = this.subject;
    const presence = this.#presenceIn(workshop);
    if (entry.written.abstract || presence === 'begun') return undefined;
    if (!wantsFactory && (presence === 'other' || (presence === 'absent' && this.#isDirect)))
      return this.routeToInstance(workshop, hasArguments);
    const routine = this.#prelude(presence, wantsFactory, hasArguments);
    const endsInSlot =
      presence === 'absent' && isSingleton && !isInner && !wantsFactory && plan.factoryBean !== 'declared';
    return endsInSlot ? { to: 'singleton', slot: entry.slot, routine } : { to: 'fresh', routine };
  }

  routeToInstance({ singletons }: Workshop, hasArguments: boolean): Route | undefined {
    const { entry, name, plan, isSingleton, isInner } = this.subject;
    const routine = this.#routine(hasArguments);
    if (this.#mayExist && singletons.getByName(name) !== undefined)
      return { to: 'existing', read: (workshop: Workshop) => workshop.singletons.getByName(name) };
    if (isInner) return isSingleton ? undefined : { to: 'fresh', routine };
    if (isSingleton) return singletons.isGiven(name) ? undefined : { to: 'singleton', slot: entry.slot, routine };
    return plan.scope === 'prototype' && !this.#mayExist ? { to: 'fresh', routine } : undefined;
  }

  #presenceIn({ singletons, monitor }: Workshop): Presence {
    if (!this.#mayExist) return 'absent';
    const { name } = this.subject;
    if (singletons.has(name)) return singletons.isFactoryBean(name) ? 'factory' : 'other';
    const underWay = monitor.creationOf(name);
    // Spring goes through depends-on again before it notices a constructor cycle.
    const isDoomed = underWay?.onStack === true && underWay.earlyReference === undefined;
    return underWay === undefined || isDoomed ? 'absent' : 'begun';
  }

  #begin(workshop: Workshop, requester: Creation | undefined, args: Arguments): unknown {
    const { subject } = this;
    const routine = this.#routine(args !== undefined);
    if (subject.isInner || subject.plan.scope === 'prototype') return new Creation(routine, workshop, requester, args);
    if (!subject.isSingleton)
      return requestScoped(workshop, subject, requester, () => new Creation(routine, workshop, requester, args));
    const underWay = workshop.monitor.creationOf(subject.name);
    if (underWay !== undefined) return underWay;
    if (workshop.state === 'destroying')
      throw illegalState(
        `The singleton '${subject.name}' cannot be made while the context is closing.`,
        'Have it injected instead.',
      );
    return workshop.monitor.guard(new Creation(routine, workshop, requester, args));
  }

  #routine(hasArguments: boolean): Routine {
    if (!hasArguments) return (this.#bean ??= new Routine('bean', this.subject, this.#cache, buildBean));
    return (this.#beanFromArguments ??= new Routine('bean', this.subject, this.#cache, buildBeanFromArguments));
  }

  #prelude(presence: Presence, wantsFactory: boolean, hasArguments: boolean): Routine {
    const at = 4 * PRESENCES.indexOf(presence) + 2 * Number(wantsFactory) + Number(hasArguments);
    preludeBuilds[at] ??= preludeBuild(presence, wantsFactory, hasArguments);
    return ((this.#preludes ??= [])[at] ??= new Routine('prelude', this.subject, this.#cache, preludeBuilds[at]));
  }
}

function preludeBuild(presence: Presence, wantsFactory: boolean, hasArguments: boolean): Routine['build'] {
  return (assembler: Assembler) => assemblePrelude(assembler, presence, wantsFactory, hasArguments);
}

function refuseEndlessCreation(workshop: Workshop, entry: Entry, requester: Creation | undefined): void {
  for (let outer = requester; outer !== undefined; outer = outer.parent) {
    const isSameBean =
      outer.routine.subject.entry === entry && outer.host === workshop && outer.routine.kind === 'bean';
    if (isSameBean && outer.state === 'running') throw prototypeCycle(requester!, outer);
  }
}
