import { memory, wall } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { monorepo } from '../monorepo/contenders.js';

const WAYS = {
  'sources, warm': (app, name) => app.warm(name),
  'sources, warm, lazy': (app, name) => app.warm(name, { lazy: true }),
  built: (app, name) => app.built(name),
};

export default function scale({ quick }) {
  const [small, large] = quick ? [200, 2000] : [5000, 50_000];
  const apps = new Map([small, large].map((count) => [count, monorepo(count)]));
  const nameOf = (way, count) => `${way}, ${formatNumber(count)}`;
  return [
    {
      title: 'Ten times the services',
      metrics: { wall, memory },
      rounds: 2,
      contenders: Object.entries(WAYS).flatMap(([way, start]) =>
        [...apps].map(([count, app]) => start(app, nameOf(way, count))),
      ),
      targets: Object.keys(WAYS).flatMap((way) =>
        ['wall', 'memory'].map((metric) => ({
          of: nameOf(way, large),
          against: nameOf(way, small),
          atMostTimes: 12,
          metric,
        })),
      ),
    },
  ];
}
