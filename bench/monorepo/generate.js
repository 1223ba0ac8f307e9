// Usage: node generate.js FOLDER roastery|nest|manual [SERVICES=5000]
// Writes one npm-workspaces application, the same graph in each flavour: 100 services a package, a barrel for each.
import { join } from 'node:path';
import { link, writeFiles } from '../frame/workspace.js';
import { planServices, seededRandom } from './graph.js';
import { barrelSource, mainSource, serviceSource } from './sources.js';

export function generateMonorepo(folder, flavour, count) {
  const random = seededRandom();
  const services = planServices(count, random);
  const packages = [...new Set(services.map(({ pkg }) => pkg))];

  for (const pkg of packages) {
    const own = services.filter((service) => service.pkg === pkg);
    // The peers are compiled ahead, each .js beside its .ts; roastery runs from the sources.
    const exports = flavour === 'roastery' ? './src/index.ts' : './src/index.js';
    const sources = own.map((service) => [`src/service${service.id}.ts`, serviceSource(service, flavour, random)]);
    writeFiles(join(folder, `packages/p${pkg}`), {
      'package.json': { name: `@shop/p${pkg}`, type: 'module', exports },
      'src/index.ts': barrelSource(pkg, own, flavour),
      ...Object.fromEntries(sources),
    });
    link(`../../packages/p${pkg}`, join(folder, `node_modules/@shop/p${pkg}`));
  }

  const decorators = flavour === 'nest' && { experimentalDecorators: true, emitDecoratorMetadata: true };
  const compilerOptions = { strict: true, target: 'es2022', module: 'nodenext', skipLibCheck: true, ...decorators };
  writeFiles(folder, {
    'main.mjs': mainSource(packages, services, flavour),
    'package.json': { private: true, type: 'module', workspaces: ['packages/*'] },
    'tsconfig.json': { include: ['packages'], compilerOptions },
    ...(flavour === 'roastery' && { 'roastery.config.json': { scan: ['packages/*/src'] } }),
  });
}

if (process.argv[1] === import.meta.filename) {
  const [folder, flavour, count = '5000'] = process.argv.slice(2);
  generateMonorepo(folder, flavour, Number(count));
}
