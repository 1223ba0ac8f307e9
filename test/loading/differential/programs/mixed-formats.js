/** `.cts` and `.mts` files that import each other, where Node's rules say what each side sees. */
export function mixedFormats(random, { followsNode, isVerbatim }) {
  if (!followsNode) return undefined;
  const assigned = `say('old runs'); export = { size: 1, default: 'a property' };`;
  const named = `say('old runs');
    export let size = 1;
    export function grow() { size++; }
    export default 'the default of old';`;
  const hasNames = !isVerbatim && random.chance(0.7);
  return {
    'old.cts': hasNames ? named : assigned,
    'fresh.mts': [
      `say('fresh runs'); export let turns = 0; export function turn() { turns++; }`,
      random.chance(0.5) && `export default 'the default of fresh';`,
    ],
    'importer.mts': random.shuffle([
      `import whole from './old.cjs'; say('default', whole);`,
      `// @ts-ignore: version 5 objects to this for \`export =\`, though Node runs it.
      import * as all from './old.cjs'; say('namespace', Object.keys(all));`,
      `import required = require('./old.cjs'); say('required', required);`,
      hasNames && `import { size, grow } from './old.cjs'; grow(); say('named', size);`,
    ]),
    'requirer.cts': [
      `// @ts-ignore: the kind node16 does not know that Node can require an ES module.
      import fresh = require('./fresh.mjs');
      fresh.turn();
      say('required', fresh);
      later(async () => say('imported', await import('./fresh.mjs'), Object.keys(await import('./old.cjs'))));`,
    ],
    main: random.shuffle(['./importer.mjs', './requirer.cjs']).map((path) => `later(() => import('${path}'));`),
  };
}
