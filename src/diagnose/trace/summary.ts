import { formatPath } from '../../errors/format.js';
import { type Analysis, type BeanCost, costOfOne } from './analysis.js';

/** A path can be thousands long; its costliest beans say what matters. */
const MOST_PATH_ROWS = 12;

export function formatSummary(file: string, analysis: Analysis, isCutShort: boolean): string {
  const { totals, beanCount, slowest, criticalPath } = analysis;
  const lines = [
    `Trace of ${beans(beanCount)}${isCutShort ? ', cut short at its size limit' : ''}: ${formatPath(file)}`,
    `  imports ${ms(totals.imports)}, beans' own code ${ms(totals.beans)}, container ${ms(totals.container)}`,
  ];
  if (beanCount > 0) lines.push('Slowest beans:', ...slowest.map(slowRow), ...pathSection(criticalPath));
  return lines.join('\n');
}

function slowRow(cost: BeanCost): string {
  const parts = (['import', 'construct', 'init'] as const).map((kind) => `${kind} ${cost[kind].toFixed(1)}`);
  if (cost.instances > 1) parts.push(`${cost.instances} instances`);
  return row(cost.total, `${cost.name} (${parts.join(', ')})`);
}

function pathSection(path: readonly BeanCost[]): string[] {
  const length = path.reduce((sum, cost) => sum + costOfOne(cost), 0);
  const costliest = new Set(path.toSorted((a, b) => costOfOne(b) - costOfOne(a)).slice(0, MOST_PATH_ROWS));
  const omission = costliest.size < path.length ? ` (the costliest ${costliest.size} are shown)` : '';
  return [
    `Critical path, ${ms(length)} through ${beans(path.length)}, each needing the next${omission}:`,
    ...path.filter((cost) => costliest.has(cost)).map((cost) => row(costOfOne(cost), cost.name)),
  ];
}

function row(time: number, text: string): string {
  return `${ms(time).padStart(12)}  ${text}`;
}

function ms(time: number): string {
  return `${time.toFixed(1)} ms`;
}

function beans(count: number): string {
  return count === 1 ? '1 bean' : `${count} beans`;
}
