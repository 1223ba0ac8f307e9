import { sep } from 'node:path';
import { listFolder, readText, realPathOf, statOf } from '../disk.js';
import { inputs } from '../inputs.js';
import { hashOf } from '../node.js';
import { settledStampOf, type Stamp, stampOf } from './stamps.js';

/** What resolving imports has relied on. While all of it holds, the answers do too. */
export interface Witnesses {
  /** Of a file's text, or of a folder's names that start with one of `prefixes`; null if nothing was there. */
  contents: Record<string, [stamp: Stamp, hash: string, prefixes?: string[]] | null>;
  /** Where a path really led; null if nowhere. */
  links: Record<string, string | null>;
}

export function noWitnesses(): Witnesses {
  return { contents: {}, links: {} };
}

/** Says whether the path exists. */
export function witnessContent({ contents }: Witnesses, path: string): boolean {
  if (contents[path] === undefined) {
    const stats = statOf(path);
    if (stats?.isFile()) inputs.listener?.file(path);
    contents[path] = stats ? [settledStampOf(stats), digestOf(path, stats.isDirectory())] : null;
  }
  return contents[path] !== null;
}

/** For a folder in which other names come and go. */
export function witnessNames({ contents }: Witnesses, folder: string, prefixes: string[]): void {
  const stats = statOf(folder);
  // The separator keeps it apart from a witness of all the names.
  contents[folder + sep] ??= stats ? [settledStampOf(stats), digestOf(folder, true, prefixes), prefixes] : null;
}

/** Says whether the path exists. */
export function witnessLink({ links }: Witnesses, path: string): boolean {
  if (links[path] === undefined) links[path] = realPathOf(path) ?? null;
  return links[path] !== null;
}

/** The older sighting stays: if the two differ, the next start must notice. */
export function addWitnesses(into: Witnesses, more: Witnesses): void {
  for (const path in more.contents) if (!(path in into.contents)) into.contents[path] = more.contents[path]!;
  for (const path in more.links) if (!(path in into.links)) into.links[path] = more.links[path]!;
}

/** `onRestamp` is called where only the status has changed, which is worth saving to spare the next start the reading. */
export function witnessesHold({ contents, links }: Witnesses, onRestamp: () => void): boolean {
  for (const path in links) if ((realPathOf(path) ?? null) !== links[path]) return false;
  for (const path in contents) if (!contentHolds(path, contents[path]!, onRestamp)) return false;
  return true;
}

function contentHolds(path: string, seen: Witnesses['contents'][string], onRestamp: () => void): boolean {
  const stats = statOf(path);
  if (stats?.isFile()) inputs.listener?.file(path);
  if (stats === undefined || seen === null) return stats === undefined && seen === null;
  if (stampOf(stats) === seen[0]) return true;
  const stamp = settledStampOf(stats);
  if (digestOf(path, stats.isDirectory(), seen[2]) !== seen[1]) return false;
  // The names in a folder are quickly read, and a folder such as /tmp changes all the time.
  if (stamp !== seen[0] && !stats.isDirectory()) onRestamp();
  seen[0] = stamp;
  return true;
}

function digestOf(path: string, isFolder: boolean, prefixes = ['']): string {
  try {
    if (!isFolder) return hashOf(readText(path) ?? '');
    const names = listFolder(path).map(({ name }) => name);
    // The cache itself may be the first thing in node_modules, which has a witness of its own.
    return hashOf(
      names.filter((name) => name !== 'node_modules' && prefixes.some((prefix) => name.startsWith(prefix))).join('/'),
    );
  } catch {
    return 'unreadable';
  }
}
