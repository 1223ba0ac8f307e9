import { join } from 'node:path';
import { isFile, realPathOf } from '../disk.js';
import { isScript, SCRIPT_EXTENSIONS, typeScriptNames } from '../file-kinds.js';

/** Says which modules there are: on disk, or in a build. */
export interface PathProbe {
  isFile(path: string): boolean;
  realPathOf(path: string): string | undefined;
}

export const DISK: PathProbe = { isFile, realPathOf };

/** The real files that a path may mean, with or without its extension. */
export function* modulesAt(path: string, probe: PathProbe = DISK): Generator<string> {
  const named = isScript(path) ? [[...typeScriptNames(path), path]] : [];
  const completed = [path, join(path, 'index')].map((stem) => SCRIPT_EXTENSIONS.map((extension) => stem + extension));
  for (const candidates of [...named, ...completed]) {
    const file =
      path.endsWith('.d.ts') && probe.isFile(path) ? path : candidates.find((candidate) => probe.isFile(candidate));
    if (file !== undefined) yield probe.realPathOf(file) ?? file;
  }
}
