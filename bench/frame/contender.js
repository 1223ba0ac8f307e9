// For use inside a contender's process.

export const REPORT_PREFIX = 'bench-report ';

/** Hands the frame a `proof` that the work was done right, and figures by the names of the comparison's metrics. */
export function report(proofAndFigures) {
  console.log(REPORT_PREFIX + JSON.stringify(proofAndFigures));
}

/** A call of `report` as source text, for a generated program that should import nothing of the frame. */
export function reportStatement(proofAndFigures) {
  return `console.log('${REPORT_PREFIX}' + JSON.stringify(${proofAndFigures}));`;
}

/** A power of two, and small enough that what it holds dies young, as a request's objects do. */
const KEPT = 64;
const kept = Array.from({ length: KEPT });

export const NO_GENERATED_CODE = '--disallow-code-generation-from-strings';
const BATCH_NS = 500_000;
const UNROLL = 4;
/** Left to itself mitata times single calls, and so mostly its clock, whenever the first call happens to be slow. */
const ALWAYS_BATCH = { warmup_threshold: Infinity, batch_threshold: Infinity, batch_unroll: UNROLL, gc: false };

/**
 * The median time of one call of `operation`, in nanoseconds, after a warm-up. A promise that it returns is awaited.
 * Every result is stored on the heap, so V8 can drop neither the call nor its allocations.
 * Time one operation a process: a second would make the call below polymorphic.
 */
export async function nanosecondsPerCall(operation, { milliseconds = 300 } = {}) {
  const { measure } = await import('mitata');
  let slot = 0;
  const callAndKeep = () => (kept[(slot = (slot + 1) & (KEPT - 1))] = operation());

  async function timeInBatchesOf(calls, duration) {
    if (process.execArgv.includes(NO_GENERATED_CODE)) return timeInALoop(callAndKeep, calls, duration);
    const { p50 } = await measure(callAndKeep, { ...ALWAYS_BATCH, batch_samples: calls, min_cpu_time: duration * 1e6 });
    return p50;
  }

  const roughly = await timeInBatchesOf(UNROLL * 16, milliseconds / 2);
  return timeInBatchesOf(UNROLL * Math.ceil(BATCH_NS / roughly / UNROLL), milliseconds);
}

/** mitata generates its loops, which is not always allowed. The operation must be synchronous. */
function timeInALoop(operation, calls, milliseconds) {
  const times = [];
  for (const end = performance.now() + milliseconds; performance.now() < end;) {
    const started = performance.now();
    for (let call = 0; call < calls; call++) operation();
    times.push(((performance.now() - started) * 1e6) / calls);
  }
  return median(times);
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
