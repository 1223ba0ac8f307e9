import { createInjector, Scope } from 'typed-inject';

export default function typedInject(beans, { scope, factories }) {
  const lifetime = scope === 'singleton' ? Scope.Singleton : Scope.Transient;
  let injector = createInjector();
  for (const { name, type, needs, fromArguments } of beans) {
    injector = factories
      ? injector.provideFactory(name, Object.assign(fromArguments, { inject: needs }), lifetime)
      : injector.provideClass(name, Object.assign(type, { inject: needs }), lifetime);
  }
  const last = injector;
  return ({ name }) =>
    () =>
      last.resolve(name);
}
