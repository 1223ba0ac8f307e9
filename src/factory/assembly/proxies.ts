import { inspect } from 'node:util';
import type { Type } from '../../model/types.js';
import { memberTable } from '../registry/members.js';
import type { RuntimeTypes } from '../registry/runtime-types.js';

/**
 * Stands for a bean that `find` gives anew at every use: a lazy dependency, or a bean of a shorter-lived scope.
 * Methods and accessors run on the real object, never on the stand-in, so `#private` fields work.
 */
export function createStandIn(types: RuntimeTypes, type: Type, find: () => unknown): object {
  const declaration = type.kind === 'named' ? type.declaration : undefined;
  const real = (): object => Object(find());
  const isCallable = type.kind === 'function' || (declaration?.kind === 'alias' && declaration.members.length === 0);
  const shell = Object.assign(isCallable ? (): void => {} : {}, {
    [inspect.custom]: () => `[stand-in for ${declaration?.name ?? type.kind}]`,
  });

  // `await` asks every object for `then`; that alone must not make the bean.
  const isHidden = (key: PropertyKey): boolean =>
    key === 'then' && !(type.kind === 'named' && memberTable(type).has('then'));
  const standIn: object = new Proxy(shell, {
    get(_, key) {
      if (isHidden(key)) return undefined;
      if (key === 'constructor' && declaration?.kind === 'class') return types.load(declaration);
      const target = real();
      const value: unknown = Reflect.get(target, key);
      if (typeof value !== 'function' || key === 'constructor' || Object.hasOwn(target, key)) return value;
      return (...args: unknown[]) => {
        const result: unknown = Reflect.apply(value, target, args);
        return result === target && typeof key === 'string' ? standIn : result;
      };
    },
    set: (_, key, value) => Reflect.set(real(), key, value),
    has: (_, key) => !isHidden(key) && Reflect.has(real(), key),
    ownKeys: () => Reflect.ownKeys(real()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
      return descriptor && { ...descriptor, configurable: true };
    },
    deleteProperty: (_, key) => Reflect.deleteProperty(real(), key),
    getPrototypeOf: () => (declaration?.kind === 'class' ? types.load(declaration).prototype : Object.prototype),
    apply: (_, receiver, args) => Reflect.apply(real() as () => unknown, receiver, args),
  });
  return standIn;
}
