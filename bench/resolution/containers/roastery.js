import { ApplicationContext, createContext } from 'roastery';

export default async function roastery(beans, { scope, scanned, by }) {
  const context = scanned ? await createContext({ scan: [scope], cache: false }) : await registered(beans, scope);

  return (bean) => {
    const { name } = bean;
    if (scope === 'request') {
      const handle = () => context.getBean(name);
      return () => context.runInScope('request', handle);
    }
    if (by === 'name') return () => context.getBean(name);
    const type = scanned ? context.getBean(name).constructor : bean.type;
    if (by === 'class') return () => context.getBean(type);
    const provider = context.getBeanProvider(type);
    return () => provider.getObject();
  };
}

export async function registered(beans, scope) {
  const context = new ApplicationContext();
  for (const { name, type, needsTypes } of beans) context.registerBean(type, { name, deps: needsTypes, scope });
  await context.refresh();
  return context;
}
