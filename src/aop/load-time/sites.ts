// The functions that weaving puts on prototypes. All contexts share them, so that they can close in any order.

import { bodyOf, wovenMethods } from '../woven-marks.js';

type Method = (this: unknown, ...args: unknown[]) => unknown;
export type Dispatch = (site: Site, target: unknown, args: unknown[]) => unknown;

const sites = new WeakMap<object, Map<string, Site>>();

/** Changes whenever a site comes or goes. */
export let sitesVersion = 0;

/** One method of one prototype. It holds no advice: `dispatch` decides about that for each object. */
export class Site {
  readonly #method: Method;
  #users = 0;

  private constructor(
    readonly prototype: object,
    readonly name: string,
    /** Undefined if the method is inherited. The class that has it may be a library's, and is left alone. */
    private readonly own: PropertyDescriptor | undefined,
    dispatch: Dispatch,
  ) {
    const call = (target: unknown, args: unknown[]): unknown =>
      this.#users === 0 ? this.body.apply(target, args) : dispatch(this, target, args);
    const { body } = this;
    this.#method = {
      [name](this: unknown, ...args: unknown[]) {
        return call(this, args);
      },
    }[name]!;
    Object.defineProperty(this.#method, 'length', { value: body.length });
    // Other libraries' decorators keep their data on the function. The marks of the container's own subclasses stay behind.
    if (prototype.constructor.prototype === prototype) Object.setPrototypeOf(this.#method, body);
    wovenMethods.set(this.#method, () => this.body);
  }

  static at(prototype: object, name: string): Site | undefined {
    return sites.get(prototype)?.get(name);
  }

  /** Undefined if the prototype cannot be changed. */
  static open(prototype: object, name: string, dispatch: Dispatch): Site | undefined {
    const site = Site.at(prototype, name) ?? Site.#install(prototype, name, dispatch);
    if (site !== undefined) site.#users++;
    return site;
  }

  static #install(prototype: object, name: string, dispatch: Dispatch): Site | undefined {
    const own = Object.getOwnPropertyDescriptor(prototype, name);
    if (own !== undefined && typeof own.value !== 'function') return undefined;
    const site = new Site(prototype, name, own, dispatch);
    const descriptor = { configurable: true, writable: true, ...own, value: site.#method };
    if (!Reflect.defineProperty(prototype, name, descriptor)) return undefined;
    sites.set(prototype, (sites.get(prototype) ?? new Map<string, Site>()).set(name, site));
    sitesVersion++;
    return site;
  }

  /** The method as it is written. */
  get body(): Method {
    return this.own?.value ?? bodyOf(Object.getPrototypeOf(this.prototype)[this.name] as Method);
  }

  /** The prototype that has the body. */
  get holder(): object {
    for (let level = this.prototype; level !== null; level = Object.getPrototypeOf(level)) {
      const site = Site.at(level, this.name);
      if (site === undefined ? Object.hasOwn(level, this.name) : site.own !== undefined) return level;
    }
    return this.prototype;
  }

  release(): void {
    if (--this.#users > 0) return;
    const { prototype, name, own } = this;
    sites.get(prototype)!.delete(name);
    sitesVersion++;
    // Whoever has replaced the function meanwhile keeps theirs. If that calls ours, it gets the plain method.
    if (Object.getOwnPropertyDescriptor(prototype, name)?.value !== this.#method) return;
    if (own === undefined) Reflect.deleteProperty(prototype, name);
    else Reflect.defineProperty(prototype, name, own);
  }
}

/** A prototype and those above it. */
export function chainFrom(prototype: object | null): object[] {
  const levels: object[] = [];
  for (let level = prototype; level !== null; level = Object.getPrototypeOf(level)) levels.push(level);
  return levels;
}
