import { join } from 'node:path';
import { readJson } from '../disk.js';
import type { Manifest } from './projects.js';

const CONDITIONS = new Set(['node', 'import', 'require', 'default']);

/** The file that a package's manifest promises for `.` or `./part`. The resolver gives up if that is not built yet. */
export function promisedFile(packageFolder: string, subpath: string): string | undefined {
  const { exports, main } = readJson<Manifest>(join(packageFolder, 'package.json')) ?? {};
  const hasSubpaths = Object.keys(Object(exports)).some((key) => key.startsWith('.'));
  const subpaths = hasSubpaths ? (exports as Record<string, unknown>) : { '.': exports ?? main };
  for (const [pattern, conditions] of Object.entries(subpaths).sort(([a], [b]) => b.length - a.length)) {
    const star = matchStar(pattern, subpath);
    const target = star === undefined ? undefined : chooseTarget(conditions);
    if (target !== undefined)
      return join(
        packageFolder,
        target.replaceAll('*', () => star!),
      );
  }
  return exports === undefined && subpath !== '.' ? join(packageFolder, subpath) : undefined;
}

/** What the `*` of a pattern stands for in this text; '' if it has none, and undefined if the text does not match. */
export function matchStar(pattern: string, text: string): string | undefined {
  const [before = '', after] = pattern.split('*');
  if (after === undefined) return text === pattern ? '' : undefined;
  return text.startsWith(before) && text.endsWith(after)
    ? text.slice(before.length, text.length - after.length)
    : undefined;
}

function chooseTarget(conditions: unknown): string | undefined {
  if (typeof conditions === 'string') return conditions;
  const chosen = Object.entries(Object(conditions)).find(([name]) => CONDITIONS.has(name));
  return chosen && chooseTarget(chosen[1]);
}
