import type { Host } from '../../host/api.js';
import type { Operation } from './operations.js';

export const METRICS_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

const BUCKET_SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, Infinity];

type Labels = Record<string, string | number>;
type Sample = readonly [labels: Labels, value: number, suffix?: string];

interface CallFigures {
  readonly byStatus: Map<number, number>;
  /** Cumulative, so the last is the count of all. */
  readonly buckets: number[];
  seconds: number;
}

/** Prometheus metrics. Labels come from the configuration and never from a request, so their number is bounded. */
export class Metrics {
  readonly #host: Host;
  readonly #calls = new Map<Operation, CallFigures>();

  constructor(host: Host) {
    this.#host = host;
  }

  countCall(operation: Operation, status: number, seconds: number): void {
    const figures = this.#calls.get(operation) ?? { byStatus: new Map(), buckets: [], seconds: 0 };
    this.#calls.set(operation, figures);
    figures.byStatus.set(status, (figures.byStatus.get(status) ?? 0) + 1);
    figures.seconds += seconds;
    for (const [index, bound] of BUCKET_SECONDS.entries()) {
      figures.buckets[index] = (figures.buckets[index] ?? 0) + (seconds <= bound ? 1 : 0);
    }
  }

  render(): string {
    const { pendingCalls, failures, threads, setAside } = this.#host.status();
    const tenants = this.#host.list();
    const tenantsByState = ['open', 'opening', 'idle'].map((state): Sample => {
      return [{ state }, tenants.filter((tenant) => tenant.state === state).length];
    });
    const workersByState = [true, false].map((ready): Sample => {
      return [{ ready: String(ready) }, threads.filter((thread) => thread.ready === ready).length];
    });
    return [
      family('roastery_tenants', 'gauge', 'Tenants, by state.', tenantsByState),
      family('roastery_tenants_set_aside', 'gauge', 'Tenants that keep crashing.', [[{}, setAside.length]]),
      family('roastery_workers', 'gauge', 'Threads and child processes.', workersByState),
      family('roastery_worker_failures_total', 'counter', 'Workers that had to be replaced.', [[{}, failures]]),
      family('roastery_pending_calls', 'gauge', 'Calls that have no answer yet.', [[{}, pendingCalls]]),
      family('roastery_calls_total', 'counter', 'Calls of exposed methods, by HTTP status.', this.#callCounts()),
      family('roastery_call_duration_seconds', 'histogram', 'Time to answer a call.', this.#callDurations()),
      family('process_resident_memory_bytes', 'gauge', 'Memory of all threads.', [[{}, process.memoryUsage.rss()]]),
    ].join('');
  }

  #callCounts(): Sample[] {
    return [...this.#calls].flatMap(([{ bean, method }, { byStatus }]) =>
      [...byStatus].map(([status, count]): Sample => [{ bean, method, status }, count]),
    );
  }

  #callDurations(): Sample[] {
    return [...this.#calls].flatMap(([{ bean, method }, { buckets, seconds }]): Sample[] => [
      ...BUCKET_SECONDS.map((bound, index): Sample => {
        return [{ bean, method, le: bound === Infinity ? '+Inf' : bound }, buckets[index]!, '_bucket'];
      }),
      [{ bean, method }, seconds, '_sum'],
      [{ bean, method }, buckets.at(-1)!, '_count'],
    ]);
  }
}

function family(name: string, type: string, help: string, samples: readonly Sample[]): string {
  const lines = samples.map(([labels, value, suffix = '']) => `${name}${suffix}${formatLabels(labels)} ${value}\n`);
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}

function formatLabels(labels: Labels): string {
  const escape = (value: unknown): string => String(value).replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n');
  const pairs = Object.entries(labels).map(([name, value]) => `${name}="${escape(value)}"`);
  return pairs.length === 0 ? '' : `{${pairs.join(',')}}`;
}
