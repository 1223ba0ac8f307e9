/**
 * Sets a target against the medians. Gives nothing if a contender that it needs was left out of the run.
 * `against` is a contender, several (the best of them counts), or a number.
 */
export function judge(target, contenders, comparison) {
  const { of, against, timesBetter, atMostTimes, metric = Object.keys(comparison.metrics)[0] } = target;
  const { label, higherIsBetter = false } = comparison.metrics[metric];

  function medianOf(name) {
    if (!comparison.contenders.some((known) => known.name === name))
      throw new Error(`No contender is named '${name}'.`);
    return contenders.find((contender) => contender.name === name)?.figures[metric].median;
  }

  const own = medianOf(of);
  const rivals =
    typeof against === 'number'
      ? [{ name: target.againstLabel ?? String(against), value: against }]
      : [against].flat().map((name) => ({ name, value: medianOf(name) }));
  if (own === undefined || rivals.some(({ value }) => value === undefined)) return [];

  const [best] = rivals.toSorted((a, b) => (higherIsBetter ? b.value - a.value : a.value - b.value));
  const verdict = { of, against: rivals.length > 1 ? `the best peer: ${best.name}` : best.name, metric: label };
  if (atMostTimes !== undefined) {
    const ratio = own / best.value;
    return [{ ...verdict, atMostTimes, ratio, met: ratio <= atMostTimes }];
  }
  const ratio = higherIsBetter ? own / best.value : best.value / own;
  return [{ ...verdict, timesBetter, ratio, met: ratio >= timesBetter }];
}
