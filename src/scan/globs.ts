import { join, parse, resolve } from 'node:path';
import type * as Tinyglobby from 'tinyglobby';
import { requireLibrary } from '../model/libraries.js';
import { isFolder, listFolder, statOf } from './disk.js';

const WILDCARD = /[*?{[]|[!+@]\(/;

export function isGlob(text: string): boolean {
  return WILDCARD.test(text);
}

/** The files and folders that match a pattern with forward slashes. */
export function expandGlob(base: string, pattern: string): string[] {
  const segments = pattern.split('/');
  if (segments.every((segment) => segment === '*' || !isGlob(segment))) return expandStars(base, pattern);
  const { globSync } = requireLibrary<typeof Tinyglobby>('tinyglobby');
  const fixed = segments.findIndex(isGlob);
  const cwd = resolve(base, segments.slice(0, fixed).join('/'));
  const rest = segments.slice(fixed).join('/');
  const ignore = rest.includes('node_modules') ? [] : ['**/node_modules/**'];
  return globSync(rest, { cwd, ignore, onlyFiles: false, expandDirectories: false }).map((path) => resolve(cwd, path));
}

/** The usual pattern of a monorepo has whole stars only. Loading the library would take longer than all the listing. */
function expandStars(base: string, pattern: string): string[] {
  const { root } = parse(pattern);
  let paths = [root || base];
  for (const segment of pattern.slice(root.length).split('/')) {
    paths = paths.flatMap((path) => (segment === '*' ? visibleIn(path) : [join(path, segment)]));
  }
  return paths.filter((path) => statOf(path) !== undefined);
}

function visibleIn(folder: string): string[] {
  const entries = isFolder(folder) ? listFolder(folder) : [];
  return entries.filter(({ name }) => !name.startsWith('.')).map(({ name }) => join(folder, name));
}
