// What a package.json promises. oxc-resolver tells only of files that exist, and a package may not be built yet.

import { join } from 'node:path';
import { readJson } from '../disk.js';
import { byPrecedence, targetsOfMatch } from './patterns.js';

export interface Manifest {
  name?: string;
  version?: string;
  type?: string;
  main?: string;
  source?: string;
  types?: string;
  typings?: string;
  typesVersions?: Record<string, Record<string, unknown>>;
  exports?: unknown;
  imports?: Record<string, unknown>;
  dependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  workspaces?: string[] | { packages?: string[] };
}

export interface Package {
  readonly folder: string;
  readonly manifest: Manifest;
}

/** Says whether a condition of `exports` or `imports` holds. */
export type Conditions = (name: string) => boolean;

export function packageAt(folder: string): Package {
  return { folder, manifest: readJson<Manifest>(join(folder, 'package.json')) ?? {} };
}

export function withoutExports({ folder, manifest }: Package): Package {
  return { folder, manifest: { ...manifest, exports: undefined } };
}

/** The conditions with these names, and `default`. */
export function conditionsNamed(names: readonly string[]): Conditions {
  return (name) => name === 'default' || names.includes(name);
}

/** The paths for `.`, `./part` or `#name`, best first. Those of a package without `exports` may lack an extension. */
export function promisedPaths({ folder, manifest }: Package, subpath: string, conditions: Conditions): string[] {
  const table = subpath.startsWith('#') ? (manifest.imports ?? {}) : subpathsOf(manifest);
  const patterns = byPrecedence(Object.keys(table).sort((a, b) => b.length - a.length));
  const targets = targetsOfMatch(patterns, subpath, (pattern) => targetsIn(table[pattern], conditions));
  return targets.map((target) => join(folder, target));
}

/** The paths of each of its subpaths, best first. Those of a pattern keep their stars. */
export function entryPaths(
  { folder, manifest }: Package,
  conditions: Conditions,
): [subpath: string, paths: string[]][] {
  const entries = Object.entries({ ...subpathsOf(manifest), ...manifest.imports });
  return entries.map(([subpath, entry]) => [subpath, targetsIn(entry, conditions).map((path) => join(folder, path))]);
}

/** `exports` by subpath. For a package without, the `exports` that would say the same as its other fields. */
function subpathsOf(manifest: Manifest): Record<string, unknown> {
  const { exports, source, typings, types = typings, main = 'index', typesVersions } = manifest;
  if (Object.keys(Object(exports)).some((key) => key.startsWith('.'))) return exports as Record<string, unknown>;
  if (exports !== undefined && exports !== null) return { '.': exports };
  const local = (paths: unknown): string[] => [paths ?? []].flat().map((path) => `./${String(path)}`);
  const [, newest] = Object.entries(typesVersions ?? {}).find(([range]) => /^[*>]/.test(range)) ?? [];
  const typed = Object.entries(newest ?? {}).map(([name, paths]) => [
    `./${name}`,
    { types: local(paths), default: `./${name}` },
  ]);
  return {
    './*': './*',
    ...Object.fromEntries(typed),
    '.': { source: local(source), types: local(types), default: local(main) },
  };
}

function targetsIn(entry: unknown, conditions: Conditions): string[] {
  if (typeof entry === 'string') return entry.startsWith('./') ? [entry] : [];
  const chosen = Object.entries(Object(entry)).filter(([name]) => Array.isArray(entry) || conditions(name));
  return chosen.flatMap(([, inner]) => targetsIn(inner, conditions));
}
