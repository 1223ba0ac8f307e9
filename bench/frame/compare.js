import { inspect, isDeepStrictEqual } from 'node:util';
import { median } from './contender.js';
import { takeSample } from './sample.js';
import { judge } from './targets.js';

/** Runs the contenders in interleaved rounds, so that a slow spell of the machine falls on all of them. */
export async function runComparison(comparison, flags) {
  const { title, metrics, targets = [], note } = comparison;
  const chosen = comparison.contenders.filter(({ name }) => new RegExp(flags.only ?? '').test(name));
  const entrants = chosen.map((contender) => ({
    contender,
    rounds: flags.rounds ?? (flags.quick ? 1 : (contender.rounds ?? comparison.rounds ?? 5)),
    samples: [],
  }));

  for (const { contender } of entrants) {
    showProgress(`${title}: preparing ${contender.name}`);
    await contender.prepare?.();
    const warmUps = Number(contender.warmUp ?? comparison.warmUp ?? 0);
    for (let run = 0; run < warmUps; run++) await runChecked(contender, comparison);
  }
  const mostRounds = Math.max(0, ...entrants.map(({ rounds }) => rounds));
  for (let round = 0; round < mostRounds; round++) {
    for (const { contender, rounds, samples } of round % 2 === 0 ? entrants : entrants.toReversed()) {
      if (round >= rounds) continue;
      showProgress(`${title}: round ${round + 1} of ${mostRounds}, ${contender.name}`);
      samples.push(await runChecked(contender, comparison));
    }
  }
  showProgress('');

  const contenders = entrants.map(({ contender, samples }) => ({
    name: contender.name,
    figures: summarize(samples, Object.keys(metrics)),
  }));
  return {
    title,
    note,
    metrics,
    contenders,
    targets: targets.flatMap((target) => judge(target, contenders, comparison)),
  };
}

async function runChecked(contender, comparison) {
  await contender.before?.();
  const { proof, figures } = await takeSample(contender);
  const expected = contender.expect ?? comparison.expect;
  if (expected === undefined) throw new Error(`'${contender.name}' has no \`expect\` to check its work against.`);
  const isRight = expected instanceof RegExp ? expected.test(proof) : isDeepStrictEqual(proof, expected);
  if (!isRight) throw new Error(`'${contender.name}' gave ${inspect(proof)}, not ${inspect(expected)}.`);
  return { ...figures, ...(await contender.after?.(figures)) };
}

function summarize(samples, metricNames) {
  const summaries = {};
  for (const metric of metricNames) {
    const values = samples.map((sample) => sample[metric]).filter((value) => value !== undefined);
    if (values.length === 0) continue;
    summaries[metric] = { median: median(values), least: Math.min(...values), most: Math.max(...values), values };
  }
  return summaries;
}

function showProgress(line) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line.slice(0, process.stderr.columns - 1)}`);
}
