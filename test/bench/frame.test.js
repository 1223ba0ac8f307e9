import test from 'ava';
import { runComparison } from '../../bench/frame/compare.js';
import { REPORT_PREFIX } from '../../bench/frame/contender.js';
import { formatComparison } from '../../bench/frame/tables.js';

const reporting = (name, report) => ({
  name,
  args: ['--print', JSON.stringify(REPORT_PREFIX + JSON.stringify(report))],
});

const comparison = { title: 'A race', metrics: { time: { label: 'time', unit: 'ns' } }, expect: 'right', rounds: 1 };

test('a target is judged against the best of its rivals, and a miss is shown as one', async (t) => {
  const times = { ours: 10, near: 30, far: 100 };
  const contenders = Object.entries(times).map(([name, time]) => reporting(name, { proof: 'right', time }));
  const targets = [
    { of: 'ours', against: ['far', 'near'], timesBetter: 4 },
    { of: 'ours', against: 8, atMostTimes: 1.5 },
  ];
  const result = await runComparison({ ...comparison, contenders, targets }, {});
  t.like(result.targets, [
    { ratio: 3, met: false },
    { ratio: 1.25, met: true },
  ]);
  t.regex(formatComparison(result), /the best peer: near .* 3\.00× .*missed/);
});

test('the runs that warm a contender up are not counted as samples', async (t) => {
  let runs = 0;
  const contenders = [{ ...reporting('warm', { proof: 'right' }), warmUp: 2, after: () => ({ time: ++runs }) }];
  const result = await runComparison({ ...comparison, contenders }, {});
  t.deepEqual(result.contenders[0].figures.time.values, [3]);
});

test('a contender that builds the wrong thing fails the run', async (t) => {
  const contenders = [reporting('cheat', { proof: 'wrong', time: 1 })];
  await t.throwsAsync(runComparison({ ...comparison, contenders }, {}), {
    message: "'cheat' gave 'wrong', not 'right'.",
  });
});
