import 'reflect-metadata';
import { container, injectable, Lifecycle } from 'tsyringe';

export default function tsyringe(beans, { scope, factories }) {
  const lifecycle = scope === 'singleton' ? Lifecycle.Singleton : Lifecycle.Transient;
  for (const { name, type, needsTypes, fromResolve } of beans) {
    Reflect.defineMetadata('design:paramtypes', needsTypes, type);
    injectable()(type);
    if (factories) container.register(name, { useFactory: fromResolve });
    else container.register(type, { useClass: type }, { lifecycle });
  }
  return ({ name, type }) => {
    const key = factories ? name : type;
    return () => container.resolve(key);
  };
}
