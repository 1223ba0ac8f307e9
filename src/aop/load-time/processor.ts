import { isProxy } from 'node:util/types';
import type { SmartInstantiationAwareBeanPostProcessor } from '../../model/extensions.js';
import type { Methods } from '../join-points.js';
import { isObject } from '../pointcut/value-tests.js';
import type { AspectProcessor } from '../processor.js';
import { isStandIn, targetOf } from '../stand-in.js';
import type { Weaving } from '../weaving.js';
import { claim, ownerOf, wovenMethods } from '../woven-marks.js';
import type { BeanOwner } from './dispatch.js';
import { Site } from './sites.js';
import type { Weaver } from './weaver.js';

/** Takes the place of the aspect processor in a context that weaves, and leaves to it the beans that still need a stand-in. */
export class WeavingProcessor implements SmartInstantiationAwareBeanPostProcessor {
  /** Decided once, since an early reference and the finished bean must be the same object. */
  readonly #needingStandIns = new WeakMap<object, Map<string, boolean>>();

  constructor(
    private readonly weaver: Weaver,
    private readonly standIns: AspectProcessor,
  ) {}

  /** Setters and init methods are advised too, so the aspects have to be ready before those. */
  postProcessAfterInstantiation(bean: unknown, name: string): boolean {
    if (!isObject(bean)) return true;
    const pending = this.#adopt(bean, name)?.prepareAspects();
    // The factory awaits what any hook returns, though the public type of this one does not promise that.
    return (pending?.then(() => true) ?? true) as boolean;
  }

  getEarlyBeanReference(bean: unknown, name: string): unknown {
    return isObject(bean) && this.#needsStandIn(bean, name) ? this.standIns.getEarlyBeanReference(bean, name) : bean;
  }

  /** A FactoryBean's product gets only this hook. */
  postProcessAfterInitialization(bean: unknown, name: string): unknown {
    if (!isObject(bean)) return undefined;
    if (this.#needsStandIn(bean, name)) return this.standIns.postProcessAfterInitialization(bean, name);
    return this.standIns.weavings
      .ofObject(bean, name)
      ?.prepareAspects()
      ?.then(() => undefined);
  }

  #needsStandIn(bean: object, name: string): boolean {
    return this.#adopt(bean, name) !== undefined && this.#needingStandIns.get(bean)!.get(name)!;
  }

  /** Makes the object this context's, and weaves its real class. Undefined if it gets no advice. */
  #adopt(bean: object, name: string): Weaving | undefined {
    claim(bean, this.weaver.ownerFor(name));
    const weaving = this.standIns.weavings.ofObject(bean, name);
    const decided = this.#needingStandIns.get(bean) ?? new Map<string, boolean>();
    if (weaving !== undefined && !decided.has(name))
      this.#needingStandIns.set(bean, decided.set(name, !this.#weaveWholly(bean, weaving)));
    return weaving;
  }

  /** Whether its class alone gives the bean all that it is to have. */
  #weaveWholly(given: object, { selection, introductions }: Weaving): boolean {
    const { weaver } = this;
    const { advice, setup } = this.standIns.weavings;
    const owner = ownerOf(given) as BeanOwner;
    if (owner.weaver !== weaver) return false;

    // The methods of a proxy from a ProxyFactory lead to those of its target, which is then the object to weave.
    const target = targetOf(given);
    const bean = ownerOf(target) === undefined ? target : given;
    claim(bean, owner);
    const prototype: object | null = Object.getPrototypeOf(bean);
    const isWrapped = isProxy(bean) || isStandIn(bean);
    const isWeavable = !isWrapped && prototype !== null && !weaver.advice.declarationOf(prototype).opaque;
    const pointcuts = selection.methods.flatMap((method) => method.advice.map((at) => advice[at]!.pointcut));
    const names = selection.methods
      .filter((method) => method.advice.some((at) => !advice[at]!.pointcut.namesBeans))
      .map(({ name }) => name)
      .filter((name) => !isWeavable || name in prototype);
    const wereWoven = isWeavable ? names.filter((name) => Site.at(prototype, name) !== undefined) : [];
    if (isWeavable) weaver.weave(prototype, names);

    const unreached = names.filter((name) => !isWeavable || !wovenMethods.has((bean as Methods)[name]!));
    // A method that the constructor has bound leads to the site, if that was there by then.
    const isBound = (name: string): boolean =>
      wereWoven.includes(name) && (bean as Methods)[name]?.name === `bound ${name}`;
    const isWhole =
      unreached.every(isBound) &&
      introductions.length === 0 &&
      !setup.exposesProxy &&
      !pointcuts.some(({ namesBeans }) => namesBeans);
    if (!isWhole) owner.muted = new Set(bean === given ? unreached : names);
    return isWhole;
  }
}
