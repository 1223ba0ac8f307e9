import { join, resolve } from 'node:path';
import type { PlainOptions } from '../model/options.js';
import type { Logger } from '../model/sources.js';
import { foldersUpFrom, isFile, isFolder } from '../scan/disk.js';
import { SourceStore } from '../scan/store.js';
import { takeAllImports } from './evaluation/hooks.js';
import { Placer } from './evaluation/placer.js';

const ignore = (): void => {};
const SILENT: Logger = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/** From now on the application can import TypeScript itself. The returned function gives the path to import for a file. */
export function compileApplicationImports({
  root,
  cache,
}: Pick<PlainOptions, 'cache'> & { root: string }): (file: string) => string {
  let placer: Placer | undefined;
  const open = (): Placer => {
    if (placer !== undefined) return placer;
    const folder = cache === undefined ? defaultCache(root) : cache && resolve(root, cache);
    const store = new SourceStore({ root, classpath: [], workers: 0, cache: folder, logger: SILENT });
    return (placer = new Placer(store, folder));
  };
  takeAllImports(open);
  return (file) => open().place(file);
}

/** That of a context in the same package. None where the process was merely started in some folder. */
function defaultCache(root: string): string | false {
  const isPackage = (folder: string): boolean =>
    isFile(join(folder, 'package.json')) || isFolder(join(folder, 'node_modules'));
  const folder = [...foldersUpFrom(root)].find(isPackage);
  return folder !== undefined && join(folder, 'node_modules/.cache/roastery');
}
