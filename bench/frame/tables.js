// Results as Markdown that also reads well in a terminal.

export function formatComparison({ title, note, metrics, contenders, targets }) {
  const header = ['contender', ...Object.values(metrics).map(({ label, unit }) => `${label}, ${unit}`)];
  const rows = contenders.map(({ name, figures }) => [
    name,
    ...Object.keys(metrics).map((metric) => formatSpread(figures[metric])),
  ]);
  const parts = [`### ${title}`, note, table(header, rows)];
  if (targets.length > 0) parts.push(table(['of', 'against', 'in', 'target', 'ratio', ''], targets.map(targetRow)));
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

export function formatNumber(value) {
  return value.toLocaleString('en', value >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

function formatSpread(summary) {
  if (summary === undefined) return '';
  const { median, least, most } = summary;
  return least === most
    ? formatNumber(median)
    : `${formatNumber(median)} (${formatNumber(least)}–${formatNumber(most)})`;
}

function targetRow({ of, against, metric, timesBetter, atMostTimes, ratio, met }) {
  const goal = atMostTimes === undefined ? `${timesBetter}× as good` : `at most ${atMostTimes}×`;
  return [of, against, metric, goal, `${ratio.toFixed(2)}×`, met ? 'met' : '**missed**'];
}

function table(header, rows) {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
