import { cpu, memory, ready, wall } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { hasCompileCache, waysToStart } from '../loading/contenders.js';
import { esProject } from '../loading/es-project.js';
import { server } from '../loading/server.js';
import { monorepo } from '../monorepo/contenders.js';

const TSC = "tsc's output on Node";
const TSC_CACHED = "tsc's output, with Node's compile cache";
const SWC = '@swc-node/register, warm';
const NEST = 'NestJS, compiled ahead';
const WARM = 'roastery, sources, warm';
const EDITED = 'roastery, sources, one file edited';
const COLD = 'roastery, sources, empty cache';

const metrics = { ready, wall, cpu, memory };

const SWC_SETTINGS = `@swc-node/register has ${hasCompileCache ? "its own cache and Node's" : 'its cache'}, and no source maps.`;

export default function loading({ quick }) {
  return [nestServer(quick ? 10 : 180), eightPackages(), coldMonorepo(quick ? 500 : 5000)];
}

function nestServer(features) {
  const ways = waysToStart(server(features));
  return {
    title: `A NestJS server with ${features} features`,
    note: [
      `Ready means listening. ${SWC_SETTINGS}`,
      'With the tsconfig.json alone it stops at the entities that import each other, with a ReferenceError,',
      'so a .swcrc has it compile classes to functions and `let` to `var`.',
      "Its decorator metadata for an imported alias or enum is still not tsc's; its proof allows for that.",
    ].join('\n'),
    metrics,
    contenders: [...peers(ways), ways.warm(WARM), ways.edited(EDITED), ways.cold(COLD)],
    targets: [
      { of: WARM, against: TSC, timesBetter: 1.5 },
      { of: WARM, against: TSC, atMostTimes: 1, metric: 'memory' },
      { of: EDITED, against: TSC, timesBetter: 1 },
      { of: COLD, against: TSC, atMostTimes: 2 },
    ],
  };
}

function eightPackages() {
  const ways = waysToStart(esProject);
  const packages = Object.keys(esProject.packages.manifest.dependencies);
  return {
    title: 'An ES project that imports eight large packages',
    note: `Ready means that each has been used once: ${packages.join(', ')}.\n${SWC_SETTINGS}`,
    metrics,
    contenders: [...peers(ways), ways.warm(WARM), ways.cold(COLD)],
    targets: [{ of: WARM, against: TSC, timesBetter: 1.3 }],
  };
}

function coldMonorepo(count) {
  const { peer, cold } = monorepo(count);
  return {
    title: `A monorepo of ${formatNumber(count)} services with an empty cache`,
    note: 'Ready means that every service is made.',
    metrics,
    contenders: [peer(NEST, 'nest', 'main.mjs'), cold(COLD)],
    targets: [{ of: COLD, against: NEST, timesBetter: 1.5 }],
  };
}

function peers({ compiled, compiledWithCache, swc }) {
  return [compiled(TSC), ...(hasCompileCache ? [compiledWithCache(TSC_CACHED)] : []), swc(SWC)];
}
