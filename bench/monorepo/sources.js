// The text of the application's files, in each flavour: 'roastery', 'nest' or 'manual'.
import { reportStatement } from '../frame/contender.js';
import { CHECKSUM_MODULUS, packageOf, usedService } from './graph.js';

const MARKS = {
  roastery: { header: "import { Service } from 'roastery';\n", decorator: '@Service()\n' },
  nest: { header: "import { Injectable } from '@nestjs/common';\n", decorator: '@Injectable()\n' },
  manual: { header: '', decorator: '' },
};

const lines = (items, line) => items.map((item) => `${line(item)}\n`).join('');
const list = (items, entry) => items.map(entry).join(', ');

export function serviceSource({ id, pkg, uses }, flavour, random) {
  const { header, decorator } = MARKS[flavour];
  // NestJS needs a class for each parameter; the other two can depend on the interface.
  const [keyword, prefix] = flavour === 'nest' ? ['import', 'Service'] : ['import type', 'Port'];
  const moduleOf = (use) => (packageOf(use) === pkg ? `./service${use}.js` : `@shop/p${packageOf(use)}`);
  const terms = [id, ...uses.map((use) => `this.d${use}.checksum`)];
  return `${header}${lines(uses, (use) => `${keyword} { ${prefix}${use} } from '${moduleOf(use)}';`)}
export interface Port${id} { readonly checksum: number }
interface Line${id} { account: string; amount: number; closed: boolean }

${decorator}export class Service${id} implements Port${id} {
  readonly checksum: number;

  constructor(${list(uses, (use) => `private readonly d${use}: ${prefix}${use}`)}) {
    this.checksum = (${terms.join(' + ')}) % ${CHECKSUM_MODULUS};
    (globalThis as any).made = ((globalThis as any).made ?? 0) + 1;
  }
${[0, 1, 2, 3].map((kind) => methodSource(id, kind, random)).join('')}}
`;
}

/** Never called: it gives a module the weight of a real one. */
export function methodSource(id, kind, random) {
  return `
  /** Totals the open lines of kind ${kind}. */
  total${kind}(lines: readonly Line${id}[], limit: number = ${random(1000)}): Map<string, number> {
    const totals = new Map<string, number>();
    for (const line of lines) {
      if (line.closed || line.amount > limit) continue;
      const key = \`\${line.account}:${random(99999)}\`;
      totals.set(key, (totals.get(key) ?? 0) + line.amount * ${1 + random(9)});
    }
    return totals;
  }
`;
}

export function barrelSource(pkg, services, flavour) {
  const exports = lines(services, ({ id }) => `export * from './service${id}.js';`);
  if (flavour !== 'nest') return exports;

  const names = list(services, ({ id }) => `Service${id}`);
  const others = [...new Set(services.flatMap(({ uses }) => uses.map(packageOf)))].filter((other) => other !== pkg);
  const moduleImports = lines(others, (other) => `import { Module${other} } from '@shop/p${other}';`);
  const serviceImports = lines(services, ({ id }) => `import { Service${id} } from './service${id}.js';`);
  return `${exports}import { Module } from '@nestjs/common';
${moduleImports}${serviceImports}
@Module({ imports: [${list(others, (other) => `Module${other}`)}], providers: [${names}], exports: [${names}] })
export class Module${pkg} {}
`;
}

export function mainSource(packages, services, flavour) {
  const used = usedService(services);
  const proof = (service) => `\`checksum \${${service}.checksum}, made \${globalThis.made}\``;
  const print = (service) => `${reportStatement(`{ proof: ${proof(service)}, ready: performance.now() }`)}\n`;
  const imports = lines(packages, (pkg) => `import * as p${pkg} from '@shop/p${pkg}';`);

  if (flavour === 'roastery') {
    return `import { createContext } from 'roastery';
const context = await createContext({ root: import.meta.dirname, scan: ['packages/*/src'], ...JSON.parse(process.argv[2] ?? '{}') });
${print(`context.getBean('service${used.id}')`)}await context.close();\n`;
  }
  if (flavour === 'nest') {
    return `import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
${imports}class App {}
Module({ imports: [${list(packages, (pkg) => `p${pkg}.Module${pkg}`)}] })(App);
const app = await NestFactory.createApplicationContext(App, { logger: false });
${print(`app.get(p${used.pkg}.Service${used.id})`)}await app.close();\n`;
  }
  const construct = ({ id, pkg, uses }) =>
    `const s${id} = new p${pkg}.Service${id}(${list(uses, (use) => `s${use}`)});`;
  return imports + lines(services, construct) + print(`s${used.id}`);
}
