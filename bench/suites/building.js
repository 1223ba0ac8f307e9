import { cpu, memory, ready, wall } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { hasCompileCache, waysToStart } from '../loading/contenders.js';
import { server } from '../loading/server.js';
import { monorepo } from '../monorepo/contenders.js';

const TSC = "tsc's output on Node";
const BUNDLE = "esbuild's bundle of tsc's output";
const BUNDLE_CACHED = "the same, with Node's compile cache";
const BUILT = 'roastery, built';
const CHECKED = 'TypeScript 7, the NestJS flavour';
const UNCHECKED = 'the same, with --noCheck';
const WARM = 'roastery build, one file edited';
const COLD = 'roastery build, empty cache';

export default function building({ quick }) {
  return [startingAServer(quick ? 10 : 180), buildingAMonorepo(quick ? 500 : 5000)];
}

function startingAServer(features) {
  const ways = waysToStart(server(features));
  const bundles = [ways.bundled(BUNDLE), ...(hasCompileCache ? [ways.bundledWithCache(BUNDLE_CACHED)] : [])];
  return {
    title: `A built NestJS server with ${features} features`,
    note: 'Ready means listening. Both bundles are minified, and keep the names of classes.',
    metrics: { ready, wall, cpu, memory },
    contenders: [ways.compiled(TSC), ...bundles, ways.built(BUILT)],
    targets: [
      { of: BUILT, against: TSC, timesBetter: 1.8 },
      { of: BUILT, against: bundles.map(({ name }) => name), timesBetter: 1 },
    ],
  };
}

function buildingAMonorepo(count) {
  const { compiling, building: build } = monorepo(count);
  return {
    title: `Building a monorepo of ${formatNumber(count)} services`,
    metrics: { wall },
    rounds: 5,
    contenders: [compiling(CHECKED), compiling(UNCHECKED, '--noCheck'), build(WARM), build(COLD, { isCold: true })],
    targets: [
      { of: WARM, against: CHECKED, atMostTimes: 1.5 },
      { of: WARM, against: UNCHECKED, atMostTimes: 1.5 },
    ],
  };
}
