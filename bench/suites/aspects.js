import { join } from 'node:path';
import { SHOP, TWENTY_ASPECTS } from '../aspects/sources.js';
import { cpu, wall } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { workspace, writeFiles } from '../frame/workspace.js';
import { monorepo } from '../monorepo/contenders.js';

const CALL = join(import.meta.dirname, '../aspects/call.js');

const PLAIN = 'a plain object';
const UNADVISED = 'a bean that no pointcut selects';
const WRAPPER = 'a hand-written wrapper';
const ADVISED = 'one pass-through around advice';
const CROWDED = 'the same advice, hot on 20 other methods too';

export default async function aspects({ quick }) {
  return [await calls(quick), start(quick ? 500 : 5000)];
}

async function calls(quick) {
  const cwd = await workspace('aspects', (folder) => writeFiles(folder, { 'src/shop.ts': SHOP }));
  const contender = (name, kind, ...flags) => ({
    name,
    cwd,
    args: [CALL, kind, quick ? '50' : '300', ...flags],
    expect: kind === 'advised' ? '12 advised' : '12 plain',
  });
  return {
    title: 'One method call',
    metrics: { time: { label: 'one call', unit: 'ns' } },
    rounds: 3,
    contenders: [
      contender(PLAIN, 'plain'),
      contender(UNADVISED, 'unadvised'),
      contender(WRAPPER, 'wrapper'),
      contender(ADVISED, 'advised'),
      contender(CROWDED, 'advised', 'crowded'),
    ],
    targets: [
      { of: UNADVISED, against: PLAIN, atMostTimes: 1.1 },
      { of: ADVISED, against: WRAPPER, atMostTimes: 3 },
      { of: CROWDED, against: WRAPPER, atMostTimes: 3 },
    ],
  };
}

function start(count) {
  const { warm } = monorepo(count);
  const without = warm('no aspects');
  // A cache of its own, so that neither contender finds the other's scan.
  const advised = warm('20 aspects', { scan: ['packages/*/src', 'aspects'], cache: 'node_modules/.cache/aspects' });
  async function prepare() {
    await advised.prepare();
    writeFiles(advised.cwd, { 'aspects/aspects.ts': TWENTY_ASPECTS });
  }
  return {
    title: `A warm start of ${formatNumber(count)} services`,
    metrics: { wall, cpu },
    contenders: [without, { ...advised, prepare }],
    targets: [{ of: advised.name, against: without.name, atMostTimes: 1.15 }],
  };
}
