import { asClass, asFunction, createContainer, InjectionMode, Lifetime } from 'awilix';

export default function awilix(beans, { scope, factories }) {
  const lifetime = scope === 'singleton' ? Lifetime.SINGLETON : Lifetime.TRANSIENT;
  const container = createContainer({ injectionMode: factories ? InjectionMode.PROXY : InjectionMode.CLASSIC });
  for (const { name, type, fromProperties } of beans) {
    container.register(name, factories ? asFunction(fromProperties, { lifetime }) : asClass(type, { lifetime }));
  }
  return ({ name }) =>
    () =>
      container.resolve(name);
}
