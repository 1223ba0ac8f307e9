// The text of the application's files, in each flavour: 'roastery' or 'nest'.
import { reportStatement } from '../frame/contender.js';
import { CHECKSUM_MODULUS, packageOf } from '../monorepo/graph.js';
import { methodSource } from '../monorepo/sources.js';

export const LIMIT = 7;
export const PLUGINS = ['Tax', 'Tip'];

const lines = (...parts) => `${parts.flat().filter(Boolean).join('\n')}\n`;

export function baseSource(flavour) {
  const common = `export const counts = { made: 0, started: 0, timed: 0, heard: 0, seen: 0 };
export class Store<T> { readonly rows: T[] = []; constructor(readonly size: number) {} }
export class Opened {}
export interface Audit { note(text: string): void }
export interface Plugin { name: string }`;
  if (flavour === 'nest') {
    const plugins = JSON.stringify(PLUGINS.map((name) => ({ name })));
    return `import { Global, Module } from '@nestjs/common';
${common}
export const Timed = (): MethodDecorator => (_target, _key, descriptor: any) => {
  const method = descriptor.value;
  descriptor.value = function (...args: unknown[]) { counts.timed++; return method.apply(this, args); };
};
@Global()
@Module({ providers: [{ provide: 'limit', useValue: ${LIMIT} }, { provide: 'plugins', useValue: ${plugins} }], exports: ['limit', 'plugins'] })
export class Base {}\n`;
  }
  return lines(
    "import { Around, Aspect, type BeanPostProcessor, Component, type ProceedingJoinPoint } from 'roastery';",
    common,
    'export function Timed() { return (..._: unknown[]): void => {}; }',
    PLUGINS.map((name) => `@Component() export class ${name} implements Plugin { name = '${name}'; }`),
    `@Aspect() @Component() export class Timing {
  @Around('@annotation(Timed)') time(point: ProceedingJoinPoint) { counts.timed++; return point.proceed(); }
}
@Component() export class Census implements BeanPostProcessor {
  postProcessAfterInitialization(bean: object) { counts.seen++; return bean; }
}`,
  );
}

export function serviceSource(service, flavour, random) {
  const { id, pkg, uses, setting, init, store, optional, plugins, timed, listener, cycle } = service;
  const isNest = flavour === 'nest';
  const moduleOf = (use) => (packageOf(use) === pkg ? `./service${use}.js` : `@shop/p${packageOf(use)}`);
  const typeOf = (use) => (isNest ? `Service${use}` : `Port${use}`);
  const inject = (token) => (isNest ? `@Inject('${token}') ` : '');
  // Each with what it adds to the checksum.
  const parameters = [
    ...uses.map((use) => [`d${use}: ${typeOf(use)}`, `d${use}.checksum`]),
    setting && [isNest ? `${inject('limit')}limit: number` : "limit: Value<number, '${shop.limit}'>", 'limit'],
    store && [`${inject(`store${id}`)}store: Store<Line${id}>`, 'store.size'],
    plugins && [`${inject('plugins')}plugins: Plugin[]`, 'plugins.length'],
    optional && [`${isNest ? '@Optional() ' : ''}${inject('audit')}audit?: Audit`, '(audit ? 1 : 2)'],
  ].filter(Boolean);
  return lines(
    isNest
      ? "import { Inject, Injectable, Optional } from '@nestjs/common';"
      : "import { EventListener, PostConstruct, Service, type Value } from 'roastery';",
    "import { type Audit, counts, Opened, type Plugin, Store, Timed } from '@shop/base';",
    uses.map((use) => `import ${isNest ? '' : 'type '}{ ${typeOf(use)} } from '${moduleOf(use)}';`),
    cycle && `import { describe${id} } from './describe${id}.js';`,
    `export interface Port${id} { readonly checksum: number }`,
    `export interface Line${id} { account: string; amount: number; closed: boolean }`,
    `${isNest ? '@Injectable()' : '@Service()'}\nexport class Service${id} implements Port${id} {`,
    '  readonly checksum: number;',
    `  constructor(${parameters.map(([text]) => text).join(', ')}) {`,
    `    this.checksum = (${[id, ...parameters.map(([, term]) => term)].join(' + ')}) % ${CHECKSUM_MODULUS};`,
    '    counts.made++;\n  }',
    init && `  ${isNest ? 'onModuleInit' : '@PostConstruct() start'}() { counts.started++; }`,
    timed && '  @Timed() report(): number { return this.checksum; }',
    listener && `  ${isNest ? '' : '@EventListener() '}opened(event: Opened) { counts.heard++; }`,
    cycle && `  describe(): string { return describe${id}(this); }`,
    [0, 1, 2, 3].map((kind) => methodSource(id, kind, random)),
    '}',
  );
}

/** Provides a package's stores and, for NestJS, its services. */
export function moduleSource(pkg, services, flavour) {
  const stores = services.filter(({ store }) => store).map(({ id }) => id);
  if (flavour === 'roastery') {
    return lines(
      "import { Bean, Configuration } from 'roastery';\nimport { Store } from '@shop/base';",
      stores.map((id) => `import type { Line${id} } from './service${id}.js';`),
      `@Configuration()\nexport class Module${pkg} {`,
      stores.map((id) => `  @Bean() store${id}(): Store<Line${id}> { return new Store(${id}); }`),
      '}',
    );
  }
  const names = services.map(({ id }) => `Service${id}`);
  const others = [...new Set(services.flatMap(({ uses }) => uses.map(packageOf)))].filter((other) => other !== pkg);
  const factories = stores.map((id) => `{ provide: 'store${id}', useFactory: () => new Store(${id}) }`);
  return lines(
    "import { Module } from '@nestjs/common';\nimport { Store } from '@shop/base';",
    others.map((other) => `import { Module${other} } from '@shop/p${other}';`),
    services.map(({ id }) => `import { Service${id} } from './service${id}.js';`),
    `@Module({ imports: [${others.map((other) => `Module${other}`)}], providers: [${[...names, ...factories]}], exports: [${names}] })`,
    `export class Module${pkg} {}`,
  );
}

export function mainSource(packages, used, flavour) {
  const print = (service) => {
    const proof = `\`checksum \${${service}.report()}, timed \${counts.timed}, made \${counts.made}, started \${counts.started}\``;
    return reportStatement(`{ proof: ${proof} }`);
  };
  if (flavour === 'roastery') {
    return lines(
      "import { createContext } from 'roastery';\nimport { counts } from '@shop/base';",
      `import { Service${used.id} } from './packages/p${used.pkg}/src/service${used.id}.js';`,
      "const context = await createContext({ scan: ['packages/*/src'] });",
      print(`context.getBean(Service${used.id})`),
      'await context.close();',
    );
  }
  return lines(
    "import 'reflect-metadata';\nimport { Module } from '@nestjs/common';\nimport { NestFactory } from '@nestjs/core';",
    "import { Base, counts } from '@shop/base';",
    packages.map((pkg) => `import * as p${pkg} from '@shop/p${pkg}';`),
    `class App {}\nModule({ imports: [Base, ${packages.map((pkg) => `p${pkg}.Module${pkg}`)}] })(App);`,
    'const app = await NestFactory.createApplicationContext(App, { logger: false });',
    print(`app.get(p${used.pkg}.Service${used.id})`),
    'await app.close();',
  );
}
