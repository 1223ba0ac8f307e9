import { times } from '../random.js';

const WAITS = [
  'await null;',
  'await Promise.resolve().then(() => {}).then(() => {});',
  'await new Promise((resolve) => setImmediate(resolve));',
  'for await (const _ of [1, 2]);',
];

/** Modules of which some await: their siblings run meanwhile, and their importers wait. */
export function topLevelAwait(random, { isCommonJs, hasModuleKind }) {
  if (isCommonJs || !hasModuleKind) return undefined;
  const ids = times(random.between(3, 6), (id) => id);
  const importsOf = (targets) => targets.map((id) => `import { value as v${id} } from './m${id}.js';`);
  const readsOf = (name, targets) => targets.map((id) => `show('${name} reads m${id}', () => v${id});`);
  const modules = ids.map((id) => {
    const targets = random.shuffle(ids.filter((other) => other !== id && random.chance(other > id ? 0.35 : 0.08)));
    const text = [
      importsOf(targets),
      `say('m${id} starts');`,
      random.chance(0.55) && random.pick(WAITS),
      readsOf(`m${id}`, targets),
      `export const value: number = noted('m${id} ends', ${id});`,
    ];
    return [`m${id}`, text];
  });
  const roots = random.some(3, ids);
  return { ...Object.fromEntries(modules), main: [importsOf(roots), readsOf('main', roots)] };
}
