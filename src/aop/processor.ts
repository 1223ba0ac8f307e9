import { APPLIES_TO_DECLARED, type FactoryInternals } from '../factory/internals.js';
import type { Class } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import type { SmartInstantiationAwareBeanPostProcessor } from '../model/extensions.js';
import { platformDeclaration } from '../model/own-types.js';
import type { OnFault } from './faults.js';
import { findSetup } from './find-aspects.js';
import { isObject } from './pointcut/value-tests.js';
import type { StandIn } from './stand-in.js';
import type { Weaving } from './weaving.js';
import { Weavings } from './weavings.js';

const PLAIN_OBJECT = platformDeclaration('global', 'Object');

/** The post-processor that applies a context's aspects, if it has any. It makes no bean and imports nothing. */
export function createAspectProcessor(internals: FactoryInternals, onFault?: OnFault): AspectProcessor | undefined {
  const setup = findSetup(internals, onFault);
  const isIdle = setup.aspects.length + setup.introductions.length === 0 && !setup.weavesClasses;
  return isIdle ? undefined : new AspectProcessor(new Weavings(setup, internals));
}

export class AspectProcessor implements SmartInstantiationAwareBeanPostProcessor {
  #earlyStandIns: WeakMap<object, StandIn> | undefined;

  constructor(readonly weavings: Weavings) {}

  [APPLIES_TO_DECLARED](name: string, type: Class): boolean | undefined {
    return this.weavings.isAdvised(name, type);
  }

  appliesTo(type: Declaration, name: string): boolean {
    if (type.kind !== 'class' || type === PLAIN_OBJECT) return true;
    try {
      return this.weavings.ofClass(type, name) !== undefined;
    } catch {
      // The class cannot be loaded. Either the factory is about to say so, or it has the object by other means.
      return true;
    }
  }

  getEarlyBeanReference(bean: unknown, name: string): unknown {
    if (!isObject(bean)) return bean;
    const standIn = this.weavings.ofObject(bean, name)?.createStandIn(bean);
    if (standIn !== undefined) (this.#earlyStandIns ??= new WeakMap()).set(bean, standIn);
    return standIn ?? bean;
  }

  postProcessAfterInitialization(bean: unknown, name: string): unknown {
    if (!isObject(bean)) return undefined;
    const weaving = this.weavings.ofObject(bean, name);
    if (weaving === undefined) return undefined;
    // This comes first, because an aspect that depends on the bean takes an early reference to it.
    const pending = weaving.prepareAspects();
    return pending === undefined ? this.#finish(bean, weaving) : pending.then(() => this.#finish(bean, weaving));
  }

  /** Undefined if there is an early reference, which the factory itself puts in the bean's place. */
  #finish(bean: object, weaving: Weaving): StandIn | undefined {
    const early = this.#earlyStandIns?.get(bean);
    if (early === undefined) return weaving.createStandIn(bean);
    this.#earlyStandIns!.delete(bean);
    weaving.standInClassFor(bean).mirrorFields(early);
    return undefined;
  }
}
