// For use inside a contender's process.

export const REPORT_PREFIX = 'bench-report ';

/** Hands the frame a `proof` that the work was done right, and figures by the names of the comparison's metrics. */
export function report(proofAndFigures) {
  console.log(REPORT_PREFIX + JSON.stringify(proofAndFigures));
}

/** A power of two, and small enough that what it holds dies young, as a request's objects do. */
const KEPT = 64;
const kept = Array.from({ length: KEPT });

const BATCH_MS = 2;

/**
 * The median time of one call of `operation`, in nanoseconds, after a warm-up.
 * Every result is stored on the heap, so V8 can drop neither the call nor its allocations.
 * Time one operation a process: a second would make the call in the loop polymorphic.
 */
export function nanosecondsPerCall(operation, { milliseconds = 300 } = {}) {
  let calls = 16;
  const warmUntil = performance.now() + milliseconds / 2;
  while (performance.now() < warmUntil) if (timeBatch(operation, calls) < BATCH_MS) calls *= 2;

  const batches = [];
  const measureUntil = performance.now() + milliseconds;
  do batches.push(timeBatch(operation, calls));
  while (performance.now() < measureUntil);
  return (median(batches) / calls) * 1e6;
}

/** The last results of the timed calls, to check that they are right. */
export function lastResults() {
  return kept.filter((result) => result !== undefined);
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

function timeBatch(operation, calls) {
  const started = performance.now();
  for (let call = 0; call < calls; call++) kept[call & (KEPT - 1)] = operation();
  return performance.now() - started;
}
