import { inspect } from 'node:util';
import type { Type } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { memberTable } from '../registry/members.js';
import type { Recipe } from '../registry/recipe.js';
import type { InjectionPoint } from '../resolution/injection-point.js';

/** Stands for a bean of a shorter-lived scope, and asks for the current one at every use. */
export function createScopedProxy(factory: Factory, { name, type, definition }: Recipe): object {
  factory.dependencies.addDeferred(name, definition.proxyFor!);
  return createStandIn(factory, type, () => factory.getNow(definition.proxyFor!));
}

/** Stands for a dependency that is not resolved until it is used. */
export function createLazyProxy(factory: Factory, point: InjectionPoint, holder: string): object {
  const provider = factory.providerAt(point, holder);
  return createStandIn(factory, point.type, () => provider.getObject());
}

/** Methods and accessors run on the real object, never on the stand-in, so `#private` fields work. */
function createStandIn(factory: Factory, type: Type, find: () => unknown): object {
  const declaration = type.kind === 'named' ? type.declaration : undefined;
  const real = (): object => Object(find());
  const isCallable = type.kind === 'function' || (declaration?.kind === 'alias' && declaration.members.length === 0);
  const shell = Object.assign(isCallable ? (): void => {} : {}, {
    [inspect.custom]: () => `[stand-in for ${declaration?.name ?? type.kind}]`,
  });

  const standIn: object = new Proxy(shell, {
    get(_, key) {
      // `await` asks every object for these; that alone must not make the bean.
      if (key === 'then' && !(type.kind === 'named' && memberTable(type).has('then'))) return undefined;
      if (key === 'constructor' && declaration?.kind === 'class') return factory.types.load(declaration);
      const target = real();
      const value: unknown = Reflect.get(target, key);
      if (typeof value !== 'function' || key === 'constructor' || Object.hasOwn(target, key)) return value;
      return (...args: unknown[]) => {
        const result: unknown = Reflect.apply(value, target, args);
        return result === target && typeof key === 'string' ? standIn : result;
      };
    },
    set: (_, key, value) => Reflect.set(real(), key, value),
    has: (_, key) => Reflect.has(real(), key),
    ownKeys: () => Reflect.ownKeys(real()),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(real(), key);
      return descriptor && { ...descriptor, configurable: true };
    },
    deleteProperty: (_, key) => Reflect.deleteProperty(real(), key),
    getPrototypeOf: () =>
      declaration?.kind === 'class' ? factory.types.load(declaration).prototype : Object.prototype,
    apply: (_, receiver, args) => Reflect.apply(real() as () => unknown, receiver, args),
  });
  return standIn;
}
