import { Container } from '@inferdi/inferdi';

export default function inferdi(beans, { scope, factories }) {
  const kind = scope === 'singleton' ? 'singleton' : 'transient';
  const container = new Container({ strict: false });
  for (const { name, type, needs, fromGet } of beans) {
    if (factories) container.registerFactory(name, fromGet, kind);
    else container.registerClass(name, type, needs, kind);
  }
  return ({ name }) =>
    () =>
      container.get(name);
}
