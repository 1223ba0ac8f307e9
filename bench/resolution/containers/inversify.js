import { Container, decorate, inject, injectable } from 'inversify';

export default function inversify(beans, { scope, factories }) {
  const container = new Container({ jitless: false, defaultScope: scope === 'singleton' ? 'Singleton' : 'Transient' });
  for (const { name, type, needs, fromArguments } of beans) {
    needs.forEach((need, position) => decorate(inject(need), type, position));
    decorate(injectable(), type);
    if (factories) container.bind(name).toResolvedValue(fromArguments, needs);
    else container.bind(name).to(type);
  }
  return ({ name }) =>
    () =>
      container.get(name);
}
