// Each prepares what can be shared, and gives `open(number)`, which makes all the singletons afresh, and `last(opened)`.
import { pathToFileURL } from 'node:url';
import { BEANS } from './shop.js';

const LAST = `s${BEANS - 1}`;
const { beans, byHand } = await import(pathToFileURL('plain.js'));

async function fromBlueprint(optionsOf, folder = 'src') {
  const { loadBlueprint } = await import('roastery');
  const blueprint = await loadBlueprint({ scan: [folder] });
  return { open: (number) => blueprint.createContext(optionsOf(number)), last: (context) => context.getBean(LAST) };
}

/** Asking for the last bean makes them all. */
function fromScope(createScope, last) {
  function open() {
    const scope = createScope();
    last(scope);
    return scope;
  }
  return { open, last };
}

async function declareParameterTypes() {
  await import('reflect-metadata');
  const types = new Map(beans.map(({ name, type }) => [name, type]));
  for (const { type, needs } of beans) {
    const parameterTypes = needs.map((name) => types.get(name));
    Reflect.defineMetadata('design:paramtypes', parameterTypes, type);
  }
  return [...types.values()];
}

export const containers = {
  hand: () => ({ open: byHand, last: (bean) => bean }),

  roastery: () => fromBlueprint(() => undefined),

  tenant: () => fromBlueprint((number) => ({ properties: { tenant: `tenant-${number}` } })),

  async child() {
    const { createContext } = await import('roastery');
    const parent = await createContext();
    return fromBlueprint((number) => ({ parent, properties: { tenant: `tenant-${number}` } }));
  },

  async everyday() {
    const { createContext } = await import('roastery');
    const parent = await createContext({ scan: ['platform'] });
    const { open, last } = await fromBlueprint(
      (number) => ({ parent, properties: { tenant: `tenant-${number}` } }),
      'everyday',
    );
    const isComplete = (context) => context.getBean('census').seen > BEANS && context.getBean('s20').isStarted;
    return { open, last: (context) => isComplete(context) && last(context) };
  },

  async inferdi() {
    const { Container } = await import('@inferdi/inferdi');
    const root = new Container({ strict: false });
    for (const { name, fromGet } of beans) root.registerFactory(name, fromGet, 'scoped');
    return fromScope(
      () => root.createScope(),
      (scope) => scope.get(LAST),
    );
  },

  async awilix() {
    const { asFunction, createContainer } = await import('awilix');
    const root = createContainer();
    for (const { name, fromProperties } of beans) root.register(name, asFunction(fromProperties).scoped());
    return fromScope(
      () => root.createScope(),
      (scope) => scope.resolve(LAST),
    );
  },

  async tsyringe() {
    const types = await declareParameterTypes();
    const { container, injectable, Lifecycle } = await import('tsyringe');
    for (const type of types) {
      injectable()(type);
      container.register(type, { useClass: type }, { lifecycle: Lifecycle.ContainerScoped });
    }
    return fromScope(
      () => container.createChildContainer(),
      (child) => child.resolve(types.at(-1)),
    );
  },

  async nest() {
    const types = await declareParameterTypes();
    const [{ Injectable, Module }, { NestFactory }] = [await import('@nestjs/common'), await import('@nestjs/core')];
    for (const type of types) Injectable()(type);
    class App {}
    Module({ providers: types })(App);
    return {
      open: () => NestFactory.createApplicationContext(App, { logger: false }),
      last: (app) => app.get(types.at(-1)),
    };
  },
};
