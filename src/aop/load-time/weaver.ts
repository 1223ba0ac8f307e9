import { isProxy } from 'node:util/types';
import { classNotWoven } from '../../errors/aspects.js';
import { ContainerError } from '../../errors/container-error.js';
import type { FactoryInternals } from '../../factory/internals.js';
import type { Class } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type { BeanPostProcessor } from '../../model/extensions.js';
import { isObject } from '../pointcut/value-tests.js';
import type { Weavings } from '../weavings.js';
import { claim, NO_WOVEN_ADVICE, type Owner } from '../woven-marks.js';
import { ClassAdvice } from './class-advice.js';
import { type BeanOwner, Chains, dispatch, type Participant, participants, sharedChains } from './dispatch.js';
import { Site } from './sites.js';

/** What a weaver needs of its context. */
export interface WeaverHost {
  readonly internals: FactoryInternals;
  /** The host of its creations. */
  readonly creator: object;
  isMade(beanName: string): boolean;
  readonly warn: (fault: ContainerError) => void;
}

/** Puts the advice of one context into classes, and takes it out again. */
export class Weaver implements Participant {
  isOpen = true;
  readonly creator: object;
  readonly advice: ClassAdvice;
  readonly chains = new Chains();
  readonly #sites = new Map<object, Map<string, Site | undefined>>();

  constructor(
    private readonly weavings: Weavings,
    private readonly host: WeaverHost,
  ) {
    this.creator = host.creator;
    this.advice = new ClassAdvice(weavings, host.internals, host.warn);
    participants.add(this);
  }

  /** Imports those that a pointcut selects, and no others. */
  async weaveClasses(classes: Iterable<Declaration>): Promise<void> {
    const selected = [...new Set(classes)].filter((declaration) => this.advice.selectsClass(declaration));
    if (selected.length === 0) return;
    const aspects = this.advice.localAspectClasses();
    await this.host.internals.sources.prepare([...selected, ...aspects]);
    // All are loaded before any is woven: a call at the top of a module would ask for an aspect that cannot be made yet.
    const prototypes = selected.map((declaration): object | undefined => this.#load(declaration)?.prototype);
    for (const aspect of aspects) this.#preload(aspect);
    for (const [at, declaration] of selected.entries()) {
      const prototype = prototypes[at];
      if (prototype !== undefined && !this.weave(prototype, this.advice.selectedMethodsOf(declaration, prototype)))
        this.#warn(declaration, 'its methods cannot be replaced.');
    }
  }

  /** Whether all of them could be woven. */
  weave(prototype: object, methods: readonly string[]): boolean {
    const sites = this.#sites.get(prototype) ?? new Map<string, Site | undefined>();
    for (const name of methods) {
      if (sites.has(name)) continue;
      this.#sites.set(prototype, sites.set(name, Site.open(prototype, name, dispatch)));
      sharedChains.clear();
    }
    return methods.every((name) => sites.get(name) !== undefined);
  }

  weaves(prototype: object): boolean {
    return this.#sites.has(prototype);
  }

  ownerFor(beanName: string): Owner {
    const owner: BeanOwner = { weaver: this, beanName };
    return this.weavings.aspectNames.has(beanName) ? NO_WOVEN_ADVICE : owner;
  }

  /** For after all other post-processors. One may wrap a bean in a Proxy, which is then the `this` of its methods. */
  readonly wrapperClaimer: BeanPostProcessor = {
    postProcessAfterInitialization: (bean: unknown, name: string): undefined => {
      if (isObject(bean) && isProxy(bean)) claim(bean, this.ownerFor(name));
    },
  };

  /** An object that `new` makes cannot wait for an aspect as a bean does, so those that start asynchronously come first. */
  async prepareAspects(): Promise<void> {
    if (this.#sites.size > 0) for (const aspect of this.advice.aspects) await aspect.prepare(true);
  }

  /** Destroy methods are advised too, but no bean can be fetched by then. An aspect that was never made is left out. */
  prepareForClose(): void {
    const { host } = this;
    this.advice.keepOnly((aspect) => {
      if (aspect.settled !== undefined || !host.internals.factory.containsLocalBean(aspect.name)) return true;
      return host.isMade(aspect.name) && aspect.fetch() !== undefined && aspect.order() !== undefined;
    });
    this.chains.clear();
    sharedChains.clear();
  }

  close(): void {
    this.isOpen = false;
    participants.delete(this);
    for (const sites of this.#sites.values()) for (const site of sites.values()) site?.release();
    this.#sites.clear();
    this.chains.clear();
    sharedChains.clear();
  }

  /** If it is a bean's class, making the bean meets the same fault. Any other need not keep the context from starting. */
  #load(declaration: Declaration): Class | undefined {
    const { internals } = this.host;
    try {
      const hidden = declaration.exported ? undefined : internals.sources.loadUnexported?.(declaration);
      return hidden ?? internals.loadClass(declaration);
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
      return void this.#warn(declaration, error.fault.summary);
    }
  }

  #preload(aspect: Declaration): void {
    try {
      this.host.internals.loadClass(aspect);
    } catch (error) {
      // Making the aspect meets the same fault.
      if (!(error instanceof ContainerError)) throw error;
    }
  }

  #warn({ name, location }: Declaration, reason: string): void {
    this.host.warn(classNotWoven(name, reason, location));
  }
}
