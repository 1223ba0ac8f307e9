import { cpu, memory, wall } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { monorepo } from '../monorepo/contenders.js';

export default function scan({ quick }) {
  const count = quick ? 500 : 5000;
  const { cold } = monorepo(count);
  const byWorkers = (label, options) =>
    [0, 1, 2].map((workers) => cold(`${label}, workers: ${workers}`, { ...options, workers }));
  return [
    {
      title: `Scanning ${formatNumber(count)} services with an empty cache`,
      metrics: { wall, cpu, memory },
      rounds: 3,
      contenders: [...byWorkers('lazy', { lazy: true }), ...byWorkers('all made', {})],
    },
  ];
}
