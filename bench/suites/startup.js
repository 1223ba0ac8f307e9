import { join } from 'node:path';
import { barChart } from '../frame/chart.js';
import { cpu, memory, wall } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { monorepo } from '../monorepo/contenders.js';

const NEST = 'NestJS, compiled ahead';
const NEST_BUNDLED = 'NestJS, bundled';
const HAND = 'by hand, compiled ahead';
const HAND_BUNDLED = 'by hand, bundled';
const COLD = 'roastery, sources, empty cache';
const WARM = 'roastery, sources, warm';
const EDITED = 'roastery, sources, one file edited';
const LAZY = 'roastery, sources, warm, lazy';
const BUILT = 'roastery, built';
const CHECK = 'roastery check, warm';
const EMPTY = 'an empty node';

const CODE_CACHE = join(import.meta.dirname, '../monorepo/code-cache.js');

export default function startup({ quick }) {
  const count = quick ? 500 : 5000;
  const { peer, warm, cold, edited, built, check, needed } = monorepo(count);
  return [
    {
      title: `Starting ${formatNumber(count)} services`,
      note: `Every service is made, except by \`check\` and in the lazy rows, where the one that is used needs ${needed}.`,
      metrics: { wall, cpu, memory },
      contenders: [
        peer(NEST, 'nest', 'main.mjs'),
        peer(NEST_BUNDLED, 'nest', 'bundle.mjs'),
        peer(HAND, 'manual', 'main.mjs'),
        peer(HAND_BUNDLED, 'manual', 'bundle.mjs'),
        { ...peer(`${HAND_BUNDLED}, with V8's code cache`, 'manual', CODE_CACHE, 'bundle.mjs'), warmUp: true },
        cold(COLD),
        warm(WARM),
        edited(EDITED),
        warm(LAZY, { lazy: true }),
        built(BUILT),
        built(`${BUILT}, lazy`, { lazy: true }),
        check(CHECK),
        { name: EMPTY, args: ['--eval', ''], expect: '' },
      ],
      targets: [
        { of: WARM, against: NEST, timesBetter: 3 },
        { of: WARM, against: NEST, timesBetter: 1, metric: 'memory' },
        { of: EDITED, against: HAND, timesBetter: 1 },
        { of: LAZY, against: NEST, timesBetter: 10 },
        { of: BUILT, against: NEST, timesBetter: 10 },
        { of: BUILT, against: NEST_BUNDLED, timesBetter: 4 },
        { of: BUILT, against: HAND_BUNDLED, timesBetter: 1 },
        { of: BUILT, against: NEST, timesBetter: 3, metric: 'memory' },
        { of: CHECK, against: NEST, timesBetter: 5 },
      ],
    },
  ];
}

export function charts([{ title, contenders }]) {
  const bars = contenders
    .filter(({ name }) => name !== CHECK)
    .map(({ name, figures }) => ({ label: name, value: figures.wall.median, highlighted: name.startsWith('roastery') }))
    .sort((a, b) => b.value - a.value);
  return { 'startup.svg': barChart({ title: `${title}: whole process, shorter is better`, unit: 'ms', bars }) };
}
