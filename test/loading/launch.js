// One application, started in each of the ways that a user has.
import { command, node } from '../support/project.js';

/** The arguments of `node` for each way. In `container` the loader is not asked for the entry, only for the beans. */
const ARGUMENTS = {
  command: [command, 'run', 'src/main.ts'],
  register: ['--import', 'roastery/register', 'src/main.ts'],
  container: ['start.mjs'],
};

export const WAYS = Object.keys(ARGUMENTS);
export const CACHE = 'node_modules/.cache/roastery';

export const COMMONJS = {
  'package.json': { type: 'commonjs' },
  'tsconfig.json': { compilerOptions: { module: 'commonjs', target: 'es2022', esModuleInterop: true } },
};

/** The files of an application that prints the value of `expression` as JSON. The expression may await. */
export function application(imports, expression, options = {}) {
  return {
    'src/probe.ts': `import { Component } from 'roastery';
      ${imports}
      @Component() export class Probe { async report() { return ${expression}; } }`,
    'src/main.ts': `import { Probe } from './probe.js';
      new Probe().report().then((value) => console.log(JSON.stringify(value)));`,
    'start.mjs': `import { createContext } from 'roastery';
      const context = await createContext(${JSON.stringify({ scan: ['src'], ...options })});
      console.log(JSON.stringify(await context.getBean('probe').report()));
      await context.close();`,
  };
}

/** The files of an installed package. */
export function installed(name, manifest, files, above = '.') {
  const all = { 'package.json': { name, version: '1.0.0', ...manifest }, ...files };
  return Object.fromEntries(Object.entries(all).map(([path, text]) => [`${above}/node_modules/${name}/${path}`, text]));
}

export function launch(root, { way = 'command', flags = [], ...spawning } = {}) {
  return node([...flags, ...ARGUMENTS[way]], { cwd: root, timeout: 60_000, ...spawning });
}

/** What the application prints. If it fails, how it ended, so that the comparison shows the error. */
export async function printed(root, options) {
  const result = await launch(root, options);
  return result.status === 0 && result.stdout !== '' ? JSON.parse(result.stdout) : result;
}

export async function printsColdAndWarm(t, root, expected, options = {}) {
  const way = options.way ?? 'command';
  t.deepEqual(await printed(root, options), expected, `${way}, cold`);
  t.deepEqual(await printed(root, options), expected, `${way}, warm`);
}
