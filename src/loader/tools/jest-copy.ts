// jest's `require` cannot load an ES module, so the package holds a CommonJS copy of itself for that, in dist/jest.

import { join, relative } from 'node:path';
import { isInside } from '../../scan/file-kinds.js';
import { installationFolder } from '../../scan/installation.js';

/** The running roastery is that copy. */
export const isJestCopy: boolean = import.meta.url?.endsWith('.cjs') === true;

/** For a module of an integration, its counterpart in the running copy. Any other file is itself. */
export function fileForJest(file: string): string {
  return isJestCopy ? moved(file, 'dist/src', 'dist/jest/src', '.cjs') : file;
}

/** The way back, since the declarations lie beside the ES modules. */
export function fileOutsideJest(file: string): string {
  return isJestCopy ? moved(file, 'dist/jest/src', 'dist/src', '.js') : file;
}

function moved(file: string, from: string, to: string, extension: string): string {
  const folder = join(installationFolder(), from);
  if (!isInside(folder, file)) return file;
  return join(installationFolder(), to, relative(folder, file).replace(/\.c?js$/, extension));
}
