import type { UserValue } from '../../model/basics.js';

type Decorator = (value: UserValue, context: object) => UserValue;
type Initializer = (this: unknown, value?: unknown) => unknown;
type Descriptor = { value?: unknown; get?: unknown; set?: unknown };

/** A decorated member, as the compiler describes it. Only the class's own code can reach a private one. */
interface DecoratedMember {
  readonly kind: 'method' | 'getter' | 'setter' | 'accessor' | 'field';
  readonly name: string | symbol;
  readonly isStatic: boolean;
  readonly decorators: readonly Decorator[];
  readonly access?: Record<'has' | 'get' | 'set', (object: UserValue, value?: unknown) => unknown>;
  readonly descriptor?: Descriptor;
}

/** The decorators of one class, while it is defined and whenever it is constructed. A member is known by its index. */
export interface Decoration {
  /** The class, or what a decorator has put in its place. */
  type: UserValue;
  members: readonly DecoratedMember[];
  /** Called for a computed key, where both the outer `this` and the private names can be had. */
  describe(members: readonly DecoratedMember[]): symbol;
  apply(type: UserValue): void;
  /** A field's value, as its decorators would have it. */
  initial(index: number, owner: unknown, value: unknown): unknown;
  /** Runs what `addInitializer` was given for a field, or for the methods of the `instance` or the `static` ones. */
  runAdded(key: number | 'instance' | 'static' | 'class', owner: unknown): void;
}

/** It uses nothing from outside, because the plugin for vitest sends it as text. */
export function standardDecorators(name: string, classDecorators: readonly Decorator[]): Decoration {
  const placeholder = Symbol();
  const initializers: Initializer[][] = [];
  const added: Record<string, Initializer[]> = {};
  const metadataKey = (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata');

  function accept<T>(value: T): T {
    if (value !== undefined && typeof value !== 'function') throw new TypeError('Function expected');
    return value;
  }

  function call(decorator: Decorator, value: unknown, context: object, key: string | number): UserValue {
    let isOver = false;
    const addInitializer = (initializer: Initializer): void => {
      if (isOver) throw new TypeError('Cannot add initializers after decoration has completed');
      (added[key] ??= []).push(accept(initializer ?? null));
    };
    const result = decorator(value, { ...context, addInitializer });
    isOver = true;
    return result;
  }

  function accessOf({ kind, name: key, access: own }: DecoratedMember): object {
    const { has, get, set } = own ?? {
      has: (object: object) => key in object,
      get: (object: UserValue) => object[key],
      set: (object: UserValue, value: unknown) => void (object[key] = value),
    };
    return { has, ...(kind !== 'setter' && { get }), ...(kind !== 'method' && kind !== 'getter' && { set }) };
  }

  function decorate(member: DecoratedMember, index: number, type: UserValue, metadata: object): void {
    const { kind, name: key, isStatic } = member;
    const isPrivate = member.access !== undefined;
    const holder = isPrivate || kind === 'field' ? undefined : isStatic ? type : type.prototype;
    const descriptor: Descriptor = member.descriptor ?? (holder && Object.getOwnPropertyDescriptor(holder, key)) ?? {};
    const slot = kind === 'getter' ? 'get' : kind === 'setter' ? 'set' : 'value';
    const hasValue = kind === 'field' || kind === 'accessor';
    const own: Initializer[] = (initializers[index] = []);
    for (const decorator of member.decorators.toReversed()) {
      const context = { kind, name: key, static: isStatic, private: isPrivate, access: accessOf(member), metadata };
      const value = kind === 'accessor' ? { get: descriptor.get, set: descriptor.set } : descriptor[slot];
      const result = call(decorator, value, context, hasValue ? index : isStatic ? 'static' : 'instance');
      if (result === undefined) continue;
      if (kind === 'field') own.unshift(accept(result));
      else if (kind !== 'accessor') descriptor[slot] = accept(result);
      else {
        if (typeof result !== 'object' || result === null) throw new TypeError('Object expected');
        descriptor.get = accept(result.get) ?? descriptor.get;
        descriptor.set = accept(result.set) ?? descriptor.set;
        if (accept(result.init)) own.unshift(result.init);
      }
    }
    if (holder !== undefined) Object.defineProperty(holder, key, descriptor as PropertyDescriptor);
  }

  const decoration: Decoration = {
    type: undefined,
    members: [],

    describe(members) {
      decoration.members = members;
      return placeholder;
    },

    apply(type) {
      delete type[placeholder];
      if (type.name === '') Object.defineProperty(type, 'name', { value: name });
      decoration.type = type;
      const metadata = Object.create(Object.getPrototypeOf(type)[metadataKey] ?? null) as object;
      const turnOf = ({ kind, isStatic }: DecoratedMember): number => (kind === 'field' ? 2 : 0) + (isStatic ? 0 : 1);
      const inTurn = [...decoration.members.entries()].sort(([, a], [, b]) => turnOf(a) - turnOf(b));
      for (const [index, member] of inTurn) decorate(member, index, type, metadata);
      const context = { kind: 'class', name: type.name, metadata };
      for (const decorator of classDecorators.toReversed())
        decoration.type = accept(call(decorator, decoration.type, context, 'class')) ?? decoration.type;
      Object.defineProperty(decoration.type, metadataKey, { configurable: true, writable: true, value: metadata });
      decoration.runAdded('static', decoration.type);
    },

    initial: (index, owner, value) =>
      initializers[index]!.reduce((current, initialize) => initialize.call(owner, current), value),

    runAdded(key, owner) {
      for (const initialize of added[key] ?? []) initialize.call(owner);
    },
  };
  return decoration;
}
