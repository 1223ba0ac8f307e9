import { amend, type BeanNote, type ContainerError } from '../../errors/container-error.js';
import { circularDependency, circularDependsOn } from '../../errors/creation.js';
import { outlivesItsDependency } from '../../errors/lookup.js';
import type { Workshop } from '../assembly/workshop.js';
import { describeNeed, type Site } from '../planning/sites.js';
import { CheckedBean, checkScopeOf } from './bean.js';
import type { CheckScope, Link } from './findings.js';
import { SHORT_SCOPES } from './scopes.js';

export interface WalkResult {
  beanNamed(name: string): CheckedBean | undefined;
  /** Each with the chain by which it would first be met. */
  readonly faults: readonly ContainerError[];
  /** Those behind `Lazy` or a look-up method, which would not fail a refresh. */
  readonly deferredFaults: readonly ContainerError[];
}

interface Visit {
  readonly name: string;
  readonly scope: string;
  readonly bean: CheckedBean;
  /** The visit whose current link led here. */
  readonly outer: Visit | undefined;
  /** How many links have been followed; undefined once all are. */
  followed: number | undefined;
  /** A bean of a request or session that it would hold, itself or through prototypes. */
  shortLived: Visit | undefined;
}

/** Goes through the plans as making `roots` in their order would, and notes each fault instead of stopping. */
export function walk(workshop: Workshop, roots: readonly string[]): WalkResult {
  return new Walk(checkScopeOf(workshop, true)).from(roots);
}

/** Throws what making these singletons would, as far as that can be told without making them. */
export function validate(workshop: Workshop, names: readonly string[]): void {
  const roots = names.map((name) => workshop.index.canonicalName(name));
  const [fault] = new Walk(checkScopeOf(workshop, false)).from(roots).faults;
  if (fault !== undefined) throw fault;
}

class Walk {
  readonly #visits = new Map<string, Visit>();
  readonly #result = {
    faults: [] as ContainerError[],
    deferredFaults: [] as ContainerError[],
  };

  constructor(private readonly scope: CheckScope) {}

  from(roots: readonly string[]): WalkResult {
    for (const root of roots) {
      let visit = this.#visits.has(root) ? undefined : this.#enter(root, undefined);
      while (visit !== undefined) visit = this.#step(visit);
    }
    return { ...this.#result, beanNamed: (name) => this.#visits.get(name)?.bean };
  }

  #step(visit: Visit): Visit | undefined {
    const link = visit.bean.links[visit.followed!++];
    if (link === undefined) return this.#leave(visit);
    if (link.timing === 'deferred') return visit;
    const known = this.#visits.get(link.target);
    if (known === undefined) return this.#enter(link.target, visit) ?? visit;
    if (known.followed === undefined) this.#inherit(visit, link, known);
    else this.#closeCycle(visit, link, known);
    return visit;
  }

  /** Undefined for a bean that exists, or is an ancestor's. */
  #enter(name: string, outer: Visit | undefined): Visit | undefined {
    const { index, singletons } = this.scope.workshop;
    const entry = index.catalog.registry.entry(name);
    if (entry === undefined || singletons.has(name)) return undefined;
    const bean = new CheckedBean(this.scope, entry);
    const { scope = 'singleton' } = bean.sheet.content;
    const visit: Visit = { name, scope, bean, outer, followed: 0, shortLived: undefined };
    if (SHORT_SCOPES.has(scope)) visit.shortLived = visit;
    this.#visits.set(name, visit);
    for (const { error, site, isDeferred } of bean.faults)
      this.#result[isDeferred ? 'deferredFaults' : 'faults'].push(
        amend(error, { chain: this.#chainAt(visit, undefined, site) }),
      );
    return visit;
  }

  #leave(visit: Visit): Visit | undefined {
    const { outer } = visit;
    visit.followed = undefined;
    if (outer !== undefined) this.#inherit(outer, currentLink(outer), visit);
    return outer;
  }

  #inherit(holder: Visit, link: Link, { shortLived }: Visit): void {
    if (shortLived === undefined) return;
    if (holder.scope === 'prototype') holder.shortLived ??= shortLived;
    if (holder.scope !== 'singleton') return;
    const error = outlivesItsDependency(holder.name, shortLived.name, shortLived.scope);
    this.#result.faults.push(amend(error, { chain: this.#chainAt(holder, link.target, link.site) }));
  }

  #chainAt(last: Visit, needs: string | undefined, site: Site): BeanNote[] {
    const { index } = this.scope.workshop;
    const chain = [{ bean: last.name, location: last.bean.entry.location, note: describeNeed(index, site, needs) }];
    for (let { outer, name } = last; outer; { outer, name } = outer)
      chain.push({
        bean: outer.name,
        location: outer.bean.entry.location,
        note: describeNeed(index, currentLink(outer).site, name),
      });
    return chain.reverse();
  }

  #closeCycle(last: Visit, link: Link, first: Visit): void {
    const isAllowed = this.scope.workshop.allowCircularReferences;
    const hasEarlyReference = (visit: Visit): boolean =>
      isAllowed && visit.scope === 'singleton' && currentLink(visit).timing === 'member';
    if (hasEarlyReference(first)) return;

    const members = [last];
    while (members.at(-1) !== first) members.push(members.at(-1)!.outer!);
    // A bean that is still at its depends-on has not begun, and is begun by whoever refers to it.
    if (currentLink(first).timing === 'before' && hasEarlyReference(members.at(-2) ?? first)) return;

    const chain = this.#chainAt(last, link.target, link.site);
    const names = members.map(({ name }) => name).reverse();
    const kind = first.scope !== 'singleton' ? 'prototype' : isAllowed ? 'constructor' : 'switched-off';
    const isByDependsOn = members.every((member) => currentLink(member).timing === 'before');
    this.#result.faults.push(
      isByDependsOn
        ? amend(circularDependsOn(last.name, link.target), { chain })
        : circularDependency(kind, names, chain),
    );
  }
}

function currentLink({ bean, followed }: Visit): Link {
  return bean.links[followed! - 1]!;
}
