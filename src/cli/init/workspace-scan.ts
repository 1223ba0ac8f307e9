import { join, posix } from 'node:path';
import { isFile, isFolder } from '../../scan/disk.js';
import { expandGlob } from '../../scan/globs.js';
import { workspacePatterns } from '../../scan/resolution/workspaces.js';

/** The locations of the sources of all packages of a workspace. None if it has no package yet. */
export function workspaceScan(root: string): string[] {
  const patterns = workspacePatterns(root)!;
  const included = patterns.flatMap((pattern) => {
    const members = pattern.startsWith('!') ? [] : membersAt(root, pattern);
    // A location that matches nothing is an error.
    if (members.length === 0) return [];
    return posix.join(pattern, members.every(hasSourceFolder) ? 'src' : '.').replace(/\/$/, '');
  });
  if (included.length === 0) return [];
  const own = hasSourceFolder(root) ? ['src'] : [];
  return [...new Set([...own, ...included, ...patterns.filter((pattern) => pattern.startsWith('!'))])];
}

/** Where the first package of an empty workspace belongs, from its root. */
export function firstMemberOf(root: string): string | undefined {
  const places = workspacePatterns(root)!.map((pattern) => posix.normalize(pattern).replace(/\*+\/?$/, 'app'));
  return places.find((place) => /^\w[\w./@-]*$/.test(place));
}

function membersAt(root: string, pattern: string): string[] {
  return expandGlob(root, pattern).filter((path) => isFile(join(path, 'package.json')));
}

function hasSourceFolder(folder: string): boolean {
  return isFolder(join(folder, 'src'));
}
