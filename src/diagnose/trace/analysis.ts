import type { SpanKind } from '../../model/trace.js';
import type { Needs } from './recording.js';
import type { PlacedSpan } from './tracks.js';

const MOST_SLOW_BEANS = 10;

/** A bean's own milliseconds, without its dependencies', summed over all its instances. */
export interface BeanCost {
  readonly name: string;
  import: number;
  construct: number;
  init: number;
  total: number;
  instances: number;
}

/** Milliseconds on the clock: what overlaps counts once. */
export interface Totals {
  readonly imports: number;
  /** Constructors, factories and init methods. */
  readonly beans: number;
  readonly container: number;
}

export interface Analysis {
  readonly totals: Totals;
  readonly beanCount: number;
  readonly slowest: readonly BeanCost[];
  /** The chain of dependencies whose own times add up to the most, from the dependant down. */
  readonly criticalPath: readonly BeanCost[];
}

export function analyse(spans: readonly PlacedSpan[], needs: Needs): Analysis {
  const costs = costsOf(spans);
  return {
    totals: totalsOf(spans),
    beanCount: costs.length,
    slowest: costs.toSorted((a, b) => b.total - a.total).slice(0, MOST_SLOW_BEANS),
    criticalPath: criticalPathOf(costs, needs),
  };
}

/** What one instance costs, which is all that a dependant waits for. */
export function costOfOne({ total, instances }: BeanCost): number {
  return total / instances;
}

/** In the order in which the beans were first finished. */
function costsOf(spans: readonly PlacedSpan[]): BeanCost[] {
  const costs = new Map<string, BeanCost>();
  for (const { name } of spans.filter(({ kind }) => kind === 'bean').sort((a, b) => a.end - b.end)) {
    const cost = costs.get(name) ?? { name, import: 0, construct: 0, init: 0, total: 0, instances: 0 };
    cost.instances++;
    costs.set(name, cost);
  }
  for (const { kind, name, selfTime } of spans) {
    const cost = costs.get(name);
    if (cost === undefined || kind === 'step' || kind === 'bean') continue;
    cost[kind] += selfTime;
    cost.total += selfTime;
  }
  return [...costs.values()];
}

interface PathLink {
  readonly cost: BeanCost;
  readonly length: number;
  readonly next: PathLink | undefined;
}

/** A bean finishes after all that it waits for, so one pass will do, and the link that closes a cycle is left out. */
function criticalPathOf(costs: readonly BeanCost[], needs: Needs): BeanCost[] {
  const paths = new Map<string, PathLink>();
  for (const cost of costs) {
    const next = longest([...(needs.get(cost.name) ?? [])].map((name) => paths.get(name)));
    paths.set(cost.name, { cost, length: costOfOne(cost) + (next?.length ?? 0), next });
  }
  const path: BeanCost[] = [];
  for (let link = longest(paths.values()); link !== undefined; link = link.next) path.push(link.cost);
  return path;
}

function longest(paths: Iterable<PathLink | undefined>): PathLink | undefined {
  let best: PathLink | undefined;
  for (const path of paths) if (path !== undefined && path.length >= (best?.length ?? 0)) best = path;
  return best;
}

function totalsOf(spans: readonly PlacedSpan[]): Totals {
  const timeIn = (...kinds: SpanKind[]): number => coveredTime(spans.filter(({ kind }) => kinds.includes(kind)));
  const imports = timeIn('import');
  const own = timeIn('import', 'construct', 'init');
  return { imports, beans: own - imports, container: coveredTime(spans) - own };
}

/** The spans are in the order of their starts. */
function coveredTime(spans: readonly PlacedSpan[]): number {
  let covered = 0;
  let reached = 0;
  for (const { start, end } of spans) {
    covered += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return covered;
}
