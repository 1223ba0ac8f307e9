import { join } from 'node:path';
import { BEANS, CHECKSUM, shopFolder } from '../hosting/shop.js';

const program = join(import.meta.dirname, '../hosting/contexts.js');
const SCOPES = ['an InferDI scope', 'an awilix scope', 'a tsyringe child'];
/** What "flat" and "level" are taken to mean. */
const FLAT = 1.25;

export default async function contexts({ quick }) {
  const cwd = await shopFolder();
  const contender = (name, ...args) => ({ name, cwd, args: ['--expose-gc', program, ...args.map(String)] });
  return [fresh(contender, quick), kept(contender, quick), alive(contender, quick), churn(contender, quick)];
}

function fresh(contender, quick) {
  const count = quick ? 100 : 2000;
  const measured = (name, container, howMany = count) => contender(name, 'fresh', container, howMany);
  const own = [measured('roastery', 'roastery'), measured('roastery, each with its own property', 'tenant')];
  return {
    title: `A fresh context of ${BEANS} singletons, all made`,
    metrics: { time: { label: 'time', unit: 'µs' }, size: { label: 'heap held', unit: 'kB' } },
    expect: CHECKSUM,
    rounds: 3,
    contenders: [
      measured('by hand', 'hand'),
      ...own,
      measured(SCOPES[0], 'inferdi'),
      measured(SCOPES[1], 'awilix'),
      measured(SCOPES[2], 'tsyringe'),
      measured('a NestJS context', 'nest', count / 20),
    ],
    targets: own.flatMap(({ name }) => [
      { of: name, against: SCOPES, metric: 'time', atMostTimes: 1 },
      { of: name, against: SCOPES, metric: 'size', atMostTimes: 1 },
      { of: name, against: 'a NestJS context', metric: 'time', timesBetter: 20 },
    ]),
  };
}

function kept(contender, quick) {
  const count = quick ? 100 : 2000;
  const measured = (name, container) => contender(name, 'alive', container, count);
  const plain = measured('roastery', 'roastery');
  const everyday = measured('roastery, the everyday application', 'everyday');
  return {
    title: `${count.toLocaleString('en')} contexts of ${BEANS} singletons, kept alive`,
    metrics: { time: { label: 'one more', unit: 'µs' }, size: { label: 'heap held by each', unit: 'kB' } },
    expect: CHECKSUM,
    contenders: [
      plain,
      everyday,
      measured(SCOPES[0], 'inferdi'),
      measured(SCOPES[1], 'awilix'),
      measured(SCOPES[2], 'tsyringe'),
    ],
    targets: [
      { of: plain.name, against: SCOPES, metric: 'time', atMostTimes: 1 },
      { of: plain.name, against: SCOPES, metric: 'size', atMostTimes: 1 },
      { of: everyday.name, against: SCOPES, metric: 'time', atMostTimes: 2 },
    ],
  };
}

function alive(contender, quick) {
  const counts = quick ? [100, 1000] : [1000, 10_000];
  const [few, many] = counts.map((count) => contender(`${count.toLocaleString('en')} alive`, 'alive', 'tenant', count));
  return {
    title: 'Many contexts alive',
    metrics: { time: { label: 'one more', unit: 'µs' }, size: { label: 'heap held by each', unit: 'kB' } },
    expect: CHECKSUM,
    rounds: 3,
    contenders: [few, many],
    targets: ['time', 'size'].map((metric) => ({ of: many.name, against: few.name, metric, atMostTimes: FLAT })),
  };
}

function churn(contender, quick) {
  const counts = quick ? [200, 2000] : [10_000, 100_000];
  const [few, many] = counts.map((count) => contender(`after ${count.toLocaleString('en')}`, 'churn', 'child', count));
  return {
    title: 'Contexts opened and closed under one parent',
    metrics: { heap: { label: 'heap in use', unit: 'MB' }, time: { label: 'open and close', unit: 'µs' } },
    expect: CHECKSUM,
    rounds: 1,
    contenders: [few, many],
    targets: [
      { of: many.name, against: few.name, metric: 'heap', atMostTimes: 1.05 },
      { of: many.name, against: few.name, metric: 'time', atMostTimes: FLAT },
    ],
  };
}
