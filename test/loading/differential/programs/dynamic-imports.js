/** `import()` of sources and packages: when the module runs, how often, and what the promise holds. */
export function dynamicImports(random, { hasModuleKind }) {
  if (!hasModuleKind) return undefined;
  const name = random.pick(['plain', 'flagged', 'unflagged', 'callable', 'modern', 'dual']);
  const tasks = [
    `const pending = import('./lazy.js'); say('asked'); say('got', await pending);`,
    `say('same', (await import('./lazy.js')) === (await import('./lazy.js')));`,
    `say('same as static', (await import('./eager.js')).token === token);`,
    `const path: string = './computed.js'; say('computed', await import(path));`,
    `say('argument', await import(noted('evaluated', './lazy.js' as string)));`,
    `const lazy = await import('./lazy.js'); lazy.bump(); say('live', lazy.count);`,
    `for (const _ of [1, 2]) await import('./broken.js').catch((error) => say('broken', error.constructor.name));`,
    `await import('./missing.js' as string).catch(() => say('missing'));`,
    `const all: any = await import('${name}'); say('${name}', Object.keys(all), typeof all, all.default);`,
    `say('imports back', (await import('./back.js')).seen);`,
  ];
  return {
    eager: `say('eager runs'); export const token = {};`,
    lazy: `say('lazy runs'); export let count = 0; export function bump() { count++; } export default 'lazy';`,
    computed: `say('computed runs'); export enum Found { Yes }`,
    broken: `say('broken runs'); throw new RangeError();`,
    back: `import { own } from './main.js'; export const seen: string = own;`,
    main: [
      `import { token } from './eager.js';`,
      `export const own: string = 'from main';`,
      random.some(7, tasks).map((task) => `later(async () => { ${task} });`),
    ],
  };
}
