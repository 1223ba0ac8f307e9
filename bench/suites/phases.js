import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatNumber } from '../frame/tables.js';
import { SCRATCH } from '../frame/workspace.js';
import { monorepo } from '../monorepo/contenders.js';

const trace = join(SCRATCH, 'phases.trace.json');
const milliseconds = (label) => ({ label, unit: 'ms' });

export default function phases({ quick }) {
  const count = quick ? 500 : 5000;
  const { cold, warm, built } = monorepo(count);
  const contenders = [
    cold('sources, empty cache', { trace }),
    warm('sources, warm', { trace }),
    warm('sources, warm, lazy', { trace, lazy: true }),
    built('built', { trace }),
  ];
  return [
    {
      title: `Where a start of ${formatNumber(count)} services goes`,
      note: 'From the totals of a trace. Tracing has a cost of its own, which counts as the container.',
      metrics: {
        imports: milliseconds('importing modules'),
        beans: milliseconds("the beans' own code"),
        container: milliseconds('the container, scan included'),
      },
      rounds: 3,
      contenders: contenders.map((contender) => ({ ...contender, after: readTotals })),
    },
  ];
}

function readTotals() {
  return JSON.parse(readFileSync(trace, 'utf8')).otherData.totals;
}
