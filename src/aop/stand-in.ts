import { inspect } from 'node:util';
import type { Methods, Step } from './join-points.js';

type Fields = Record<PropertyKey, unknown>;
export type Method = (this: StandIn, ...args: unknown[]) => unknown;
/** Supplies an advised method. It may later call `replace` with a faster one. */
export type MethodSupplier = (replace: (method: Method) => void) => Method;

// Symbols, not private names, because generated code reads them too.
export const TARGET: unique symbol = Symbol('target');
export const BEAN_NAME: unique symbol = Symbol('beanName');

/**
 * What other beans hold in place of an advised one. It is not a Proxy, whose traps would cost many times the call:
 * its methods are on a prototype, and its fields are accessors. All of them run on the target, so `#private` works.
 */
export class StandIn {
  declare readonly [TARGET]: object;
  declare readonly [BEAN_NAME]: string;

  constructor(target: object) {
    Object.defineProperty(this, TARGET, { value: target });
  }
}

export function isStandIn(value: unknown): value is StandIn {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, TARGET);
}

/** The object behind any number of stand-ins. */
export function targetOf(object: object): object {
  return isStandIn(object) ? targetOf(object[TARGET]) : object;
}

/** A method of a stand-in. One that returns `this` must not give the target away. */
export function methodFor(step: Step): Method {
  return function (...args) {
    const target = this[TARGET];
    const result = step(target, this[BEAN_NAME], args);
    return result === target ? this : result;
  };
}

/** What `methodFor` does for a returned `this`, for an async method. */
export function resolvingToStandIn(entry: Method): Method {
  return function (...args) {
    const result = entry.apply(this, args);
    return result instanceof Promise ? result.then((value) => (value === this[TARGET] ? this : value)) : result;
  };
}

/** Makes the stand-ins for the objects of one class that have the same advice. */
export class StandInClass {
  readonly #type = class extends StandIn {};
  // Shared accessors give all stand-ins one shape.
  readonly #accessors = new Map<PropertyKey, PropertyDescriptor>();
  #last: { keys: readonly string[]; fields: readonly (readonly [string, PropertyDescriptor])[] } | undefined;

  constructor(
    beanName: string,
    targetPrototype: object | null,
    private readonly advised: ReadonlyMap<PropertyKey, MethodSupplier>,
    /** Fields that the source declares, and that an object may get only later. */
    private readonly declaredFields: readonly string[],
    /** Is applied to each method, advised or not. */
    wrap: (method: Method) => Method = (method) => method,
  ) {
    const { prototype } = this.#type;
    Object.defineProperty(prototype, BEAN_NAME, { value: beanName });
    defineMethod(prototype, inspect.custom, function (this: unknown) {
      return isStandIn(this) ? this[TARGET] : this;
    });
    for (const [key, { value }] of inheritedProperties(targetPrototype)) {
      // The target may be a stand-in itself.
      if (advised.has(key) || key === BEAN_NAME) continue;
      if (typeof value === 'function') defineMethod(prototype, key, wrap(forwarder(key)));
      else Object.defineProperty(prototype, key, { ...this.#accessorFor(key), enumerable: false });
    }
    defineMethod(prototype, 'constructor', targetPrototype?.constructor);
    for (const [key, supply] of advised) {
      const replace = (method: Method): void => {
        // Redefining it in place would leave the prototype in V8's slow mode.
        Reflect.deleteProperty(prototype, key);
        defineMethod(prototype, key, wrap(method));
      };
      defineMethod(prototype, key, wrap(supply(replace)));
    }
    Object.setPrototypeOf(prototype, this.#catchAll(targetPrototype));
  }

  get prototype(): object {
    return this.#type.prototype;
  }

  create(target: object): StandIn {
    const standIn = new this.#type(target);
    const keys = Object.keys(target);
    // The objects of a prototype bean mostly have the same fields, which spares working them out for each.
    if (this.#last?.keys.length !== keys.length || this.#last.keys.some((key, at) => key !== keys[at])) {
      const fields = [...new Set([...keys, ...this.declaredFields])].filter((key) => !this.advised.has(key));
      this.#last = { keys, fields: fields.map((key) => [key, this.#accessorFor(key)]) };
    }
    for (const field of this.#last.fields) Object.defineProperty(standIn, field[0], field[1]);
    return standIn;
  }

  /** Gives the stand-in the fields that its target has by now. */
  mirrorFields(standIn: StandIn): void {
    for (const key of Object.keys(standIn[TARGET])) this.#mirror(standIn, key);
    for (const key of this.declaredFields) this.#mirror(standIn, key);
  }

  #mirror(standIn: StandIn, key: PropertyKey): void {
    if (Object.hasOwn(standIn, key) || this.advised.has(key)) return;
    Reflect.defineProperty(standIn, key, this.#accessorFor(key));
  }

  #accessorFor(key: PropertyKey): PropertyDescriptor {
    let accessor = this.#accessors.get(key);
    if (accessor === undefined) this.#accessors.set(key, (accessor = fieldAccessor(key)));
    return accessor;
  }

  /** Lies between the generated prototype and the class's, so only what nothing else answered pays for a Proxy. */
  #catchAll(targetPrototype: object | null): object {
    return new Proxy(Object.create(targetPrototype), {
      get: (base, key, receiver) =>
        isStandIn(receiver) ? (receiver[TARGET] as Fields)[key] : Reflect.get(base, key, receiver),
      set: (base, key, value, receiver) => {
        if (!isStandIn(receiver)) return Reflect.set(base, key, value, receiver);
        const isSet = Reflect.set(receiver[TARGET], key, value);
        if (isSet) this.#mirror(receiver, key);
        return isSet;
      },
    });
  }
}

/** The properties along a prototype chain, but for those that every object has. */
export function inheritedProperties(prototype: object | null): Map<PropertyKey, PropertyDescriptor> {
  const properties = new Map<PropertyKey, PropertyDescriptor>();
  for (let level = prototype; level !== null && level !== Object.prototype; level = Object.getPrototypeOf(level)) {
    for (const key of Reflect.ownKeys(level)) {
      if (key !== 'constructor' && !properties.has(key))
        properties.set(key, Object.getOwnPropertyDescriptor(level, key)!);
    }
  }
  return properties;
}

function forwarder(key: PropertyKey): Method {
  return function (...args) {
    const target = this[TARGET];
    const result = (target as Methods)[key]!(...args);
    return result === target ? this : result;
  };
}

function fieldAccessor(key: PropertyKey): PropertyDescriptor {
  return {
    configurable: true,
    enumerable: true,
    get(this: Partial<StandIn>) {
      return (this[TARGET] as Fields | undefined)?.[key];
    },
    set(this: StandIn, value: unknown) {
      (this[TARGET] as Fields)[key] = value;
    },
  };
}

function defineMethod(holder: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(holder, key, { value, configurable: true, writable: true, enumerable: false });
}
