import { noBeanNamed } from '../../errors/lookup.js';
import type { InnerBean } from '../../model/values.js';
import { Creation, type Route, Routine, type Target } from '../machine/creation.js';
import { pointOfSite, type Question } from '../planning/sites.js';
import { innerBeanName } from '../planning/values.js';
import type { Entry } from '../registry/entry.js';
import { requireType } from './conversion.js';
import type { Subject } from './subject.js';
import { type Assembler, type Maker, subjectOf, type Workshop, workshopOf } from './workshop.js';

/** A bean by its name, or the one that the plan has for a point. */
export class BeanTarget implements Target {
  /** Null if the name is not simply that of a definition of this context. */
  #entry: Entry | null | undefined;
  #maker: Maker | undefined;

  constructor(
    private readonly nameFor: (subject: Subject) => string,
    /** The point for which it was chosen by its type. */
    private readonly question?: Question,
  ) {}

  request(requester: Creation): unknown {
    const workshop = workshopOf(requester);
    const { cache, isGeneral } = requester.program!;
    const isKnown = !isGeneral && cache === workshop.cache;
    let entry = isKnown ? this.#entry : undefined;
    if (entry === undefined) entry = entryNamed(workshop, this.nameFor(subjectOf(requester)));
    if (isKnown) this.#entry = entry;
    if (entry === null) return workshop.request(this.nameFor(subjectOf(requester)), requester);
    const ready = workshop.singletons.slots[entry.slot];
    if (ready !== undefined) return ready;
    return (isKnown ? (this.#maker ??= workshop.makerOf(entry)) : workshop.makerOf(entry)).request(
      workshop,
      requester,
      undefined,
      false,
    );
  }

  route(workshop: Workshop, subject: Subject): Route | undefined {
    return workshop.route(this.nameFor(subject), false);
  }

  verify(requester: Creation, bean: unknown): void {
    const workshop = workshopOf(requester);
    const subject = subjectOf(requester);
    if (this.question !== undefined && workshop.index.learnt?.retyped?.has(this.nameFor(subject)))
      requireType(
        workshop,
        this.nameFor(subject),
        bean,
        pointOfSite(workshop.index, this.question, subject.sheet)!.type,
      );
  }
}

function entryNamed({ index, singletons }: Workshop, name: string): Entry | null {
  const { registry } = index.catalog;
  const entry = registry.entry(registry.aliases.canonicalName(name));
  return entry === undefined || entry.written.abstract || singletons.isGiven(entry.name) ? null : entry;
}

/** A bean by its name, past one of that name in this context. */
export class ParentTarget implements Target {
  constructor(private readonly name: string) {}

  request(requester: Creation): unknown {
    const { parent } = workshopOf(requester);
    if (parent === undefined) throw noBeanNamed(this.name, []);
    return parent.request(this.name, requester);
  }

  route({ parent }: Workshop): Route | undefined {
    return routeAbove(parent?.route(this.name, false));
  }
}

/** Generated code works for one context, so of its parent's beans it can have only those that exist. */
export function routeAbove(route: Route | undefined): Route | undefined {
  if (route === undefined || route.to === 'fresh') return undefined;
  if (route.to === 'existing') return { to: 'existing', read: ({ parent }: Workshop) => route.read(parent as never) };
  const { slot } = route;
  return { to: 'existing', read: ({ parent }: Workshop) => parent!.singletons.slots[slot] };
}

/** The bean of an entry that has no name to be asked by. */
export class EntryTarget implements Target {
  constructor(private readonly entry: Entry) {}

  request(requester: Creation): unknown {
    const workshop = workshopOf(requester);
    return workshop.makerOf(this.entry).request(workshop, requester, undefined, false);
  }

  route(workshop: Workshop): Route | undefined {
    return workshop.makerOf(this.entry).route(workshop, false, false);
  }
}

/** An inner bean of a singleton. It is destroyed under its name, which therefore has to be its own. */
export class InnerSingletonTarget implements Target {
  #last: Entry | undefined;

  constructor(
    private readonly bean: InnerBean,
    private readonly holder: Entry,
  ) {}

  request(requester: Creation): unknown {
    const workshop = workshopOf(requester);
    const { index, dependencies } = workshop;
    const { bean, holder } = this;
    const isTaken = (wanted: string): boolean => index.isNameInUse(wanted) || dependencies.isNeeded(wanted);
    const name = innerBeanName(bean, holder.name, isTaken, dependencies.countInnerBeans(holder.name));
    dependencies.addInnerBean(holder.name, name);
    if (this.#last?.name !== name) this.#last = index.catalog.innerEntry(name, bean.definition, holder.recipe);
    return workshop.makerOf(this.#last).request(workshop, requester, undefined, false);
  }

  route(): undefined {
    return undefined;
  }
}

/** A creation for some steps of the bean that `requester` is making, which only a `Work` can tell. */
export function partOf(requester: Creation, build: (assembler: Assembler) => void): Creation {
  const { routine, host } = requester;
  return new Creation(new Routine('part', routine.subject, host.cache, build), host, requester);
}
