// Usage: node generate.js FOLDER roastery|nest [SERVICES=5000]
// The monorepo as teams write one. NestJS gets its own form of each feature, and nothing where it has none.
import { join } from 'node:path';
import { link, writeFiles } from '../frame/workspace.js';
import { CHECKSUM_MODULUS, planServices, seededRandom } from '../monorepo/graph.js';
import { baseSource, LIMIT, mainSource, moduleSource, PLUGINS, serviceSource } from './sources.js';

/** How many services in a hundred have each feature. */
const SHARES = { setting: 25, init: 15, store: 20, optional: 5, plugins: 1, timed: 10, listener: 3, cycle: 2 };

function planEverydayServices(count, random) {
  const drawFeatures = () => Object.entries(SHARES).map(([feature, share]) => [feature, random(100) < share]);
  return planServices(count, random).map((service) => ({ ...service, ...Object.fromEntries(drawFeatures()) }));
}

function usedService(services) {
  return services.findLast(({ uses, timed }) => timed && uses.length >= 3);
}

/** What a main must print, worked out from the graph alone. */
export function expectedOutput(count) {
  const services = planEverydayServices(count, seededRandom());
  const checksums = [];
  for (const { id, uses, setting, store, plugins, optional } of services) {
    const own = id + (setting ? LIMIT : 0) + (store ? id : 0) + (plugins ? PLUGINS.length : 0) + (optional ? 2 : 0);
    checksums[id] = uses.reduce((sum, use) => sum + checksums[use], own) % CHECKSUM_MODULUS;
  }
  const started = services.filter(({ init }) => init).length;
  return { all: `checksum ${checksums[usedService(services).id]}, timed 1, made ${count}, started ${started}` };
}

export function generateEverydayMonorepo(folder, flavour, count) {
  const random = seededRandom();
  const services = planEverydayServices(count, random);
  const packages = [...new Set(services.map(({ pkg }) => pkg))];
  function writePackage(name, files) {
    const exports = flavour === 'roastery' ? './src/index.ts' : './src/index.js';
    writeFiles(join(folder, 'packages', name), {
      'package.json': { name: `@shop/${name}`, type: 'module', exports },
      ...files,
    });
    link(`../../packages/${name}`, join(folder, 'node_modules/@shop', name));
  }

  writePackage('base', { 'src/index.ts': baseSource(flavour) });
  for (const pkg of packages) {
    const own = services.filter((service) => service.pkg === pkg);
    const files = { 'src/module.ts': moduleSource(pkg, own, flavour) };
    for (const service of own) {
      const { id } = service;
      files[`src/service${id}.ts`] = serviceSource(service, flavour, random);
      if (!service.cycle) continue;
      files[`src/describe${id}.ts`] = `import { Service${id} } from './service${id}.js';
export const describe${id} = (it: object) => String(it instanceof Service${id});\n`;
    }
    const exported = [...own.map(({ id }) => `service${id}`), 'module'];
    writePackage(`p${pkg}`, {
      ...files,
      'src/index.ts': exported.map((name) => `export * from './${name}.js';\n`).join(''),
    });
  }

  const decorators = flavour === 'nest' && { experimentalDecorators: true, emitDecoratorMetadata: true };
  const compilerOptions = { strict: true, target: 'es2022', module: 'nodenext', skipLibCheck: true, ...decorators };
  writeFiles(folder, {
    [flavour === 'nest' ? 'main.mjs' : 'main.ts']: mainSource(packages, usedService(services), flavour),
    'package.json': { private: true, type: 'module', workspaces: ['packages/*'] },
    'tsconfig.json': { include: ['packages'], compilerOptions },
    ...(flavour === 'roastery' && { 'application.yaml': `shop:\n  limit: ${LIMIT}\n` }),
  });
}

if (process.argv[1] === import.meta.filename) {
  const [folder, flavour, count = '5000'] = process.argv.slice(2);
  generateEverydayMonorepo(folder, flavour, Number(count));
}
