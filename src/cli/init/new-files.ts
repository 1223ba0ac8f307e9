import { closeSync, lstatSync, mkdirSync, openSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { foldersUpFrom, statOf } from '../../scan/disk.js';

/** A link that leads nowhere counts too. */
export function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** Writes all of these files or none, and never over one that exists. */
export function writeNewFiles(files: readonly (readonly [path: string, text: string])[]): void {
  const undoing: (() => void)[] = [];
  try {
    for (const [path, text] of files) {
      const missing = [...foldersUpFrom(dirname(path))].filter((folder) => statOf(folder) === undefined);
      for (const folder of missing.reverse()) {
        mkdirSync(folder);
        undoing.push(() => rmdirSync(folder));
      }
      closeSync(openSync(path, 'wx'));
      undoing.push(() => rmSync(path));
      writeFileSync(path, text);
    }
  } catch (error) {
    for (const undo of undoing.reverse()) undo();
    throw error;
  }
}
