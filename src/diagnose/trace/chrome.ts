import type { Analysis } from './analysis.js';
import type { PlacedSpan } from './tracks.js';

const PROCESS = 1;

/** The Trace Event Format, which Perfetto and Chrome's Performance panel open. */
export function toChromeTrace(spans: readonly PlacedSpan[], { totals, criticalPath }: Analysis): object {
  const tracks = [...new Set(spans.map(({ track }) => track))];
  return {
    displayTimeUnit: 'ms',
    otherData: { totals, criticalPath: criticalPath.map(({ name }) => name) },
    traceEvents: [
      label('process_name', 0, 'roastery'),
      ...tracks.map((track) => label('thread_name', track, track === 0 ? 'context' : `meanwhile ${track}`)),
      ...spans.map(toEvent),
    ],
  };
}

function label(kind: string, track: number, name: string): object {
  return { ph: 'M', name: kind, pid: PROCESS, tid: track + 1, args: { name } };
}

function toEvent({ kind, name, start, end, track, finished }: PlacedSpan): object {
  // Both ends are rounded, never the duration, so that a span stays inside its parent.
  const [from, to] = [Math.round(start * 1000), Math.round(end * 1000)];
  return {
    ph: 'X',
    cat: kind,
    name: kind === 'step' || kind === 'bean' ? name : `${kind} ${name}`,
    pid: PROCESS,
    tid: track + 1,
    ts: from,
    dur: to - from,
    args: finished ? undefined : { unfinished: true },
  };
}
