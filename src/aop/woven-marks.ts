// What every context has to know of load-time weaving. The rest of it is imported only by those that weave.
import type { InstantiationAwareBeanPostProcessor } from '../model/extensions.js';

/** The context that an object is a bean of, as far as woven methods care. */
export interface Owner {
  /** Undefined if the object gets no woven advice. */
  readonly weaver: { readonly isOpen: boolean } | undefined;
}

export const NO_WOVEN_ADVICE: Owner = { weaver: undefined };

/** The contexts that weave, in the order of their starts. */
export const openWeavers: Set<object> = new Set();

/** By a function that weaving has put on a prototype: what finds the method behind it. */
export const wovenMethods: WeakMap<object, () => unknown> = new WeakMap();

/** A method without the advice that is woven into it. */
export function bodyOf<T>(method: T): T {
  const find = wovenMethods.get(method as object);
  return find === undefined ? method : bodyOf(find() as T);
}

class Adopting {
  constructor(object: object) {
    return object;
  }
}

/** Gives any object a private field, which nobody else can see and which costs a fraction of a WeakMap's entry. */
class Owned extends Adopting {
  #owner: Owner | undefined;

  static get(object: object): Owner | undefined {
    return #owner in object ? object.#owner : undefined;
  }

  static set(object: object, owner: Owner): void {
    (#owner in object ? object : new Owned(object)).#owner = owner;
  }
}

/** The language may come to refuse these a private field. */
const ownersOfFrozen = new WeakMap<object, Owner>();

export function ownerOf(object: object): Owner | undefined {
  return ownersOfFrozen.get(object) ?? Owned.get(object);
}

/** An object that several contexts have as a bean stays with the first that weaves, for as long as that is open. */
export function claim(object: object, owner: Owner): void {
  if (ownerOf(object)?.weaver?.isOpen) return;
  if (Object.isExtensible(object)) Owned.set(object, owner);
  else ownersOfFrozen.set(object, owner);
}

/** For a context that does not weave while another does, whose advice must not reach its beans. */
export const beanClaimer: InstantiationAwareBeanPostProcessor = {
  postProcessAfterInstantiation(bean) {
    claimUnadvised(bean);
    return true;
  },
  postProcessAfterInitialization: claimUnadvised,
};

function claimUnadvised(bean: unknown): undefined {
  if (typeof bean === 'object' && bean !== null) claim(bean, NO_WOVEN_ADVICE);
}
