import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatComparison } from './tables.js';
import { checkout, writeFiles } from './workspace.js';

const DOCS = join(checkout, 'docs');
const PAGE = 'benchmarks.md';

/** Puts a suite's tables between its markers in docs/benchmarks.md; a suite that has none gets a section at the end. */
export function publish(suite, results, { machine, charts }) {
  const opening = `<!-- bench:${suite} -->`;
  const closing = `<!-- /bench:${suite} -->`;
  const origin = `From \`npm run bench -- ${suite}\` on ${machine}.\n`;
  const block = [opening, ...results.map(formatComparison), origin, closing].join('\n');

  const page = readFileSync(join(DOCS, PAGE), 'utf8');
  const start = page.indexOf(opening);
  const end = page.indexOf(closing, start);
  const updated =
    start < 0 || end < 0
      ? `${page}\n## ${suite}\n\n${block}\n`
      : page.slice(0, start) + block + page.slice(end + closing.length);
  writeFiles(DOCS, { [PAGE]: updated, ...charts });
}
