import { amend, type ContainerError } from '../../errors/container-error.js';
import { circularDependency, circularDependsOn } from '../../errors/creation.js';
import { outlivesItsDependency } from '../../errors/lookup.js';
import { REQUEST_SCOPE } from '../creation/request-scope.js';
import type { Factory } from '../factory.js';
import { chainAt, type Position } from '../fast/blame.js';
import type { Recipe } from '../registry/recipe.js';
import type { Link } from './findings.js';
import { type BeanWiring, wiringOf } from './wiring.js';

const SHORT_SCOPES = new Set([REQUEST_SCOPE, 'session']);

export interface WalkResult {
  readonly wirings: ReadonlyMap<string, BeanWiring>;
  /** Each with the chain by which it would first be met. */
  readonly faults: readonly ContainerError[];
  /** Those behind `Lazy` or a look-up method, which would not fail a refresh. */
  readonly deferredFaults: readonly ContainerError[];
}

interface Visit extends Position {
  readonly wiring: BeanWiring;
  /** How many links have been followed; undefined once all are. */
  followed: number | undefined;
  /** A bean of a request or session that it would hold, itself or through prototypes. */
  shortLived: Recipe | undefined;
}

/** Goes through the graph as making `roots` in their order would, and notes each fault instead of stopping. */
export function walk(factory: Factory, roots: readonly Recipe[]): WalkResult {
  return new Walk(factory).from(roots);
}

class Walk {
  readonly #visits = new Map<string, Visit>();
  readonly #result = {
    wirings: new Map<string, BeanWiring>(),
    faults: [] as ContainerError[],
    deferredFaults: [] as ContainerError[],
  };

  constructor(private readonly factory: Factory) {}

  from(roots: readonly Recipe[]): WalkResult {
    for (const root of roots) {
      let visit = this.#isNew(root.name) ? this.#enter(root, undefined) : undefined;
      while (visit !== undefined) visit = this.#step(visit);
    }
    return this.#result;
  }

  #step(visit: Visit): Visit | undefined {
    const link = visit.wiring.links[visit.followed!++];
    if (link === undefined) return this.#leave(visit);
    if (link.timing === 'deferred') return visit;
    const known = this.#visits.get(link.target);
    if (known === undefined) {
      const recipe = this.#isNew(link.target) ? this.factory.catalog.recipe(link.target) : undefined;
      return recipe ? this.#enter(recipe, { position: visit, site: link.site }) : visit;
    }
    if (known.followed === undefined) this.#inherit(visit, link, known);
    else this.#closeCycle(visit, link, known);
    return visit;
  }

  #isNew(name: string): boolean {
    return !this.#visits.has(name) && !this.factory.singletons.has(name);
  }

  #enter(recipe: Recipe, via: Position['via']): Visit {
    const wiring = wiringOf(this.factory, recipe);
    const shortLived = SHORT_SCOPES.has(recipe.definition.scope) ? recipe : undefined;
    const visit: Visit = { recipe, via, wiring, followed: 0, shortLived };
    this.#visits.set(recipe.name, visit);
    this.#result.wirings.set(recipe.name, wiring);
    for (const { error, site, isDeferred } of wiring.faults) {
      this.#result[isDeferred ? 'deferredFaults' : 'faults'].push(
        amend(error, { chain: chainAt(visit, undefined, site) }),
      );
    }
    return visit;
  }

  #leave(visit: Visit): Visit | undefined {
    visit.followed = undefined;
    const outer = visit.via?.position as Visit | undefined;
    if (outer !== undefined) this.#inherit(outer, currentLink(outer), visit);
    return outer;
  }

  #inherit(holder: Visit, link: Link, { shortLived }: Visit): void {
    if (shortLived === undefined) return;
    if (holder.recipe.isPrototype) holder.shortLived ??= shortLived;
    if (!holder.recipe.isSingleton) return;
    const error = outlivesItsDependency(holder.recipe.name, shortLived.name, shortLived.definition.scope);
    this.#result.faults.push(amend(error, { chain: chainAt(holder, link.target, link.site) }));
  }

  #closeCycle(last: Visit, link: Link, first: Visit): void {
    const isAllowed = this.factory.settings.allowCircularReferences;
    const hasEarlyReference = (visit: Visit): boolean =>
      isAllowed && visit.recipe.isSingleton && currentLink(visit).timing === 'member';
    if (hasEarlyReference(first)) return;

    const members = [last];
    while (members.at(-1) !== first) members.push(members.at(-1)!.via!.position as Visit);
    // A bean that is still at its depends-on has not begun, and is begun by whoever refers to it.
    if (currentLink(first).timing === 'before' && hasEarlyReference(members.at(-2) ?? first)) return;

    const chain = chainAt(last, link.target, link.site);
    const names = members.map(({ recipe }) => recipe.name).reverse();
    const kind = !first.recipe.isSingleton ? 'prototype' : isAllowed ? 'constructor' : 'switched-off';
    const isByDependsOn = members.every((member) => currentLink(member).timing === 'before');
    this.#result.faults.push(
      isByDependsOn
        ? amend(circularDependsOn(last.recipe.name, link.target), { chain })
        : circularDependency(kind, names, chain),
    );
  }
}

function currentLink({ wiring, followed }: Visit): Link {
  return wiring.links[followed! - 1]!;
}
