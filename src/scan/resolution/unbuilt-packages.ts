import { join } from 'node:path';
import { readJson } from '../disk.js';

export interface Manifest {
  name?: string;
  version?: string;
  type?: string;
  main?: string;
  exports?: unknown;
  imports?: Record<string, unknown>;
  dependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  workspaces?: string[] | { packages?: string[] };
}

/** The file that a package's manifest promises for `.`, `./part` or `#name`. The resolver gives up if that is not built yet. */
export function promisedFile(packageFolder: string, subpath: string, wanted: readonly string[]): string | undefined {
  const { exports, imports = {}, main } = readJson<Manifest>(join(packageFolder, 'package.json')) ?? {};
  const hasSubpaths = Object.keys(Object(exports)).some((key) => key.startsWith('.'));
  const exported = hasSubpaths ? (exports as Record<string, unknown>) : { '.': exports ?? main };
  const subpaths = subpath.startsWith('#') ? imports : exported;
  for (const [pattern, conditions] of Object.entries(subpaths).sort(([a], [b]) => b.length - a.length)) {
    const star = matchStar(pattern, subpath);
    const target = star === undefined ? undefined : chooseTarget(conditions, wanted);
    if (target !== undefined)
      return join(
        packageFolder,
        target.replaceAll('*', () => star!),
      );
  }
  return exports === undefined && subpath.startsWith('./') ? join(packageFolder, subpath) : undefined;
}

/** What the `*` of a pattern stands for in this text; '' if it has none, and undefined if the text does not match. */
export function matchStar(pattern: string, text: string): string | undefined {
  const [before = '', after] = pattern.split('*');
  if (after === undefined) return text === pattern ? '' : undefined;
  return text.startsWith(before) && text.endsWith(after)
    ? text.slice(before.length, text.length - after.length)
    : undefined;
}

function chooseTarget(conditions: unknown, wanted: readonly string[]): string | undefined {
  if (typeof conditions === 'string') return conditions;
  const matches = ([name]: [string, unknown]): boolean => name === 'default' || name === '0' || wanted.includes(name);
  const chosen = Object.entries(Object(conditions)).filter(matches);
  return chosen.map(([, inner]) => chooseTarget(inner, wanted)).find(Boolean);
}
