// Whose advice a call of a woven method gets: a bean that of its own context, and any other object that of all.

import { currentCreation } from '../../factory/machine/thread.js';
import { isSubtype } from '../../model/hierarchy.js';
import type { BoundAdvice } from '../advice.js';
import type { Step } from '../join-points.js';
import { isObject } from '../pointcut/value-tests.js';
import { NO_WOVEN_ADVICE, openWeavers, type Owner, ownerOf } from '../woven-marks.js';
import type { ClassAdvice } from './class-advice.js';
import { chainFrom, type Site, sitesVersion } from './sites.js';

/** A context that weaves. */
export interface Participant {
  readonly isOpen: boolean;
  /** The host of its creations. */
  readonly creator: object;
  readonly advice: ClassAdvice;
  readonly chains: Chains;
  weaves(prototype: object): boolean;
  ownerFor(beanName: string): Owner;
}

export interface BeanOwner extends Owner {
  readonly weaver: Participant;
  readonly beanName: string;
  /** The methods for which the bean's stand-in runs the advice, and cannot pass by the site. */
  muted?: ReadonlySet<string>;
}

/** The steps for each site and each prototype of an object. They hold until a site comes or goes. */
export class Chains {
  #bySite = new WeakMap<Site, WeakMap<object, Step>>();
  #version = sitesVersion;

  get(site: Site, prototype: object): Step | undefined {
    if (this.#version !== sitesVersion) this.clear();
    return this.#bySite.get(site)?.get(prototype);
  }

  set(site: Site, prototype: object, step: Step): Step {
    this.#bySite.set(site, (this.#bySite.get(site) ?? new WeakMap<object, Step>()).set(prototype, step));
    return step;
  }

  clear(): void {
    this.#bySite = new WeakMap();
    this.#version = sitesVersion;
  }
}

/** Those of the objects that are no beans. */
export const sharedChains: Chains = new Chains();

export const participants = openWeavers as Set<Participant>;

export function dispatch(site: Site, target: unknown, args: unknown[]): unknown {
  const prototype: object | null = isObject(target) ? Object.getPrototypeOf(target) : null;
  if (!isObject(target) || prototype === null) return site.body.apply(target, args);
  const owner = ownerOf(target) ?? ownerInCreation(target);
  if (owner === undefined) {
    const step = sharedChains.get(site, prototype) ?? sharedChains.set(site, prototype, sharedStep(site, prototype));
    return step(target, '', args);
  }
  const { weaver, beanName, muted } = owner as BeanOwner;
  if (!weaver?.isOpen || muted?.has(site.name)) return site.body.apply(target, args);
  const { chains, advice } = weaver;
  const step =
    chains.get(site, prototype) ??
    chains.set(site, prototype, advice.stepOf(advice.at(site, prototype), site, prototype, bodyStep(site)));
  return step(target, beanName, args);
}

/** No post-processor has seen a bean while its constructor or factory method runs, so it is known by its type. */
function ownerInCreation(target: object): Owner | undefined {
  const creation = currentCreation();
  if (creation === undefined) return undefined;
  const { host, name } = creation;
  const declared = host.index.declaredTypeOf(name);
  if (declared.kind !== 'named' || !isSubtype(host.index.types.ofInstance(target), declared.declaration))
    return undefined;
  for (const weaver of participants) if (weaver.creator === host) return weaver.ownerFor(name);
  return NO_WOVEN_ADVICE;
}

/** The context that started first is outermost. A child does not repeat the advice that it has from its parent. */
function sharedStep(site: Site, prototype: object): Step {
  const levels = chainFrom(prototype);
  const taken: BoundAdvice[] = [];
  const isNew = ({ bean, pointcut }: BoundAdvice): boolean =>
    !taken.some((it) => it.bean === bean && it.pointcut === pointcut);
  return [...participants]
    .filter((weaver) => levels.some((level) => weaver.weaves(level)))
    .filter(({ advice }) => !advice.isOfAspect(advice.declarationOf(prototype)))
    .map(({ advice }) => {
      const own = advice.at(site, prototype).filter(isNew);
      taken.push(...own);
      return { advice, own };
    })
    .reduceRight((next, { advice, own }) => advice.stepOf(own, site, prototype, next), bodyStep(site));
}

function bodyStep(site: Site): Step {
  return (target, _beanName, args) => site.body.apply(target, args);
}
